#include "core/aligned/screen/sketch_index.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <optional>
#include <utility>

namespace klcf {
namespace {

/// Evidence by genome. Emptying it takes no longer than filling it did.
class Witnesses {
 public:
  void reset(std::size_t count) {
    for (const std::uint32_t genome : genomes_) evidence_[genome].reset();
    genomes_.clear();
    evidence_.resize(count);
  }
  void add(std::uint32_t genome, const Evidence& more) {
    std::optional<Evidence>& sum = evidence_[genome];
    if (!sum) genomes_.push_back(genome);
    sum = sum.value_or(Evidence{}) += more;
  }
  [[nodiscard]] std::span<const std::uint32_t> genomes() const { return genomes_; }
  [[nodiscard]] Evidence of(std::uint32_t genome) const {
    return evidence_[genome].value_or(Evidence{});
  }

 private:
  std::vector<std::optional<Evidence>> evidence_;
  std::vector<std::uint32_t> genomes_;  // Those that have some.
};

}  // namespace

SketchIndex::SketchIndex(const Sieve& sieve, std::vector<Position> sizes, std::size_t words)
    : sieve_(sieve),
      sizes_(std::move(sizes)),
      key_bits_(std::max<unsigned>(std::bit_width(sizes_.size()),
                                   std::min<unsigned>(std::bit_width(words / 2), 25))),
      genome_mask_((1U << key_bits_) - 1),
      shards_(shard_of(~0U) + 1) {
  for (const Position size : sizes_) cuts_.push_back(sieve.limit(size));
  for (Shard& shard : shards_) {
    shard.entries.reserve((words + words / 16) / shards_.size());
    shard.buckets.reserve(shard.entries.capacity());
  }
}

void SketchIndex::add(std::uint32_t genome, std::span<const SketchWord> words) {
  std::vector<std::uint32_t> ends(shards_.size());
  for (const SketchWord& word : words) ++ends[shard_of(mixed(word.hash))];
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), 0U);
  std::vector<const SketchWord*> by_shard(words.size());
  for (const SketchWord& word : words) by_shard[ends[shard_of(mixed(word.hash))]++] = &word;
  for (std::size_t turn = 0; turn < shards_.size(); ++turn) {
    const std::size_t s = (turn + 101 * genome) % shards_.size();  // So that threads keep apart.
    const std::scoped_lock lock(shards_[s].mutex);
    for (std::size_t i = s == 0 ? 0 : ends[s - 1]; i < ends[s]; ++i) {
      const std::uint32_t key = mixed(by_shard[i]->hash);
      shards_[s].entries.push_back({by_shard[i]->flanks, check_of(key) | genome});
      shards_[s].buckets.push_back(static_cast<std::uint16_t>(bucket_of(key)));
    }
  }
}

std::vector<Interval> SketchIndex::runs_by_genome(std::span<const Entry> entries) const {
  std::vector<Interval> runs;
  for (Position i = 0; i < entries.size(); ++i) {
    if (i == 0 || genome_of(entries[i]) != genome_of(entries[i - 1])) runs.push_back({i, i});
    ++runs.back().end;
  }
  std::ranges::stable_sort(runs, {}, [&](Interval run) { return genome_of(entries[run.start]); });
  return runs;
}

void SketchIndex::finish(const ForEach& for_each) {
  std::vector<std::uint32_t> firsts{0};
  for (const Shard& shard : shards_) firsts.push_back(firsts.back() + shard.entries.size());
  entries_.resize(firsts.back());
  starts_.resize(bucket_of(~0U) + 2);
  starts_[0] = 0;
  for_each(shards_.size(), [&](std::size_t s) {
    const LargeVector<Entry> waiting = std::move(shards_[s].entries);
    const LargeVector<std::uint16_t> buckets = std::move(shards_[s].buckets);
    const std::size_t count = (starts_.size() - 1) / shards_.size();
    const std::span cursors =
        std::span(starts_).subspan(1 + s * count, count);  // They end as ends.
    std::ranges::fill(cursors, 0);
    for (const std::size_t bucket : buckets) ++cursors[bucket];
    std::uint32_t next = firsts[s];
    for (std::uint32_t& cursor : cursors) next += std::exchange(cursor, next);
    for (const Interval run : runs_by_genome(waiting)) {
      for (std::size_t i = run.start; i < run.end; ++i) {
        entries_[cursors[buckets[i]]++] = waiting[i];
      }
    }
  });
}

