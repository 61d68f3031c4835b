#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <string>

#include "core/base/system/byte_source.hpp"
#include "core/base/system/random_access.hpp"

struct archive;
struct archive_entry;

namespace klcf {

/// libarchive on an Input. Its failures become Errors that name the input and the format.
class ArchiveReader {
 public:
  /// `support` says which filters and formats the handle takes.
  ArchiveReader(Input input, std::string_view format, const std::function<void(archive*)>& support);
  /// For a format that is not read from start to end.
  ArchiveReader(RandomAccess file, std::string_view format,
                const std::function<void(archive*)>& support);
  ArchiveReader(const ArchiveReader&) = delete;
  ArchiveReader& operator=(const ArchiveReader&) = delete;
  ~ArchiveReader() = default;

  [[nodiscard]] archive* handle() const { return handle_.get(); }
  [[nodiscard]] const std::string& label() const { return input_.label(); }

  /// Null after the last.
  archive_entry* next_entry();
  /// Some of the entry's bytes. Returns 0 at its end.
  std::size_t read(std::span<char> buffer);
  /// How many bytes of the input libarchive has used.
  [[nodiscard]] std::size_t used() const;
  /// The bytes that it left.
  Input rest() &&;

  [[noreturn]] void fail() const;

 private:
  Input input_;
  RandomAccess file_;
  std::string block_;  // Of that file.
  std::string_view format_;
  std::size_t skipped_ = 0;  // The bytes from here on are still in the input's buffer.
  std::size_t fed_ = 0;
  std::exception_ptr failure_;
  std::unique_ptr<archive, int (*)(archive*)> handle_;
};

}  // namespace klcf
