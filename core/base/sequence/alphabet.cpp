#include "core/base/sequence/alphabet.hpp"

#include <array>
#include <cstring>

namespace klcf {
namespace {

using CodeTable = std::array<Code, 256>;
constexpr Code absent = 0xFF;
constexpr unsigned lower_case_bit = 0x20;

constexpr CodeTable make_table(std::string_view letters, std::string_view wildcards) {
  CodeTable table{};
  table.fill(absent);
  const auto assign = [&](unsigned char letter, Code code) {
    table[letter] = table[letter >= 'A' ? letter | lower_case_bit : letter] = code;
  };
  for (std::size_t i = 0; i < letters.size(); ++i) assign(letters[i], static_cast<Code>(i));
  for (const char letter : wildcards) assign(letter, query_wildcard);
  return table;
}

constexpr CodeTable dna_codes = [] {
  CodeTable table = make_table("ACGT", "NRYSWKMBDHVXI?");
  table['U'] = table['u'] = table['T'];
  return table;
}();

// The word index sees only a code's low two or four bits. In this order both split the amino acids
// evenly, and the rare ones share their low bits with the next rarest.
constexpr std::string_view residues = "YFQNPTKDIRESVGALWCHMBZJUO";
constexpr CodeTable protein_codes = make_table(residues, "X*?");

const CodeTable& codes_of(Alphabet alphabet) {
  return alphabet == Alphabet::dna ? dna_codes : protein_codes;
}

constexpr std::uint64_t each_byte = 0x0101010101010101;

/// For eight letters at once. Bits 1 and 2 of A, C, G and T are a Gray code of 0 to 3.
std::uint64_t codes_of_bases(std::uint64_t eight) {
  return (eight >> 1U ^ eight >> 2U) & 3 * each_byte;
}

// A real protein this long is never nine tenths bases, and a real gene always is.
constexpr std::size_t sure_from = 40;

}  // namespace

bool has_letter(Alphabet alphabet, unsigned char letter) {
  return alphabet == Alphabet::bytes || codes_of(alphabet)[letter] != absent;
}

void encode(std::span<const Code> letters, Alphabet alphabet, Code* codes) {
  if (alphabet == Alphabet::bytes) {
    std::memmove(codes, letters.data(), letters.size());
    return;
  }
  std::size_t i = 0;
  if (alphabet == Alphabet::dna && are_bases(letters)) {
    for (; i + 8 <= letters.size(); i += 8) {
      const std::uint64_t eight = codes_of_bases(eight_codes(&letters[i]));
      std::memcpy(codes + i, &eight, sizeof eight);
    }
  }
  for (const CodeTable& table = codes_of(alphabet); i < letters.size(); ++i) {
    codes[i] = table[letters[i]];
  }
}

char letter_of(Code code, Alphabet alphabet) {
  if (alphabet == Alphabet::bytes) return static_cast<char>(code);
  if (alphabet == Alphabet::dna) return code < query_wildcard ? "ACGT"[code] : 'N';
  return code < query_wildcard ? residues[code] : 'X';
}

bool are_bases(std::span<const Code> letters) {
  using Sixteen = std::int8_t __attribute__((vector_size(16)));
  // A bit_cast to an array would make GCC keep the running value in memory.
  using Halves = std::uint64_t __attribute__((vector_size(16)));
  if (letters.size() < sizeof(Sixteen)) return false;
  const auto bases_at = [&](std::size_t first) {
    Sixteen some;
    std::memcpy(&some, &letters[first], sizeof some);
    some |= std::int8_t{lower_case_bit};
    return Halves(((some | ('a' ^ 'c')) == 'c') | (some == 'g') | (some == 't'));
  };
  Halves all = bases_at(letters.size() - sizeof all);
  for (std::size_t i = 0; i + sizeof all < letters.size(); i += sizeof all) all &= bases_at(i);
  return ~(all[0] & all[1]) == 0;
}

Histogram histogram(std::span<const Code> letters) {
  if (Histogram counts{}; letters.size() < 4 * counts.size()) {
    for (const Code letter : letters) ++counts[letter];
    return counts;
  }
  // With one table, a run of equal letters would wait on its own counter.
  constexpr std::size_t ways = 4;
  std::array<Histogram, ways> counts{};
  std::size_t i = 0;
  for (; i + ways <= letters.size(); i += ways) {
    for (std::size_t way = 0; way < ways; ++way) ++counts[way][letters[i + way]];
  }
  for (; i < letters.size(); ++i) ++counts[0][letters[i]];
  for (std::size_t way = 1; way < ways; ++way) {
    for (std::size_t code = 0; code < counts[0].size(); ++code) {
      counts[0][code] += counts[way][code];
    }
  }
  return counts[0];
}

LetterCensus::LetterCensus(std::span<const Code> letters, std::string_view doubtful)
    : letters_(letters.size()) {
  if (are_bases(letters)) {
    bases_ = letters_;
    return;
  }
  const Histogram counts = histogram(letters);
  for (const unsigned char base : std::string_view("ACGTUNacgtun")) bases_ += counts[base];
  for (std::size_t letter = 0; letter < counts.size(); ++letter) {
    if (counts[letter] == 0) continue;
    if (doubtful.find(static_cast<char>(letter)) != std::string_view::npos) {
      doubtful_ += counts[letter];
    } else if (dna_codes[letter] == absent) {
      protein_only_ += counts[letter];
    }
  }
}

LetterCensus& LetterCensus::operator+=(const LetterCensus& other) {
  letters_ += other.letters_;
  bases_ += other.bases_;
  protein_only_ += other.protein_only_;
  doubtful_ += other.doubtful_;
  return *this;
}

bool LetterCensus::fits_dna() const {
  return protein_only_ == 0 && (doubtful_ == 0 || (letters_ >= 8 && 2 * bases_ >= letters_));
}

bool LetterCensus::is_mostly_bases() const { return 10 * bases_ >= 9 * letters_; }

Alphabet LetterCensus::likeliest() const {
  // A stray letter in a gene is an error to report, not a reason to read it as protein.
  const bool dna = fits_dna() ? 4 * bases_ >= letters_ : letters_ >= sure_from && is_mostly_bases();
  return dna ? Alphabet::dna : Alphabet::protein;
}

bool LetterCensus::is_sure() const {
  const std::size_t odd = fits_dna() ? 0 : protein_only_ + doubtful_;
  if (letters_ < sure_from) return letters_ >= 10 && 5 * odd >= letters_;
  return is_mostly_bases() || 10 * odd >= letters_;
}

}  // namespace klcf
