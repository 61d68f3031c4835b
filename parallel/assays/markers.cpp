// Narrows the first target's windows down, one genome at a time.
#include "klcf/markers.hpp"

#include <cmath>
#include <mutex>
#include <utility>

#include <fmt/format.h>

#include "core/base/strings/names.hpp"
#include "core/exact/pass/relatedness.hpp"
#include "core/exact/search/chance.hpp"
#include "core/exact/search/free_repeats.hpp"
#include "core/exact/search/probes.hpp"
#include "klcf/error.hpp"
#include "parallel/assays/at_once.hpp"
#include "parallel/exact/checks.hpp"
#include "parallel/exact/pair_tasks.hpp"
#include "parallel/input/catalog.hpp"

namespace klcf {
namespace {

/// For each start, 1 if its window has a match. It holds only for the open ones.
using Matched = LargeVector<std::uint8_t>;

/// Genomes that are searched as one.
struct Batch {
  std::vector<Member> members{};
  double closeness = 0;  ///< To the first target.

  [[nodiscard]] std::size_t size(const Catalog& genomes) const {
    std::size_t letters = 0;
    for (const Member member : members) letters += genomes.roster().entries[member].size;
    return letters;
  }

  [[nodiscard]] SharedText load(const Catalog& genomes) const {
    if (members.size() == 1) return genomes.load(members[0]);
    LargeVector<Code> codes = allocate_codes(size(genomes));
    std::vector<Position> bounds{0};
    for (const Member member : members) {
      const SharedText text = genomes.load(member);
      const Position offset = bounds.back();
      std::ranges::copy(text->codes(), codes.data() + Text::margin + offset);
      for (const Position end : text->bounds().subspan(1)) bounds.push_back(offset + end);
    }
    return std::make_shared<const Text>(genomes.alphabet(), std::move(codes), std::move(bounds));
  }

  [[nodiscard]] std::string name(const Catalog& genomes) const {
    Some names;
    for (const Member member : members) names.add(genomes.roster().names[member]);
    return names.text() + (members.size() == 1 ? "" : " together");
  }
};

/// A search takes time for each window, however small the genome. So the genomes that are far
/// smaller than the first target go together.
std::vector<Batch> batches_of(const Roster& roster, std::size_t first_size) {
  constexpr std::size_t worth_batching = 1 << 16;
  const std::size_t room = std::min(
      std::max(first_size, std::min<std::size_t>(4 * first_size, 1 << 24)), max_genome_size / 2);
  std::vector<Batch> batches;
  std::size_t open = 0;
  std::size_t letters = room;
  for (Member member = 0; member < roster.size(); ++member) {
    const std::size_t size = roster.entries[member].size;
    if (first_size < worth_batching || 4 * size > first_size) {
      batches.push_back({{member}});
      continue;
    }
    if (letters + size > room) {
      open = batches.size();
      batches.emplace_back();
      letters = 0;
    }
    batches[open].members.push_back(member);
    letters += size;
  }
  return batches;
}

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
    std::vector<Batch> others;
    for (Member member = 1; member < count; ++member) others.push_back({{member}});
    may_lack_ = allowed > 0;
    const Loss most =
        ask_each(targets, others, wanted_.target_mismatches, [&](Position j, bool is_matched) {
          return is_matched || (allowed > 0 && ++misses[j] <= allowed);
        });
    explain("--target-mismatches or --min-targets",
            "none of the {} windows of {} is in enough targets, and {} removed the most, {}",
            before, first_.name(), most.genome, most.windows);
  }

  void drop_excluded(const Catalog& excluded) {
    warn_of_chance(excluded.roster().entries);
    const std::size_t before = covered_rows(open_);
    const Loss most = ask_each(excluded, closest_first(excluded), options_.mismatches,
                               [](Position, bool is_matched) { return !is_matched; });
    explain("a smaller -k or a larger --length",
            "the excluded genomes have all {} windows that the targets share, and {} removed the "
            "most, {}",
            before, most.genome, most.windows);
  }

