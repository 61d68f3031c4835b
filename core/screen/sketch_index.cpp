#include "core/screen/sketch_index.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <unordered_map>
#include <utility>

namespace klcf {

std::uint32_t SketchIndex::mixed(std::uint32_t hash) { return hash * 0x9E3779B1U; }

SketchIndex::SketchIndex(const Sieve& sieve, std::vector<Position> sizes, std::size_t words)
    : sieve_(sieve),
      sizes_(std::move(sizes)),
      key_bits_(std::max<unsigned>(std::bit_width(sizes_.size()),
                                   std::min<unsigned>(std::bit_width(words / 2), 24))),
      genome_mask_((1U << key_bits_) - 1),
      shards_(shard_of(~0U) + 1) {
  for (const Position size : sizes_) cuts_.push_back(sieve.cut(size));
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
    for (std::size_t i = 0; i < buckets.size(); ++i) entries_[cursors[buckets[i]]++] = waiting[i];
  });
}

std::vector<std::uint32_t> SketchIndex::relatives(std::span<const SketchWord> words, Position size,
                                                  std::uint32_t end) const {
  const auto bounds_of = [&](std::size_t i) {
    return &starts_[bucket_of(mixed(words[std::min(i, words.size() - 1)].hash))];
  };
  const Cut own_cut = sieve_.cut(size);
  std::unordered_map<std::uint32_t, Evidence> by_genome;
  for (std::size_t i = 0; i < words.size(); ++i) {
    constexpr std::size_t stage = 12;  // A lookup is two cache misses in a row.
    __builtin_prefetch(bounds_of(i + 2 * stage));
    const std::uint32_t* coming = bounds_of(i + stage);
    for (std::uint32_t part = 0; part <= 4; ++part) {
      __builtin_prefetch(entries_.data() + coming[0] + (coming[1] - coming[0]) * part / 4);
    }
    const SketchWord& word = words[i];
    const std::uint32_t check = check_of(mixed(word.hash));
    for (const Entry& entry :
         std::span(entries_.data() + bounds_of(i)[0], entries_.data() + bounds_of(i)[1])) {
      const FlankMismatches mismatches(word.flanks, entry.flanks);
      const std::uint32_t genome = entry.tag & genome_mask_;
      // The first two tests are each random, but seldom both true, so they share one branch.
      const bool counts = (static_cast<unsigned>(sieve_.is_hit(mismatches)) &
                           static_cast<unsigned>(genome < end)) != 0;
      if (counts && (entry.tag & ~genome_mask_) == check &&
          word.hash < std::max(own_cut, cuts_[genome])) {
        by_genome[genome] += sieve_.evidence_of(mismatches);
      }
    }
  }
  std::vector<std::uint32_t> passed;
  for (const auto& [genome, evidence] : by_genome) {
    if (sieve_.passes(evidence, std::min(size, sizes_[genome]))) passed.push_back(genome);
  }
  return passed;
}

}  // namespace klcf
