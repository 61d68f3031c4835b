// Letters to codes. Two positions match exactly when their codes are equal.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

#include "klcf/genome.hpp"

namespace klcf {

using Code = std::uint8_t;

/// A wildcard (N, X) must mismatch even itself, so it has one code in a genome and others in the
/// copy that is searched. The bytes alphabet has no wildcards.
inline constexpr Code query_wildcard = 0x80;
inline constexpr Code target_wildcard = 0xC0;

constexpr bool is_wildcard(Code code, Alphabet alphabet) {
  return alphabet != Alphabet::bytes && code >= query_wildcard;
}

/// For DNA. A wildcard stays one.
constexpr Code complement(Code code) { return code < query_wildcard ? code ^ 3U : code; }

inline std::span<const Code> bytes_in(std::string_view letters) {
  return {reinterpret_cast<const Code*>(letters.data()), letters.size()};
}

inline std::uint64_t eight_codes(const Code* codes) {
  std::uint64_t bytes = 0;
  std::memcpy(&bytes, codes, sizeof bytes);
  return bytes;
}

[[nodiscard]] bool has_letter(Alphabet alphabet, unsigned char letter);

/// Whether they are 16 or more, and all A, C, G or T in either case. It is quick.
[[nodiscard]] bool are_bases(std::span<const Code> letters);

/// Writes each letter's code, perhaps in its place. The alphabet must have them all.
void encode(std::span<const Code> letters, Alphabet alphabet, Code* codes);

/// The letter of a code, in upper case. Every wildcard is N or X.
[[nodiscard]] char letter_of(Code code, Alphabet alphabet);

using Histogram = std::array<std::uint32_t, 256>;
Histogram histogram(std::span<const Code> letters);

/// The evidence on whether some letters are DNA or protein.
class LetterCensus {
 public:
  LetterCensus() = default;
  /// The `doubtful` letters are usual in protein, and count as DNA only among bases.
  explicit LetterCensus(std::span<const Code> letters, std::string_view doubtful = "Ii");
  LetterCensus& operator+=(const LetterCensus& other);

  [[nodiscard]] Alphabet likeliest() const;
  /// False when the letters are too few, or too odd, to rule the other alphabet out.
  [[nodiscard]] bool is_sure() const;
  [[nodiscard]] bool fits_dna() const;
  [[nodiscard]] std::size_t letters() const { return letters_; }

 private:
  [[nodiscard]] bool is_mostly_bases() const;

  std::size_t letters_ = 0;
  std::size_t bases_ = 0;  // A, C, G, T, U and N
  std::size_t protein_only_ = 0;
  std::size_t doubtful_ = 0;
};

}  // namespace klcf