  void drop_repeats() {
    warn_of_chance(std::array{Roster::Entry{{}, first_.size()}});
    if (open_.empty()) return;
    const Matched matched = search(first_.text(), Against::itself, options_.mismatches, open_,
                                   Meter(call_.reporter, share_));
    const std::size_t lost = narrow([&](Position j) { return matched[j] == 0; });
    explain("", "--once removed the last {} windows, which {} has in another place too", lost,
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
      explain("", "--min-length removed all {} regions, of which the longest has {} letters", count,
              longest);
      call_.reporter.warn("no markers: " + why_none_);
    }
    call_.finish();
    return regions;
  }

 private:
  struct Loss {
    std::string genome;
    std::size_t windows = 0;
  };

  [[nodiscard]] std::size_t at_once(const Catalog& genomes, std::span<const Batch> batches) const {
    std::size_t largest = 0;
    for (const Batch& batch : batches) largest = std::max(largest, batch.size(genomes));
    return targets_at_once(first_.size(), largest, batches.size(), call_.workers.count(),
                           genomes.memory());
  }

  /// A close relative removes most of the windows, which makes every later genome cheap.
  std::vector<Batch> closest_first(const Catalog& genomes) {
    std::vector<Batch> order = batches_of(genomes.roster(), first_.size());
    if (order.size() < 2 || open_.empty()) return order;
    call_.workers.in_turn(order.size(), at_once(genomes, order), [&](std::size_t i) {
      constexpr Position beyond_chance = 50;  // Letters with one mismatch.
      for_each_target(*order[i].load(genomes), options_, max_genome_size, call_,
                      [&](const SharedTarget& strands, double) {
                        order[i].closeness +=
                            related_share({first_.text(), strands->text(), 1}, beyond_chance,
                                          call_.workers.as_for_each());
                      });
      call_.reporter.advance(0);
    });
    std::ranges::stable_sort(order, std::greater(), &Batch::closeness);
    return order;
  }

  /// Keeps the windows for which keeps(start, is_matched) holds with each of some genomes.
  /// Some are searched at once, but their answers count in order.
  template <class Keeps>
  Loss ask_each(const Catalog& genomes, std::span<const Batch> batches, std::size_t k,
                Keeps keeps) {
    const std::size_t width = at_once(genomes, batches);
    std::vector<Matched> answers(width);
    Loss most;
    const auto ask = [&](std::size_t i) {
      std::unique_lock lock(mutex_);
      const Windows open = open_;
      lock.unlock();
      const Meter meter(call_.reporter, share_ * static_cast<double>(batches[i].members.size()));
      if (open.empty()) return meter.spared();
      answers[i % width] = search(*batches[i].load(genomes), Against::other, k, open, meter);
    };
    const auto count = [&](std::size_t i) {
      const Matched matched = std::exchange(answers[i % width], {});
      const std::size_t lost = narrow([&](Position j) { return keeps(j, matched[j] != 0); });
      if (lost > most.windows) most = {batches[i].name(genomes), lost};
    };
    call_.workers.in_turn(batches.size(), width, ask, count);
    return most;
  }

  [[nodiscard]] Matched search(const Text& genome, Against against, std::size_t k,
                               std::span<const Interval> open, const Meter& meter) {
    const Text& query = first_.text();
    if (k >= length_) {  // Any place will do.
      const auto has_room = [&] {
        if (against == Against::other) return genome.longest_record() >= length_;
        const Location own{static_cast<std::uint32_t>(query.record_index(open[0].start))};
        return other_place(query, options_.strands, own, length_).has_value();
      };
      meter.done();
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
              .for_each_part({0, query.size()}, length_, meter.part(share), mark,
                             {.open = open, .enough = length_});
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
  void explain(std::string_view remedy, fmt::format_string<const Values&...> reason,
               const Values&... values) {
    if (!open_.empty() || !why_none_.empty()) return;
    why_none_ = fmt::format(reason, values...);
    if (may_lack_) {
      why_none_ += fmt::format(
          "; only the windows of the first target, {}, were tried, so if it lacks what the others "
          "share, name another first",
          first_.name());
    } else if (!remedy.empty()) {
      why_none_ += fmt::format("; try {}", remedy);
    }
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
  bool may_lack_ = false;  // A marker need not be in every target.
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
