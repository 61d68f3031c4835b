#include "cli/output.hpp"

#include <algorithm>
#include <random>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include "cli/signals.hpp"
#include "core/base/system/byte_source.hpp"
#include "klcf/error.hpp"

namespace klcf::cli {
namespace {

namespace fs = std::filesystem;

constexpr mode_t anyone_may_write = 0666;  // Less the umask.

bool is_standard(const fs::path& path) {
  return path.empty() || path == "-" || path == "/dev/stdout";
}

/// A device, a pipe or a descriptor cannot be replaced.
bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return is_standard(path) || path == "/dev/stderr" || path.parent_path() == "/dev/fd" ||
         (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored));
}

/// Through any links, so that they go on pointing at the result.
fs::path resolved(fs::path path) {
  constexpr int most_links = 40;
  std::error_code error;
  for (int i = 0; i < most_links && fs::is_symlink(path, error); ++i) {
    path = path.parent_path() / fs::read_symlink(path);
  }
  const fs::path canonical = fs::weakly_canonical(fs::absolute(path), error);
  return error ? fs::absolute(path) : canonical;
}

}  // namespace

Output::Output(const fs::path& path, Earlier earlier)
    : label_(
          fmt::format("cannot write {}", is_standard(path) ? "standard output" : path.string())) {
  if (is_standard(path)) {
    file_ = Descriptor(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
  } else if (is_stream(path)) {
    file_ = Descriptor(open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  } else {
    if (earlier == Earlier::unknown) check_replaceable(path);
    destination_ = resolved(path);
    open_temporary();
  }
  if (!file_) throw_system_error(label_);
  compressor_ = Compressor::for_name(path, [this](std::string_view bytes) { send_bytes(bytes); });
  is_wanted_ = true;
  ++wanted_count;
}

/// Where the file system allows, the file has no name until it is whole, so even a killed run
/// leaves nothing behind.
void Output::open_temporary() {
  struct stat old {};
  const bool replaces = stat(destination_.c_str(), &old) == 0;
  if (replaces ? access(destination_.c_str(), W_OK) != 0 : errno != ENOENT) {
    throw_system_error(label_);
  }
  const fs::path folder = destination_.parent_path();
  temporary_ = folder / fmt::format(".klcf-{}-{:08x}", getpid(), std::random_device()());
  if (access("/proc/self/fd", F_OK) == 0) {
    file_ = Descriptor(open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, anyone_may_write));
  }
  if (!file_) {
    file_ = Descriptor(
        open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, anyone_may_write));
    is_named_ = static_cast<bool>(file_);
  }
  if (file_ && replaces) fchmod(file_.get(), old.st_mode & ACCESSPERMS);
}

void Output::leave() {
  if (std::exchange(is_wanted_, false)) --wanted_count;
}

Output::~Output() {
  leave();
  if (is_named_) unlink(temporary_.c_str());
}

void Output::write(std::string_view text) {
  constexpr std::size_t buffer_size = 1 << 16;
  if (buffer_.size() + text.size() < buffer_size) {
    buffer_ += text;
    return;
  }
  flush();
  send(text);
}

void Output::flush() {
  send(buffer_);
  buffer_.clear();
}

void Output::send(std::string_view text) {
  compressor_ ? compressor_->write(text) : send_bytes(text);
}

void Output::send_bytes(std::string_view bytes) {
  if (interrupted()) throw Cancelled();
  if (is_wanted_ && file_.write_all(bytes)) return;
  if (is_wanted_ && errno != EPIPE) throw_system_error(label_);
  leave();
  if (wanted_count == 0) throw ClosedPipe();
}

void Output::commit() {
  flush();
  if (compressor_) compressor_->finish();
  leave();
  if (destination_.empty()) return;
  // Some file systems report a full disk only here.
  if (fsync(file_.get()) != 0 && errno != EINVAL) throw_system_error(label_);
  const std::string self = fmt::format("/proc/self/fd/{}", file_.get());
  is_named_ = is_named_ ||
              linkat(AT_FDCWD, self.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) == 0;
  if (!is_named_ || rename(temporary_.c_str(), destination_.c_str()) != 0) {
    throw_system_error(label_);
  }
  is_named_ = false;
}

TextSink Output::row_sink(Console& console) {
  if (isatty(file_.get()) != 1) return sink();
  return [this, &console](std::string_view text) {
    console.clear_bar();
    write(text);
    flush();
  };
}

std::unique_ptr<Output> output_if_named(const std::string& path, Earlier earlier) {
  return path.empty() ? nullptr : std::make_unique<Output>(path, earlier);
}

void write_file(const std::unique_ptr<Output>& file,
                const std::function<void(const TextSink&)>& fill) {
  if (!file) return;
  fill(file->sink());
  file->commit();
}

void check_readable(const fs::path& input) {
  if (input != "-" && access(input.c_str(), R_OK) != 0) throw_system_error(input.string());
}

void check_overwrites(std::span<const fs::path> outputs, std::span<const fs::path> inputs) {
  std::vector<fs::path> taken;
  for (const fs::path& output : outputs) {
    if (is_stream(output)) continue;
    const auto is_it = [&](const fs::path& input) {
      std::error_code ignored;
      return fs::equivalent(input, output, ignored);
    };
    if (std::ranges::any_of(inputs, is_it)) {
      throw UsageError(fmt::format("{} is an input, and would be overwritten; name another output",
                                   output.string()));
    }
    if (std::ranges::find(taken, resolved(output)) != taken.end()) {
      throw UsageError(
          fmt::format("{} is named for two outputs; give each its own file", output.string()));
    }
    taken.push_back(resolved(output));
  }
}

}  // namespace klcf::cli
