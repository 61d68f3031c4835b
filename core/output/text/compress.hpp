#pragma once

#include <filesystem>
#include <memory>

#include "core/base/strings/pages.hpp"

namespace klcf {

/// Compresses text on its way to a sink.
class Compressor {
 public:
  /// By a file's ending: gzip, bzip2, xz or zstd. Null for any other. Its gzip is BGZF, which
  /// tabix and bcftools can index.
  static std::unique_ptr<Compressor> for_name(const std::filesystem::path& name, TextSink out);

  Compressor() = default;
  Compressor(const Compressor&) = delete;
  Compressor& operator=(const Compressor&) = delete;
  virtual ~Compressor() = default;

  virtual void write(std::string_view text) = 0;
  /// Without this, the stream lacks its end.
  virtual void finish() = 0;
};

}  // namespace klcf
