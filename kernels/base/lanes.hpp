// The vector types of this build, and the few operations that xsimd lacks. No other kernel file
// but bit_list.hpp knows which instruction set it is compiled for.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <numeric>

#include <xsimd/xsimd.hpp>

#include "core/exact/index/words.hpp"
#include "klcf/options.hpp"

namespace klcf::KLCF_BUILD {

#if defined(KLCF_AVX512)
using Arch = xsimd::avx512bw;
inline constexpr Isa isa = Isa::avx512;
#elif defined(KLCF_AVX2)
using Arch = xsimd::avx2;
inline constexpr Isa isa = Isa::avx2;
#elif defined(KLCF_SSE2)
using Arch = xsimd::sse2;
inline constexpr Isa isa = Isa::sse2;
#else
using Arch = xsimd::neon64;
inline constexpr Isa isa = Isa::neon;
#endif

inline constexpr std::size_t vector_registers = isa == Isa::avx512 || isa == Isa::neon ? 32 : 16;

using Bytes = xsimd::batch<std::int8_t, Arch>;
using Lengths = xsimd::batch<std::uint8_t, Arch>;
using Shorts = xsimd::batch<std::int16_t, Arch>;
using Ints = xsimd::batch<std::int32_t, Arch>;
using Bits = xsimd::batch<std::uint64_t, Arch>;

/// Bits as the compiler's own vector. xsimd's logic goes through 32-bit lanes, and GCC then keeps a
/// value that lives across a loop in two registers, one of each type.
using RawBits = std::uint64_t __attribute__((vector_size(sizeof(Bits))));
using RawShorts = std::int16_t __attribute__((vector_size(sizeof(Shorts))));

template <class To, class From>
To reinterpret(From from) {
  return std::bit_cast<To>(from);
}

template <class Body, std::size_t... I>
[[gnu::always_inline]] inline void call_each([[maybe_unused]] Body body,
                                             std::index_sequence<I...> /*indexes*/) {
  (body(std::integral_constant<std::size_t, I>{}), ...);
}

/// Calls body(0) to body(Count - 1) with constants, so that arrays of vectors stay in registers.
template <std::size_t Count, class Body>
[[gnu::always_inline]] inline void unroll(Body body) {
  call_each(body, std::make_index_sequence<Count>{});
}

/// {make(0), ..., make(Count - 1)}, with constants: a way to pick a template at run time.
template <std::size_t Count, class Make>
constexpr auto tabulate(Make make) {
  return [&]<std::size_t... I>(std::index_sequence<I...>) {
    return std::array{make(std::integral_constant<std::size_t, I>{})...};
  }
  (std::make_index_sequence<Count>{});
}

inline RawBits load_bits(const void* words) {
  RawBits bits;
  std::memcpy(&bits, words, sizeof bits);
  return bits;
}

inline Bytes load_codes(const Code* codes) {
  return Bytes::load_unaligned(reinterpret_cast<const std::int8_t*>(codes));
}

/// Bit i is lane i.
inline std::uint64_t bits_of(Bytes::batch_bool_type lanes) {
#if defined(KLCF_AVX512)
  return lanes.data;
#elif defined(KLCF_AVX2)
  return static_cast<std::uint32_t>(_mm256_movemask_epi8(lanes));
#elif defined(KLCF_SSE2)
  return static_cast<std::uint32_t>(_mm_movemask_epi8(lanes));
#else
  const uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
  const uint8x16_t weighted = vandq_u8(lanes, weights);
  return vaddv_u8(vget_low_u8(weighted)) | std::uint64_t{vaddv_u8(vget_high_u8(weighted))} << 8U;
#endif
}

inline std::uint64_t bits_of(Shorts::batch_bool_type lanes) {
#if defined(KLCF_AVX512)
  return lanes.data;
#elif defined(KLCF_AVX2)
  return static_cast<std::uint32_t>(_mm_movemask_epi8(
      _mm_packs_epi16(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1))));
#elif defined(KLCF_SSE2)
  return static_cast<std::uint32_t>(_mm_movemask_epi8(_mm_packs_epi16(lanes, _mm_setzero_si128())));
#else
  return vaddv_u8(vand_u8(vmovn_u16(lanes), vcreate_u8(0x8040201008040201)));
#endif
}