LargeVector<SketchIndex::Lookup> SketchIndex::lookups_in_order(std::span<const Query> queries) {
  const auto part_of = [&](const SketchWord& word) {
    return queries.size() == 1 ? 0 : mixed(word.hash) >> 21U;
  };
  std::vector<std::uint32_t> ends(queries.size() == 1 ? 2 : 2049);
  for (const Query& query : queries) {
    for (const SketchWord& word : query.words) ++ends[part_of(word) + 1];
  }
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  LargeVector<Lookup> lookups(ends.back());
  for (std::uint32_t q = 0; q < queries.size(); ++q) {
    for (const SketchWord& word : queries[q].words) lookups[ends[part_of(word)]++] = {word, q};
  }
  return lookups;
}

void SketchIndex::for_each_hit(std::span<const Lookup> lookups, std::span<const Query> queries,
                               const auto& is_wanted, const auto& visit) const {
  const auto bounds_of = [&](std::size_t i) {
    return &starts_[bucket_of(mixed(lookups[std::min(i, lookups.size() - 1)].word.hash))];
  };
  const double wanted_share =  // Of each bucket.
      std::min(1.0, queries.back().end / (static_cast<double>(sizes_.size()) + 1));
  std::vector<HashLimit> own_cuts;
  for (const Query& query : queries) own_cuts.push_back(sieve_.limit(query.size));
  for (std::size_t i = 0; i < lookups.size(); ++i) {
    constexpr std::size_t stage = 12;  // A lookup is two cache misses in a row.
    __builtin_prefetch(bounds_of(i + 2 * stage));
    const std::uint32_t* coming = bounds_of(i + stage);
    const auto reach = static_cast<std::uint32_t>((coming[1] - coming[0]) * wanted_share);
    for (const std::uint32_t ahead : {0U, reach / 2, reach}) {
      __builtin_prefetch(entries_.data() + coming[0] + ahead);
    }
    const auto [word, query] = lookups[i];
    if (!is_wanted(query)) continue;
    const std::uint32_t check = check_of(mixed(word.hash));
    const std::uint32_t end = queries[query].end;
    for (const Entry& entry :
         std::span(entries_.data() + bounds_of(i)[0], entries_.data() + bounds_of(i)[1])) {
      const std::uint32_t genome = genome_of(entry);
      if (genome >= end) break;
      const FlankMismatches mismatches(word.flanks, entry.flanks);
      if (sieve_.is_hit(mismatches) && (entry.tag & ~genome_mask_) == check &&
          word.hash < std::max(own_cuts[query], cuts_[genome])) {
        visit(query, genome, mismatches);
      }
    }
  }
}

std::vector<std::vector<std::uint32_t>> SketchIndex::relatives(
    std::span<const Query> queries) const {
  // A query with more hits than its list holds is looked up again, alone.
  std::vector<std::vector<std::pair<std::uint32_t, FlankMismatches>>> hits(queries.size());
  const auto is_listed = [&](std::size_t q) {
    return queries.size() > 1 && hits[q].size() < 2 * queries[q].words.size();
  };
  if (queries.size() > 1) {
    for_each_hit(lookups_in_order(queries), queries, is_listed,
                 [&](std::size_t q, std::uint32_t genome, FlankMismatches mismatches) {
                   if (is_listed(q)) hits[q].emplace_back(genome, mismatches);
                 });
  }
  thread_local Witnesses witnesses;
  std::vector<std::vector<std::uint32_t>> passed(queries.size());
  for (std::size_t q = 0; q < queries.size(); ++q) {
    const auto add = [&](std::size_t, std::uint32_t genome, FlankMismatches mismatches) {
      witnesses.add(genome, sieve_.evidence_of(mismatches));
    };
    witnesses.reset(sizes_.size());
    if (is_listed(q)) {
      for (const auto& [genome, mismatches] : hits[q]) add(q, genome, mismatches);
    } else {
      const std::span alone = queries.subspan(q, 1);
      for_each_hit(
          lookups_in_order(alone), alone, [](std::size_t) { return true; }, add);
    }
    for (const std::uint32_t genome : witnesses.genomes()) {
      if (sieve_.bar(std::min(queries[q].size, sizes_[genome])).is_met(witnesses.of(genome))) {
        passed[q].push_back(genome);
      }
    }
  }
  return passed;
}

}  // namespace klcf
