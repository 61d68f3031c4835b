// Files for tests: temporary ones, and the real genomes that the project does not hold.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <doctest/doctest.h>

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

/// $KLCF_STRESS_ROUNDS, for a test that can run for as long as one likes.
std::size_t rounds_or(std::size_t usual);

/// Marks a case that reads real genomes. It is skipped if $KLCF_DATA_DIR is not set.
inline doctest::test_suite on_real_data() { return {"real"}; }

/// A file in $KLCF_DATA_DIR. Throws if it is missing.
std::filesystem::path data_file(std::string_view name);
/// The same for a genome of Debian's ragout-examples, as "E.Coli/DH1", or of kleborate-examples, as
/// "Klebsiella/MGH78578".
std::filesystem::path bacterium(std::string_view name);

}  // namespace klcf::test
