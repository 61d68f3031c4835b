#include "core/storage/store/known_files.hpp"

#include <chrono>

#include <fmt/format.h>
#include <sys/stat.h>

#include "core/base/strings/option_names.hpp"
#include "core/storage/store/format.hpp"

namespace klcf {
namespace {

std::int32_t sum_of(const std::string& path, const std::string& stamp,
                    const Roster::Entry& genome) {
  return row_sum(text_sum(path), text_sum(stamp), genome.digest[0], genome.digest[1], genome.size);
}

std::chrono::nanoseconds since_epoch(timespec time) {
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

}  // namespace

std::optional<KnownFile> stamp_file(const std::filesystem::path& path, const ReadOptions& options) {
  using namespace std::chrono_literals;
  struct stat status {};
  if (path == "-" || options.raw || stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) {
    return std::nullopt;
  }
  // A file system's clock ticks every few milliseconds, or on an old one every second or two.
  const auto tick = status.st_ctim.tv_nsec == 0 ? 2000ms : 20ms;
  if (std::chrono::system_clock::now().time_since_epoch() < since_epoch(status.st_ctim) + tick) {
    return std::nullopt;
  }
  return KnownFile{
      absolute(path).string(),
      fmt::format("{} {} {} {} {}", status.st_size, status.st_ino,
                  since_epoch(status.st_mtim).count(), since_epoch(status.st_ctim).count(),
                  options.alphabet ? name_of(*options.alphabet) : "auto")};
}

void recall_files(const std::filesystem::path& store, std::span<std::optional<KnownFile>> files) {
  if (std::error_code ignored; !is_regular_file(store, ignored)) return;
  Database database(store, false);
  database.execute("BEGIN");
  if (format_of(database) < method_format) return;
  Statement row(database, "SELECT stamp, digest, size, checksum FROM files WHERE path = ?");
  Statement counted(database, "SELECT bases, checksum FROM bases WHERE digest = ?");
  for (std::optional<KnownFile>& file : files) {
    if (!file) continue;
    for (row.bind(file->path); row.next();) {
      const Roster::Entry genome{from_hex(row.text(1)), row.integer<Position>(2)};
      if (row.integer(3) != sum_of(file->path, row.text(0), genome)) {
        database.fail_as_damaged("a file's entry fails its checksum");
      }
      if (row.text(0) != file->stamp) continue;
      const std::string digest = row.text(1);
      for (counted.bind(digest); counted.next();) {
        if (counted.integer(1) != row_sum(text_sum(digest), counted.integer(0))) {
          database.fail_as_damaged("a genome's entry fails its checksum");
        }
        file->genome = genome;
        file->bases = counted.integer<Position>(0);
      }
    }
  }
}

void write_known_files(Database& database, std::span<const KnownFile> files) {
  Statement insert(database, "INSERT OR REPLACE INTO files VALUES (?, ?, ?, ?, ?)");
  Statement count(database, "INSERT OR IGNORE INTO bases VALUES (?, ?, ?)");
  for (const auto& [path, stamp, genome, bases] : files) {
    const std::string digest = hex(genome.value().digest);
    insert.bind(path, stamp, digest, genome.value().size, sum_of(path, stamp, genome.value()))
        .run();
    count.bind(digest, bases, row_sum(text_sum(digest), bases)).run();
  }
}

}  // namespace klcf
