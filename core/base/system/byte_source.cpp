#include "core/base/system/byte_source.hpp"

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "core/base/system/descriptor.hpp"
#include "core/base/system/random_access.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

class FileSource : public ByteSource {
 public:
  explicit FileSource(const std::filesystem::path& path)
      : label_(label_of(path)),
        file_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                          : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (!file_) throw_system_error(label_);
  }

  std::size_t read(std::span<char> buffer) override {
    while (!ended_) {
      const ssize_t count = ::read(file_.get(), buffer.data(), buffer.size());
      if (count > 0) return static_cast<std::size_t>(count);
      if (count < 0 && errno != EINTR) throw_system_error(label_);
      ended_ = count == 0;
    }
    return 0;
  }

 private:
  std::string label_;
  Descriptor file_;
  bool ended_ = false;  // A terminal would wait for a second end of file.
};

class AheadSource : public BlockSource {
 public:
  explicit AheadSource(Input& input) : input_(input) {}

 private:
  void make_block(std::string& block) override {
    block = input_.peek(seen_ + (1 << 12)).substr(seen_);
    seen_ += block.size();
  }

  Input& input_;
  std::size_t seen_ = 0;
};

}  // namespace

std::size_t BlockSource::read(std::span<char> buffer) {
  if (used_ == block_.size()) {
    block_.clear();
    used_ = 0;
    make_block(block_);
  }
  const std::size_t count = block_.copy(buffer.data(), buffer.size(), used_);
  used_ += count;
  return count;
}

Input::Input(const std::filesystem::path& path)
    : Input(label_of(path), std::make_unique<FileSource>(path)) {
  std::error_code error;
  const std::uintmax_t bytes = path == "-" ? 0 : file_size(path, error);
  size_ = error ? 0 : bytes;
}

std::string_view Input::peek(std::size_t count) {
  constexpr std::size_t least_read = 1 << 14;
  while (ahead_.size() - used_ < count) {
    ahead_.erase(0, std::exchange(used_, 0));
    const std::size_t held = ahead_.size();
    ahead_.resize(held + std::max(held, least_read));
    ahead_.resize(held + source_->read(std::span(ahead_).subspan(held)));
    if (ahead_.size() == held) break;
  }
  return std::string_view(ahead_).substr(used_, count);
}

std::size_t Input::read(std::span<char> buffer) {
  if (used_ == ahead_.size()) return source_->read(buffer);
  const std::size_t count = ahead_.copy(buffer.data(), buffer.size(), used_);
  used_ += count;
  return count;
}

Input ahead_of(Input& input) { return {input.label(), std::make_unique<AheadSource>(input)}; }

RandomAccess random_access_to(const std::filesystem::path& path) {
  const auto file = std::make_shared<Descriptor>(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  const off_t size = *file ? lseek(file->get(), 0, SEEK_END) : -1;
  if (size < 0) throw_system_error(path.string());
  return {path.string(), static_cast<std::uint64_t>(size),
          [file, path](std::uint64_t offset, std::span<char> bytes) {
            if (!file->read_all(offset, bytes)) throw_system_error(path.string());
          }};
}

std::string label_of(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : path.string();
}

void throw_system_error(std::string_view what) {
  throw Error(fmt::format("{}: {}", what, std::generic_category().message(errno)));
}

}  // namespace klcf
