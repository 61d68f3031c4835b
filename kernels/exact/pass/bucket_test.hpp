#pragma once

#include "kernels/exact/counter.hpp"
#include "kernels/exact/pass/seed_buckets.hpp"

namespace klcf::KLCF_BUILD {

/// Tests some entries of a bucket, the rows, against a vector's worth of the other text's, with a
/// bit for each of those. The seed's own columns match, so only the others count.
class BucketTest {
 public:
  /// A row stands for all the windows around its seed, or for one.
  enum class Windows : bool { all, one };

  BucketTest(const SeedFamily& family, const SpacedSeed& seed, Windows windows)
      : words_(family.context_words(seed)),
        free_(family.length - family.weight()),
        k_(family.k),
        twins_((seed.windows() + 1) / 2) {
    static constexpr auto tests = tabulate<(JoinTile::most_digits - 3) * block * 2>([](auto i) {
      return &BucketTest::test<4 + i / 2 / block, 1 + i / 2 % block, static_cast<Windows>(i % 2)>;
    });
    const std::size_t digits = std::max<std::size_t>(digits_for(free_, k_), 4);
    test_ = tests.at(((digits - 4) * block + (free_ - 1) % block) * 2 +
                     static_cast<std::size_t>(windows));
    const std::vector<Position> own = columns_of(seed);
    for (Position c = 1; c < family.length + seed.windows(); ++c) {
      if (!std::ranges::binary_search(own, c)) columns_[width_++] = c;
      ends_[c / context_word + 1] = width_;
    }
    // An odd window out gets a twin that is never the better one.
    differs_[width_][0] = Bits(~std::uint64_t{0});
    choices_[width_].fill(0);
  }

  /// Adds a vector for each row, with the lanes that it matches in some window. With Windows::one,
  /// that is window_of(the row's address).
  void run(Entries rows, Entries lanes, SetBits& passed) {
    if (rows.contexts != rows_.contexts) set_rows(rows);
    if (lanes.contexts != lanes_) set_lanes(lanes);
    (this->*test_)(passed);
  }

  /// A probe begins a word of its planes, and a context one column before its first window.
  static Position window_of(Address address) { return 63 - address % 64; }

 private:
  /// A counter takes this many columns at a time.
  static constexpr std::size_t block = 8;
  static constexpr std::size_t most_columns = most_context_words * context_word;

  using Differing = std::array<Bits, 4>;
  /// At a power of two, all would fall in a few sets of the cache.
  using Choices = std::array<std::uint8_t, Entries::most + 64>;

  /// The lanes that mismatch one row, in each column from some first one.
  struct Columns {
    const char* differs;
    const std::uint8_t* choices;

    RawBits operator[](std::size_t c) const {
      return load_bits(differs + choices[c * sizeof(Choices)] + c * sizeof(Differing));
    }
    void operator+=(std::size_t count) {
      differs += count * sizeof(Differing);
      choices += count * sizeof(Choices);
    }
    /// Or else GCC keeps a pointer for each column, more than there are registers.
    void hide() { asm volatile("" : "+r"(differs), "+r"(choices)); }
  };

  using ByteRows = std::array<std::array<Code, 64>, sizeof(ContextWord)>;

  /// Of one word of 64 contexts.
  [[nodiscard]] ByteRows byte_rows(const ContextWord* contexts, std::size_t word) const {
    std::array<ContextWord, 64> own;
    unroll<most_context_words - 1>([&](auto more) {
      for (std::size_t i = 0; i < own.size() && words_ == more + 2; ++i) {
        own[i] = contexts[(more + 2) * i + word];
      }
    });
    ByteRows rows;
    const Code* bytes = reinterpret_cast<const Code*>(words_ == 1 ? contexts : own.data());
    for (std::size_t i = 0; i < 64; ++i) {
      unroll<sizeof(ContextWord)>(
          [&](auto row) { rows[row][i] = bytes[sizeof(ContextWord) * i + row]; });
    }
    return rows;
  }

