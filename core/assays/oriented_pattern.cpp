#include "core/assays/oriented_pattern.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "core/assays/spelling.hpp"

namespace klcf {
namespace {

/// How a genome's letter is shown in a site, in upper case.
using Spelling = std::array<char, 256>;

Spelling spelling_of(Alphabet alphabet, Strand strand) {
  Spelling table{};
  for (std::size_t c = 0; c < table.size(); ++c) {
    const BaseSet bases = alphabet == Alphabet::dna ? bases_meant_by(static_cast<char>(c)) : 0;
    table[c] =
        static_cast<char>(alphabet != Alphabet::bytes && c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
    if (bases != 0) table[c] = letter_for(strand == Strand::forward ? bases : complement_of(bases));
  }
  return table;
}

}  // namespace

OrientedPattern::OrientedPattern(std::size_t index, std::string_view letters, Alphabet alphabet,
                                 Strand strand, const FindOptions& wanted)
    : pattern_(index), alphabet_(alphabet), strand_(strand), wanted_(letters.size()) {
  const auto exact = [&](std::size_t count) {
    return static_cast<Position>(std::min(count, letters.size()));
  };
  loose_ = overlap({exact(wanted.exact_start), size()}, {0, size() - exact(wanted.exact_end)});
  if (alphabet != Alphabet::dna) {
    encode(bytes_in(letters), alphabet, wanted_.data());
  } else if (strand == Strand::forward) {
    std::ranges::transform(letters, wanted_.begin(), bases_meant_by);
  } else {
    std::ranges::transform(letters, wanted_.rbegin(),
                           [](char c) { return complement_of(bases_meant_by(c)); });
    loose_ = {size() - loose_.end, size() - loose_.start};
  }
}

Position OrientedPattern::choices(Position i) const {
  if (alphabet_ == Alphabet::dna) return std::popcount(wanted_[i]);
  return is_wildcard(wanted_[i], alphabet_) ? 0 : 1;
}

Code OrientedPattern::choice(Position i, Position which) const {
  if (alphabet_ != Alphabet::dna) return wanted_[i];
  unsigned bases = wanted_[i];
  while (which-- > 0) bases &= bases - 1;
  return static_cast<Code>(std::countr_zero(bases));
}

Position OrientedPattern::refusals(const Code* codes, Interval letters) const {
  const Code* wanted = wanted_.data();
  const auto count_if = [&](auto refuses) {
    Position count = 0;
    for (std::size_t i = letters.start; i < letters.end; ++i) {
      count += refuses(wanted[i], codes[i]) ? 1 : 0;
    }
    return count;
  };
  if (alphabet_ != Alphabet::dna) return count_if(std::not_equal_to());
  return count_if([](BaseSet bases, Code code) { return (bases & set_of(code)) == 0; });
}

std::optional<Position> OrientedPattern::mismatches(const Code* codes, Position k) const {
  if (refusals(codes, {0, loose_.start}) + refusals(codes, {loose_.end, size()}) > 0) {
    return std::nullopt;
  }
  constexpr Position block = 128;
  Position count = 0;
  for (Position first = loose_.start; first < loose_.end; first += block) {
    count += refusals(codes, {first, std::min(first + block, loose_.end)});
    if (count > k) return std::nullopt;
  }
  return count;
}

void OrientedPattern::spell(std::string_view letters, std::string& site) const {
  static const std::array spellings{
      spelling_of(Alphabet::dna, Strand::forward), spelling_of(Alphabet::protein, Strand::forward),
      spelling_of(Alphabet::bytes, Strand::forward), spelling_of(Alphabet::dna, Strand::reverse)};
  const Spelling& shown = strand_ == Strand::reverse
                              ? spellings.back()
                              : spellings[static_cast<std::size_t>(alphabet_)];
  site.resize(size());
  auto* const codes = reinterpret_cast<Code*>(site.data());
  encode(bytes_in(letters), alphabet_, codes);
  for (Position i = 0; i < size(); ++i) {
    const char letter = shown[static_cast<unsigned char>(letters[i])];
    const bool matches = accepts(i, codes[i]) && !is_wildcard(codes[i], alphabet_);
    site[i] =
        matches || letter < 'A' || letter > 'Z' ? letter : static_cast<char>(letter - 'A' + 'a');
  }
  if (strand_ == Strand::reverse) std::ranges::reverse(site);
}

}  // namespace klcf
