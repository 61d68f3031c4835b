#include "core/input/formats/zip_directory.hpp"

#include <algorithm>
#include <array>
#include <exception>
#include <memory>

#include <fmt/format.h>
#include <zip.h>

#include "core/input/formats/decompress.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// Serves libzip's requests for bytes.
struct ZipSource {
  static zip_int64_t serve(void* self, void* data, zip_uint64_t size, zip_source_cmd_t command) {
    auto& [zip, at, failure] = *static_cast<ZipSource*>(self);
    if (command == ZIP_SOURCE_SUPPORTS) return ZIP_SOURCE_SUPPORTS_SEEKABLE;
    if (command == ZIP_SOURCE_TELL) return at;
    if (command == ZIP_SOURCE_SEEK) {
      const zip_int64_t wanted = zip_source_seek_compute_offset(at, zip.size, data, size, nullptr);
      if (wanted < 0) return -1;
      at = wanted;
    }
    if (command == ZIP_SOURCE_STAT) {
      auto& facts = *static_cast<zip_stat_t*>(data);
      facts.size = zip.size;
      facts.valid = ZIP_STAT_SIZE;
    }
    if (command != ZIP_SOURCE_READ) return command == ZIP_SOURCE_ERROR ? -1 : 0;
    try {
      size = zip.bytes(at, size).copy(static_cast<char*>(data), size);
    } catch (...) {  // An exception must not pass through C.
      failure = std::current_exception();
      return -1;
    }
    at += static_cast<zip_int64_t>(size);
    return static_cast<zip_int64_t>(size);
  }

  const RandomAccess& zip;
  zip_int64_t at = 0;
  std::exception_ptr failure{};
};

/// A name less what libarchive changes in it.
std::string comparable(std::string name) {
  std::ranges::replace(name, '\\', '/');
  return name.substr(0, name.find_last_not_of('/') + 1);
}

bool is_ascii(std::string_view name) {
  return std::ranges::all_of(name, [](unsigned char c) { return c < 0x80; });
}

}  // namespace

bool ZipEntry::has_known_method() const {
  // Stored, deflate, bzip2, LZMA, zstd, xz and PPMd.
  return std::ranges::count(std::array{0U, 8U, 12U, 14U, 93U, 95U, 98U}, method) > 0;
}

ZipDirectory::ZipDirectory(const RandomAccess& zip, std::size_t most) : label_(zip.label) {
  ZipSource bytes{zip};
  zip_source_t* source = zip_source_function_create(ZipSource::serve, &bytes, nullptr);
  zip_error_t error{};
  const std::unique_ptr<zip_t, void (*)(zip_t*)> archive(
      zip_open_from_source(source, ZIP_RDONLY, &error), zip_discard);
  if (!archive) {
    zip_source_free(source);
    if (bytes.failure) std::rethrow_exception(bytes.failure);
    if (error.zip_err == ZIP_ER_NOZIP) throw_damaged(label_, "zip", "its directory is missing");
    disagree();
  }
  if (static_cast<std::size_t>(zip_get_num_entries(archive.get(), 0)) > most) {
    throw Error(fmt::format("{} has too many entries; unpack it first", label_));
  }
  for (zip_stat_t entry; zip_stat_index(archive.get(), entries_.size(), 0, &entry) == 0;) {
    std::string name = entry.name;
    if (name.find('/') == std::string::npos) std::ranges::replace(name, '\\', '/');
    const std::string key = comparable(zip_get_name(archive.get(), entry.index, ZIP_FL_ENC_RAW));
    by_key_.emplace(key,
                    entries_.insert(entries_.end(), {key, {name, entry.size, entry.comp_method}}));
  }
}

ZipEntry ZipDirectory::take(const char* name) {
  std::string key = comparable(name == nullptr ? "\x80" : name);
  // libarchive composes accents, and gives no name that it cannot decode. Those come in order.
  if (!by_key_.contains(key) && !is_ascii(key)) {
    const auto next = std::ranges::find_if_not(entries_, is_ascii, &Entries::value_type::first);
    if (next != entries_.end()) key = next->first;
  }
  const auto found = by_key_.lower_bound(key);
  if (found == by_key_.end() || found->first != key) disagree();
  ZipEntry entry = std::move(found->second->second);
  entries_.erase(found->second);
  by_key_.erase(found);
  return entry;
}

void ZipDirectory::disagree() const {
  throw_damaged(label_, "zip", "the entries disagree with the zip's directory");
}

}  // namespace klcf
