#pragma once

#include "kernels/pass/seed_buckets.hpp"
#include "kernels/simd/counter.hpp"

namespace klcf::KLCF_BUILD {

/// Tests some query entries of a bucket against a vector's worth of its target entries, with a bit
/// for each of those. The seed's own columns match, so only the others count.
class BucketTest {
 public:
  static constexpr std::size_t max_queries = 512;
  static constexpr std::size_t max_targets = 64 * Bits::size;

  BucketTest(const SeedFamily& family, const SpacedSeed& seed)
      : k_(family.k), twins_((seed.placements() + 1) / 2) {
    static constexpr auto tests = tabulate<JoinTile::most_free - JoinTile::fewest_free + 1>(
        [](auto i) { return &BucketTest::test<JoinTile::fewest_free + i>; });
    test_ = tests.at(family.length - family.weight() - JoinTile::fewest_free);
    const std::uint64_t windows = low_bits(family.length + seed.placements() - 1) << 1U;
    for_each_bit(windows & ~columns_of(seed), [&](Position c) { columns_[width_++] = c; });
    // An odd window out gets a twin that is never the better one.
    differs_[width_][0] = Bits(~std::uint64_t{0});
    choices_[width_].fill(0);
  }

  void set_queries(const Context* contexts, std::size_t count) {
    queries_ = count;
    for (std::size_t first = 0; first < count; first += 64) {
      const ByteRows bytes = byte_rows(contexts + first);
      for (std::size_t c = 0; c < width_; ++c) {
        const Position column = columns_[c];
        const Bytes bit(static_cast<std::int8_t>(1U << column % 8));
        for (std::size_t i = 0; i < 64; i += Bytes::size) {
          const auto if_set = [&](std::size_t row, std::size_t value) {
            return select((load_codes(&bytes[row][i]) & bit) == bit,
                          Bytes(static_cast<std::int8_t>(value)), Bytes(0));
          };
          (if_set(column / 8, sizeof(Bits)) | if_set(4 + column / 8, 2 * sizeof(Bits)))
              .store_aligned(reinterpret_cast<std::int8_t*>(&choices_[c][first + i]));
        }
      }
    }
  }

  void set_targets(const Context* contexts, std::size_t count) {
    alignas(64) std::array<std::array<std::uint64_t, Bits::size>, 64> planes;
    alignas(64) std::array<std::uint64_t, Bits::size> absent;
    for (std::size_t word = 0; word < Bits::size; ++word) {
      absent[word] = ~low_bits(count - std::min(count, 64 * word));
      if (64 * word >= count) {
        for (auto& plane : planes) plane[word] = 0;
        continue;
      }
      const ByteRows bytes = byte_rows(contexts + 64 * word);
      unroll<64>([&](auto bit) { planes[bit][word] = plane_of<bit % 8>(bytes[bit / 8].data()); });
    }
    const Bits none = Bits::load_aligned(absent.data());
    for (std::size_t c = 0; c < width_; ++c) {
      const Bits low = Bits::load_aligned(planes[columns_[c]].data());
      const Bits high = Bits::load_aligned(planes[32 + columns_[c]].data());
      differs_[c] = {none | low | high, none | ~low | high, none | low | ~high,
                     none | ~(low & high)};
    }
  }

  /// Adds a vector for each query, with the targets that it matches in some window.
  void run(SetBits& passed) const { (this->*test_)(passed); }

 private:
  using ByteRows = std::array<std::array<Code, 64>, sizeof(Context)>;

  static ByteRows byte_rows(const Context* contexts) {
    ByteRows rows;
    const Code* bytes = reinterpret_cast<const Code*>(contexts);
    for (std::size_t i = 0; i < 64; ++i) {
      unroll<sizeof(Context)>([&](auto row) { rows[row][i] = bytes[sizeof(Context) * i + row]; });
    }
    return rows;
  }

  /// One bit of each of 64 bytes.
  template <unsigned Bit>
  static std::uint64_t plane_of(const Code* bytes) {
    const Bytes bit(static_cast<std::int8_t>(1U << Bit));
    std::uint64_t plane = 0;
    for (std::size_t i = 0; i < 64; i += Bytes::size) {
      plane |= bits_of((load_codes(bytes + i) & bit) == bit) << i;
    }
    return plane;
  }

  template <std::size_t Free>
  [[gnu::flatten]] void test(SetBits& passed) const {
    constexpr std::size_t digits = JoinTile::digits_for(Free);
    SetBits::Writer writer(passed);
    const Position k = k_;
    const std::size_t end = 2 * twins_;
    for (std::uint32_t query = 0, queries = queries_; query < queries; ++query) {
      // Or else GCC keeps a pointer for each column, more than there are registers.
      const auto* table = reinterpret_cast<const char*>(differs_.data());
      asm volatile("" : "+r"(table));
      const auto column = [&](std::size_t c) {
        return load_bits(table + choices_[c][query] + c * sizeof(differs_[0]));
      };
      TwinCounter<digits> counter;
      counter.reset(k);
      counter.add(tabulate<Free>(
          [&](auto c) { return c == 0 ? counter.ends(column(0), column(Free)) : column(c); }));
      RawBits all_fail = counter.too_many();
      for (std::size_t c = 2; c < end; c += 2) {
        counter.advance(column(c - 1), column(c), column(Free + c - 1), column(Free + c));
        all_fail &= counter.too_many();
      }
      writer.add(~all_fail, query * Bits::size);
    }
  }

  /// For each column and base, the targets that do not have it there.
  std::array<std::array<Bits, 4>, SpacedSeed::context> differs_;
  /// For each column and query, the offset of its base in that. Rows of exactly max_queries would
  /// all fall in a few sets of the cache.
  alignas(64) std::array<std::array<std::uint8_t, max_queries + 64>, SpacedSeed::context> choices_;
  std::array<Position, SpacedSeed::context> columns_{};
  std::size_t width_ = 0;
  std::size_t queries_ = 0;
  Position k_;
  std::size_t twins_;
  void (BucketTest::*test_)(SetBits&) const;
};

}  // namespace klcf::KLCF_BUILD
