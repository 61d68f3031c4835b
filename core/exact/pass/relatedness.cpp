#include "core/exact/pass/relatedness.hpp"

#include <array>
#include <atomic>
#include <bit>
#include <bitset>
#include <vector>

#include "core/base/system/hash.hpp"

namespace klcf {
namespace {

constexpr Position tried_addresses = 32;
constexpr Position words_at_address = 32;
constexpr Position word_letters = 12;
/// The target is read at this stride, so each place has a few chances to be found.
constexpr Position word_stride = 8;

std::uint32_t hash_of_word(const Code* codes) {
  const std::uint64_t mixed =
      eight_codes(codes) * 0x9E3779B97F4A7C15 + eight_codes(codes + word_letters - 8);
  return static_cast<std::uint32_t>(mixed * 0xBF58476D1CE4E5B9 >> 32U);
}

bool is_match(const Pair& pair, Position here, Position there, Position length) {
  if (pair.is_main_diagonal(here, there)) return false;
  if (length > std::min(pair.query.size() - here, pair.target.size() - there)) return false;
  Position mismatches = 0;
  for (Position i = 0; i < length; ++i) {
    mismatches += pair.query.data()[here + i] != pair.target.data()[there + i] ? 1 : 0;
  }
  return mismatches <= pair.k;
}

}  // namespace

double related_share(const Pair& pair, Position length, const ForEach& for_each) {
  if (pair.query.size() < tried_addresses * words_at_address) return 0;
  const Position spacing = pair.query.size() / tried_addresses;
  struct Slot {
    std::uint32_t hash;
    Position start;
  };
  std::array<Slot, 4 * tried_addresses * words_at_address> table{};
  std::bitset<tried_addresses> tried;
  for (Position place = 0; place < tried_addresses; ++place) {
    const Code* codes = pair.query.data() + place * spacing;
    if (is_wildcard(*codes, pair.query.alphabet())) continue;
    tried.set(place);
    for (Position w = 0; w < words_at_address; ++w) {
      const std::uint32_t hash = hash_of_word(codes + w);
      table[hash % table.size()] = {hash, place * spacing + w};
    }
  }

  std::atomic<std::uint32_t> all_found = 0;
  for_each_slice(static_cast<Position>(divide_up(pair.target.size(), word_stride)), 1 << 16,
                 for_each, [&](Interval words) {
                   std::bitset<tried_addresses> found;
                   for (Position word = words.start; word < words.end; ++word) {
                     const Position there = word * word_stride;
                     const std::uint32_t hash = hash_of_word(pair.target.data() + there);
                     const Slot slot = table[hash % table.size()];
                     if (slot.hash != hash || found[slot.start / spacing]) continue;
                     found[slot.start / spacing] = is_match(pair, slot.start, there, length);
                   }
                   all_found |= static_cast<std::uint32_t>(found.to_ulong());
                 });
  const std::bitset<tried_addresses> found(all_found);
  // Wildcards cost the rounds nothing either.
  return static_cast<double>((found | ~tried).count()) / tried_addresses;
}

double repeated_cells(const Pair& pair) {
  static constexpr Position most_samples = 4096;
  constexpr Position least_spacing = 32;
  // Fewer may be chance, or the one diagonal of two relatives.
  constexpr double fewest_meetings = 6;
  const auto samples_in = [](const Text& text) {
    return std::min(text.size() / least_spacing, most_samples);
  };
  const auto for_each_word = [&](const Text& text, const auto& visit) {
    const Position samples = samples_in(text);
    for (Position i = 0; i < samples; ++i) {
      const Interval part = Interval{0, text.size()}.part(i, samples);
      const Code* codes = text.data() + part.start +
                          (scramble(i + text.size()) >> 32U) * part.size() / (1ULL << 32U);
      if (!is_wildcard(*codes, text.alphabet())) {
        visit(scramble(scramble(eight_codes(codes)) + eight_codes(codes + 8)));
      }
    }
  };
  struct Slot {
    std::uint64_t hash;
    Position ours;
    Position theirs;
  };
  std::vector<Slot> table(std::bit_ceil(2 * samples_in(pair.query) + 1));
  const auto slot_of = [&](std::uint64_t hash) -> Slot& {
    return table[hash & (table.size() - 1)];
  };
  for_each_word(pair.query, [&](std::uint64_t hash) {
    Slot& slot = slot_of(hash);
    if (slot.hash != hash && slot.ours < 2) slot = {hash, 0, 0};
    slot.ours += slot.hash == hash ? 1 : 0;
  });
  for_each_word(pair.target, [&](std::uint64_t hash) {
    slot_of(hash).theirs += slot_of(hash).hash == hash ? 1 : 0;
  });
  double meetings = 0;
  for (const Slot& slot : table) {
    meetings += slot.ours * slot.theirs > 1 ? slot.ours * slot.theirs : 0;
  }
  if (meetings < fewest_meetings) return 0;
  return meetings * pair.query.size() / samples_in(pair.query) * pair.target.size() /
         samples_in(pair.target);
}

}  // namespace klcf
