// Narrows the first target's windows down, one genome at a time.
#include "klcf/markers.hpp"

#include <cmath>
#include <mutex>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "core/pass/relatedness.hpp"
#include "core/search/chance.hpp"
#include "core/search/free_repeats.hpp"
#include "core/search/probes.hpp"
#include "klcf/error.hpp"
#include "parallel/markers/at_once.hpp"
#include "parallel/pair/checks.hpp"
#include "parallel/pair/pair_tasks.hpp"

namespace klcf {
namespace {

/// For each start, 1 if its window has a match. It holds only for the open ones.
using Matched = LargeVector<std::uint8_t>;

class MarkerSearch {
 public:
  MarkerSearch(Genome first, const Options& options, const MarkerOptions& wanted,
               std::size_t genomes)
      : first_(std::move(first)),
        options_(options),
        wanted_(wanted),
        length_(static_cast<Position>(std::min(wanted.length, max_genome_size))),
        call_(options),
        share_(1 / static_cast<double>(std::max<std::size_t>(genomes, 1))) {
    call_.reporter.forecast_by_pace("a smaller -k, a larger --length or more --threads");
    for (const Interval known : ceiling_of(first_.text(), 0)) {
      if (known.size() >= length_) open_.push_back({known.start, known.end - length_ + 1});
    }
    if (open_.empty()) {
      why_none_ = fmt::format("{} has no {} letters in a row without N", first_.name(), length_);
    }
  }

  void keep_shared(const Catalog& targets) {
    const Member count = targets.roster().size();
    const auto allowed = count - static_cast<Member>(std::ceil(wanted_.min_targets * count - 1e-9));
    std::vector<Member> misses(allowed > 0 ? first_.size() : 0);
    const std::size_t before = covered_rows(open_);
    std::vector<Member> others(count - 1);
    std::iota(others.begin(), others.end(), 1);
    const Loss most =
        ask_each(targets, others, wanted_.target_mismatches, [&](Position j, bool is_matched) {
          return is_matched || (allowed > 0 && ++misses[j] <= allowed);
        });
    explain(
        "none of the {} windows of {} is in enough targets, and {} removed the most, {}; try "
        "--target-mismatches or --min-targets",
        before, first_.name(), most.genome, most.windows);
  }

  void drop_excluded(const Catalog& excluded) {
    warn_of_chance(excluded.roster().entries);
    const std::size_t before = covered_rows(open_);
    const Loss most = ask_each(excluded, closest_first(excluded), options_.mismatches,
                               [](Position, bool is_matched) { return !is_matched; });
    explain(
        "the excluded genomes have all {} windows that the targets share, and {} removed the most, "
        "{}; try a smaller -k or a larger --length",
        before, most.genome, most.windows);
  }

  void drop_repeats() {
    warn_of_chance(std::array{Roster::Entry{{}, first_.size()}});
    if (open_.empty()) return;
    const Matched matched = search(first_.text(), Against::itself, options_.mismatches, open_);
    const std::size_t lost = narrow([&](Position j) { return matched[j] == 0; });
    explain("--once removed the last {} windows, which {} has in another place too", lost,
            first_.name());
  }

  std::vector<MarkerRegion> regions() && {
    std::vector<MarkerRegion> regions;
    Position longest = 0;
    for (const Interval starts : open_) {
      const Position size = starts.size() + length_ - 1;
      longest = std::max(longest, size);
      if (size < wanted_.min_length) continue;
      const Record& record = first_.records()[first_.text().record_index(starts.start)];
      const Position start = starts.start - record.offset;
      regions.push_back({record.name, start, start + size, first_.letters(starts.start, size)});
    }
    if (regions.empty()) {
      const std::size_t count = std::exchange(open_, {}).size();
      explain("--min-length removed all {} regions, of which the longest has {} letters", count,
              longest);
      call_.reporter.warn("no markers: " + why_none_);
    }
    call_.finish();
    return regions;
  }

 private:
  struct Loss {
    std::string_view genome;
    std::size_t windows = 0;
  };

  [[nodiscard]] std::size_t at_once(const Catalog& genomes) const {
    return targets_at_once(first_.size(), genomes.roster(), call_.workers.count());
  }

  /// A close relative removes most of the windows, which makes every later genome cheap.
  std::vector<Member> closest_first(const Catalog& genomes) {
    std::vector<Member> order(genomes.roster().size());
    std::iota(order.begin(), order.end(), 0);
    if (order.size() < 2 || open_.empty()) return order;
    std::vector<double> shares(order.size());
    call_.workers.in_turn(order.size(), at_once(genomes), [&](std::size_t i) {
      constexpr Position beyond_chance = 50;  // Letters with one mismatch.
      for_each_target(*genomes.load(order[i]), options_, max_genome_size, call_,
                      [&](const SharedTarget& strands, double) {
                        shares[i] += related_share({first_.text(), strands->text(), 1},
                                                   beyond_chance, call_.workers.as_for_each());
                      });
      call_.reporter.advance(0);
    });
    std::ranges::stable_sort(order, std::greater(), [&](Member member) { return shares[member]; });
    return order;
  }

