#include "cli/results.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/aligned/align/thresholds.hpp"
#include "core/base/strings/names.hpp"
#include "core/input/files/file_content.hpp"
#include "core/output/plot/plots.hpp"
#include "core/output/text/text_formats.hpp"
#include "core/storage/store/run.hpp"
#include "parallel/base/workers.hpp"

namespace klcf::cli {

bool writes_phylip(const Arguments& arguments, Format usual) {
  return arguments.format.value_or(usual) == Format::phylip && arguments.queries.empty() &&
         !arguments.max_distance && arguments.distances.shard.count == 1;
}

Results::Results(const Arguments& arguments, Console& console)
    : arguments_(arguments), console_(console), output_(arguments.output), trees_(arguments) {}

void Results::note_queries(const Subject& subject) const {
  const auto is_file = [](const std::filesystem::path& path) {
    std::error_code ignored;
    return is_regular_file(path, ignored) && content_of_file(path) == FileContent::sequences;
  };
  if (std::ranges::none_of(arguments_.queries, is_file)) return;
  const std::size_t references = subject.names.size() - subject.queries;
  console_.say("note", fmt::format("{} {} against {} reference{}; each query needs its own --query",
                                   subject.queries, subject.queries == 1 ? "query" : "queries",
                                   references, references == 1 ? "" : "s"));
}

std::size_t Results::memory_left(const Subject& subject) const {
  const std::size_t for_tree = subject.thresholds && !arguments_.ani_distance ? 3 : 2;
  const std::size_t copies = draws() ? for_tree : static_cast<std::size_t>(is_square(subject));
  return trees_.memory_left(subject.names, copies, for_tree - 1);
}

void Results::write_distances(
    const Subject& subject, const std::function<void(const DistanceSink&, Replicates*)>& produce) {
  DistanceMatrix matrix = matrix_for(subject);
  const auto table = lists(subject) ? tsv_rows(distance_columns(subject.names, subject.measure),
                                               output_.row_sink(console_))
                                    : nullptr;
  const double farthest = arguments_.max_distance.value_or(HUGE_VAL);
  const auto add = [&](std::size_t first, std::size_t second, const Distance& distance) {
    if (matrix.size() > 0) matrix.set(first, second, distance.value);
    if (!table || as_distance(distance.value, matrix.metric()) > farthest) {
      return;  // NaN is listed.
    }
    table({first, second, distance});
  };
  Replicates replicates(trees_.replicates());
  produce(add, replicates.count() > 0 ? &replicates : nullptr);
  finish_table(subject, matrix);
  constexpr std::array titles{"acs distance", "Substitutions per site (Jukes-Cantor)",
                              "Average nucleotide identity", "log-acs distance"};
  trees_.write(
      matrix, replicates,
      fmt::format("{}, {} genomes, k = {}", titles.at(static_cast<std::size_t>(matrix.metric())),
                  matrix.size(), subject.mismatches));
}

void Results::write_identities(
    const Subject& subject,
    const std::function<void(const IdentitySink&, const AniReplicates&)>& produce) {
  DistanceMatrix matrix = matrix_for(subject);
  const auto table = lists(subject)
                         ? tsv_rows(identity_columns(subject.names), output_.row_sink(console_))
                         : nullptr;
  const std::size_t all = pair_count(subject.names.size(), subject.queries);
  AniDistance kind = arguments_.ani_distance.value_or(AniDistance::jc);
  DistanceMatrix fallback(draws() && !arguments_.ani_distance ? subject.names : Names(),
                          Metric::jc);
  std::size_t listed = 0;
  std::size_t undefined = 0;
  std::size_t thin = 0;
  const auto add = [&](std::size_t first, std::size_t second, const Identity& identity) {
    ++listed;
    undefined += std::isnan(identity.jc) ? 1 : 0;
    thin += std::ranges::max(identity.aligned_fractions) < 0.5 ? 1 : 0;
    if (matrix.size() > 0) matrix.set(first, second, as_distance(identity, kind));
    if (fallback.size() > 0) {
      fallback.set(first, second, as_distance(identity, AniDistance::total_ani));
    }
    if (table) table({first, second, identity});
  };
  std::vector<Replicates> replicates(3, Replicates(trees_.replicates()));
  AniReplicates wanted{};
  for (const AniDistance each : {kind, fallback.size() > 0 ? AniDistance::total_ani : kind}) {
    const auto place = static_cast<std::size_t>(each);
    if (trees_.replicates() > 0) wanted.at(place) = &replicates[place];
  }
  produce(add, wanted);

  const bool falls_back = fallback.size() > 0 && undefined > 0;
  if (falls_back) {
    kind = AniDistance::total_ani;
    console_.say("note",
                 "some pairs have no jc, so the tree and the plot use --distance total-ani");
  } else if (draws() && kind != AniDistance::total_ani && thin > undefined) {
    console_.say(
        "warning",
        fmt::format("under half of either genome is aligned in {} of {} pairs, so the tree rests "
                    "on a few conserved "
                    "genes and may be wrong; --distance total-ani counts the unaligned parts too",
                    thin, all));
  }
  constexpr std::array titles{"Substitutions per site (Jukes-Cantor)", "1 less the ani",
                              "Total ani"};
  finish_table(subject, matrix);
  trees_.write(falls_back ? fallback : matrix, replicates[static_cast<std::size_t>(kind)],
               fmt::format("{}, {} genomes, aligned", titles.at(static_cast<std::size_t>(kind)),
                           matrix.size()),
               {kind == AniDistance::total_ani ? HeatMapMarks::total_ani : HeatMapMarks::plain});
  if (listed == all || subject.lists_top || arguments_.distances.shard.count > 1) return;
  console_.say(
      "note",
      fmt::format("left out {} of {} pairs, which do not pass {}; ani --all lists every pair",
                  all - listed, all, describe(subject.thresholds.value())));
}

bool Results::is_square(const Subject& subject) const {
  return arguments_.format == Format::matrix ||
         (subject.queries == 0 &&
          writes_phylip(arguments_, subject.thresholds ? Format::tsv : Format::phylip));
}

/// A shard's result is its store, unless a table is asked for.
bool Results::lists(const Subject& subject) const {
  return !is_square(subject) &&
         (arguments_.distances.shard.count == 1 || arguments_.format || !arguments_.output.empty());
}

DistanceMatrix Results::matrix_for(const Subject& subject) const {
  const bool needed = is_square(subject) || draws();
  return DistanceMatrix(needed ? subject.names : std::vector<std::string>(),
                        subject.measure.metric);
}

/// Other programs read a PHYLIP matrix as distances, and copy its names into Newick unquoted.
void Results::warn_of_misreading(const DistanceMatrix& matrix) const {
  Some awkward;
  for (const std::string& name : matrix.names()) {
    if (name.find_first_of("()[]:;,'") != std::string::npos) awkward.add(name);
  }
  if (awkward.count() > 0) {
    console_.say(
        "warning",
        fmt::format("tree programs may break on the punctuation in {}; give other names in "
                    "a list (-l), or use --tree, which quotes them",
                    awkward.text()));
  }
  if (matrix.metric() != Metric::ani) return;
  console_.say("note",
               "this matrix holds identities, which tree programs would take for distances; give "
               "them --metric jc");
}

void Results::finish_table(const Subject& subject, const DistanceMatrix& matrix) {
  if (is_square(subject)) {
    const SquareText format{.is_phylip = arguments_.format != Format::matrix};
    if (format.is_phylip) warn_of_misreading(matrix);
    Workers(arguments_.options.threads).print(square_pages(matrix, format), output_.sink());
  }
  output_.commit();
}

}  // namespace klcf::cli
