#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "cli/console.hpp"
#include "core/io/compress.hpp"
#include "core/io/descriptor.hpp"
#include "core/io/tables.hpp"

namespace klcf::cli {

/// Whoever read the output has gone, so there is nothing left to do or to say.
class ClosedPipe : public std::exception {};

/// Standard output, or a file that is written whole or not at all: until commit(), the text goes
/// to a temporary file beside it. Opening it first shows a bad path before the long work.
class Output {
 public:
  enum class Kind : std::uint8_t { results, sequences, pack };

  /// An empty path, or "-", is standard output. A name that ends as a compressed file's does gets
  /// compressed text. Throws UsageError if results would replace sequences or a store.
  explicit Output(const std::filesystem::path& path, Kind kind = Kind::results);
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
  void send(std::string_view text) const;
  void send_bytes(std::string_view bytes) const;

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
                                        Output::Kind kind = Output::Kind::results);

/// Fills and commits a file, if it was named.
void write_file(const std::unique_ptr<Output>& file,
                const std::function<void(const TextSink&)>& fill);

/// The rows of a command that may write other files too. Those are still wanted when the reader of
/// the rows has gone.
class MainRows {
 public:
  MainRows(Output& output, Console& console, bool has_other_files)
      : output_(output), rows_(output.row_sink(console)), has_other_files_(has_other_files) {}

  [[nodiscard]] TextSink sink();
  void commit();

 private:
  template <class Write>
  void unless_closed(const Write& write);

  Output& output_;
  TextSink rows_;
  bool has_other_files_;
  bool is_closed_ = false;
};

/// Throws Error if an input cannot be read, so that this shows before the long work.
void check_readable(const std::filesystem::path& input);

/// Throws UsageError if an output would replace an input or another output. Empty paths are
/// skipped.
void check_overwrites(std::span<const std::filesystem::path> outputs,
                      std::span<const std::filesystem::path> inputs);

}  // namespace klcf::cli