  [[gnu::noinline]] void set_rows(Entries rows) {
    rows_ = rows;
    for (std::size_t first = 0; first < rows.size; first += 64) {
      for (std::size_t word = 0; word < words_; ++word) {
        const ByteRows bytes = byte_rows(rows.contexts + first * words_, word);
        for (std::size_t c = ends_[word], end = ends_[word + 1]; c < end; ++c) {
          const Position column = columns_[c] % context_word;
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
  }

  [[gnu::noinline]] void set_lanes(Entries lanes) {
    lanes_ = lanes.contexts;
    alignas(64) std::array<std::uint64_t, Bits::size> absent;
    for (std::size_t i = 0; i < Bits::size; ++i) {
      absent[i] = ~low_bits(lanes.size - std::min(lanes.size, 64 * i));
    }
    for (std::size_t word = 0; word < words_; ++word) {
      for (std::size_t i = 0; 64 * i < lanes.size; ++i) {
        const ByteRows bytes = byte_rows(lanes.contexts + 64 * i * words_, word);
        unroll<64>(
            [&](auto bit) { planes_[word][bit][i] = plane_of<bit % 8>(bytes[bit / 8].data()); });
      }
    }
    const Bits none = Bits::load_aligned(absent.data());
    for (std::size_t c = 0; c < width_; ++c) {
      const auto& planes = planes_[columns_[c] / context_word];
      const Bits low = Bits::load_aligned(planes[columns_[c] % context_word].data());
      const Bits high =
          Bits::load_aligned(planes[context_word + columns_[c] % context_word].data());
      differs_[c] = {none | low | high, none | ~low | high, none | low | ~high,
                     none | ~(low & high)};
    }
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

  /// A window has `Rest` free columns, and then whole blocks of them.
  template <std::size_t Digits, std::size_t Rest, Windows Which>
  [[gnu::flatten]] void test(SetBits& passed) const {
    SetBits::Writer writer(passed);
    const Position k = k_;
    const std::size_t free = free_;
    const std::size_t twins = twins_;
    const Address* addresses = rows_.addresses;
    for (std::uint32_t row = 0, rows = rows_.size; row < rows; ++row) {
      Columns first{reinterpret_cast<const char*>(differs_.data()), &choices_[0][row]};
      if constexpr (Which == Windows::one) first += window_of(addresses[row]);
      first.hide();
      Columns next = first;
      TwinCounter<Digits> counter;
      counter.reset(k);
      if constexpr (Which == Windows::one) {
        counter.add(tabulate<Rest>([&](auto c) { return first[c]; }));
      } else {
        Columns last = first;
        last += free;
        counter.add(tabulate<Rest>(
            [&](auto c) { return c == 0 ? counter.ends(first[0], last[0]) : first[c]; }));
      }
      next += Rest;
      for (std::size_t done = Rest; done < free; done += block, next += block) {
        counter.add(tabulate<block>([&](auto c) { return next[c]; }));
      }
      RawBits all_fail = counter.too_many();
      for (std::size_t twin = 1; Which == Windows::all && twin < twins;
           ++twin, first += 2, next += 2) {
        counter.advance(first[1], first[2], next[1], next[2]);
        all_fail &= counter.too_many();
      }
      writer.add(~all_fail, row * Bits::size);
    }
  }

  /// For each column and base, the lanes that do not have it there.
  std::array<Differing, most_columns> differs_;
  /// For each column and row, the offset of its base in that.
  alignas(64) std::array<Choices, most_columns> choices_;
  /// By word and bit of a context. What lies beyond the lanes is left from earlier ones.
  alignas(64) std::array<std::array<std::array<std::uint64_t, Bits::size>, 64>,
                         most_context_words> planes_{};
  std::array<Position, most_columns> columns_{};
  std::array<std::size_t, most_context_words + 1> ends_{};  // Of each word's columns.
  std::size_t width_ = 0;
  Entries rows_{};
  const ContextWord* lanes_ = nullptr;
  std::size_t words_;
  Position free_;
  Position k_;
  std::size_t twins_;
  void (BucketTest::*test_)(SetBits&) const;
};

}  // namespace klcf::KLCF_BUILD
