#include "core/input/formats/zip_directory.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include <fmt/format.h>

#include "core/base/strings/text_encoding.hpp"
#include "core/input/formats/decompress.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// Little-endian. Bytes beyond the end are 0.
std::uint64_t number_at(std::string_view bytes, std::size_t offset, std::size_t size) {
  std::uint64_t number = 0;
  for (std::size_t i = offset + size; i-- > offset;) {
    number = number << 8U | (i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0U);
  }
  return number;
}

std::optional<std::string_view> extra_field(std::string_view extras, unsigned id) {
  while (extras.size() >= 4) {
    const std::string_view field = extras.substr(4, number_at(extras, 2, 2));
    if (number_at(extras, 0, 2) == id) return field;
    extras.remove_prefix(4 + field.size());
  }
  return std::nullopt;
}

/// A name that is not UTF-8 is in the code page of the IBM PC, by the format's rule.
std::string zip_name(std::string_view written, std::string_view extras) {
  constexpr unsigned unicode_path = 0x7075;
  constexpr std::string_view code_page_437 =
      "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
      "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0";
  std::string name(written);
  if (const auto field = extra_field(extras, unicode_path); field && field->size() > 5) {
    name = field->substr(5);
  } else if (as_utf8(written) != written) {
    name.clear();
    for (const unsigned char byte : written) {
      std::string_view rest = code_page_437;
      for (unsigned code = 0x80; code < byte; ++code) rest.remove_prefix(character_size(rest));
      byte < 0x80 ? name += static_cast<char>(byte) : name += rest.substr(0, character_size(rest));
    }
  }
  if (name.find('/') == std::string::npos) std::ranges::replace(name, '\\', '/');
  return name;
}

class ZipDirectory {
 public:
  explicit ZipDirectory(const RandomAccess& zip) : zip_(zip) { find_end(); }

  std::vector<ZipEntry> entries(std::size_t most) {
    std::vector<ZipEntry> entries;
    std::size_t name_bytes = 0;
    while (next_ < end_) {
      name_bytes += entries.emplace_back(next_entry()).name.size();
      if (entries.size() > most || name_bytes > zip_.size * 4) {
        throw Error(fmt::format("{} has too many entries; unpack it first", zip_.label));
      }
    }
    // Some writers let the count wrap round.
    if (next_ != end_ || (entries.size() - count_) % (1 << 16) != 0) disagree();
    std::ranges::sort(entries, {}, &ZipEntry::offset);
    if (!entries.empty() &&
        (entries.front().offset != 0 ||
         std::ranges::adjacent_find(entries, {}, &ZipEntry::offset) != entries.end())) {
      disagree();
    }
    return entries;
  }

 private:
  [[noreturn]] void disagree() const {
    throw_damaged(zip_.label, "zip", "the entries disagree with the zip's directory");
  }

  void find_end() {
    constexpr std::size_t record = 22;
    const std::uint64_t from = zip_.size - std::min<std::uint64_t>(zip_.size, record + 0xFFFF);
    const std::string tail = zip_.bytes(from, record + 0xFFFF);
    const std::size_t at = tail.rfind("PK\5\6", tail.size() - std::min(tail.size(), record));
    if (at == std::string::npos || tail.size() < record) {
      throw_damaged(zip_.label, "zip", "its directory is missing");
    }
    end_ = from + at;
    count_ = number_at(tail, at + 10, 2);
    next_ = number_at(tail, at + 16, 4);

    constexpr std::size_t locator = 20;
    const std::string before = zip_.bytes(end_ - std::min<std::uint64_t>(end_, locator), locator);
    if (!before.starts_with("PK\6\7")) return;
    end_ = number_at(before, 8, 8);
    const std::string wide = zip_.bytes(end_, 56);
    if (!wide.starts_with("PK\6\6")) disagree();
    count_ = number_at(wide, 32, 8);
    next_ = number_at(wide, 48, 8);
  }

  ZipEntry next_entry() {
    constexpr std::size_t header_size = 46;
    const std::string header = zip_.bytes(next_, header_size);
    if (!header.starts_with("PK\1\2")) disagree();
    const std::string name = zip_.bytes(next_ + header_size, number_at(header, 28, 2));
    const std::string extras =
        zip_.bytes(next_ + header_size + name.size(), number_at(header, 30, 2));
    next_ += header_size + name.size() + extras.size() + number_at(header, 32, 2);

    // Each of these that does not fit is in the zip64 field, in this order.
    std::array numbers{number_at(header, 24, 4), number_at(header, 20, 4),
                       number_at(header, 42, 4)};
    std::size_t used = 0;
    for (std::uint64_t& number : numbers) {
      if (number == 0xFFFFFFFF) {
        number = number_at(extra_field(extras, 1).value_or(""), 8 * used++, 8);
      }
    }
    const std::uint64_t offset = numbers[2];
    const std::string own = zip_.bytes(offset, 30 + name.size());
    if (!own.starts_with("PK\3\4") || number_at(own, 26, 2) != name.size() ||
        !own.ends_with(name)) {
      disagree();
    }
    return {zip_name(name, extras), offset, numbers[0],
            static_cast<unsigned>(number_at(header, 10, 2))};
  }

  const RandomAccess& zip_;
  std::uint64_t next_ = 0;
  std::uint64_t end_ = 0;
  std::uint64_t count_ = 0;
};

}  // namespace

bool ZipEntry::has_known_method() const {
  // Stored, deflate, bzip2, LZMA, zstd, xz and PPMd.
  return std::ranges::count(std::array{0U, 8U, 12U, 14U, 93U, 95U, 98U}, method) > 0;
}

std::vector<ZipEntry> read_zip_directory(const RandomAccess& zip, std::size_t most) {
  return ZipDirectory(zip).entries(most);
}

}  // namespace klcf
