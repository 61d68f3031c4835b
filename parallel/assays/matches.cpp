#include "parallel/assays/matches.hpp"

#include <deque>
#include <tuple>

#include "core/assays/stretches.hpp"
#include "core/exact/search/chance.hpp"
#include "core/exact/search/open_goal.hpp"
#include "parallel/assays/in_order.hpp"
#include "parallel/exact/pair_tasks.hpp"
#include "parallel/exact/parts.hpp"

namespace klcf {
namespace {

/// Where a stretch starts.
struct Opening {
  Position start;
  Position target;
  std::uint8_t text;  // An index into the prepared targets.

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implicit 0 for a pointer.
  friend auto operator<=>(const Opening&, const Opening&) = default;
};

class StretchFinder {
 public:
  StretchFinder(const StretchSearch& search, const Options& options, Call& call)
      : search_(search),
        call_(call),
        length_(static_cast<Position>(search.length)),
        k_(static_cast<Position>(std::min(options.mismatches, search.length))),
        query_(search.query.text(), k_) {
    Options clamped{.mismatches = k_, .engine = options.engine, .isa = options.isa};
    for_each_target(search.target.text(), options, search.most_letters, call,
                    [&](const SharedTarget& strands, double) {
                      targets_.emplace_back(
                          strands, clamped, 1,
                          PreparedTarget::layout_for(strands->text().size(), k_, length_));
                    });
  }

  void run(const MatchSink& sink) {
    const PreparedTarget& target = targets_.front();
    const Position size = query_.text.size();
    const double density = chance_density();
    warn_of_flood(density * size, "a larger --min-length, a smaller -k or --strand forward",
                  call_.reporter);
    call_.reporter.forecast_by_pace(
        "a larger --min-length, a smaller -k, --strand forward or more --threads");
    const std::size_t room = means_for_one_pair(call_).room;
    // Each chunk builds the slices of an index for itself.
    const std::size_t most = target.shape().layout.slices > 1
                                 ? room
                                 : std::min(room, Comparison::useful_chunk(target.text().size()));
    const auto search = [&](Interval starts) { return openings_in(starts); };
    emit_in_order(
        search({0, starts_for(density, search_.capacity, std::min<std::size_t>(most, size))}), size,
        search_.capacity, most, search, [&](const RowRun<Opening>& run) {
          for (const Match& match : measured(run.rows)) sink(match);
          call_.reporter.advance(0);
        });
  }

 private:
  /// The stretches that start at one query position. Nearly all windows that match by chance
  /// have k mismatches, and one opens a stretch if the window before it has one more.
  [[nodiscard]] double chance_density() const {
    const PreparedTarget& target = targets_.front();
    const auto strands = static_cast<double>(targets_.size());
    if (k_ == length_) return 2 * strands * static_cast<double>(target.text().record_count());
    const double agree = target.letter_agreement();
    const double chance = chance_of_match(length_, k_, agree);
    return strands * target.text().size() * chance * (1 - chance) * (1 - agree) * (length_ - k_) /
           length_ / 2;
  }

  [[nodiscard]] StretchRuler ruler_for(std::size_t text) const {
    return {{query_.text, targets_[text].text(), k_}, length_};
  }

  [[nodiscard]] RowRun<Opening> openings_in(Interval starts) {
    Earliest<Opening> earliest(starts, search_.capacity);
    const double fresh = starts.end - std::min(std::max(starts.start, searched_), starts.end);
    searched_ = std::max(searched_, starts.end);
    const Meter meter = Meter(call_.reporter, fresh / query_.text.size()).one_of(targets_.size());
    for (std::size_t text = 0; text < targets_.size(); ++text) {
      const auto use = [&](std::span<const Hit> hits) {
        earliest.add(openings_among(hits, starts, text));
      };
      if (k_ == length_) {
        ruler_for(text).for_each_diagonal(starts, [&](const Hit& hit) { use({&hit, 1}); });
        meter.done();
        continue;
      }
      Parts<OpenGoal> parts(starts, part_positions, [&](auto& goals, Interval mine) {
        goals.emplace_back(
            [this, mine](Band band) { return uncovered({}, query_.ceiling, mine, band); }, length_,
            use);
        return mine.start;
      });
      const Strategy strategy(targets_[text], starts.size());
      Prover(query_.text, targets_[text], strategy, call_, call_.workers.count())
          .prove(parts.all(), {length_, length_}, meter);
    }
    return std::move(earliest).finish();
  }

  [[nodiscard]] std::vector<Opening> openings_among(std::span<const Hit> hits, Interval starts,
                                                    std::size_t text) const {
    const StretchRuler ruler = ruler_for(text);
    const Position forward = targets_[text].target().strand_size();
    std::vector<Opening> openings;
    Hit last{0, 0, 0};
    for (const Hit& hit : hits) {
      // The matches of a diagonal mostly come in a row, each overlapping the one before.
      const bool goes_on = hit.target - hit.start == last.target - last.start &&
                           last.start < hit.start && hit.start < last.end;
      const bool is_main = search_.is_self && hit.start == hit.target && hit.target < forward;
      last = hit;
      if (goes_on || is_main || !starts.contains(hit.start) ||
          !ruler.is_first(hit.start, hit.target)) {
        continue;
      }
      openings.push_back({hit.start, hit.target, static_cast<std::uint8_t>(text)});
    }
    return openings;
  }

  [[nodiscard]] std::vector<Match> measured(std::span<const Opening> openings) const {
    std::vector<Match> matches(openings.size());
    for_each_slice(static_cast<Position>(openings.size()), 256, call_.workers.as_for_each(),
                   [&](Interval slice) {
                     for (Position i = slice.start; i < slice.end; ++i) {
                       const auto [start, target, text] = openings[i];
                       const auto [length, mismatches] = ruler_for(text).measure(start, target);
                       const std::size_t record = query_.text.record_index(start);
                       matches[i] = {length,
                                     mismatches,
                                     {static_cast<std::uint32_t>(record),
                                      start - query_.text.record(record).start},
                                     targets_[text].target().locate(target, length)};
                     }
                     call_.reporter.advance(0);
                   });
    // On the reverse strand, where a stretch starts in the target follows from its length.
    for (auto first = matches.begin(); first != matches.end();) {
      const auto last = std::find_if(first, matches.end(),
                                     [&](const Match& m) { return m.first != first->first; });
      std::ranges::sort(first, last, {}, [](const Match& m) {
        return std::tuple(m.second.strand, m.second.record, m.second.start, m.length);
      });
      first = last;
    }
    return matches;
  }

  const StretchSearch& search_;
  Call& call_;
  Position length_;
  Position k_;
  PreparedQuery query_;
  std::deque<PreparedTarget> targets_;
  Position searched_ = 0;  // The starts before this have been reported as progress.
};

}  // namespace

void find_stretches(const StretchSearch& search, const Options& options, const MatchSink& sink,
                    Call& call) {
  if (search.length >
      std::min(search.query.text().longest_record(), search.target.text().longest_record())) {
    return;
  }
  StretchFinder(search, options, call).run(sink);
}

}  // namespace klcf
