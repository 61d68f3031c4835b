// What a store remembers of its input files, so that it need not open them again.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>

#include "core/storage/store/run.hpp"
#include "core/storage/store/sqlite.hpp"

namespace klcf {

/// A file that holds one genome of DNA.
struct KnownFile {
  std::string path;
  /// Its size, inode and times, and how it was read. No program can write to it and keep these.
  std::string stamp;
  std::optional<Roster::Entry> genome{};
  Position bases = 0;  ///< Its letters that are not N.
};

/// Nothing for what is no regular file, or has changed so lately that it may do so again unseen.
std::optional<KnownFile> stamp_file(const std::filesystem::path& path, const ReadOptions& options);

/// Fills in the genome of each file that the store, if it exists, knows with the same stamp.
void recall_files(const std::filesystem::path& store, std::span<std::optional<KnownFile>> files);

void write_known_files(Database& database, std::span<const KnownFile> files);

}  // namespace klcf