/// The lanes of two vectors, one after the other.
inline std::uint64_t bits_of(Shorts::batch_bool_type front, Shorts::batch_bool_type back) {
#if defined(KLCF_AVX512)
  return _mm512_kunpackd(back.data, front.data);
#elif defined(KLCF_AVX2)
  return static_cast<std::uint32_t>(
      _mm256_movemask_epi8(_mm256_permute4x64_epi64(_mm256_packs_epi16(front, back), 0xD8)));
#elif defined(KLCF_SSE2)
  return static_cast<std::uint32_t>(_mm_movemask_epi8(_mm_packs_epi16(front, back)));
#else
  return bits_of(front) | bits_of(back) << Shorts::size;
#endif
}

inline std::uint64_t bits_of(Bits::batch_bool_type lanes) {
#if defined(KLCF_AVX512)
  return lanes.data;
#elif defined(KLCF_AVX2)
  return static_cast<std::uint32_t>(_mm256_movemask_pd(_mm256_castsi256_pd(lanes)));
#elif defined(KLCF_SSE2)
  return static_cast<std::uint32_t>(_mm_movemask_pd(_mm_castsi128_pd(lanes)));
#else
  return (vgetq_lane_u64(lanes, 0) & 1U) | (vgetq_lane_u64(lanes, 1) & 2U);
#endif
}

inline std::uint64_t bits_of(Ints::batch_bool_type lanes) {
#if defined(KLCF_AVX512)
  return lanes.data;
#elif defined(KLCF_AVX2)
  return static_cast<std::uint32_t>(_mm256_movemask_ps(_mm256_castsi256_ps(lanes)));
#elif defined(KLCF_SSE2)
  return static_cast<std::uint32_t>(_mm_movemask_ps(_mm_castsi128_ps(lanes)));
#else
  return vaddv_u16(vand_u16(vmovn_u32(lanes), vcreate_u16(0x0008000400020001)));
#endif
}

inline Bytes minus_one_where(Bytes::batch_bool_type lanes) {
#if defined(KLCF_AVX512)
  return _mm512_movm_epi8(lanes.data);
#else
  return reinterpret<Bytes>(lanes.data);
#endif
}

/// Lane i of `set` where bit i is set, and otherwise that of `clear`.
inline Shorts choose(std::uint64_t bits, Shorts set, Shorts clear) {
#if defined(KLCF_AVX512)
  return _mm512_mask_blend_epi16(static_cast<__mmask32>(bits), clear, set);
#else
  alignas(32) static constexpr std::array<std::int16_t, 16> each{
      1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, -32768};
  const Shorts own = Shorts::load_aligned(each.data());
  return select((Shorts(static_cast<std::int16_t>(bits)) & own) == own, set, clear);
#endif
}

/// Of two vectors end to end, a vector's worth from lane `First`.
template <int First>
Shorts lanes_from(Shorts front, Shorts back) {
  static_assert(First == 1 || First == Shorts::size - 1);
#if defined(KLCF_BITALG)
  static constexpr auto lanes =
      tabulate<Shorts::size>([](auto i) { return std::int16_t{First + i}; });
  return _mm512_permutex2var_epi16(front, Shorts::load_unaligned(lanes.data()), back);
#elif defined(KLCF_AVX512)
  const __m512i middle = _mm512_alignr_epi32(back, front, First == 1 ? 4 : 12);
  return First == 1 ? _mm512_alignr_epi8(middle, front, 2) : _mm512_alignr_epi8(back, middle, 14);
#elif defined(KLCF_AVX2)
  const __m256i middle = _mm256_permute2x128_si256(front, back, 0x21);
  return First == 1 ? _mm256_alignr_epi8(middle, front, 2) : _mm256_alignr_epi8(back, middle, 14);
#elif defined(KLCF_SSE2)
  return _mm_or_si128(_mm_srli_si128(front, 2 * First), _mm_slli_si128(back, 16 - 2 * First));
#else
  return vextq_s16(front, back, First);
#endif
}

