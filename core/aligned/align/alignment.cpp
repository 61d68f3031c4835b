#include "core/aligned/align/alignment.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/aligned/align/ends.hpp"

namespace klcf {
namespace {

/// Where a search looks up k-mers.
enum class SeedsIn : bool { all_letters, repeats };

/// Seeds and extends along a genome, in search of homologues for the letters that have none yet.
class SeedAndExtend {
 public:
  SeedAndExtend(const PreparedGenome& query, const PreparedGenome& target,
                const AlignKernels& kernels, Seeding seeding, SeedsIn seeds_in,
                const Scores& scores)
      : query_(query),
        pair_{query.dna(), target.dna()},
        table_(target.table(seeding)),
        kernels_(kernels),
        scores_(scores),
        seeds_in_(seeds_in),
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
      const Interval tried = seeds_in_ == SeedsIn::repeats ? query_.first_repeat(starts) : starts;
      const std::optional<Corner> seed = kernels_.seed(pair_.query, pair_.target, table_, tried);
      if (!seed) {
        starts.start = tried.end;
        continue;
      }
      starts.start = seed->query;
      Alignment alignment{grow(*seed, open, stretch), {}};
      if (alignment.path.empty()) continue;
      // Now, while its letters are in the cache.
      settle_ends(alignment.path, pair_);
      alignment.path = kernels_.polish(pair_, scores_, alignment.path);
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
    // The target's letters lie anywhere, so the hardware would be late to fetch them.
    pair_.target.prefetch(pair_.target.mirror(seed.target));
    for (Position ahead = 0; ahead < 2048; ahead += 512) {
      pair_.target.prefetch(std::min(seed.target + ahead, pair_.target.mirror(0)));
    }
    const Interval other = pair_.target.stretch_at(seed.target);
    ahead_.clear();
    kernels_.extend(pair_, scores_, seed, {std::min(stretch.end, open.end + overlap), other.end},
                    ahead_);
    const std::size_t again =
        overlap + 4 * (ahead_.empty() ? 0 : ahead_.back().end - std::size_t{open.start});
    const auto first = static_cast<Position>(
        open.start - std::min<std::size_t>(again, open.start - stretch.start));
    const auto opposite = [&](Corner corner) {
      return Corner{pair_.query.mirror(corner.query), pair_.target.mirror(corner.target)};
    };
    Path path;
    kernels_.extend(pair_, scores_, opposite(seed), opposite({first, other.start}), path);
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

  const PreparedGenome& query_;
  StrandPair pair_;
  const WordTable& table_;
  const AlignKernels& kernels_;
  const Scores& scores_;
  SeedsIn seeds_in_;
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
    found.all =
        SeedAndExtend(query, target, kernels, Seeding::sparse, SeedsIn::all_letters, found.scores)
            .run({});
    if (are_of_one_species(found.all, pair.query.size())) seeding = Seeding::sparse;
  }
  if (seeding == Seeding::dense) {
    if (scoring != Scoring::anim) found.scores = aligner_parameters.anib;
    found.all =
        SeedAndExtend(query, target, kernels, seeding, SeedsIn::all_letters, found.scores).run({});
  }
  if (found.all.empty()) return found;

  // The target's extra copies of a repeat have a homologue too. Within a species those are near
  // copies, which the target knows of.
  std::vector<Interval> covered;
  covered.reserve(found.all.size());
  for (const Alignment& alignment : found.all) {
    covered.push_back(pair.target.on_forward(alignment.in_target()));
  }
  const SeedsIn seeds_in = seeding == Seeding::sparse ? SeedsIn::repeats : SeedsIn::all_letters;
  for (Alignment& alignment : SeedAndExtend(target, query, kernels, seeding, seeds_in, found.scores)
                                  .run(std::move(covered))) {
    exchange_roles(alignment.path, pair);
    std::swap(alignment.columns.query_gaps, alignment.columns.target_gaps);
    found.all.push_back(std::move(alignment));
  }
  return found;
}

}  // namespace klcf
