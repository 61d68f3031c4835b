#pragma once

#include <string>
#include <string_view>

#include "core/base/system/byte_source.hpp"
#include "core/base/system/large_vector.hpp"
#include "klcf/genome.hpp"

namespace klcf {

/// The lines of a text, however it is compressed and encoded, and whether they end in LF, CRLF or
/// CR. A line of any length takes constant memory: a long one comes in pieces.
class LineReader {
 public:
  /// A line up to this long comes in one piece.
  static constexpr std::size_t piece_size = 1 << 18;

  explicit LineReader(Input input, Warn warn = {});
  /// For a file whose rows are kept: a table, a list or a mask.
  LineReader(Input input, const ReadOptions& options);

  /// The start of the text. Only before the first next_line().
  [[nodiscard]] std::string_view preview() { return input_.peek(piece_size); }

  /// Moves to the first piece of the next line. Returns false at the end of the text.
  bool next_line();
  /// Moves to the next piece of this line. Returns false if it has none.
  bool next_piece();
  [[nodiscard]] std::string_view piece() const { return piece_; }

  /// If the next few lines are as long as this one and hold only bases, as nearly all of a genome's
  /// do, it moves past them and returns their letters. They last until the next call.
  std::string_view take_lines_of_bases();

  [[nodiscard]] const std::string& label() const { return input_.label(); }
  /// Counted from 1.
  [[nodiscard]] std::size_t line() const { return line_; }

  /// Says that these bytes were content. Text that goes on and on without any is refused, since a
  /// small archive can expand without end.
  void credit(std::size_t bytes) { allowance_ += 32 * bytes; }
  /// The same, of content that takes this much memory from now on. Throws Error past half of the
  /// memory, or for a pipe, which may be endless, past 512 MB.
  void hold(std::size_t bytes);

  /// A name from this line, as UTF-8. It warns the first time that this takes a guess.
  std::string decode_name(std::string_view name);

  /// Names the file and, unless it is 0, the line.
  void warn(std::size_t line, std::string_view cause) const;
  /// Throws Error, naming the file and the line.
  [[noreturn]] void fail(std::string_view cause) const { fail(line_, cause); }
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;

 private:
  bool refill();
  void take_piece();

  Warn warn_;
  std::size_t room_;  // For hold().
  std::size_t held_ = 0;
  Input input_;
  LargeVector<char> buffer_;
  std::string_view unread_;
  std::string_view piece_;
  std::string joined_;
  std::size_t next_try_ = 0;  // The line from which take_lines_of_bases() looks again.
  bool has_returns_ = false;  // Whether unread_ may hold a CR.
  bool has_guessed_ = false;
  bool line_ended_ = true;
  bool after_return_ = false;
  std::size_t line_ = 0;
  std::size_t consumed_ = 0;
  std::size_t allowance_ = std::size_t{256} << 20;
};

}  // namespace klcf
