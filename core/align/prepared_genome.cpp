#include "core/align/prepared_genome.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace klcf {
namespace {

/// At most one lookup in eight meets its word by chance; or one in two, where the genome is in
/// cache.
Position weight_for(Position size) {
  if (size < 1U << 18) return 10;
  return (static_cast<Position>(std::bit_width(size)) + 7) / 4 * 2;
}

}  // namespace

/// Half full on average, so a word is seldom left out for lack of room.
std::size_t PreparedGenome::buckets_for(Position size) { return (size >> tests_for(size)) / 8 + 1; }

std::size_t PreparedGenome::bytes_for(Position size) {
  return DoubleStrand::bytes_for(size) + resident_size(buckets_for(size) * sizeof(Bucket)) +
         size / repeat_block * sizeof(Position) + sizeof(PreparedGenome);
}

PreparedGenome::PreparedGenome(const Text& text)
    : dna_(text),
      words_(weight_for(text.size())),
      tag_mask_(~static_cast<std::uint32_t>(low_bits(std::bit_width(text.size())))),
      table_(buckets_for(text.size()), Bucket{}),
      repeated_before_(text.size() / repeat_block + 2) {
  // Each word waits in a ring while its bucket is fetched.
  std::array<std::pair<Position, std::uint64_t>, 32> waiting{};
  std::size_t count = 0;
  words_.for_each(dna_, tests(), [&](Position start) {
    auto& place = waiting[count % waiting.size()];
    if (count++ >= waiting.size()) insert(place.first, place.second);
    place = {start, words_.hash_at(dna_, start)};
    __builtin_prefetch(&bucket(place.second), 1);
  });
  for (std::size_t i = count - std::min(count, waiting.size()); i < count; ++i) {
    insert(waiting[i % waiting.size()].first, waiting[i % waiting.size()].second);
  }
  std::exclusive_scan(repeated_before_.begin(), repeated_before_.end(), repeated_before_.begin(),
                      Position{0});
}

/// A repeat gets only a few entries. Its other copies are reached from the letters beside them.
inline void PreparedGenome::insert(Position start, std::uint64_t hash) {
  constexpr int most_copies = 4;
  constexpr int most_mismatches = 12;  // Of 64, between two copies.
  auto& entries = table_[index_of(hash)].entries;
  const std::uint32_t tag = tag_of(hash);
  std::uint32_t used = 0;
  std::uint32_t alike = 0;
#pragma GCC unroll 1  // So that it is vectorized.
  for (const std::uint32_t entry : entries) {
    used += entry != 0 ? 1 : 0;
    alike += (entry & tag_mask_) == tag ? 1 : 0;
  }
  int copies = 0;
  for (std::size_t i = 0; alike > 0; ++i) {
    if ((entries[i] & tag_mask_) != tag) continue;
    --alike;
    const Position other = entries[i] & ~tag_mask_;
    const auto letters_at = [&](Position p) {
      return words_.around(dna_, words_.canonical(dna_, p));
    };
    if (std::popcount(letters_at(start).mismatches(letters_at(other))) > most_mismatches) continue;
    repeated_before_[start / repeat_block] = repeated_before_[other / repeat_block] = 1;
    ++copies;
  }
  if (used < entries.size() && copies < most_copies) entries[used] = tag | start;
}

Position PreparedGenome::repeated_letters(Interval span) const {
  const auto [start, end] = dna_.on_forward(span);
  const Position blocks =
      repeated_before_[divide_up(end, repeat_block)] - repeated_before_[start / repeat_block];
  return std::min(blocks * repeat_block, span.size());
}

}  // namespace klcf
