// Temporary files for tests, plain or packed.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace klcf::test {

/// A temporary folder, removed with all that is in it.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::filesystem::path operator/(std::string_view name) const {
    return path_ / name;
  }
  /// Returns the file's path.
  std::filesystem::path write(std::string_view name, std::string_view content);

 private:
  std::filesystem::path path_;
};

std::string read_file(const std::filesystem::path& path);

/// `filter` is gzip, bzip2, xz or zstd.
std::string compressed(std::string_view content, const char* filter);

/// A "zip" or "pax" archive of files, each a name and its content.
std::string archived(const std::vector<std::pair<std::string, std::string>>& files,
                     const char* format);

/// The message of the klcf::Error that the work throws, or "no error".
std::string error_of(const std::function<void()>& work);

/// The sanitizers make a test about ten times as slow.
inline constexpr bool is_sanitized = KLCF_SANITIZED;

/// $KLCF_STRESS_ROUNDS, for a test that can run for as long as one likes. Without it, `usual`, or
/// with the sanitizers a quarter of that.
std::size_t rounds_or(std::size_t usual);

}  // namespace klcf::test
