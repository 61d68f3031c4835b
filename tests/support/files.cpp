#include "tests/support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include "klcf/error.hpp"

namespace klcf::test {
namespace {

namespace fs = std::filesystem;

std::string packed(const std::vector<std::pair<std::string, std::string>>& files,
                   const char* format, const char* filter) {
  std::string bytes;
  const auto append = [](archive*, void* to, const void* data, std::size_t size) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(data), size);
    return static_cast<la_ssize_t>(size);
  };
  archive* writer = archive_write_new();
  if (filter != nullptr) archive_write_add_filter_by_name(writer, filter);
  archive_write_set_format_by_name(writer, format);
  archive_write_set_bytes_per_block(writer, 0);
  archive_write_open(writer, &bytes, nullptr, append, nullptr);
  for (const auto& [name, content] : files) {
    archive_entry* entry = archive_entry_new();
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_pathname(entry, name.c_str());
    archive_entry_set_size(entry, static_cast<la_int64_t>(content.size()));
    archive_write_header(writer, entry);
    if (!content.empty()) archive_write_data(writer, content.data(), content.size());
    archive_entry_free(entry);
  }
  const int status = archive_write_close(writer);
  archive_write_free(writer);
  if (status != ARCHIVE_OK) throw std::runtime_error(fmt::format("cannot write {}", format));
  return bytes;
}

}  // namespace

Folder::Folder() {
  std::string name = fs::temp_directory_path() / "klcf-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path_ = name;
}

Folder::~Folder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path Folder::write(std::string_view name, std::string_view content) {
  fs::path path = path_ / name;
  fs::create_directories(path.parent_path());
  std::ofstream(path, std::ios::binary) << content;
  return path;
}

std::string read_file(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

std::string compressed(std::string_view content, const char* filter) {
  return packed({{"data", std::string(content)}}, "raw", filter);
}

std::string archived(const std::vector<std::pair<std::string, std::string>>& files,
                     const char* format) {
  return packed(files, format, nullptr);
}

std::size_t rounds_or(std::size_t usual) {
  const char* text = std::getenv("KLCF_STRESS_ROUNDS");  // NOLINT(concurrency-mt-unsafe)
  if (text != nullptr) return std::stoul(text);
  return is_sanitized ? (usual + 3) / 4 : usual;
}

std::string error_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace klcf::test
