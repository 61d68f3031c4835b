#include "core/io/decompress.hpp"

#include <algorithm>
#include <array>
#include <exception>
#include <new>

#include <archive.h>
#include <fmt/core.h>
#define ZLIB_CONST
#include <zlib.h>

#include "klcf/error.hpp"

namespace klcf {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t block_size = 1 << 16;

[[noreturn]] void throw_damaged(const Input& input, std::string_view format, const char* cause) {
  throw Error(fmt::format("{}: the {} data is cut short or corrupt ({}); fetch the file again",
                          input.label(), format, cause != nullptr ? cause : "no detail"));
}

/// Through zlib, since libarchive's gzip filter does not verify the checksum.
class GzipSource : public ByteSource {
 public:
  explicit GzipSource(Input input) : input_(std::move(input)) {
    constexpr int gzip_only = MAX_WBITS + 16;
    if (inflateInit2(&stream_, gzip_only) != Z_OK) throw std::bad_alloc();
  }
  ~GzipSource() override { inflateEnd(&stream_); }

  std::size_t read(std::span<char> buffer) override {
    const auto room = static_cast<uInt>(std::min(buffer.size(), std::size_t{1} << 30));
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = room;
    while (stream_.avail_out == room) {
      if (stream_.avail_in == 0 && !refill()) {
        if (in_member_) throw_damaged(input_, "gzip", "unexpected end");
        break;
      }
      if (!in_member_ && *stream_.next_in == 0) {  // Padding after a member.
        ++stream_.next_in;
        --stream_.avail_in;
        continue;
      }
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status != Z_OK && status != Z_STREAM_END) throw_damaged(input_, "gzip", stream_.msg);
      in_member_ = status == Z_OK;
      if (!in_member_) inflateReset(&stream_);
    }
    return room - stream_.avail_out;
  }

 private:
  bool refill() {
    stream_.next_in = reinterpret_cast<const Bytef*>(block_.data());
    stream_.avail_in = static_cast<uInt>(input_.read(block_));
    return stream_.avail_in > 0;
  }

  Input input_;
  std::string block_ = std::string(block_size, '\0');
  z_stream stream_{};
  bool in_member_ = true;
};

struct Filter {
  std::string_view magic;
  std::string_view name;
  int code;
};

constexpr std::array filters{
    Filter{"BZh", "bzip2", ARCHIVE_FILTER_BZIP2},
    Filter{"\xFD\x37\x7A\x58\x5A\x00"sv, "xz", ARCHIVE_FILTER_XZ},
    Filter{"\x28\xB5\x2F\xFD", "zstd", ARCHIVE_FILTER_ZSTD},
    Filter{"\x50\x2A\x4D\x18", "zstd", ARCHIVE_FILTER_ZSTD},  // The frame that pzstd starts with.
};

class ArchiveSource : public ByteSource {
 public:
  ArchiveSource(Input input, const Filter& filter) : input_(std::move(input)), filter_(filter) {
    if (!archive_) throw std::bad_alloc();
    archive_read_support_filter_by_code(archive_.get(), filter.code);
    archive_read_support_format_raw(archive_.get());
    archive_read_support_format_empty(archive_.get());
    if (archive_read_open(archive_.get(), this, nullptr, feed, nullptr) != ARCHIVE_OK) fail();
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(archive_.get(), &entry);
    ended_ = status == ARCHIVE_EOF;
    if (!ended_ && status != ARCHIVE_OK) fail();
    if (archive_filter_code(archive_.get(), 0) != filter.code) fail();
  }

  std::size_t read(std::span<char> buffer) override {
    if (ended_) return 0;
    const la_ssize_t count = archive_read_data(archive_.get(), buffer.data(), buffer.size());
    if (count < 0) fail();
    ended_ = count == 0;
    // libarchive stops in silence at a later bzip2 stream whose header is damaged.
    if (ended_ && archive_filter_bytes(archive_.get(), -1) < fed_) {
      throw_damaged(input_, filter_.name, "stray bytes after the last stream");
    }
    return static_cast<std::size_t>(count);
  }

 private:
  static la_ssize_t feed(archive* /*unused*/, void* self, const void** block) {
    auto& source = *static_cast<ArchiveSource*>(self);
    try {
      *block = source.block_.data();
      const auto count = static_cast<la_ssize_t>(source.input_.read(source.block_));
      source.fed_ += count;
      return count;
    } catch (...) {  // An exception must not pass through C.
      source.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  [[noreturn]] void fail() const {
    if (failure_) std::rethrow_exception(failure_);
    throw_damaged(input_, filter_.name, archive_error_string(archive_.get()));
  }

  Input input_;
  Filter filter_;
  std::string block_ = std::string(block_size, '\0');
  std::exception_ptr failure_;
  la_int64_t fed_ = 0;
  bool ended_ = false;
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
};

}  // namespace

Input decompressed(Input input) {
  // A download is sometimes compressed twice. An archive that holds itself must not go on for ever.
  constexpr int most_layers = 3;
  const std::string label = input.label();
  for (int layer = 0;; ++layer) {
    const std::string_view start = input.peek(6);
    const bool gzip = start.starts_with("\x1F\x8B");
    const auto* const filter =
        std::ranges::find_if(filters, [&](const Filter& f) { return start.starts_with(f.magic); });
    if (!gzip && filter == filters.end()) return input;
    if (layer == most_layers) {
      throw Error(fmt::format("{} is compressed more than {} times over", label, most_layers));
    }
    input = gzip ? Input(label, std::make_unique<GzipSource>(std::move(input)))
                 : Input(label, std::make_unique<ArchiveSource>(std::move(input), *filter));
  }
}

}  // namespace klcf
