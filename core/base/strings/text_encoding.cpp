#include "core/base/strings/text_encoding.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include <fmt/format.h>
#include <iconv.h>
#include <utf8cpp/utf8.h>

#include "klcf/error.hpp"

namespace klcf {
namespace {

struct Encoding {
  const char* name;
  std::string_view mark;
  std::size_t low_byte;  ///< Of a code unit.

  /// A mark says so. Without one, two characters of ASCII do.
  [[nodiscard]] bool fits(std::string_view start) const {
    bool is_ascii = start.size() >= 2 * mark.size();
    for (std::size_t i = 0; is_ascii && i < 2 * mark.size(); ++i) {
      is_ascii =
          i % mark.size() == low_byte ? static_cast<signed char>(start[i]) > 0 : start[i] == 0;
    }
    return is_ascii || start.starts_with(mark);
  }
};

class WideSource : public BlockSource {
 public:
  WideSource(Input input, Encoding encoding)
      : input_(std::move(input)),
        encoding_(encoding),
        decoder_(iconv_open("UTF-8", encoding.name)) {
    if (reinterpret_cast<std::intptr_t>(decoder_) == -1) throw_system_error(input_.label());
  }
  ~WideSource() override { iconv_close(decoder_); }

 private:
  void make_block(std::string& narrow) override {
    std::string wide(input_.peek(1 << 14));
    narrow.resize(2 * wide.size());
    char* from = wide.data();
    char* to = narrow.data();
    std::size_t unread = wide.size();
    std::size_t room = narrow.size();
    iconv(decoder_, &from, &unread, &to, &room);
    narrow.resize(narrow.size() - room);
    input_.skip(wide.size() - unread);
    if (!narrow.empty() || wide.empty()) return;
    if (wide.size() < encoding_.mark.size()) {
      throw Error(fmt::format("{}: the UTF-{} text ends within a character; is it cut short?",
                              input_.label(), 8 * encoding_.mark.size()));
    }
    narrow = "\uFFFD";  // In place of a unit that is no character.
    input_.skip(encoding_.mark.size());
  }

  Input input_;
  Encoding encoding_;
  iconv_t decoder_;
};

}  // namespace

Input narrowed(Input input) {
  using namespace std::string_view_literals;
  for (const Encoding encoding :
       {Encoding{"UTF-32LE", "\xFF\xFE\0\0"sv, 0}, Encoding{"UTF-32BE", "\0\0\xFE\xFF"sv, 3},
        Encoding{"UTF-16LE", "\xFF\xFE", 0}, Encoding{"UTF-16BE", "\xFE\xFF", 1}}) {
    if (!encoding.fits(input.peek(8))) continue;
    std::string label = input.label();
    return {std::move(label), std::make_unique<WideSource>(std::move(input), encoding)};
  }
  return input;
}

std::size_t character_size(std::string_view text) {
  const std::string_view first =
      text.substr(0, std::countl_one(static_cast<std::uint8_t>(text[0])));
  return !first.empty() && utf8::is_valid(first.begin(), first.end()) ? first.size() : 1;
}

std::string as_utf8(std::string_view text) {
  std::string out;
  for (const auto* next = text.begin();; ++next) {
    const auto* const invalid = utf8::find_invalid(next, text.end());
    out.append(std::exchange(next, invalid), invalid);
    if (next == text.end()) return out;
    utf8::append(static_cast<std::uint8_t>(*next), std::back_inserter(out));
  }
}

}  // namespace klcf
