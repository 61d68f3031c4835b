#pragma once

#include <array>
#include <vector>

#include "core/base/sequence/text.hpp"
#include "core/exact/suffix/suffix_array.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// Some consecutive letters of a text, on one strand.
struct Substring {
  const Text& text;
  Interval span;
  Strand strand = Strand::forward;
};

/// The paper's S1 $1 S2 $2, with a separator around every record. Each side has its own separator
/// and its own wildcard, so a prefix common to both sides holds neither.
class JoinedText {
 public:
  JoinedText(const Substring& first, const Substring& second);

  [[nodiscard]] std::span<const Symbol> symbols() const { return symbols_; }
  [[nodiscard]] Position size() const { return static_cast<Position>(symbols_.size()); }
  /// 0 for the first block, 1 for the second.
  [[nodiscard]] std::size_t side(Position p) const { return p >= second_start_ ? 1 : 0; }
  [[nodiscard]] Interval second() const { return {second_start_, size()}; }
  [[nodiscard]] bool is_letter(Position p) const { return symbols_[p] >= separators; }

  /// Where the `length` symbols from `start` lie in their genome.
  [[nodiscard]] Location locate(Position start, Position length) const;

 private:
  static constexpr Symbol separators = 2;

  /// The part of a record that a block holds.
  struct Piece {
    Interval joined;
    Location location;
  };

  void append(const Substring& block, Symbol side);

  Symbols symbols_;
  Position second_start_ = 0;
  std::vector<Piece> pieces_;
  std::array<Symbol, 256>
      symbol_of_{};  // Given out on first sight, so that most texts need a byte.
  Symbol next_symbol_ = 2 * separators;
};

}  // namespace klcf
