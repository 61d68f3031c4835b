#include "core/output/plot/png.hpp"

#include <new>
#include <string_view>

#include <zlib.h>

namespace klcf {
namespace {

std::string big_endian(std::size_t value) {
  return {static_cast<char>(value >> 24U), static_cast<char>(value >> 16U),
          static_cast<char>(value >> 8U), static_cast<char>(value)};
}

const Bytef* bytes_of(const std::string& text) {
  return reinterpret_cast<const Bytef*>(text.data());
}

std::string chunk(std::string_view type, const std::string& data) {
  const std::string body = std::string(type) + data;
  return big_endian(data.size()) + body + big_endian(crc32_z(0, bytes_of(body), body.size()));
}

}  // namespace

std::string square_png(std::span<const std::uint8_t> pixels, std::uint32_t side,
                       const Palette& palette) {
  std::string rows;
  for (; !pixels.empty(); pixels = pixels.subspan(side)) {
    rows += '\0';  // No filter.
    rows.append(pixels.begin(), pixels.begin() + side);
  }
  uLongf size = compressBound(rows.size());
  std::string packed(size, '\0');
  if (compress(reinterpret_cast<Bytef*>(packed.data()), &size, bytes_of(rows), rows.size()) !=
      Z_OK) {
    throw std::bad_alloc();
  }
  packed.resize(size);

  std::string colours;
  for (const Colour& colour : palette) colours.append(colour.begin(), colour.end());
  const std::string eight_bit_palette{8, 3, 0, 0, 0};
  return "\x89PNG\r\n\x1A\n" +
         chunk("IHDR", big_endian(side) + big_endian(side) + eight_bit_palette) +
         chunk("PLTE", colours) + chunk("IDAT", packed) + chunk("IEND", "");
}

}  // namespace klcf
