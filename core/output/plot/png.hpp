#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>

namespace klcf {

using Colour = std::array<std::uint8_t, 3>;
using Palette = std::array<Colour, 256>;

/// A square picture of indexes into a palette, row by row, as the bytes of a PNG file.
std::string square_png(std::span<const std::uint8_t> pixels, std::uint32_t side,
                       const Palette& palette);

}  // namespace klcf
