#include "core/base/strings/names.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/base/strings/blanks.hpp"
#include "core/base/strings/text_encoding.hpp"

namespace klcf {
namespace {

/// Replaces the characters that are `lead` and then a byte from `first` to `last`.
void blank_out(std::string& text, std::string_view lead, unsigned char first, unsigned char last) {
  for (std::size_t at = 0; (at = text.find(lead, at)) != std::string::npos; ++at) {
    const auto next = static_cast<unsigned char>(text[at + lead.size()]);
    if (next >= first && next <= last) text.replace(at, lead.size() + 1, "_");
  }
}

}  // namespace

std::string printable(std::string_view name) {
  std::string text = as_utf8(name);
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c == 0x7F; }, '_');
  blank_out(text, "\xC2", 0x80, 0x9F);      // The C1 controls.
  blank_out(text, "\xE2\x80", 0xA8, 0xA9);  // The line and paragraph separators.
  blank_out(text, "\xEF\xBF", 0xBE, 0xBF);  // Two that XML forbids.
  return text;
}

std::string tsv_name(std::string_view name) {
  std::string text = printable(name);
  const std::size_t first = text.find_first_not_of(' ');
  const bool safe = first != std::string::npos && text.find_first_of("=+-@\"") != first;
  return safe ? text : '_' + text;
}

std::string phylip_name(std::string_view name) {
  std::string text = with_plain_spaces(tsv_name(name));
  std::ranges::replace(text, ' ', '_');
  return text;
}

std::string spelt_name(std::string_view name, NameSpelling spelling) {
  if (spelling == NameSpelling::as_given) return std::string(name);
  return spelling == NameSpelling::table ? tsv_name(name) : phylip_name(name);
}

bool passes_for_bed_header(std::string_view name) {
  const std::string start = lowered(name.substr(0, 10));
  return start.starts_with('#') || start.starts_with("track") || start.starts_with("browser") ||
         start == "visibility" || start == "chrom";
}

std::string bed_name(std::string_view name) {
  return (passes_for_bed_header(name) ? "_" : "") + printable(name);
}

std::string newick_name(std::string_view name) {
  std::string text = printable(name);
  const auto is_plain = [](unsigned char c) {
    return c < 0x80 && std::string_view(" ()[]{}':;,\"=\\").find(static_cast<char>(c)) ==
                           std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return text;
  replace_all(text, "'", "''");
  return '\'' + text + '\'';
}

std::string xml_text(std::string_view name) {
  std::string text = printable(name);
  replace_all(text, "&", "&amp;");
  replace_all(text, "<", "&lt;");
  replace_all(text, ">", "&gt;");
  replace_all(text, "\"", "&quot;");
  return text;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
}

std::string lowered(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

bool is_among(std::string_view word, std::string_view words) {
  return !word.empty() && word.find(' ') == std::string_view::npos &&
         fmt::format(" {} ", words).find(fmt::format(" {} ", lowered(word))) != std::string::npos;
}

bool has_any_of(std::string_view text, std::string_view words) {
  const std::string lower = lowered(text);
  for (std::size_t end = 0; !words.empty(); words.remove_prefix(std::min(end + 1, words.size()))) {
    end = std::min(words.find(' '), words.size());
    if (lower.find(words.substr(0, end)) != std::string::npos) return true;
  }
  return false;
}

std::size_t typing_distance(std::string_view typed, std::string_view name) {
  if (typed.size() > 1 && (name.starts_with(typed) || typed.starts_with(name))) return 1;
  if (std::ranges::is_permutation(typed, name)) return 1;
  std::vector<std::size_t> row(name.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : typed) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1,
                                                 diagonal + (letter == name[j - 1] ? 0 : 1)}));
    }
  }
  return row.back();
}

void Some::add(std::string_view name) {
  if (++count_ > most_) return;
  if (count_ > 1) first_ += separator_;
  first_ += name;
}

std::string Some::text() const {
  return count_ <= most_ ? first_
                         : fmt::format("{}{}and {} more", first_,
                                       separator_ == ", " ? " " : separator_, count_ - most_);
}

}  // namespace klcf