/// Bit i is set where the i-th of 64 codes differ.
inline std::uint64_t mismatch_bits(const Code* a, const Code* b) {
  std::uint64_t equal = 0;
  for (std::size_t i = 0; i < 64; i += Bytes::size) {
    equal |= bits_of(load_codes(a + i) == load_codes(b + i)) << i;
  }
  return ~equal;
}

/// Any bitwise function of three vectors, as one instruction where there is ternary logic.
/// `function` must be a generic lambda with no captures.
template <class Vector, class Function>
[[gnu::always_inline]] inline Vector ternary(Vector a, Vector b, Vector c,
                                             [[maybe_unused]] Function function) {
#if defined(KLCF_AVX512)
  constexpr int truth_table = Function{}(0xF0, 0xCC, 0xAA) & 0xFF;
  if constexpr (std::is_class_v<Vector>) {
    return _mm512_ternarylogic_epi32(a, b, c, truth_table);
  } else {
    return Vector(_mm512_ternarylogic_epi64(__m512i(a), __m512i(b), __m512i(c), truth_table));
  }
#else
  return function(a, b, c);
#endif
}

/// Adds a and b to the digit, and returns the carry.
template <class Vector>
[[gnu::always_inline]] inline Vector full_add(Vector& digit, Vector a, Vector b) {
  digit = ternary(digit, a, b, [](auto x, auto y, auto z) { return x ^ (y ^ z); });
  return ternary(a, b, digit, [](auto x, auto y, auto sum) { return (x & y) | ((x ^ y) & ~sum); });
}

/// Subtracts a and b from the digit, and returns the borrow.
template <class Vector>
[[gnu::always_inline]] inline Vector full_subtract(Vector& digit, Vector a, Vector b) {
  digit = ternary(digit, a, b, [](auto x, auto y, auto z) { return x ^ (y ^ z); });
  return ternary(a, b, digit, [](auto x, auto y, auto rest) { return (x & y) | ((x ^ y) & rest); });
}

/// By a count that is not a constant, in one operation.
inline xsimd::batch<std::uint32_t, Arch> shift_right(xsimd::batch<std::uint32_t, Arch> x,
                                                     int count) {
#if defined(KLCF_AVX512)
  return _mm512_srlv_epi32(x, _mm512_set1_epi32(count));
#elif defined(KLCF_AVX2)
  return _mm256_srlv_epi32(x, _mm256_set1_epi32(count));
#else
  return x >> count;
#endif
}

/// In each lane, 64 bits of `front` and then `back`, from bit `first`, which is below 64.
inline RawBits funnel_shift(RawBits front, RawBits back, Position first) {
#if defined(KLCF_BITALG)
  return RawBits(_mm512_shrdv_epi64(__m512i(front), __m512i(back), _mm512_set1_epi64(first)));
#else
  return front >> first | back << 1 << (63 - first);
#endif
}

/// The same for lanes of 32 bits.
inline xsimd::batch<std::uint32_t, Arch> funnel_shift(xsimd::batch<std::uint32_t, Arch> front,
                                                      xsimd::batch<std::uint32_t, Arch> back,
                                                      int first) {
#if defined(KLCF_BITALG)
  return _mm512_shrdv_epi32(front, back, _mm512_set1_epi32(first));
#else
  return shift_right(front, first) | (back + back) << (31 - first);
#endif
}

