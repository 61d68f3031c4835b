#include "core/base/sequence/ambiguities.hpp"

#include <algorithm>
#include <array>

namespace klcf {
namespace {

constexpr std::string_view iupac_codes = "RYSWKMBDHV";  // The first six stand for two bases.

}  // namespace

Ambiguities ambiguities_in(std::span<const Code> letters, Position first) {
  static constexpr auto code_of = [] {
    std::array<char, 256> table{};
    for (const char code : iupac_codes) table[code] = table[code | ' '] = code;
    return table;
  }();
  constexpr std::size_t step = 1024;
  Ambiguities found;
  for (std::size_t done = 0; done < letters.size(); done += step) {
    const std::span some = letters.subspan(done, std::min(step, letters.size() - done));
    if (are_bases(some)) continue;
    for (std::size_t i = 0; i < some.size(); ++i) {
      const char code = code_of[some[i]];
      if (code != 0) found.push_back({static_cast<Position>(first + done + i), code});
    }
    if (found.size() > step + letters.size() / 4) return {};
  }
  return found;
}

std::span<const Ambiguity> within(std::span<const Ambiguity> all, Interval positions) {
  return {std::ranges::lower_bound(all, positions.start, {}, &Ambiguity::position),
          std::ranges::lower_bound(all, positions.end, {}, &Ambiguity::position)};
}

std::string_view two_bases_of(char letter) {
  constexpr std::array<std::string_view, 6> bases{"AG", "CT", "CG", "AT", "GT", "AC"};
  const std::size_t index = iupac_codes.find(letter);
  return index < bases.size() ? bases[index] : "";
}

}  // namespace klcf
