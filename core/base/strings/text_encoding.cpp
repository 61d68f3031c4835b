#include "core/base/strings/text_encoding.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include <fmt/format.h>

#include "klcf/error.hpp"

namespace klcf {
namespace {

constexpr char32_t marker_point = 0xFEFF;  // The byte-order mark.
constexpr char32_t replacement = 0xFFFD;

bool is_character(char32_t point) { return point < 0xD800 || (point > 0xDFFF && point < 0x110000); }

void append_utf8(std::string& out, char32_t point) {
  if (point < 0x80) {
    out += static_cast<char>(point);
    return;
  }
  const unsigned trailing = (std::bit_width(std::uint32_t{point}) - 2) / 5;
  out += static_cast<char>(0xFF80U >> trailing | point >> 6 * trailing);
  for (unsigned i = trailing; i-- > 0;) out += static_cast<char>(0x80U | (point >> 6 * i & 0x3FU));
}

/// The length of the valid sequence that the text starts with, or 0.
std::size_t sequence_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length = std::countl_one(lead);
  if (length == 0) return 1;
  if (length == 1 || length > std::min<std::size_t>(4, text.size())) return 0;
  char32_t point = lead & 0x7FU >> length;
  for (const unsigned char byte : text.substr(1, length - 1)) {
    if (byte >> 6U != 2) return 0;
    point = point << 6U | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  return point >= least[length] && is_character(point) ? length : 0;
}

struct Encoding {
  std::size_t width;
  std::endian order;

  [[nodiscard]] char32_t unit(std::string_view bytes, std::size_t index) const {
    char32_t value = 0;
    for (std::size_t i = 0; i < width; ++i) {
      const std::size_t byte = order == std::endian::big ? i : width - 1 - i;
      value = value << 8U | static_cast<unsigned char>(bytes[index * width + byte]);
    }
    return value;
  }

  /// A mark says so. Without one, two characters of ASCII do.
  [[nodiscard]] bool fits(std::string_view start) const {
    if (start.size() >= width && unit(start, 0) == marker_point) return true;
    const auto is_ascii = [&](std::size_t i) { return unit(start, i) - 1 < 0x7F; };
    return start.size() >= 2 * width && is_ascii(0) && is_ascii(1);
  }
};

class WideSource : public BlockSource {
 public:
  WideSource(Input input, Encoding encoding) : input_(std::move(input)), encoding_(encoding) {}

 private:
  void make_block(std::string& narrow) override {
    const std::string_view bytes = input_.peek(1 << 14);
    const std::size_t units = bytes.size() / encoding_.width;
    if (units == 0 && !bytes.empty()) {
      throw Error(fmt::format("{}: the UTF-{} text ends within a character; is it cut short?",
                              input_.label(), 8 * encoding_.width));
    }
    std::size_t i = 0;
    for (; i < units; ++i) {
      char32_t point = encoding_.unit(bytes, i);
      if (point >> 10U == 0x36) {  // The first half of a surrogate pair.
        if (i + 1 == units && i > 0) break;
        if (i + 1 < units && encoding_.unit(bytes, i + 1) >> 10U == 0x37) {
          point = 0x10000 + ((point & 0x3FFU) << 10U | (encoding_.unit(bytes, ++i) & 0x3FFU));
        }
      }
      append_utf8(narrow, is_character(point) ? point : replacement);
    }
    input_.skip(i * encoding_.width);
  }

  Input input_;
  Encoding encoding_;
};

}  // namespace

Input narrowed(Input input) {
  for (const Encoding encoding :
       {Encoding{4, std::endian::little}, Encoding{4, std::endian::big},
        Encoding{2, std::endian::little}, Encoding{2, std::endian::big}}) {
    if (!encoding.fits(input.peek(8))) continue;
    std::string label = input.label();
    return {std::move(label), std::make_unique<WideSource>(std::move(input), encoding)};
  }
  return input;
}

std::size_t character_size(std::string_view text) {
  return std::max<std::size_t>(sequence_length(text), 1);
}

std::string as_utf8(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const std::size_t length = sequence_length(text);
    if (length == 0) append_utf8(out, static_cast<unsigned char>(text[0]));
    out += text.substr(0, length);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out;
}

}  // namespace klcf
