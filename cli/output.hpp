#pragma once

#include <atomic>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "cli/console.hpp"
#include "cli/earlier_outputs.hpp"
#include "core/base/system/descriptor.hpp"
#include "core/output/text/compress.hpp"
#include "core/output/text/tables.hpp"

namespace klcf::cli {

/// Whoever read the last output that was wanted has gone, so there is nothing left to do or to say.
class ClosedPipe : public std::exception {};

/// Standard output, or a file that is written whole or not at all: until commit(), the text goes
/// to a temporary file beside it. Opening it first shows a bad path before the long work.
class Output {
 public:
  /// An empty path, or "-", is standard output. A name that ends as a compressed file's does gets
  /// compressed text. Throws UsageError if it would replace sequences, an archive or a store, or
  /// a pack, unless the caller has seen that the file is an earlier output.
  explicit Output(const std::filesystem::path& path, Earlier earlier = Earlier::unknown);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  void write(std::string_view text);
  /// Sends on what is buffered.
  void flush();
  void commit();

  [[nodiscard]] TextSink sink() {
    return [this](std::string_view text) { write(text); };
  }
  /// For rows that come while the work goes on. A terminal shows each at once, clear of the bar.
  [[nodiscard]] TextSink row_sink(Console& console);

 private:
  void open_temporary();
  void send(std::string_view text);
  void send_bytes(std::string_view bytes);
  void leave();

  /// When the reader of one goes, the run goes on for as long as others are wanted.
  static inline std::atomic<int> wanted_count = 0;
  bool is_wanted_ = false;

  std::string label_;
  std::filesystem::path destination_;  // Empty if the text goes straight to its place.
  std::filesystem::path temporary_;
  bool is_named_ = false;  // Whether the temporary file is in its folder yet.
  Descriptor file_;
  std::string buffer_;
  std::unique_ptr<Compressor> compressor_;
};

/// Null for an empty path.
std::unique_ptr<Output> output_if_named(const std::string& path,
                                        Earlier earlier = Earlier::unknown);

/// Fills and commits a file, if it was named.
void write_file(const std::unique_ptr<Output>& file,
                const std::function<void(const TextSink&)>& fill);

/// Throws Error if an input cannot be read, so that this shows before the long work.
void check_readable(const std::filesystem::path& input);

/// Throws UsageError if an output would replace an input or another output. Empty paths are
/// skipped.
void check_overwrites(std::span<const std::filesystem::path> outputs,
                      std::span<const std::filesystem::path> inputs);

}  // namespace klcf::cli
