#include "core/output/text/columns.hpp"

#include <fmt/format.h>

#include "core/base/strings/names.hpp"
#include "core/base/strings/numbers.hpp"

namespace klcf {

void append_cell(std::string& line, std::string_view text) {
  bool is_plain = !text.empty() && text[0] > '-' && text[0] != '=' && text[0] != '@';
  for (const char c : text) is_plain &= static_cast<unsigned char>(c - ' ') <= '~' - ' ';
  is_plain ? line += text : line += tsv_name(text);
}

void append_cell(std::string& line, Strand strand) { line += sign_of(strand); }

void append_cell(std::string& line, std::size_t count) {
  const fmt::format_int digits(count);
  line.append(digits.data(), digits.size());
}

void append_cell(std::string& line, MaybeCount count) {
  count ? append_cell(line, *count) : void(line += '.');
}

void append_cell(std::string& line, Measured measured) {
  measured.count ? append_cell(line, *measured.count) : void(line += "nan");
}

void append_cell(std::string& line, double real) { append_real(line, real); }

void append_cell(std::string& line, bool truth) { line += truth ? '1' : '0'; }

}  // namespace klcf
