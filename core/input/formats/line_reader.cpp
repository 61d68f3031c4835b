#include "core/input/formats/line_reader.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include <fmt/format.h>

#include "core/base/sequence/alphabet.hpp"
#include "core/base/strings/blanks.hpp"
#include "core/base/strings/text_encoding.hpp"
#include "core/base/system/machine.hpp"
#include "core/input/formats/decompress.hpp"
#include "core/input/formats/two_bit.hpp"
#include "klcf/error.hpp"

namespace klcf {
LineReader::LineReader(Input input, Warn warn)
    : warn_(std::move(warn)),
      room_(input.size() == 0 ? std::size_t{512} << 20 : std::string::npos),
      input_(narrowed(two_bit_as_fasta(decompressed(std::move(input), warn_)))),
      buffer_(piece_size) {
  if (input_.peek(byte_order_mark.size()) == byte_order_mark) input_.skip(byte_order_mark.size());
}

LineReader::LineReader(Input input, const ReadOptions& options)
    : LineReader(std::move(input), options.warning) {
  room_ = std::min(room_, usable_memory(options.memory) / 2);
}

void LineReader::hold(std::size_t bytes) {
  credit(bytes);
  if ((held_ += bytes) <= room_) return;
  fail(
      fmt::format("the lines so far take {} of memory; if this is the right input, give it as a "
                  "file, with more --memory",
                  format_bytes(room_)));
}

/// Reads on behind the unread bytes. Returns false if no more came.
bool LineReader::refill() {
  const std::size_t held = unread_.size();
  if (held == buffer_.size()) return false;
  if (held > 0) std::memmove(buffer_.data(), unread_.data(), held);
  const std::size_t count = input_.read(std::span(buffer_).subspan(held));
  unread_ = {buffer_.data(), held + count};
  has_returns_ = unread_.find('\r') != std::string_view::npos;
  consumed_ += count;
  if (consumed_ > allowance_) {
    fail(fmt::format("{} MB of text with next to no content; is this the right file?",
                     consumed_ >> 20U));
  }
  return count > 0;
}

void LineReader::take_piece() {
  std::size_t end = 0;
  do {
    end = has_returns_ ? std::find_if(unread_.begin() + end, unread_.end(),
                                      [](char c) { return c == '\n' || c == '\r'; }) -
                             unread_.begin()
                       : std::min(unread_.find('\n', end), unread_.size());
  } while (end == unread_.size() && refill());
  piece_ = unread_.substr(0, end);
  line_ended_ = end < buffer_.size();
  after_return_ = end < unread_.size() && unread_[end] == '\r';
  unread_.remove_prefix(std::min(end + 1, unread_.size()));
}

bool LineReader::next_piece() {
  if (line_ended_) return false;
  take_piece();
  return true;
}

bool LineReader::next_line() {
  while (next_piece()) {
  }
  if (unread_.empty() && !refill()) return false;
  if (std::exchange(after_return_, false) && unread_[0] == '\n') {
    unread_.remove_prefix(1);
    if (unread_.empty() && !refill()) return false;
  }
  ++line_;
  take_piece();
  return true;
}

std::string_view LineReader::take_lines_of_bases() {
  constexpr std::size_t lines = 32;
  const std::size_t width = piece_.size();
  if (line_ < next_try_ || !line_ended_ || after_return_ || unread_.size() < lines * (width + 1)) {
    return {};
  }
  joined_.resize(lines * width);
  bool are_even = true;
  for (std::size_t i = 0; i < lines; ++i) {
    const char* line = unread_.data() + i * (width + 1);
    std::memcpy(&joined_[i * width], line, width);
    are_even &= line[width] == '\n';
  }
  if (!are_even || !are_bases(bytes_in(joined_))) {
    next_try_ = line_ + lines;
    return {};
  }
  unread_.remove_prefix(lines * (width + 1));
  line_ += lines;
  return joined_;
}

std::string LineReader::decode_name(std::string_view name) {
  std::string text = as_utf8(name);
  if (text != name && !std::exchange(has_guessed_, true)) {
    warn(line_, fmt::format("read the name {} as Latin-1; if that is wrong, save the file as UTF-8",
                            text));
  }
  return text;
}

void LineReader::warn(std::size_t line, std::string_view cause) const {
  if (!warn_) return;
  warn_(fmt::format("{}{}: {}", label(), line == 0 ? "" : fmt::format(", line {}", line), cause));
}

void LineReader::fail(std::size_t line, std::string_view cause) const {
  throw Error(fmt::format("{}, line {}: {}", label(), line, cause));
}

}  // namespace klcf
