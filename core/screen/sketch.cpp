#include "core/screen/sketch.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/align/spaced_words.hpp"

namespace klcf {
namespace {

/// The first bits of a hash say which tests the word fails. So the tests, which are cheap, find the
/// few words that can be below a cut.
std::uint32_t hash_of(const SpacedWords& words, std::uint64_t word) {
  const unsigned tests = words.weight() / 2;
  std::uint32_t failures = 0;
  for (unsigned test = 0; test < tests; ++test) {
    const auto [left, right] = words.letters_of(test);
    failures = failures << 1U | (~(word >> left ^ word >> right) & 1U);
  }
  return failures << (32 - tests) | static_cast<std::uint32_t>(scramble(word) >> (32 + tests));
}

Flanks flanks_of(const DoubleStrand& dna, const SpacedWords& words, Position start) {
  const Planes letters = dna.planes_at(std::int64_t{start} - flank_size);
  const auto sides = [&](std::uint64_t plane) {
    return static_cast<std::uint32_t>((plane & 0xFFFFU) | plane >> (flank_size + words.span())
                                                                       << 16U);
  };
  return {sides(letters.low), sides(letters.high)};
}

/// Hashes are spread evenly, so a counting sort leaves little to do.
std::vector<SketchWord> sorted(std::span<const SketchWord> words, Cut cut) {
  const auto shift = std::bit_width(cut / (2 * words.size() + 1));
  std::vector<std::uint32_t> cursors((cut >> shift) + 1);
  for (const SketchWord& word : words) ++cursors[Cut{word.hash} >> shift];
  std::exclusive_scan(cursors.begin(), cursors.end(), cursors.begin(), 0U);
  std::vector<SketchWord> all(words.size());
  for (const SketchWord& word : words) all[cursors[Cut{word.hash} >> shift]++] = word;
  for (std::size_t i = 1; i < all.size(); ++i) {
    if (all[i - 1] <= all[i]) continue;
    const Cut bin = Cut{all[i].hash} >> shift;
    std::sort(all.begin() + (bin == 0 ? 0 : cursors[bin - 1]), all.begin() + cursors[bin]);
    i = cursors[bin] - 1;
  }
  return all;
}

void drop_copies(std::vector<SketchWord>& words) {
  constexpr std::size_t most_alike = 64;
  constexpr std::uint32_t most_mismatches = 6;
  std::size_t kept = 0;
  std::size_t first = 0;  // Of those kept with the latest hash.
  for (const SketchWord word : words) {
    if (kept > 0 && words[kept - 1].hash != word.hash) first = kept;
    const auto is_copy = [&](const SketchWord& other) {
      const FlankMismatches mismatches(word.flanks, other.flanks);
      return mismatches.left + mismatches.right <= most_mismatches;
    };
    const std::span alike = std::span(words).subspan(first, kept - first);
    if (alike.size() < most_alike && std::ranges::none_of(alike, is_copy)) words[kept++] = word;
  }
  words.resize(kept);
}

}  // namespace

std::span<const SketchWord> Sketch::below(Cut lower) const {
  return {words.begin(), std::ranges::lower_bound(words, lower, {}, &SketchWord::hash)};
}

Sketch sketch_of(const DoubleStrand& dna, Position weight, Cut cut) {
  const SpacedWords words(weight);
  const unsigned tests =
      std::min<unsigned>(std::countl_zero(static_cast<std::uint32_t>(cut - 1)), weight / 2);
  // Which words are below the cut is random, so each is written, and then kept or not.
  std::vector<std::pair<std::uint32_t, Position>> chosen((dna.size() * cut >> 32U) + 64);
  std::size_t count = 0;
  words.for_each(dna, tests, [&](Position start) {
    const Position place = words.canonical(dna, start);
    chosen[count] = {hash_of(words, words.word_at(dna, place)), place};
    count += chosen[count].first < cut ? 1 : 0;
    if (count == chosen.size()) chosen.resize(2 * count);
  });
  std::vector<SketchWord> found;
  found.reserve(count);
  for (const auto& [hash, place] : std::span(chosen).first(count)) {
    const bool known = (dna.at(place).unknown & low_bits(words.span())) == 0;
    if (known) found.push_back({hash, flanks_of(dna, words, place)});
  }
  Sketch sketch{weight, cut, sorted(found, cut)};
  drop_copies(sketch.words);
  return sketch;
}

}  // namespace klcf
