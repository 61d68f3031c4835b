#include "core/input/formats/decompress.hpp"

#include <algorithm>
#include <cstring>
#include <functional>
#include <new>
#include <numeric>
#include <utility>

#include <archive.h>
#include <fmt/format.h>
#include <libdeflate.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "core/base/system/large_vector.hpp"
#include "core/input/formats/archive_reader.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t block_size = 1 << 16;

struct Codec {
  std::string_view name;
  std::string_view magic;

  /// Whether bytes after a stream are more of them, perhaps cut short or with a damaged first few.
  [[nodiscard]] bool resembles(std::string_view bytes) const {
    const std::string_view start = bytes.substr(0, magic.size());
    const auto differences = std::inner_product(start.begin(), start.end(), magic.begin(), 0,
                                                std::plus(), std::not_equal_to());
    return differences <= (start.size() == magic.size() ? 1 : 0);
  }

  void warn_of_stray_bytes(const std::string& label, const Warn& warn) const {
    if (warn) warn(fmt::format("{}: ignored the bytes after the end of the {} data", label, name));
  }
};

constexpr Codec gzip{"gzip", "\x1F\x8B\x08"};
constexpr Codec bzip2{"bzip2", "BZh"};
constexpr Codec xz{"xz", "\xFD\x37\x7A\x58\x5A\x00"sv};
constexpr Codec zstd{"zstd", "\x28\xB5\x2F\xFD"};

/// Such as the one that pzstd starts with.
bool is_skippable_frame(std::string_view bytes) {
  return bytes.size() >= 4 && bytes[0] >> 4 == 5 && bytes.substr(1, 3) == "\x2A\x4D\x18";
}

/// Streams of one codec, end to end.
class MemberSource : public ByteSource {
 public:
  MemberSource(Input input, Codec codec, Warn warn)
      : input_(std::move(input)), warn_(std::move(warn)), codec_(codec) {}

  std::size_t read(std::span<char> buffer) final {
    while (!ended_) {
      if (!in_member_ && !next_member()) break;
      const std::string_view bytes = input_.peek(block_size);
      const Step step = decode(bytes, buffer.first(std::min(buffer.size(), std::size_t{1} << 30)));
      input_.skip(step.used);
      in_member_ = !step.ends_member;
      if (step.made > 0) return step.made;
      if (in_member_ && bytes.empty()) fail("unexpected end");
    }
    return 0;
  }

 protected:
  struct Step {
    std::size_t used;
    std::size_t made;
    bool ends_member;
  };

  [[noreturn]] void fail(const char* cause) const {
    throw_damaged(input_.label(), codec_.name, cause);
  }

  Input input_;
  Warn warn_;

 private:
  virtual Step decode(std::string_view bytes, std::span<char> buffer) = 0;
  virtual void at_end() {}

  bool next_member() {
    while (input_.peek(1) == "\0"sv) input_.skip(1);  // Padding.
    const std::string_view next = input_.peek(4);
    if (!next.empty() && (codec_.resembles(next) || is_skippable_frame(next))) return true;
    if (!next.empty()) codec_.warn_of_stray_bytes(input_.label(), warn_);
    ended_ = true;
    at_end();
    return false;
  }

  Codec codec_;
  bool in_member_ = true;
  bool ended_ = false;
};

/// Through zlib, since libarchive's gzip filter does not verify the checksum.
class GzipSource : public MemberSource {
 public:
  GzipSource(Input input, Warn warn) : MemberSource(std::move(input), gzip, std::move(warn)) {
    constexpr int gzip_only = MAX_WBITS + 16;
    if (inflateInit2(&stream_, gzip_only) != Z_OK) throw std::bad_alloc();
  }
  ~GzipSource() override { inflateEnd(&stream_); }

 private:
  Step decode(std::string_view bytes, std::span<char> buffer) override {
    if (stream_.total_in == 0) {
      constexpr int has_extra_field = 4;
      is_bgzf_ =
          bytes.size() >= 14 && (bytes[3] & has_extra_field) != 0 && bytes.substr(12, 2) == "BC";
    }
    stream_.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream_.avail_in = static_cast<uInt>(bytes.size());
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = static_cast<uInt>(buffer.size());
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) fail(stream_.msg);
    const Step step{bytes.size() - stream_.avail_in, buffer.size() - stream_.avail_out,
                    status == Z_STREAM_END};
    was_empty_ = stream_.total_out == 0;
    if (step.ends_member) inflateReset(&stream_);
    return step;
  }

  /// BGZF is written a whole member at a time, so only its empty last member shows that it is
  /// whole.
  void at_end() override {
    if (!is_bgzf_ || was_empty_ || !warn_) return;
    warn_(fmt::format("{}: the BGZF end marker is missing, so the file may be cut short",
                      input_.label()));
  }

  z_stream stream_{};
  bool is_bgzf_ = false;
  bool was_empty_ = false;
};