/// The number of set bits in each lane.
inline Shorts popcount(Shorts x) {
#if defined(KLCF_BITALG)
  return _mm512_popcnt_epi16(x);
#elif defined(KLCF_AVX512)
  const __m512i table = _mm512_set4_epi32(0x04030302, 0x03020201, 0x03020201, 0x02010100);
  const Shorts nibble(0x0F0F);
  const Bytes low = _mm512_shuffle_epi8(table, x & nibble);
  const Bytes high = _mm512_shuffle_epi8(table, (x >> 4) & nibble);
  return _mm512_maddubs_epi16(low + high, Bytes(1));
#elif defined(KLCF_AVX2)
  const __m256i table = _mm256_set_epi64x(0x0403030203020201, 0x0302020102010100,
                                          0x0403030203020201, 0x0302020102010100);
  const Shorts nibble(0x0F0F);
  const Bytes low = _mm256_shuffle_epi8(table, x & nibble);
  const Bytes high = _mm256_shuffle_epi8(table, (x >> 4) & nibble);
  return _mm256_maddubs_epi16(low + high, Bytes(1));
#elif defined(KLCF_NEON)
  return vpaddlq_s8(vcntq_s8(vreinterpretq_s8_s16(x)));
#else
  x -= (x >> 1) & Shorts(0x5555);
  x = (x & Shorts(0x3333)) + ((x >> 2) & Shorts(0x3333));
  x = (x + (x >> 4)) & Shorts(0x0F0F);
  return (x + (x >> 8)) & Shorts(0x1F);
#endif
}

/// Of Lengths or Shorts.
template <class Lane>
Lane highest(xsimd::batch<Lane, Arch> lanes) {
#if defined(KLCF_NEON)
  if constexpr (sizeof(Lane) == 1) {
    return vmaxvq_u8(lanes);
  } else {
    return vmaxvq_s16(lanes);
  }
#else
  using Part = xsimd::batch<Lane, xsimd::sse2>;
  const auto higher = [](Part a, Part b) -> Part {
    return sizeof(Lane) == 1 ? _mm_max_epu8(a, b) : _mm_max_epi16(a, b);
  };
  const auto parts = reinterpret<std::array<Part, Bytes::size / 16>>(lanes);
  Part x = std::accumulate(parts.begin() + 1, parts.end(), parts[0], higher);
  x = higher(x, _mm_srli_si128(x, 8));
  x = higher(x, _mm_srli_si128(x, 4));
  x = higher(x, _mm_srli_si128(x, 2));
  if constexpr (sizeof(Lane) == 1) x = higher(x, _mm_srli_si128(x, 1));
  return static_cast<Lane>(_mm_cvtsi128_si32(x));
#endif
}

/// Writes first + i for each set bit i, in order, and returns the end of what it wrote. It may
/// scribble on the 32 places after that. A Row has 16 or 32 bits.
template <class Row>
Row* compress(std::uint64_t bits, Row first, Row* out) {
#if defined(KLCF_AVX512)
  using Rows = xsimd::batch<Row, Arch>;
  alignas(64) static constexpr auto counting = [] {
    std::array<Row, Rows::size> made{};
    for (std::size_t i = 0; i < made.size(); ++i) made[i] = static_cast<Row>(i);
    return made;
  }();
  Rows places = Rows::load_aligned(counting.data()) + first;
  for (std::size_t i = 0; i < 64; i += Rows::size, places += static_cast<Row>(Rows::size)) {
    const std::uint64_t chosen = bits >> i & low_bits(Rows::size);
    if constexpr (sizeof(Row) == 4) {
      Rows(_mm512_mask_compress_epi32(places, chosen, places)).store_unaligned(out);
    } else {
#if defined(KLCF_BITALG)
      Rows(_mm512_mask_compress_epi16(places, chosen, places)).store_unaligned(out);
#endif
    }
    out += std::popcount(chosen);
  }
#else
  using Rows =
      xsimd::batch<Row,
                   std::conditional_t<isa == Isa::avx2 && sizeof(Row) == 2, xsimd::sse2, Arch>>;
  struct Table {
    alignas(32) std::array<std::array<Row, 8>, 256> places{};
    std::array<std::uint8_t, 256> counts{};
  };
  static constexpr Table table = [] {
    Table made;
    for (std::size_t byte = 0; byte < 256; ++byte) {
      for (Row bit = 0; bit < 8; ++bit) {
        if ((byte >> bit & 1U) != 0) made.places[byte][made.counts[byte]++] = bit;
      }
    }
    return made;
  }();
  Rows base(first);
  for (int part = 0; part < 8; ++part, bits >>= 8U, base += Row{8}) {
    for (std::size_t i = 0; i < 8; i += Rows::size) {
      (Rows::load_aligned(&table.places[bits & 0xFFU][i]) + base).store_unaligned(out + i);
    }
    out += table.counts[bits & 0xFFU];
  }
#endif
  return out;
}

