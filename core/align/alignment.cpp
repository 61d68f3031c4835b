#include "core/align/alignment.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace klcf {
namespace {

/// Seeds and extends along a genome, in search of homologues for the letters that have none yet.
class SeedAndExtend {
 public:
  /// It looks up the k-mers that pass `more_tests` beyond those of the table.
  SeedAndExtend(const PreparedGenome& query, const PreparedGenome& target,
                const AlignKernels& kernels, Seeding seeding, unsigned more_tests,
                const Scores& scores)
      : pair_{query.dna(), target.dna()},
        table_(target.table(seeding)),
        kernels_(kernels),
        scores_(scores),
        tests_(table_.tests() + more_tests),
        // Chance halves with about 1.2 more points at an even composition, and 1.7 at 70% GC.
        least_score_(
            8 + 7 * std::bit_width(std::uint64_t{pair_.query.size()} * pair_.target.size()) / 4) {}

  std::vector<Alignment> run(std::vector<Interval> covered) && {
    std::ranges::sort(covered, {}, &Interval::start);
    auto next = covered.begin();
    for (const Interval stretch : pair_.query.stretches()) {
      Position from = stretch.start;
      for (; next != covered.end() && next->start < stretch.end; ++next) {
        if (next->start > from) search({from, next->start}, stretch);
        from = std::max(from, next->end);
      }
      search({from, stretch.end}, stretch);
    }
    return std::move(found_);
  }

 private:
  void search(Interval open, Interval stretch) {
    for (Interval starts = table_.words().starts_in(open); starts.start < starts.end;) {
      const std::optional<Corner> seed =
          kernels_.seed(pair_.query, pair_.target, table_, starts, tests_);
      if (!seed) return;
      starts.start = seed->query;
      Alignment alignment{grow(*seed, open, stretch), {}};
      if (alignment.path.empty()) continue;
      starts.start = std::max(starts.start, alignment.in_query().end);
      alignment.columns = kernels_.count(pair_, alignment.path, alignment.in_query());
      if (alignment.score() < least_score_) continue;
      open.start = starts.start;
      found_.push_back(std::move(alignment));
    }
  }

  /// The letters before the open ones may have gone to the wrong copy of a repeat, so an alignment
  /// may take them again: the more, the longer it is, which keeps the time linear.
  [[nodiscard]] Path grow(Corner seed, Interval open, Interval stretch) {
    constexpr Position overlap = aligner_parameters.overlap;
    const Interval other = pair_.target.stretch_at(seed.target);
    ahead_.clear();
    kernels_.extend(pair_, scores_, seed, {std::min(stretch.end, open.end + overlap), other.end},
                    ahead_);
    const std::size_t again =
        overlap + 4 * (ahead_.empty() ? 0 : ahead_.back().end - std::size_t{open.start});
    const auto first = static_cast<Position>(
        open.start - std::min<std::size_t>(again, open.start - stretch.start));
    const auto mirrored = [&](Corner corner) {
      return Corner{pair_.query.mirror(corner.query), pair_.target.mirror(corner.target)};
    };
    Path path;
    kernels_.extend(pair_, scores_, mirrored(seed), mirrored({first, other.start}), path);
    mirror(path, pair_);
    std::span<const Hit> rest = ahead_;
    if (!path.empty() && !rest.empty() && path.back().end == rest[0].start &&
        path.back().target_end() == rest[0].target) {
      path.back().end = rest[0].end;
      rest = rest.subspan(1);
    }
    path.insert(path.end(), rest.begin(), rest.end());
    return path;
  }

  StrandPair pair_;
  const WordTable& table_;
  const AlignKernels& kernels_;
  const Scores& scores_;
  unsigned tests_;
  std::int64_t least_score_;
  Path ahead_;
  std::vector<Alignment> found_;
};

bool are_of_one_species(std::span<const Alignment> alignments, Position query_size) {
  std::size_t matches = 0;
  std::size_t mismatches = 0;
  for (const Alignment& alignment : alignments) {
    matches += alignment.columns.matches;
    mismatches += alignment.columns.mismatches;
  }
  return matches >= query_size / aligner_parameters.species_parts &&
         matches >= aligner_parameters.species_matches_per_mismatch * mismatches;
}

}  // namespace

LocalAlignments find_alignments(const PreparedGenome& query, const PreparedGenome& target,
                                Scoring scoring, const AlignKernels& kernels) {
  const StrandPair pair{query.dna(), target.dna()};
  LocalAlignments found{{}, aligner_parameters.anim};
  Seeding seeding = Seeding::dense;
  if (scoring != Scoring::anib &&
      std::min(pair.query.size(), pair.target.size()) >= aligner_parameters.anim_from) {
    found.all = SeedAndExtend(query, target, kernels, Seeding::sparse, 0, found.scores).run({});
    if (are_of_one_species(found.all, pair.query.size())) seeding = Seeding::sparse;
  }
  if (seeding == Seeding::dense) {
    if (scoring != Scoring::anim) found.scores = aligner_parameters.anib;
    found.all = SeedAndExtend(query, target, kernels, seeding, 0, found.scores).run({});
  }
  if (found.all.empty()) return found;

  // The target's extra copies of a repeat have a homologue too. Within a species those are near
  // copies, which need fewer k-mers still.
  std::vector<Interval> covered;
  covered.reserve(found.all.size());
  for (const Alignment& alignment : found.all) {
    covered.push_back(pair.target.on_forward(alignment.in_target()));
  }
  const unsigned more_tests = seeding == Seeding::sparse ? 1 : 0;
  for (Alignment& alignment :
       SeedAndExtend(target, query, kernels, seeding, more_tests, found.scores)
           .run(std::move(covered))) {
    exchange_roles(alignment.path, pair);
    std::swap(alignment.columns.query_gaps, alignment.columns.target_gaps);
    found.all.push_back(std::move(alignment));
  }
  return found;
}

}  // namespace klcf
