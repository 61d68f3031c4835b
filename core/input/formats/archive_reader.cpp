#include "core/input/formats/archive_reader.hpp"

#include <new>
#include <utility>

#include <archive.h>

#include "core/input/formats/decompress.hpp"

namespace klcf {

ArchiveReader::ArchiveReader(Input input, std::string_view format,
                             const std::function<void(archive*)>& support)
    : input_(std::move(input)), format_(format), handle_(archive_read_new(), archive_read_free) {
  if (!handle_) throw std::bad_alloc();
  const auto feed = [](archive* /*unused*/, void* client, const void** block) -> la_ssize_t {
    auto& self = *static_cast<ArchiveReader*>(client);
    try {
      // The last few bytes stay, since libarchive may have looked at them without using them.
      const std::size_t kept = std::min<std::size_t>(self.fed_ - self.skipped_, 1 << 10);
      self.input_.skip(self.fed_ - kept - self.skipped_);
      self.skipped_ = self.fed_ - kept;
      const std::string_view bytes = self.input_.peek(kept + (1 << 16)).substr(kept);
      *block = bytes.data();
      self.fed_ += bytes.size();
      return static_cast<la_ssize_t>(bytes.size());
    } catch (...) {  // An exception must not pass through C.
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  };
  support(handle());
  if (archive_read_open(handle(), this, nullptr, feed, nullptr) != ARCHIVE_OK) fail();
}

ArchiveReader::ArchiveReader(RandomAccess file, std::string_view format,
                             const std::function<void(archive*)>& support)
    : input_(file.label, nullptr),
      file_(std::move(file)),
      format_(format),
      handle_(archive_read_new(), archive_read_free) {
  if (!handle_) throw std::bad_alloc();
  const auto feed = [](archive* /*unused*/, void* client, const void** block) -> la_ssize_t {
    auto& self = *static_cast<ArchiveReader*>(client);
    try {
      self.block_ = self.file_.bytes(self.fed_, 1 << 16);
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
    *block = self.block_.data();
    self.fed_ += self.block_.size();
    return static_cast<la_ssize_t>(self.block_.size());
  };
  const auto seek = [](archive* /*unused*/, void* client, la_int64_t offset,
                       int whence) -> la_int64_t {
    auto& self = *static_cast<ArchiveReader*>(client);
    const std::size_t origin = whence == SEEK_SET   ? 0
                               : whence == SEEK_CUR ? self.fed_
                                                    : self.file_.size;
    self.fed_ = origin + static_cast<std::size_t>(offset);
    return self.fed_ <= self.file_.size ? static_cast<la_int64_t>(self.fed_) : ARCHIVE_FATAL;
  };
  support(handle());
  archive_read_set_seek_callback(handle(), seek);
  if (archive_read_open(handle(), this, nullptr, feed, nullptr) != ARCHIVE_OK) fail();
}

archive_entry* ArchiveReader::next_entry() {
  archive_entry* entry = nullptr;
  const int status = archive_read_next_header(handle(), &entry);
  if (status == ARCHIVE_EOF && !failure_) return nullptr;
  // A warning is about a name's encoding or about attributes, and never about the content.
  if (status != ARCHIVE_OK && status != ARCHIVE_WARN) fail();
  return entry;
}

std::size_t ArchiveReader::read(std::span<char> buffer) {
  const la_ssize_t count = archive_read_data(handle(), buffer.data(), buffer.size());
  if (count < 0 || failure_) fail();
  return static_cast<std::size_t>(count);
}

std::size_t ArchiveReader::used() const {
  return static_cast<std::size_t>(archive_filter_bytes(handle(), -1));
}

Input ArchiveReader::rest() && {
  input_.skip(std::max(used(), skipped_) - skipped_);
  return std::move(input_);
}

void ArchiveReader::fail() const {
  if (failure_) std::rethrow_exception(failure_);
  throw_damaged(label(), format_, archive_error_string(handle()));
}

}  // namespace klcf