/// The narrowest Row that compress() takes.
#if defined(KLCF_AVX512) && !defined(KLCF_BITALG)
using ShortRow = std::int32_t;
#else
using ShortRow = std::int16_t;
#endif

/// Writes the words that are not 0, in order, with their tags, and returns how many. It may
/// scribble on a vector's worth of places. `Tags` is a pointer to a tag for each word, or the first
/// of consecutive ones.
template <class Tags>
[[gnu::always_inline]] inline std::size_t keep_nonzero(Bits words, Tags tags, std::uint64_t* kept,
                                                       std::uint32_t* kept_tags) {
#if defined(KLCF_AVX512) || defined(KLCF_AVX2)
  __m256i all;
  if constexpr (std::is_pointer_v<Tags>) {
    all = isa == Isa::avx512
              ? _mm256_loadu_si256(reinterpret_cast<const __m256i*>(tags))
              : _mm256_zextsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(tags)));
  } else {
    all = _mm256_add_epi32(_mm256_set1_epi32(tags), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
  }
#endif
#if defined(KLCF_AVX512)
  const __mmask8 chosen = _mm512_test_epi64_mask(words, words);
  _mm512_storeu_si512(kept, _mm512_mask_compress_epi64(words, chosen, words));
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(kept_tags),
                      _mm256_mask_compress_epi32(all, chosen, all));
  return std::popcount(unsigned{chosen});
#elif defined(KLCF_AVX2)
  struct Orders {
    alignas(32) std::array<std::array<std::int32_t, 8>, 16> of_words{};
    alignas(16) std::array<std::array<std::int32_t, 4>, 16> of_tags{};
  };
  static constexpr Orders orders = [] {
    Orders made;
    for (std::size_t zeros = 0; zeros < 16; ++zeros) {
      for (std::int32_t lane = 0, count = 0; lane < 4; ++lane) {
        if ((zeros >> lane & 1U) != 0) continue;
        made.of_words[zeros][2 * count] = 2 * lane;
        made.of_words[zeros][2 * count + 1] = 2 * lane + 1;
        made.of_tags[zeros][count++] = lane;
      }
    }
    return made;
  }();
  const std::uint64_t zeros = bits_of(words == Bits(0));
  Bits(_mm256_permutevar8x32_epi32(words, Ints::load_aligned(orders.of_words[zeros].data())))
      .store_unaligned(kept);
  const __m128i order = _mm_load_si128(reinterpret_cast<const __m128i*>(&orders.of_tags[zeros]));
  _mm_storeu_ps(reinterpret_cast<float*>(kept_tags),
                _mm_permutevar_ps(_mm_castsi128_ps(_mm256_castsi256_si128(all)), order));
  return Bits::size - std::popcount(zeros);
#else
  std::size_t count = 0;
  const auto each = reinterpret<std::array<std::uint64_t, Bits::size>>(words);
  for (std::uint32_t i = 0; i < Bits::size; ++i) {
    kept[count] = each[i];
    if constexpr (std::is_pointer_v<Tags>) {
      kept_tags[count] = tags[i];
    } else {
      kept_tags[count] = tags + i;
    }
    count += each[i] != 0 ? 1 : 0;
  }
  return count;
#endif
}

}  // namespace klcf::KLCF_BUILD
