#include "core/align/alignment.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace klcf {
namespace {

/// The same alignment, read along the other strands.
void mirror(Path& path, const StrandPair& pair) {
  std::ranges::reverse(path);
  for (Hit& hit : path) {
    hit = {pair.query.mirror(hit.end), pair.query.mirror(hit.start),
           pair.target.mirror(hit.target + hit.size())};
  }
}

/// The same alignment with the genomes' roles exchanged, which makes them `pair`.
void exchange_roles(Alignment& alignment, const StrandPair& pair) {
  for (Hit& hit : alignment.path) hit = {hit.target, hit.target + hit.size(), hit.start};
  if (pair.query.is_reverse(alignment.path.front().start)) mirror(alignment.path, pair);
  std::swap(alignment.columns.query_gaps, alignment.columns.target_gaps);
}

/// One pass along a genome, in search of homologues for the letters that have none yet.
class Pass {
 public:
  Pass(const PreparedGenome& query, const PreparedGenome& target, const AlignKernels& kernels,
       unsigned tests, const Scores& scores)
      : pair_{query.dna(), target.dna()},
        target_(target),
        kernels_(kernels),
        scores_(scores),
        tests_(std::max(tests, target.table().tests())),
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
    for (Interval starts = target_.table().words().starts_in(open); starts.start < starts.end;) {
      const std::optional<Corner> seed = kernels_.seed(pair_.query, target_, starts, tests_);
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
    constexpr Position overlap = 256;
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
        path.back().target + path.back().size() == rest[0].target) {
      path.back().end = rest[0].end;
      rest = rest.subspan(1);
    }
    path.insert(path.end(), rest.begin(), rest.end());
    return path;
  }

  StrandPair pair_;
  const PreparedGenome& target_;
  const AlignKernels& kernels_;
  const Scores& scores_;
  unsigned tests_;
  std::int64_t least_score_;
  Path ahead_;
  std::vector<Alignment> found_;
};

/// Whether the alignments are those of one species: over 91% identical, over a fair part of the
/// query.
bool are_close(std::span<const Alignment> alignments, Position query_size) {
  std::size_t matches = 0;
  std::size_t mismatches = 0;
  for (const Alignment& alignment : alignments) {
    matches += alignment.columns.matches;
    mismatches += alignment.columns.mismatches;
  }
  return matches >= query_size / 8 && matches >= 11 * mismatches;
}

}  // namespace

std::vector<Alignment> find_alignments(const PreparedGenome& query, const PreparedGenome& target,
                                       const AlignKernels& kernels) {
  const StrandPair pair{query.dna(), target.dna()};

  // Between large genomes of one species, one word in 32 finds what there is to find.
  constexpr unsigned sparse = 5;
  unsigned tests = query.table().tests() > 2 ? sparse : 0;
  const Scores* scores = tests > 0 ? &close_scores : &distant_scores;
  std::vector<Alignment> alignments = Pass(query, target, kernels, tests, *scores).run({});
  if (tests > 0 && !are_close(alignments, pair.query.size())) {
    tests = 0;
    scores = &distant_scores;
    alignments = Pass(query, target, kernels, tests, *scores).run({});
  }
  if (alignments.empty()) return alignments;

  // The target's extra copies of a repeat have a homologue too. Those are near copies, which need
  // fewer words still.
  std::vector<Interval> covered;
  covered.reserve(alignments.size());
  for (const Alignment& alignment : alignments) {
    covered.push_back(pair.target.on_forward(alignment.in_target()));
  }
  for (Alignment& alignment :
       Pass(target, query, kernels, tests == 0 ? 0 : sparse + 1, *scores).run(std::move(covered))) {
    exchange_roles(alignment, pair);
    alignments.push_back(std::move(alignment));
  }
  return alignments;
}

}  // namespace klcf
