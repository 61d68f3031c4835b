// Puts the oligos of a file together into assays.
#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

#include "core/base/strings/names.hpp"
#include "core/base/system/interval.hpp"
#include "core/input/tables/pattern_table.hpp"
#include "klcf/assays.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// One way to group the oligos, and what speaks against it.
struct Reading {
  std::vector<Assay> assays{};
  std::string fault{};
};

Reading grouped_by(const std::vector<Oligo>& oligos,
                   const std::function<std::string(const Oligo&)>& assay_of, bool may_pool) {
  Reading reading;
  std::map<std::string, std::size_t> numbers;
  std::vector<std::size_t> lines;
  std::set<std::size_t> with_alternates;
  for (const Oligo& oligo : oligos) {
    const std::string name = assay_of(oligo);
    if (name.empty()) {
      return {{},
              fmt::format("line {}: nothing says which assay {} is of", oligo.line,
                          oligo.pattern.name)};
    }
    const auto [known, is_new] = numbers.try_emplace(name, lines.size());
    if (is_new) reading.assays.push_back({name});
    if (is_new) lines.push_back(oligo.line);
    Assay& assay = reading.assays[known->second];
    auto& alike = oligo.role == OligoRole::probe     ? assay.probes
                  : oligo.role == OligoRole::forward ? assay.forward
                                                     : assay.reverse;
    if (std::ranges::count(alike, oligo.pattern.letters) == 0) {
      alike.push_back(oligo.pattern.letters);
    }
    if (may_pool || has_any_of(oligo.pattern.name, "_alt -alt _left_")) {
      with_alternates.insert(known->second);
    }
  }
  for (std::size_t a = 0; a < lines.size() && reading.fault.empty(); ++a) {
    const auto& [name, forward, reverse, probes] = reading.assays[a];
    if (forward.empty() || reverse.empty()) {
      reading.fault = fmt::format("line {}: the assay {} has no {} primer", lines[a], name,
                                  forward.empty() ? "forward" : "reverse");
    } else if (forward.size() > 1 && reverse.size() > 1 && !with_alternates.contains(a)) {
      reading.fault = fmt::format(
          "line {}: {} has several pairs of primers, which may be assays of their own or "
          "alternates",
          lines[a], name);
    }
  }
  return reading;
}

/// The rows of a primer BED that have one record and one name before the role.
struct Amplicon {
  std::string name;
  Interval span{~Position{0}, 0};
  std::set<std::optional<OligoRole>> roles{};
  std::vector<Oligo*> oligos{};

  [[nodiscard]] bool is_whole() const {
    return roles.contains(OligoRole::forward) && roles.contains(OligoRole::reverse);
  }
  [[nodiscard]] Position gap_to(const Amplicon& other) const {
    const Position start = std::max(span.start, other.span.start);
    return start - std::min({start, span.end, other.span.end});
  }
  void take(const Amplicon& other) {
    span = {std::min(span.start, other.span.start), std::max(span.end, other.span.end)};
    roles.insert(other.roles.begin(), other.roles.end());
    oligos.insert(oligos.end(), other.oligos.begin(), other.oligos.end());
  }
};

}  // namespace

// A scheme's later primers may have another prefix. A panel's genes may each have an amplicon 1,
// and those stay apart.
void number_amplicons(const std::vector<TableRow>& rows, std::vector<Oligo>& oligos) {
  std::map<std::pair<std::string_view, std::string>, std::vector<Amplicon>> by_number;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::string name = assay_in(oligos[i].pattern.name);
    const std::size_t prefix = name.find_last_not_of("0123456789") + 1;
    std::vector<Amplicon>& alike =
        by_number[{rows[i].field(0), prefix == name.size() ? name : name.substr(prefix)}];
    auto own = std::ranges::find(alike, name, &Amplicon::name);
    if (own == alike.end()) own = alike.insert(own, {name});
    const auto at = [&](std::size_t column) {
      return static_cast<Position>(std::strtoul(
          rows[i].fields.at(std::min(column, rows[i].fields.size() - 1)).c_str(), nullptr, 10));
    };
    own->take({name, {at(1), at(2)}, {role_in(oligos[i].pattern.name)}, {&oligos[i]}});
  }
  std::map<std::string, std::size_t> uses;
  for (auto& [key, alike] : by_number) {
    for (std::size_t last = alike.size() - 1; last > 0; --last) {
      const auto own = alike.begin() + static_cast<std::ptrdiff_t>(last);
      Amplicon& nearest = *std::ranges::min_element(
          alike.begin(), own, {}, [&](const Amplicon& other) { return other.gap_to(*own); });
      if (nearest.gap_to(*own) > 0 && own->is_whole()) continue;
      nearest.take(*own);
      alike.erase(own);
    }
    for (const Amplicon& amplicon : alike) ++uses[amplicon.name];
  }
  for (const auto& [key, alike] : by_number) {
    for (const auto& [name, span, roles, members] : alike) {
      for (Oligo* oligo : members) {
        oligo->assay = uses[name] == 1 ? name : fmt::format("{}_{}", key.first, name);
      }
    }
  }
}