/// A genome's file is mostly one small member, which libdeflate unpacks whole in a third of zlib's
/// time. Null for any other, and for a damaged one, which zlib then describes.
class WholeGzipSource : public ByteSource {
 public:
  static std::unique_ptr<ByteSource> try_on(Input& input) {
    constexpr std::size_t largest = 4 << 20;
    constexpr std::size_t trailer = 8;
    if (input.size() <= trailer || input.size() > largest) return nullptr;
    const std::string_view bytes = input.peek(input.size() + 1);
    constexpr int has_extra_field = 4;  // As BGZF does, whose end needs a look.
    if (bytes.size() != input.size() || (bytes[3] & has_extra_field) != 0) return nullptr;
    std::uint32_t size = 0;
    std::memcpy(&size, bytes.end() - sizeof size, sizeof size);
    if (size == 0 || size > 5 * bytes.size()) return nullptr;

    auto source = std::make_unique<WholeGzipSource>();
    source->text_.resize(size);
    const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> decoder(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    std::size_t used = 0;
    const bool is_whole = decoder &&
                          libdeflate_gzip_decompress_ex(decoder.get(), bytes.data(), bytes.size(),
                                                        source->text_.data(), size, &used,
                                                        nullptr) == LIBDEFLATE_SUCCESS &&
                          used == bytes.size();
    return is_whole ? std::move(source) : nullptr;
  }

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count =
        std::string_view(text_.data(), text_.size()).copy(buffer.data(), buffer.size(), used_);
    used_ += count;
    return count;
  }

 private:
  LargeVector<char> text_;
  std::size_t used_ = 0;
};

/// Through libzstd, since libarchive refuses the windows of zstd --long.
class ZstdSource : public MemberSource {
 public:
  ZstdSource(Input input, Warn warn) : MemberSource(std::move(input), zstd, std::move(warn)) {
    if (!stream_) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(stream_.get(), ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }

 private:
  Step decode(std::string_view bytes, std::span<char> buffer) override {
    ZSTD_inBuffer in{bytes.data(), bytes.size(), 0};
    ZSTD_outBuffer out{buffer.data(), buffer.size(), 0};
    const std::size_t status = ZSTD_decompressStream(stream_.get(), &out, &in);
    if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_isError(status) != 0) fail(ZSTD_getErrorName(status));
    return {in.pos, out.pos, status == 0};
  }

  std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> stream_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

class FilterSource : public ByteSource {
 public:
  FilterSource(Input input, Codec codec, int filter, Warn warn)
      : codec_(codec),
        warn_(std::move(warn)),
        reader_(std::move(input), codec.name,
                [&](archive* handle) {
                  filter == ARCHIVE_FILTER_XZ ? archive_read_support_filter_xz(handle)
                                              : archive_read_support_filter_bzip2(handle);
                  archive_read_support_format_raw(handle);
                  archive_read_support_format_empty(handle);
                }),
        ended_(reader_.next_entry() == nullptr) {
    if (archive_filter_code(reader_.handle(), 0) != filter) reader_.fail();
  }

  std::size_t read(std::span<char> buffer) override {
    if (ended_) return 0;
    const std::size_t count = reader_.read(buffer);
    ended_ = count == 0;
    if (ended_) check_rest();
    return count;
  }

 private:
  /// libarchive stops in silence at whatever is no sound bzip2 stream.
  void check_rest() {
    Input input = std::move(reader_).rest();
    const std::string_view rest = input.peek(block_size);
    if (rest.find_first_not_of('\0') == std::string_view::npos) return;
    if (codec_.resembles(rest)) throw_damaged(input.label(), codec_.name, "a broken header");
    codec_.warn_of_stray_bytes(input.label(), warn_);
  }

  Codec codec_;
  Warn warn_;
  ArchiveReader reader_;
  bool ended_;
};

/// Takes the input only if it returns a source.
std::unique_ptr<ByteSource> decoder_for(Input& input, const Warn& warn) {
  const std::string_view start = input.peek(6);
  if (start.starts_with(gzip.magic.substr(0, 2))) {
    if (auto whole = WholeGzipSource::try_on(input)) return whole;
    return std::make_unique<GzipSource>(std::move(input), warn);
  }
  if (start.starts_with(zstd.magic) || is_skippable_frame(start)) {
    return std::make_unique<ZstdSource>(std::move(input), warn);
  }
  if (start.starts_with(bzip2.magic)) {
    return std::make_unique<FilterSource>(std::move(input), bzip2, ARCHIVE_FILTER_BZIP2, warn);
  }
  if (start.starts_with(xz.magic)) {
    return std::make_unique<FilterSource>(std::move(input), xz, ARCHIVE_FILTER_XZ, warn);
  }
  return nullptr;
}

}  // namespace

void throw_damaged(std::string_view label, std::string_view format, const char* cause) {
  throw Error(fmt::format("{}: the {} data is cut short or corrupt ({}); fetch the file again",
                          label, format, cause != nullptr ? cause : "no detail"));
}

Input decompressed(Input input, const Warn& warn) {
  // A download is sometimes compressed twice. A file that holds itself must not go on for ever.
  constexpr int most_layers = 3;
  const std::string label = input.label();
  for (int layer = 0; std::unique_ptr<ByteSource> decoder = decoder_for(input, warn); ++layer) {
    if (layer == most_layers) {
      throw Error(fmt::format("{} is compressed more than {} times over", label, most_layers));
    }
    input = Input(label, std::move(decoder));
  }
  return input;
}

}  // namespace klcf
