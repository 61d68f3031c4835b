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
      shard_bits_(key_bits_ - std::min(key_bits_, 16U)),
      genome_mask_((1U << key_bits_) - 1),
      shards_(std::size_t{1} << shard_bits_) {
  for (const Position size : sizes_) cuts_.push_back(sieve.cut(size));
  for (Shard& shard : shards_) {
    shard.entries.reserve((words + words / 8) >> shard_bits_);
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
  for_each(shards_.size(), [&](std::size_t s) {
    Shard& shard = shards_[s];
    const LargeVector<std::uint16_t> buckets = std::move(shard.buckets);
    shard.starts.resize((std::size_t{1} << (key_bits_ - shard_bits_)) + 2);
    for (const std::size_t bucket : buckets) ++shard.starts[bucket + 2];
    std::inclusive_scan(shard.starts.begin(), shard.starts.end(), shard.starts.begin());
    LargeVector<Entry> sorted(buckets.size());
    for (std::size_t i = 0; i < buckets.size(); ++i) {
      sorted[shard.starts[buckets[i] + 1]++] = shard.entries[i];
    }
    shard.entries = std::move(sorted);
  });
}

std::vector<std::uint32_t> SketchIndex::relatives(std::span<const SketchWord> words, Position size,
                                                  std::uint32_t end) const {
  const auto start_of = [&](std::size_t i) {
    const std::uint32_t key = mixed(words[std::min(i, words.size() - 1)].hash);
    const Shard& shard = shards_[shard_of(key)];
    return std::pair(shard.entries.data(), &shard.starts[bucket_of(key)]);
  };
  const Cut own_cut = sieve_.cut(size);
  std::unordered_map<std::uint32_t, Evidence> by_genome;
  for (std::size_t i = 0; i < words.size(); ++i) {
    constexpr std::size_t stage = 8;  // A lookup is two cache misses in a row.
    __builtin_prefetch(start_of(i + 2 * stage).second);
    const auto [coming, bounds] = start_of(i + stage);
    for (std::size_t at = bounds[0]; at < std::min(bounds[1], bounds[0] + 40); at += 5) {
      __builtin_prefetch(coming + at);
    }
    const SketchWord& word = words[i];
    const std::uint32_t check = check_of(mixed(word.hash));
    const auto [entries, bucket] = start_of(i);
    for (const Entry& entry : std::span(entries + bucket[0], entries + bucket[1])) {
      const FlankMismatches mismatches(word.flanks, entry.flanks);
      const std::uint32_t genome = entry.tag & genome_mask_;
      if (sieve_.is_hit(mismatches) && (entry.tag & ~genome_mask_) == check && genome < end &&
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
