#include "core/exact/paper/row_tile.hpp"

#include <algorithm>

namespace klcf {

RowTile::RowTile(const Pair& pair, std::span<const Interval> windows, Findings& findings)
    : pair_(pair),
      rows_{windows.front().start, windows.back().start + 1},
      record_end_(pair.query.record_at(rows_.start).end),
      findings_(findings),
      wanted_end_(rows_.size()) {
  Position row = rows_.start;
  for (const Interval window : windows) {
    for (; row <= window.start; ++row) wanted_end_[row - rows_.start] = window.end;
  }
}

void RowTile::keep(Hit hit) {
  if (pair_.is_main_diagonal(hit.start, hit.target)) return;
  findings_.add(hit);
  if (findings_.keep() != Goal::Keep::frontier) return;
  for (Position i = hit.start - rows_.start; i < rows_.size() && wanted_end_[i] <= hit.end; ++i) {
    wanted_end_[i] = hit.end + 1;
  }
}

RowTile::Segments::Segments(const RowTile& tile, Interval diagonals)
    : tile_(tile), diagonals_(diagonals), row_(tile.rows_.end) {}

std::optional<Segment> RowTile::Segments::next() {
  if (row_ >= tile_.rows_.end) {
    if (diagonals_.size() == 0) return std::nullopt;
    row_ = tile_.rows_.start;
    target_ = diagonals_.start++;
  }
  const Text& target = tile_.pair_.target;
  const Position length =
      std::min(tile_.record_end_ - row_, target.record_at(target_).end - target_);
  const Segment segment{row_, row_ + length, target_};
  row_ += length;
  target_ = target_ + length == target.size() ? 0 : target_ + length;
  return segment;
}

}  // namespace klcf
