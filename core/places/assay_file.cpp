// Puts the oligos of a file together into assays.
#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "core/io/byte_source.hpp"
#include "core/places/pattern_table.hpp"
#include "klcf/assays.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// Gives each oligo the role and the assay that its name implies, where its table gave none.
void label_by_names(std::vector<Oligo>& oligos) {
  for (Oligo& oligo : oligos) {
    if (!oligo.role) oligo.role = role_in(oligo.pattern.name);
    if (oligo.assay.empty()) oligo.assay = assay_in(oligo.pattern.name);
  }
}

/// Primers such as 515F and 806R share no name. If they are alone in a file, they are a pair.
void join_lone_pair(std::vector<Oligo>& oligos) {
  const auto count = [&](std::optional<OligoRole> role) {
    return std::ranges::count(oligos, role, &Oligo::role);
  };
  if (oligos.size() == 2 && count(std::nullopt) == 2) {
    oligos[0].role = OligoRole::forward;
    oligos[1].role = OligoRole::reverse;
  }
  if (count(OligoRole::forward) != 1 || count(OligoRole::reverse) != 1 || oligos.size() > 3) return;
  const Oligo& forward =
      *std::ranges::find(oligos, std::optional(OligoRole::forward), &Oligo::role);
  const Oligo& reverse =
      *std::ranges::find(oligos, std::optional(OligoRole::reverse), &Oligo::role);
  const bool share_name = forward.assay == reverse.assay && !forward.assay.empty();
  const std::string name =
      share_name ? forward.assay : forward.pattern.name + '+' + reverse.pattern.name;
  for (Oligo& oligo : oligos) oligo.assay = name;
}

}  // namespace

std::vector<Assay> read_assays(const std::filesystem::path& path, const ReadOptions& options) {
  std::vector<Oligo> oligos =
      read_oligos(path, {.alphabet = Alphabet::dna, .warning = options.warning});
  label_by_names(oligos);
  join_lone_pair(oligos);

  const auto fail = [&](std::size_t line, std::string_view fault) {
    throw Error(fmt::format(
        "{}, line {}: {}; give a table with the columns name, forward, reverse and probe, or name "
        "an assay's oligos as in x_LEFT, x_RIGHT and x_PROBE",
        label_of(path), line, fault));
  };
  std::vector<Assay> assays;
  std::vector<std::size_t> lines;
  std::map<std::string_view, std::size_t> by_name;
  for (const Oligo& oligo : oligos) {
    if (!oligo.role) {
      fail(oligo.line, fmt::format("{} is not said to be a forward or reverse primer, or a probe",
                                   oligo.pattern.name));
    }
    const auto [known, is_new] = by_name.try_emplace(oligo.assay, assays.size());
    if (is_new) {
      assays.push_back({oligo.assay});
      lines.push_back(oligo.line);
    }
    Assay& assay = assays[known->second];
    std::vector<std::string>& primers =
        oligo.role == OligoRole::forward ? assay.forward : assay.reverse;
    (oligo.role == OligoRole::probe ? assay.probes : primers).push_back(oligo.pattern.letters);
  }
  for (std::size_t a = 0; a < assays.size(); ++a) {
    if (!assays[a].forward.empty() && !assays[a].reverse.empty()) continue;
    fail(lines[a], fmt::format("the assay {} has no {} primer", assays[a].name,
                               assays[a].forward.empty() ? "forward" : "reverse"));
  }
  return assays;
}

}  // namespace klcf
