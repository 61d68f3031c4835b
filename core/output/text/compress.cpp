#include "core/output/text/compress.hpp"

#include <utility>

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>
#include <zlib.h>

#include "core/base/strings/names.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// gzip members that each state their own size, and an empty one at the end.
class BgzfCompressor : public Compressor {
 public:
  explicit BgzfCompressor(TextSink out) : out_(std::move(out)) {
    constexpr int usual_memory = 8;
    if (deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, -MAX_WBITS, usual_memory,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  ~BgzfCompressor() override { deflateEnd(&stream_); }

  void write(std::string_view text) override {
    constexpr std::size_t most = 0xFF00;  // It fits in a member even if it does not shrink.
    while (!text.empty()) {
      const std::size_t count = std::min(most - pending_.size(), text.size());
      pending_ += text.substr(0, count);
      text.remove_prefix(count);
      if (pending_.size() == most) write_member();
    }
  }

  void finish() override {
    if (!pending_.empty()) write_member();
    write_member();
  }

 private:
  void write_member() {
    std::string deflated(deflateBound(&stream_, pending_.size()), '\0');
    const auto* text = reinterpret_cast<const Bytef*>(pending_.data());
    stream_.next_in = text;
    stream_.avail_in = static_cast<uInt>(pending_.size());
    stream_.next_out = reinterpret_cast<Bytef*>(deflated.data());
    stream_.avail_out = static_cast<uInt>(deflated.size());
    if (deflate(&stream_, Z_FINISH) != Z_STREAM_END) throw Error("cannot compress the output");
    deflated.resize(stream_.total_out);
    deflateReset(&stream_);

    std::string member("\x1F\x8B\x08\x04\0\0\0\0\0\xFF\x06\0BC\x02\0", 16);
    const auto add = [&](std::size_t number, std::size_t bytes) {
      for (; bytes > 0; --bytes, number >>= 8U) member += static_cast<char>(number);
    };
    constexpr std::size_t around = 26;  // The header and the trailer.
    add(deflated.size() + around - 1, 2);
    member += deflated;
    add(crc32_z(0, text, pending_.size()), 4);
    add(pending_.size(), 4);
    out_(member);
    pending_.clear();
  }

  TextSink out_;
  z_stream stream_{};
  std::string pending_;
};

class FilterCompressor : public Compressor {
 public:
  FilterCompressor(int (*add_filter)(archive*), TextSink out) : out_(std::move(out)) {
    const auto keep = [](archive* /*unused*/, void* self, const void* bytes, std::size_t size) {
      static_cast<FilterCompressor*>(self)->made_.append(static_cast<const char*>(bytes), size);
      return static_cast<la_ssize_t>(size);
    };
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                         archive_entry_free);
    if (!handle_ || !entry) throw std::bad_alloc();
    archive_entry_set_filetype(entry.get(), AE_IFREG);
    check(add_filter(handle_.get()));
    check(archive_write_set_format_raw(handle_.get()));
    check(archive_write_set_bytes_per_block(handle_.get(), 0));
    check(archive_write_open(handle_.get(), this, nullptr, keep, nullptr));
    check(archive_write_header(handle_.get(), entry.get()));
  }

  void write(std::string_view text) override {
    if (text.empty()) return;
    check(archive_write_data(handle_.get(), text.data(), text.size()));
    out_(std::exchange(made_, {}));
  }

  void finish() override {
    check(archive_write_close(handle_.get()));
    out_(made_);
  }

 private:
  void check(la_ssize_t status) const {
    if (status >= 0) return;
    const char* cause = archive_error_string(handle_.get());
    throw Error(
        fmt::format("cannot compress the output: {}", cause != nullptr ? cause : "no detail"));
  }

  TextSink out_;
  std::string made_;  // It waits here, since the sink's exceptions must not pass through C.
  std::unique_ptr<archive, int (*)(archive*)> handle_{archive_write_new(), archive_write_free};
};

}  // namespace

std::unique_ptr<Compressor> Compressor::for_name(const std::filesystem::path& name, TextSink out) {
  const std::string ending = name.extension().string();
  if (is_among(ending, ".gz .gzip .bgz .bgzf")) {
    return std::make_unique<BgzfCompressor>(std::move(out));
  }
  // Viewers of SVG read only the first member of a gzip file.
  const auto one_member = [](archive* handle) {
    const int status = archive_write_add_filter_gzip(handle);
    return std::min(status, archive_write_set_filter_option(handle, "gzip", "timestamp", nullptr));
  };
  const auto filter = is_among(ending, ".svgz")         ? +one_member
                      : is_among(ending, ".bz2 .bzip2") ? archive_write_add_filter_bzip2
                      : is_among(ending, ".xz")         ? archive_write_add_filter_xz
                      : is_among(ending, ".zst .zstd")  ? archive_write_add_filter_zstd
                                                        : nullptr;
  return filter == nullptr ? nullptr : std::make_unique<FilterCompressor>(filter, std::move(out));
}

}  // namespace klcf
