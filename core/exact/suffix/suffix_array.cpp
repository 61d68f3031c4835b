#include "core/exact/suffix/suffix_array.hpp"

#include <algorithm>
#include <new>
#include <numeric>

#include <divsufsort.h>

namespace klcf {
namespace {

LargeVector<Position> sort_bytes(const LargeVector<std::uint8_t>& bytes) {
  LargeVector<Position> order(bytes.size());
  if (divsufsort(bytes.data(), reinterpret_cast<saidx_t*>(order.data()),
                 static_cast<saidx_t>(bytes.size())) != 0) {
    throw std::bad_alloc();
  }
  return order;
}

LargeVector<Position> order_of(std::span<const Symbol> text) {
  // Below this, libdivsufsort spends longer on clearing its 256 x 256 buckets than on the text.
  constexpr std::size_t compared_below = 600;
  if (text.size() < compared_below) {
    LargeVector<Position> order(text.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, [&](Position a, Position b) {
      return std::ranges::lexicographical_compare(text.subspan(a), text.subspan(b));
    });
    return order;
  }
  if (std::ranges::max(text) <= 0xFF) {
    LargeVector<std::uint8_t> bytes(text.size());
    std::ranges::copy(text, bytes.begin());
    return sort_bytes(bytes);
  }
  // Two bytes a symbol, high one first. The suffixes at even places are in the symbols' order.
  LargeVector<std::uint8_t> bytes(2 * text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    bytes[2 * i] = static_cast<std::uint8_t>(text[i] >> 8U);
    bytes[2 * i + 1] = static_cast<std::uint8_t>(text[i]);
  }
  LargeVector<Position> order = sort_bytes(bytes);
  std::erase_if(order, [](Position p) { return p % 2 == 1; });
  for (Position& p : order) p /= 2;
  return order;
}

/// Kasai's algorithm in text order, where an entry is at least the one before it less 1.
LargeVector<Position> lcp_of(std::span<const Symbol> text, std::span<const Position> order) {
  const auto size = static_cast<Position>(text.size());
  LargeVector<Position> by_position(size);  // First the suffix before each, then their lcp.
  for (Position r = 0; r < size; ++r) by_position[order[r]] = r == 0 ? size : order[r - 1];
  Position common = 0;
  for (Position p = 0; p < size; ++p) {
    const Position other = by_position[p];
    if (other == size) common = 0;
    while (std::max(p, other) + common < size && text[p + common] == text[other + common]) ++common;
    by_position[p] = common;
    common -= common > 0 ? 1 : 0;
  }
  LargeVector<Position> lcp(size);
  for (Position r = 0; r < size; ++r) lcp[r] = by_position[order[r]];
  return lcp;
}

}  // namespace

SuffixArray sort_suffixes(std::span<const Symbol> text) {
  SuffixArray result{order_of(text), {}};
  result.lcp = lcp_of(text, result.order);
  return result;
}

}  // namespace klcf
