#include "parallel/assays/piece_search.hpp"

#include "core/exact/search/open_goal.hpp"
#include "parallel/exact/parts.hpp"
#include "parallel/exact/prover.hpp"

namespace klcf {
namespace {

SharedTarget target_of(const GenomePiece& piece, Interval span, Alphabet alphabet,
                       const ForEach& for_each) {
  LargeVector<Code> codes = allocate_codes(span.size());
  encode(bytes_in(piece.letters).subspan(span.start, span.size()), alphabet,
         codes.data() + Text::margin);
  std::vector<Position> bounds{0};
  for (const GenomePiece::Segment& segment : piece.segments) {
    const Position end = std::clamp(segment.end, span.start, span.end) - span.start;
    if (end > bounds.back()) bounds.push_back(end);
  }
  return std::make_shared<const Target>(Text(alphabet, std::move(codes), std::move(bounds)),
                                        Strands::forward, for_each);
}

class PieceSearch {
 public:
  PieceSearch(const GenomePiece& piece, Interval starts, const PatternSet& patterns,
              std::size_t capacity, Call& call)
      : piece_(piece),
        starts_(starts),
        patterns_(patterns),
        call_(call),
        target_(target_of(piece,
                          {starts.start, std::min(starts.end + patterns.longest() - 1,
                                                  static_cast<Position>(piece.letters.size()))},
                          patterns.alphabet(), call.workers.as_for_each())),
        earliest_(starts, capacity) {}

  RowRun<FoundSite> run(const Options& options) && {
    const std::span groups = patterns_.groups();
    IndexLayout layout{.stride = 8};
    for (const PatternSet::Group& group : groups) {
      layout.stride = std::min(
          layout.stride,
          PreparedTarget::layout_for(IndexLayout::large_from, group.k, group.lengths.shortest)
              .stride);
    }
    if (!groups.empty()) {
      const PreparedTarget first(
          target_, {.mismatches = groups[0].k, .engine = options.engine, .isa = options.isa},
          static_cast<double>(groups.size()), layout);
      follow_cores(groups[0], first);
      for (const PatternSet::Group& group : groups.subspan(1)) {
        follow_cores(group, PreparedTarget(first, group.k));
      }
    }
    call_.workers.for_each(patterns_.coreless().size(),
                           [&](std::size_t i) { try_everywhere(patterns_.coreless()[i]); });
    return std::move(earliest_).finish();
  }

 private:
  /// Whether the pattern lies at a position of the piece, which may be none.
  void check(std::uint32_t oriented, std::int64_t place, std::vector<FoundSite>& sites) const {
    if (place < starts_.start || place >= starts_.end) return;
    const auto start = static_cast<Position>(place);
    const OrientedPattern& pattern = patterns_.oriented()[oriented];
    const GenomePiece::Segment& segment = piece_.segment_at(start);
    if (start >= segment.starts.end ||
        pattern.size() > std::min<std::size_t>(segment.end - start, segment.longest)) {
      return;
    }
    const auto mismatches =
        pattern.mismatches(target_->text().data() + (start - starts_.start), patterns_.k());
    if (mismatches) sites.push_back({start, oriented, *mismatches});
  }

  void try_everywhere(std::uint32_t oriented) {
    for_each_slice(starts_.size(), 1 << 14, call_.workers.as_for_each(), [&](Interval slice) {
      std::vector<FoundSite> sites;
      for (Position p = slice.start; p < slice.end; ++p) check(oriented, starts_.start + p, sites);
      earliest_.add(sites);
      call_.reporter.advance(0);
    });
  }

  void follow_cores(const PatternSet::Group& group, const PreparedTarget& target) {
    const Text& cores = group.text;
    const auto use = [&](std::span<const Hit> hits) {
      std::vector<FoundSite> sites;
      for (const Hit& hit : hits) {
        const std::size_t core = cores.record_index(hit.start);
        const auto [oriented, offset] = group.origins[core];
        check(oriented,
              std::int64_t{starts_.start} + hit.target - (hit.start - cores.record(core).start) -
                  offset,
              sites);
      }
      earliest_.add(sites);
    };
    constexpr Position part_cores = 1 << 10;
    Parts<OpenGoal> parts({0, static_cast<Position>(cores.record_count())}, part_cores,
                          [&](auto& goals, Interval mine) {
                            const auto windows = [&cores, mine](Band band) {
                              Windows fitting;
                              for (Position core = mine.start; core < mine.end; ++core) {
                                if (cores.record(core).size() <= band.longest) {
                                  fitting.push_back(cores.record(core));
                                }
                              }
                              return fitting;
                            };
                            goals.emplace_back(windows, group.lengths.longest, use);
                            return cores.record(mine.start).start;
                          });
    const Strategy strategy(target, cores.size());
    Prover(cores, target, strategy, call_, call_.workers.count())
        .prove(parts.all(), group.lengths, Meter(call_.reporter, 0));
  }

  const GenomePiece& piece_;
  Interval starts_;
  const PatternSet& patterns_;
  Call& call_;
  SharedTarget target_;  // From the first start on.
  Earliest<FoundSite> earliest_;
};

}  // namespace

RowRun<FoundSite> search_piece(const GenomePiece& piece, Interval starts,
                               const PatternSet& patterns, const Options& options,
                               std::size_t capacity, Call& call) {
  if (starts.size() == 0) return {starts};
  return PieceSearch(piece, starts, patterns, capacity, call).run(options);
}

}  // namespace klcf
