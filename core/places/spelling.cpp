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

constexpr std::string_view dyes =
    "6 fam 6fam 6-fam hex vic joe tet rox cy3 cy5 tamra tam biotin btn phos bhq 1 2 bhq1 bhq2 bhq3 "
    "bhq-1 bhq-2 bbq mgb nfq mgbnfq mgbeq zen tao";

char raised(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }

/// With one kind of prime and of dash, and no spaces.
std::string in_ascii(std::string_view written) {
  std::string text = with_plain_spaces(std::string(written));
  for (const char* prime : {"′", "’", "‘", "´", "ʹ", "`"}) replace_all(text, prime, "'");
  for (const char* dash : {"‐", "‑", "–", "—", "−"}) replace_all(text, dash, "-");
  std::erase_if(text, [](char c) { return c == ' ' || c == '\t'; });
  return text;
}

/// An order form writes an RNA base as rA and a methylated one as mA. A lone r or m among capitals
/// is more likely an IUPAC code, unless the form's other marks are there.
void drop_sugars(std::string& text) {
  std::vector<std::size_t> sugars;
  bool is_plain = text.find_first_of("/*+") == std::string::npos;
  bool in_label = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    in_label = in_label != (text[i] == '/');
    if (in_label || raised(text[i]) == text[i]) continue;
    const auto is_one_of = [&](std::size_t at, std::string_view letters) {
      return letters.find(text[at]) != std::string_view::npos;
    };
    if (!is_one_of(i, "rmd") || !is_one_of(i + 1, "ACGTUN")) return;
    const bool is_third_in_a_row = sugars.size() >= 2 && sugars[sugars.size() - 2] + 4 == i;
    is_plain = is_plain && !is_third_in_a_row && text[i + 1] != 'U';
    sugars.push_back(i);
  }
  if (is_plain) return;
  for (const std::size_t i : sugars) text[i] = ' ';
  std::erase(text, ' ');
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

/// The base that a modification stands for, as /ideoxyU/ and /iMe-dC/ do, if any.
std::string base_of(std::string_view modification) {
  const std::string_view stem = modification.substr(1, modification.size() - 2);
  const bool is_base =
      is_among(stem, "deoxy me-d hydme-d 2f 2moer fluor biod ammc6 super-d octd") ||
      (modification.front() == 'I' && stem.ends_with('D'));
  if (is_base && bases_meant_by(modification.back()) != 0) return {modification.back()};
  return modification == "IDSP" ? "N" : "";
}

/// Such as /56-FAM/, /iZEN/ and [BHQ1]. A lone letter between slashes is a choice of bases, which
/// stays to be refused.
void drop_modifications(std::string& text) {
  for (std::size_t open = 0; (open = text.find_first_of("/[(", open)) != std::string::npos;) {
    const bool by_slashes = text[open] == '/';
    const std::size_t close = text.find_first_of(by_slashes ? "/" : "])", open + 1);
    if (close == std::string::npos) return;
    const std::string inside = text.substr(open + 1, close - open - 1);
    const bool is_placed = inside.size() > 2 && inside.find_first_of("53I") == 0;
    if (!is_among(inside, dyes) && !(by_slashes && is_placed)) return;
    text.replace(open, close + 1 - open, by_slashes && is_placed ? base_of(inside) : "");
  }
}

/// Joins the parts between dashes, less the dyes and quenchers.
std::string without_dyes(std::string_view text) {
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
  if (alphabet == Alphabet::dna) drop_sugars(text);
  std::ranges::transform(text, text.begin(), raised);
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