  /// Keeps the windows for which keeps(start, is_matched) holds with each of some genomes.
  /// Some are searched at once, but their answers count in order.
  template <class Keeps>
  Loss ask_each(const Catalog& genomes, std::span<const Member> members, std::size_t k,
                Keeps keeps) {
    const std::size_t width = at_once(genomes);
    std::vector<Matched> answers(width);
    Loss most;
    const auto ask = [&](std::size_t i) {
      std::unique_lock lock(mutex_);
      const Windows open = open_;
      lock.unlock();
      if (open.empty()) return Meter(call_.reporter, share_).spared();
      answers[i % width] = search(*genomes.load(members[i]), Against::other, k, open);
    };
    const auto count = [&](std::size_t i) {
      const Matched matched = std::exchange(answers[i % width], {});
      const std::size_t lost = narrow([&](Position j) { return keeps(j, matched[j] != 0); });
      if (lost > most.windows) most = {genomes.roster().names[members[i]], lost};
    };
    call_.workers.in_turn(members.size(), width, ask, count);
    return most;
  }

  [[nodiscard]] Matched search(const Text& genome, Against against, std::size_t k,
                               std::span<const Interval> open) {
    const Text& query = first_.text();
    if (k >= length_) {  // Any place will do.
      const auto has_room = [&] {
        if (against == Against::other) return genome.longest_record() >= length_;
        const Location own{static_cast<std::uint32_t>(query.record_index(open[0].start))};
        return other_place(query, options_.strands, own, length_).has_value();
      };
      Meter(call_.reporter, share_).done();
      return {Matched(query.size(), has_room() ? 1 : 0)};
    }

    Matched matched(query.size(), 0);
    const auto mark = [&](Interval starts, const Staircase& steps) {
      for_each_tread(steps, starts, [&](Interval tread, Position end) {
        if (end < length_) return;
        const Interval covered = overlap(tread, {0, end - length_ + 1});
        std::fill_n(&matched[tread.start], covered.size(), 1);
      });
    };
    const Options searched{k, options_.strands, options_.engine, options_.isa};
    const PreparedQuery prepared(query, k);
    for_each_target(
        genome, searched, max_genome_size, call_,
        [&](const SharedTarget& strands, double share) {
          const PreparedTarget target =
              prepare_for_windows(strands, searched, length_, covered_rows(open));
          Comparison(prepared, target, call_, means_for_one_pair(call_))
              .for_each_part({0, query.size()}, length_, Meter(call_.reporter, share * share_),
                             mark, {.open = open, .enough = length_});
        },
        against);
    return matched;
  }

  /// Returns how many windows it dropped.
  template <class Keeps>
  std::size_t narrow(Keeps keeps) {
    Windows kept;
    std::size_t lost = 0;
    for (const Interval run : open_) {
      Position start = run.start;
      for (Position j = run.start; j < run.end; ++j) {
        if (keeps(j)) continue;
        if (j > start) kept.push_back({start, j});
        start = j + 1;
        ++lost;
      }
      if (run.end > start) kept.push_back({start, run.end});
    }
    const std::scoped_lock lock(mutex_);
    open_ = std::move(kept);
    return lost;
  }

  /// Keeps the reason, if this step is the one that left nothing.
  template <class... Values>
  void explain(fmt::format_string<const Values&...> reason, const Values&... values) {
    if (open_.empty() && why_none_.empty()) why_none_ = fmt::format(reason, values...);
  }

  void warn_of_chance(std::span<const Roster::Entry> genomes) {
    double places = 0;
    for (const Roster::Entry& entry : genomes) places += entry.size;
    places *= static_cast<double>(strand_count(first_.alphabet(), options_.strands));
    const double agree = first_.alphabet() == Alphabet::dna ? 0.25 : 0.06;
    const auto k = static_cast<Position>(std::min<std::size_t>(options_.mismatches, length_));
    if (places * chance_of_match(length_, k, agree) < 3 || std::exchange(has_warned_, true)) return;
    call_.reporter.warn(
        fmt::format("with -k {}, chance alone matches nearly every window of {} letters; give a "
                    "smaller -k, or --length {} or more",
                    options_.mismatches, length_, chance_length(k, agree, places, 0.1)));
  }

  Genome first_;
  const Options& options_;
  const MarkerOptions& wanted_;
  Position length_;
  Call call_;
  double share_;      // Of one genome in the call.
  std::mutex mutex_;  // Only narrow() changes the open runs, while searches copy them.
  Windows open_;      // Runs of starts, each within a record.
  std::string why_none_;
  bool has_warned_ = false;
};

}  // namespace

std::vector<MarkerRegion> find_markers(const Collection& targets, const Collection& excluded,
                                       const Options& options, const MarkerOptions& wanted) {
  check_marker_options(options, wanted, !excluded.names().empty());
  if (targets.names().empty()) throw UsageError("unique needs at least one target");
  const Catalog& ours = targets.catalog();
  const Catalog& others = excluded.catalog();
  if (!excluded.names().empty()) {
    check_alphabets(ours.first_source(), ours.alphabet(), others.first_source(), others.alphabet());
  }

  MarkerSearch search(ours.genome(0), options, wanted,
                      targets.names().size() + excluded.names().size() - (wanted.once ? 0 : 1));
  search.keep_shared(ours);
  search.drop_excluded(others);
  if (wanted.once) search.drop_repeats();
  return std::move(search).regions();
}

}  // namespace klcf
