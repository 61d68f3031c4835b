#pragma once

#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "core/aligned/screen/sieve.hpp"
#include "core/base/system/for_each.hpp"

namespace klcf {

/// The words of many sketches, by hash. It finds a genome's relatives without touching the others.
class SketchIndex {
 public:
  static constexpr std::size_t bytes_per_word = 18;
  static constexpr std::size_t max_words = std::size_t{1} << 31;

  /// For genomes of these sizes, which are then known by their number, and about this many words.
  SketchIndex(const Sieve& sieve, std::vector<Position> sizes, std::size_t words);

  /// Threads may call it at once.
  void add(std::uint32_t genome, std::span<const SketchWord> words);
  /// To be called after the last add.
  void finish(const ForEach& for_each);

  struct Query {
    std::span<const SketchWord> words;
    Position size;
    std::uint32_t end;  ///< Only the genomes below this number are wanted.
  };
  /// What relatives() takes for each word of its queries.
  static constexpr std::size_t bytes_per_lookup = 64;

  /// For each query, the genomes that pass the sieve with it, in no order. Both sides must be
  /// sketched as far as the limit of each pair. In a large index a lookup waits mostly for its page
  /// to be found, so many queries at once are faster: their words are taken in the index's order.
  [[nodiscard]] std::vector<std::vector<std::uint32_t>> relatives(
      std::span<const Query> queries) const;

 private:
  /// The top bits of a mixed hash choose a bucket. The rest stay in the entry, so no answer depends
  /// on what else is in the index.
  struct Entry {
    Flanks flanks;
    std::uint32_t tag;  // The rest of the key, above the genome.
  };
  /// Entries wait here until finish() sorts them, which it does a shard at a time to save memory.
  struct Shard {
    std::mutex mutex;
    LargeVector<Entry> entries;
    LargeVector<std::uint16_t> buckets;  // The low bits of each entry's.
  };

  struct Lookup {
    SketchWord word;
    std::uint32_t query;
  };

  /// Calls visit(query, genome, mismatches) on each hit of the lookups whose query is_wanted.
  void for_each_hit(std::span<const Lookup> lookups, std::span<const Query> queries,
                    const auto& is_wanted, const auto& visit) const;
  static LargeVector<Lookup> lookups_in_order(std::span<const Query> queries);

  [[nodiscard]] std::size_t shard_of(std::uint32_t key) const { return bucket_of(key) >> 16U; }
  [[nodiscard]] std::size_t bucket_of(std::uint32_t key) const {
    return std::uint64_t{key} >> (32 - key_bits_);
  }
  [[nodiscard]] std::uint32_t check_of(std::uint32_t key) const { return key << key_bits_; }
  [[nodiscard]] std::uint32_t genome_of(const Entry& entry) const {
    return entry.tag & genome_mask_;
  }
  /// The stretches of entries that are of one genome, by rising genome.
  [[nodiscard]] std::vector<Interval> runs_by_genome(std::span<const Entry> entries) const;

  const Sieve& sieve_;
  std::vector<Position> sizes_;
  std::vector<HashLimit> cuts_;
  unsigned key_bits_;  // Those that choose the bucket.
  std::uint32_t genome_mask_;
  std::vector<Shard> shards_;
  LargeVector<Entry> entries_;         // Each bucket by rising genome.
  LargeVector<std::uint32_t> starts_;  // Of each bucket, and the end of the last.
};

}  // namespace klcf
