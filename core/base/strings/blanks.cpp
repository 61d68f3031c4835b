#include "core/base/strings/blanks.hpp"

#include <algorithm>

#include "core/base/strings/text_encoding.hpp"

namespace klcf {
namespace {

bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r') || c == '\x1A'; }

}  // namespace

std::size_t wide_space_at(std::string_view text) {
  if (text.empty() || static_cast<unsigned char>(text[0]) < 0x80) return 0;
  const std::string_view first = text.substr(0, character_size(text));
  const bool is_space = (first >= "\u2000" && first <= "\u200A") || first == "\xA0" ||
                        first == "\u00A0" || first == "\u1680" || first == "\u202F" ||
                        first == "\u205F" || first == "\u3000";
  return is_space ? first.size() : 0;
}

std::string with_plain_spaces(std::string text) {
  for (std::size_t at = 0; at < text.size();
       at += character_size(std::string_view(text).substr(at))) {
    if (const std::size_t size = wide_space_at(std::string_view(text).substr(at))) {
      text.replace(at, size, " ");
    }
  }
  return text;
}

std::string_view trimmed(std::string_view text) {
  // Files that were joined with cat keep their marks.
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(byte_order_mark))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : byte_order_mark.size());
  }
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string_view first_word(std::string_view text) {
  text = trimmed(text);
  while (const std::size_t size = wide_space_at(text)) text = trimmed(text.substr(size));
  std::size_t end = 0;
  while (end < text.size() && !is_blank(text[end]) && wide_space_at(text.substr(end)) == 0) {
    end += character_size(text.substr(end));
  }
  return text.substr(0, end);
}

std::string_view take_line(std::string_view& text) {
  const auto* const end = std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; });
  const std::string_view line(text.begin(), end);
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

}  // namespace klcf
