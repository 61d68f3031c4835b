#include "core/places/spelling.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "core/io/names.hpp"
#include "core/io/text_encoding.hpp"
#include "core/sequence/alphabet.hpp"

namespace klcf {
namespace {

constexpr std::string_view letters_by_set = "-ACMGRSVTWYHKDBN";

char raised(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }

/// With one kind of prime and of dash, and no spaces.
std::string in_ascii(std::string_view written) {
  std::string text = with_plain_spaces(std::string(written));
  for (const char* prime : {"′", "’", "‘", "´", "ʹ", "`"}) replace_all(text, prime, "'");
  for (const char* dash : {"‐", "‑", "–", "—", "−"}) replace_all(text, dash, "-");
  std::erase_if(text, [](char c) { return c == ' ' || c == '\t'; });
  std::ranges::transform(text, text.begin(), raised);
  return text;
}

/// Removes the marks of the ends, and returns whether they say that it runs from 3' to 5'.
bool drop_end_marks(std::string& text) {
  const bool is_backward = text.starts_with("3'") || text.starts_with("3-");
  const std::string first(1, is_backward ? '3' : '5');
  const std::string last(1, is_backward ? '5' : '3');
  if (text.starts_with(first + '\'') || text.starts_with(first + '-')) text.erase(0, 2);
  if (text.ends_with(last + '\'') || text.ends_with('-' + last)) text.resize(text.size() - 2);
  return is_backward;
}

/// Such as /56-FAM/. A lone letter between slashes is a choice of bases, which stays to be refused.
void drop_modifications(std::string& text) {
  for (std::size_t open = 0; (open = text.find('/', open)) != std::string::npos;) {
    const std::size_t close = text.find('/', open + 1);
    const std::string inside = text.substr(open + 1, close - open - 1);
    const bool is_end_label = inside.size() > 2 && (inside[0] == '5' || inside[0] == '3');
    if (close == std::string::npos || !(is_end_label || is_among(inside, "zen tao"))) return;
    text.erase(open, close + 1 - open);
  }
}

/// Joins the parts between dashes, less the dyes and quenchers.
std::string without_dyes(std::string_view text) {
  constexpr std::string_view dyes =
      "6 fam 6fam hex vic joe tet rox cy3 cy5 tamra biotin bhq 1 2 bhq1 bhq2 bbq mgb nfq mgbnfq "
      "zen";
  std::string kept;
  const bool has_parts = text.find('-') != std::string_view::npos;
  while (!text.empty()) {
    const std::string_view part = text.substr(0, text.find('-'));
    if (!has_parts || !is_among(part, dyes)) kept += part;
    text.remove_prefix(std::min(part.size() + 1, text.size()));
  }
  return kept;
}

}  // namespace

BaseSet bases_meant_by(char letter) {
  letter = raised(letter);
  if (letter == 'U') letter = 'T';
  if (letter == 'I' || letter == 'X' || letter == '?') letter = 'N';
  const std::size_t set = letters_by_set.find(letter);
  return static_cast<BaseSet>(set == std::string_view::npos ? 0 : set);
}

char letter_for(BaseSet bases) { return letters_by_set[bases]; }

std::string bare_letters(std::string_view written, Alphabet alphabet) {
  if (alphabet == Alphabet::bytes) return std::string(written);
  std::string text = in_ascii(written);
  if (alphabet == Alphabet::protein) return text;
  const bool is_backward = drop_end_marks(text);
  drop_modifications(text);
  text = without_dyes(text);
  // These mark a protected bond and a locked base.
  std::erase_if(text, [](char c) { return c == '*' || c == '+'; });
  if (is_backward) std::ranges::reverse(text);
  return text;
}

bool spells(std::string_view written, Alphabet alphabet) {
  const std::string letters = bare_letters(written, alphabet);
  return !letters.empty() &&
         std::ranges::all_of(letters, [&](char c) { return has_letter(alphabet, c); });
}

}  // namespace klcf