std::vector<Assay> read_assays(const std::filesystem::path& path, const ReadOptions& options) {
  ReadOptions as_dna = options;
  as_dna.alphabet = Alphabet::dna;
  as_dna.raw = false;
  Oligos file = read_oligos(path, as_dna);
  std::vector<Oligo>& oligos = file.all;
  const auto fail = [&](std::string_view fault) {
    throw Error(fmt::format(
        "{}, {}; name an assay's oligos as in x_LEFT, x_RIGHT, x_RIGHT_alt and x_PROBE{}{}",
        label_of(path), fault, file.advice.empty() ? "" : ", or else: ", file.advice));
  };
  for (Oligo& oligo : oligos) {
    if (!oligo.role) oligo.role = role_in(oligo.pattern.name);
  }
  const auto count = [&](std::optional<OligoRole> role) {
    return std::ranges::count(oligos, role, &Oligo::role);
  };
  if (oligos.size() == 2 && count(std::nullopt) == 2) {
    oligos[0].role = OligoRole::forward;
    oligos[1].role = OligoRole::reverse;
  }
  for (const Oligo& oligo : oligos) {
    if (!oligo.role) {
      fail(fmt::format("line {}: {} is not said to be a forward or reverse primer, or a probe",
                       oligo.line, oligo.pattern.name));
    }
  }

  const auto by_name = [](const Oligo& oligo) { return assay_in(oligo.pattern.name); };
  const auto as_stated = [&](const Oligo& oligo) {
    return oligo.assay.empty() || oligo.assay == oligo.pattern.name ? by_name(oligo) : oligo.assay;
  };
  const bool is_told = options.columns.contains(ColumnRole::assay);
  const Reading first = grouped_by(oligos, as_stated, is_told);
  if (first.fault.empty()) return first.assays;
  const Reading pooled = grouped_by(oligos, as_stated, file.states_alternates);
  const Reading named = grouped_by(oligos, by_name, false);
  // A column of assays may name a multiplex, whose oligos' names tell its parts.
  if (is_told ||
      (pooled.fault.empty() && named.fault.empty() && named.assays.size() > pooled.assays.size())) {
    fail(first.fault);
  }
  for (const Reading& other : {pooled, named, grouped_by(oligos, &Oligo::target, false)}) {
    if (other.fault.empty()) return other.assays;
  }
  // Primers such as 515F and 806R share no name. If they are alone in a file, they are a pair.
  if (count(OligoRole::forward) != 1 || count(OligoRole::reverse) != 1 || oligos.size() > 3) {
    fail(first.fault);
  }
  const auto primer = [&](OligoRole role) {
    return *std::ranges::find(oligos, std::optional(role), &Oligo::role);
  };
  const Oligo forward = primer(OligoRole::forward);
  const Oligo reverse = primer(OligoRole::reverse);
  const bool share_name = as_stated(forward) == as_stated(reverse) && !as_stated(forward).empty();
  return grouped_by(
             oligos,
             [&](const Oligo&) {
               return share_name ? as_stated(forward)
                                 : forward.pattern.name + '+' + reverse.pattern.name;
             },
             false)
      .assays;
}

}  // namespace klcf
