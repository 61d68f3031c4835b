#include "core/assays/spelling.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <vector>

#include "core/base/sequence/alphabet.hpp"
#include "core/base/sequence/genome_builder.hpp"
#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"

namespace klcf {
namespace {

constexpr std::string_view letters_by_set = "-ACMGRSVTWYHKDBN";

/// Dyes, quenchers and the words of their names, less any digits.
constexpr std::string_view labels =
    "fam hex vic joe tet rox cy tamra tam yak yakima yellow yakimayellow aby jun sun ned pet max "
    "tex texas red texasred txred txr "
    "cal fluor gold orange quasar atto atton alexa tye lc biotin btn phos bhq bbq mgb nfq mgbnfq "
    "mgbeq zen tao qsy ibfq ibrq "
    "iabkfq iabrqsp iowa black fq rq eclipse edq dabcyl dab bmn";

char raised(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }

/// With one kind of prime, of dash and of space.
std::string in_ascii(std::string_view written) {
  std::string text(trimmed(with_plain_spaces(std::string(written))));
  for (const char* prime : {"′", "’", "‘", "´", "ʹ", "`"}) replace_all(text, prime, "'");
  for (const char* dash : {"‐", "‑", "–", "—", "−", " -", "- "}) replace_all(text, dash, "-");
  std::ranges::replace(text, '\t', ' ');
  return text;
}

bool is_label(std::string part) {
  std::erase_if(part,
                [](char c) { return c == ' ' || c == '-' || c == '.' || (c >= '0' && c <= '9'); });
  return is_among(part, labels);
}

bool are_dna_letters(std::string_view text) { return std::ranges::all_of(text, bases_meant_by); }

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
  for (const std::size_t i : sugars) text[i] = '*';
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

/// What a modification of an order form stands for: a base, as /ideoxyU/ and /i5NitInd/ do, or
/// none, as a spacer or whatever hangs on an end. Nothing if that is not known.
std::optional<std::string> meaning_of(std::string_view modification) {
  const std::string_view name = modification.substr(1);
  const std::string_view stem = name.substr(0, name.size() - 1);
  if (is_among(name, "5nitind nitind 3nitpyr dsp")) return "N";
  if (is_among(name, "2ampr amp-dn")) return "A";
  const bool is_base =
      is_among(stem, "deoxy 2f 2moer fluor ammc6 6-fam") || (stem.ends_with('D') && stem != "INVD");
  if (is_base && std::string_view("ACGTUI").find(name.back()) != std::string_view::npos) {
    return std::string{name.back()};
  }
  const bool is_between = name.starts_with("SP") || is_among(name, "zen tao cy3 cy5 uniamm");
  return modification.front() != 'I' || is_between ? std::optional("") : std::nullopt;
}

/// Such as /56-FAM/, /iZEN/ and [BHQ1]. Returns false at one that is not known, or at a choice of
/// bases, which stay to be refused.
bool drop_modifications(std::string& text) {
  for (std::size_t open = 0; (open = text.find_first_of("/[(", open)) != std::string::npos;) {
    const std::size_t close = text.find_first_of(text[open] == '/' ? "/" : "])", open + 1);
    if (close == std::string::npos) return false;
    const std::string inside = text.substr(open + 1, close - open - 1);
    const bool is_placed =
        text[open] == '/' && inside.size() > 2 && inside.find_first_of("53I") == 0;
    const std::optional meant = is_placed          ? meaning_of(inside)
                                : is_label(inside) ? std::optional<std::string>("")
                                                   : std::nullopt;
    if (!meant) return false;
    text.replace(open, close + 1 - open, *meant);
  }
  return true;
}

/// Joins the parts between dashes and spaces, less the labels. Some labels, such as YAK, are spelt
/// as bases could be. A part that is neither for certain gets brackets, so that it is refused by
/// name.
std::string without_labels(std::string_view text) {
  std::vector<std::string> parts;
  std::set<char> separators;
  for (std::size_t end = 0; !text.empty(); text.remove_prefix(std::min(end + 1, text.size()))) {
    end = std::min(text.find_first_of("- "), text.size());
    if (end > 0) parts.emplace_back(text.substr(0, end));
    if (end > 0 && end + 1 < text.size()) separators.insert(text[end]);
  }
  if (parts.size() < 2) return parts.empty() ? "" : parts[0];
  const bool has_label = std::ranges::any_of(
      parts, [](const auto& part) { return is_label(part) && !are_dna_letters(part); });
  const auto is_mark = [&](const std::string& part) {
    return is_label(part) ||
           (has_label && part.find_first_not_of("0123456789") == std::string::npos);
  };
  const auto first = std::ranges::find_if_not(parts, is_mark);
  const auto last =
      std::find_if_not(parts.rbegin(), std::make_reverse_iterator(first), is_mark).base();
  const bool are_blocks = separators.size() == 1 && parts.size() > 3 && parts[1].size() <= 10;
  std::string kept;
  for (auto part = parts.begin(); part != parts.end(); ++part) {
    const auto codes = std::ranges::count_if(*part, [](char c) {
      return !is_among({&c, 1}, "a c g t u n i * +");
    });
    const bool is_outside = part < first || part >= last;
    const bool stands_apart = (part == first ? last - first > 1 && first[1].size() > 10
                                             : part + 1 == last && part[-1].size() > 10);
    const bool is_doubtful =
        is_outside
            ? are_blocks && !has_label && parts[1].size() == part->size()
            : stands_apart && part->size() <= 6 && codes >= (separators.contains('-') ? 1 : 2);
    if (is_doubtful || (!is_outside && !is_mark(*part) && part->size() <= 10 && codes > 1 &&
                        !spells(*part, Alphabet::dna))) {
      kept += '[' + *part + ']';
    } else if (!is_outside && (!is_mark(*part) || are_dna_letters(*part))) {
      kept += *part == "DT" && has_label ? "T" : *part;
    }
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
  const bool is_backward = alphabet == Alphabet::dna && drop_end_marks(text);
  if (alphabet == Alphabet::protein || !drop_modifications(text)) {
    std::erase(text, ' ');
    return text;
  }
  text = without_labels(text);
  // These mark a protected bond and a locked base.
  std::erase_if(text, [](char c) { return c == '*' || c == '+'; });
  if (is_backward && are_dna_letters(text)) std::ranges::reverse(text);
  return text;
}

std::string stray_in(std::string_view letters, Alphabet alphabet) {
  const std::size_t open = letters.find_first_of("/[(");
  if (alphabet == Alphabet::dna && open != std::string_view::npos) {
    const std::size_t close = std::min(letters.find_first_of("/])", open + 1), open + 30);
    return printable(letters.substr(open, close + 1 - open));
  }
  const auto* const stray =
      std::ranges::find_if_not(letters, [&](char c) { return has_letter(alphabet, c); });
  return stray == letters.end() ? "" : describe_letter(*stray);
}

bool spells(std::string_view written, Alphabet alphabet) {
  const std::string letters = bare_letters(written, alphabet);
  return !letters.empty() && stray_in(letters, alphabet).empty();
}

}  // namespace klcf
