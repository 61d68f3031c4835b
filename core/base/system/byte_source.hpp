// Streams of bytes. A file is read through a stack of these: the file, decompression, decoding.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace klcf {

/// Told of what a reader left out or doubts. It may be empty.
using Warn = std::function<void(std::string_view)>;

class ByteSource {
 public:
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  /// Fills some of a buffer that is not empty. Returns 0 only at the end.
  virtual std::size_t read(std::span<char> buffer) = 0;
};

/// A source that makes its bytes a block at a time.
class BlockSource : public ByteSource {
 public:
  std::size_t read(std::span<char> buffer) final;

 private:
  /// Appends some bytes, or at the end none.
  virtual void make_block(std::string& block) = 0;

  std::string block_;
  std::size_t used_ = 0;
};

/// A source that can be looked into before it is read, so that a pipe is told by its content too.
class Input {
 public:
  /// A file, a pipe, or standard input for "-". Throws Error if it cannot be opened.
  explicit Input(const std::filesystem::path& path);
  Input(std::string label, std::unique_ptr<ByteSource> source, std::size_t size = 0)
      : label_(std::move(label)), source_(std::move(source)), size_(size) {}

  /// What messages call it.
  [[nodiscard]] const std::string& label() const { return label_; }

  /// The bytes in a regular file, or else 0.
  [[nodiscard]] std::size_t size() const { return size_; }

  /// The next `count` bytes, or all that are left. Valid until the next call.
  std::string_view peek(std::size_t count);
  /// Drops bytes that were peeked at.
  void skip(std::size_t count) { used_ += count; }
  std::size_t read(std::span<char> buffer);

 private:
  std::string label_;
  std::unique_ptr<ByteSource> source_;
  std::string ahead_;
  std::size_t used_ = 0;
  std::size_t size_ = 0;
};

/// Reads what another input has yet to give, and leaves it there.
Input ahead_of(Input& input);

/// What messages call a path.
std::string label_of(const std::filesystem::path& path);

/// Throws Error: "<what>: <the text of errno>".
[[noreturn]] void throw_system_error(std::string_view what);

}  // namespace klcf
