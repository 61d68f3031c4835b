#include "core/aligned/screen/sketch.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <optional>

#include "core/aligned/align/spaced_words.hpp"

namespace klcf {
namespace {

/// The first bits of a hash say which tests the word fails. So the tests, which are cheap, find the
/// few words that can be below a limit.
class Hasher {
 public:
  explicit Hasher(const SpacedWords& words) : tests_(words.weight() / 2) {
    for (std::uint32_t bits = 1; bits < failures_.size(); ++bits) {
      const Position letter = std::countr_zero(bits);
      const unsigned test = letter - letter / 3;
      const bool is_read = letter % 3 != 2 && test < tests_;
      failures_[bits] = failures_[bits & (bits - 1)] | (is_read ? 1U << (tests_ - 1 - test) : 0);
    }
  }

  /// A word fails a test where its purines differ from those of its other strand.
  std::uint32_t operator()(std::uint64_t word, std::uint64_t opposite) const {
    return std::uint32_t{failures_[(word ^ opposite) % failures_.size()]} << (32 - tests_) |
           static_cast<std::uint32_t>(scramble(std::min(word, opposite)) >> (32 + tests_));
  }

 private:
  unsigned tests_;
  std::array<std::uint8_t, 1024> failures_{};  // By the first ten letters, for weights up to 14.
};

/// The hashes of a sketch, as a bit for each.
class HashFilter {
 public:
  explicit HashFilter(const Sketch& sketch)
      : shift_(32 - std::min<unsigned>(std::bit_width(sketch.words.size()) + 8, 28)),
        bits_(std::size_t{1} << (32 - shift_)) {
    for (const SketchWord& word : sketch.words) bits_[mixed(word.hash) >> shift_] = true;
  }

  [[nodiscard]] bool may_have(std::uint32_t hash) const { return bits_[mixed(hash) >> shift_]; }

 private:
  unsigned shift_;
  std::vector<bool> bits_;
};

Flanks flanks_of(const DoubleStrand& dna, const SpacedWords& words, Position start) {
  const Planes letters = dna.planes_at(std::int64_t{start} - flank_size);
  const auto sides = [&](std::uint64_t plane) {
    return static_cast<std::uint32_t>((plane & 0xFFFFU) | plane >> (flank_size + words.span())
                                                                       << 16U);
  };
  return {sides(letters.low), sides(letters.high)};
}

/// Unrelated genomes share microsatellites, whose ragged ends would pass for old homology.
bool is_microsatellite(Planes letters, Position span) {
  // The shorter periods divide these.
  return std::ranges::any_of(std::array{4U, 5U, 6U}, [&](Position period) {
    const std::uint64_t differing =
        letters.differences({letters.low >> period, letters.high >> period});
    return (differing & low_bits(span - period)) == 0;
  });
}

/// Hashes are spread evenly, so a counting sort leaves little to do.
std::vector<SketchWord> sorted(std::span<const SketchWord> words, HashLimit limit) {
  const auto shift = std::bit_width(limit / (8 * words.size() + 1));
  std::vector<std::uint32_t> cursors((limit >> shift) + 1);
  for (const SketchWord& word : words) ++cursors[HashLimit{word.hash} >> shift];
  std::exclusive_scan(cursors.begin(), cursors.end(), cursors.begin(), 0U);
  std::vector<SketchWord> all(words.size());
  for (const SketchWord& word : words) all[cursors[HashLimit{word.hash} >> shift]++] = word;
  for (std::size_t i = 1; i < all.size(); ++i) {
    if (all[i - 1].hash < all[i].hash) continue;
    const HashLimit bin = HashLimit{all[i].hash} >> shift;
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

std::span<const SketchWord> Sketch::below(HashLimit lower) const {
  return {words.begin(), std::ranges::lower_bound(words, lower, {}, &SketchWord::hash)};
}

Sketch sketch_of(const DoubleStrand& dna, Position weight, HashLimit limit, const Sketch* partner) {
  const SpacedWords words(weight);
  const unsigned tests =
      std::min<unsigned>(std::countl_zero(static_cast<std::uint32_t>(limit - 1)), weight / 2);
  // Which words are below the limit is random, so each is written, and then kept or not.
  std::vector<std::pair<std::uint32_t, Position>> chosen(
      (partner != nullptr ? 0 : dna.known_letters() * limit >> 32U) + 64);
  const std::optional<HashFilter> filter =
      partner != nullptr ? std::optional(HashFilter(*partner)) : std::nullopt;
  std::size_t count = 0;
  const Hasher hash_of(words);
  words.for_each(dna, tests, [&](Position start) {
    const Position other = words.opposite(dna, start);
    const std::uint64_t word = words.word_at(dna, start);
    const std::uint64_t opposite = words.word_at(dna, other);
    chosen[count] = {hash_of(word, opposite), start + (other - start) * (opposite < word ? 1 : 0)};
    const std::uint32_t hash = chosen[count].first;
    count += (filter ? filter->may_have(hash) && hash < limit : hash < limit) ? 1 : 0;
    if (count == chosen.size()) chosen.resize(2 * count);
  });
  std::vector<SketchWord> found;
  found.reserve(count);
  for (const auto& [hash, place] : std::span(chosen).first(count)) {
    const Letters letters = dna.at(place);
    if ((letters.unknown & low_bits(words.span())) != 0 ||
        is_microsatellite(letters.planes, words.span())) {
      continue;
    }
    found.push_back({hash, flanks_of(dna, words, place)});
  }
  Sketch sketch{weight, limit, sorted(found, limit)};
  drop_copies(sketch.words);
  return sketch;
}

}  // namespace klcf
