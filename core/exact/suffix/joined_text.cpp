#include "core/exact/suffix/joined_text.hpp"

#include <algorithm>

namespace klcf {

JoinedText::JoinedText(const Substring& first, const Substring& second) {
  symbols_.reserve(std::size_t{first.span.size()} + second.span.size() + 4);
  append(first, 0);
  second_start_ = size();
  append(second, 1);
}

void JoinedText::append(const Substring& block, Symbol side) {
  const Text& text = block.text;
  const bool reverse = block.strand == Strand::reverse;
  symbols_.push_back(side);
  for (Position p = block.span.start; p < block.span.end;) {
    const std::size_t index = text.record_index(p);
    const Interval record = text.record(index);
    const Position end = std::min(record.end, block.span.end);
    pieces_.push_back({{size(), size() + (end - p)},
                       {static_cast<std::uint32_t>(index), p - record.start, block.strand}});
    for (Position i = 0; i < end - p; ++i) {
      const Code code = reverse ? complement(text.data()[end - 1 - i]) : text.data()[p + i];
      if (symbol_of_[code] == 0) symbol_of_[code] = next_symbol_++;
      symbols_.push_back(is_wildcard(code, text.alphabet()) ? static_cast<Symbol>(separators + side)
                                                            : symbol_of_[code]);
    }
    symbols_.push_back(side);
    p = end;
  }
}

Location JoinedText::locate(Position start, Position length) const {
  const Piece& piece =
      *std::ranges::partition_point(pieces_, [&](const Piece& p) { return p.joined.end <= start; });
  Location location = piece.location;
  location.start += location.strand == Strand::forward ? start - piece.joined.start
                                                       : piece.joined.end - (start + length);
  return location;
}

}  // namespace klcf
