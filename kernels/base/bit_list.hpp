#pragma once

#include "kernels/base/lanes.hpp"

namespace klcf::KLCF_BUILD {

/// The places of the set bits of a word, as bytes. With VBMI2 that is a compress, and picking from
/// them a permute. Otherwise tables do it, a byte of the word at a time.
class BitList {
 public:
  using Sixteen = std::array<std::uint8_t, 16>;

#if defined(KLCF_BITALG)
  static constexpr bool is_in_memory = false;
#else
  static constexpr bool is_in_memory = true;
#endif

  /// Bit 0 is at `origin`.
  [[gnu::always_inline]] void assign(std::uint64_t bits, std::uint8_t origin) {
#if defined(KLCF_BITALG)
    const Lengths all = Lengths::load_unaligned(counting.data()) + origin;
    places_ = _mm512_mask_compress_epi8(all, bits, all);
#else
    std::uint8_t* out = &places_[lead_in];
    unroll<8>([&](auto byte) {
      const std::size_t some = bits >> 8 * byte & 0xFFU;
      const std::uint64_t places = tables.places[some] + (origin + 8 * byte) * each_byte;
      std::memcpy(out, &places, sizeof places);
      out += tables.counts[some];
    });
#endif
  }

  /// For each s below 16, the distance from s to the entry whose index is `first` plus the bits of
  /// `head` below s. It is 0 where that index is negative. The last index must be in the list, or
  /// the result means nothing.
  [[nodiscard, gnu::always_inline]] Sixteen distances(std::uint32_t head, int first) const {
    const std::array<std::uint64_t, 2> ranks{
        tables.ranks[head & 0xFFU],
        tables.ranks[head >> 8U] + tables.counts[head & 0xFFU] * each_byte};
#if defined(KLCF_BITALG)
    const __m128i indexes = _mm_add_epi8(reinterpret<__m128i>(ranks), _mm_set1_epi8(first));
    const __m128i picked = _mm512_castsi512_si128(
        _mm512_maskz_permutexvar_epi8(_mm_cmpge_epi8_mask(indexes, _mm_setzero_si128()),
                                      _mm512_zextsi128_si512(indexes), places_));
#else
    Sixteen picked;
    std::memcpy(&picked, &places_[std::max(lead_in + first, 0)], sizeof picked);
#if defined(KLCF_AVX512) || defined(KLCF_AVX2)
    picked = reinterpret<Sixteen>(
        _mm_shuffle_epi8(reinterpret<__m128i>(picked), reinterpret<__m128i>(ranks)));
#elif defined(KLCF_NEON)
    picked = reinterpret<Sixteen>(
        vqtbl1q_u8(reinterpret<uint8x16_t>(picked), reinterpret<uint8x16_t>(ranks)));
#else
    picked = tabulate<16>([&](auto s) { return picked[reinterpret<Sixteen>(ranks)[s]]; });
#endif
#endif
    using Narrow = xsimd::batch<std::uint8_t, NarrowArch>;
    return reinterpret<Sixteen>(
        xsimd::ssub(reinterpret<Narrow>(picked), Narrow::load_unaligned(counting.data())));
  }

 private:
#if defined(KLCF_NEON)
  using NarrowArch = Arch;
#else
  using NarrowArch = xsimd::sse2;
#endif

  static constexpr std::uint64_t each_byte = 0x0101010101010101;
  static constexpr auto counting = tabulate<64>([](auto i) { return std::uint8_t{i}; });

  /// For each byte, eight bytes: the places of its bits, and how many are below each place.
  struct Tables {
    std::array<std::uint64_t, 256> places;
    std::array<std::uint64_t, 256> ranks;
    std::array<std::uint8_t, 256> counts;
  };
  static constexpr Tables tables = [] {
    Tables made{};
    for (std::size_t byte = 0; byte < 256; ++byte) {
      for (std::uint64_t bit = 0; bit < 8; ++bit) {
        made.ranks[byte] |= std::uint64_t{made.counts[byte]} << 8 * bit;
        if ((byte >> bit & 1U) != 0) made.places[byte] |= bit << 8 * made.counts[byte]++;
      }
    }
    return made;
  }();

#if defined(KLCF_BITALG)
  Lengths places_;
#else
  static constexpr int lead_in = 16;  // Zeros, for the negative indexes.
  std::array<std::uint8_t, lead_in + 64 + 16> places_{};
#endif
};

}  // namespace klcf::KLCF_BUILD
