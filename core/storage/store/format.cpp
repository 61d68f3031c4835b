#include "core/storage/store/format.hpp"

#include <array>
#include <charconv>

#include <fmt/format.h>

#include "klcf/error.hpp"

namespace klcf {
namespace {

constexpr std::int64_t application_id = 0x6B6C6366;  // "klcf"

constexpr std::array<std::string_view, block_format> tables_by_version{R"(
CREATE TABLE genomes (id INTEGER PRIMARY KEY, digest TEXT NOT NULL UNIQUE);
CREATE TABLE settings (id INTEGER PRIMARY KEY, options TEXT NOT NULL UNIQUE);
CREATE TABLE tallies (
  settings INTEGER, target INTEGER, query INTEGER,
  shared INTEGER, possible INTEGER, longest INTEGER, columns INTEGER, mismatches INTEGER,
  variance REAL, checksum INTEGER,
  PRIMARY KEY (settings, target, query)) WITHOUT ROWID;
CREATE TABLE run (
  mismatches INTEGER, alphabet INTEGER, strands INTEGER, metric INTEGER, sample INTEGER,
  queries INTEGER, shards INTEGER, checksum INTEGER);
CREATE TABLE roster (place INTEGER PRIMARY KEY, name TEXT, digest TEXT, size INTEGER);
CREATE TABLE finished_shards (shard INTEGER PRIMARY KEY);
)",
                                                                       R"(
CREATE TABLE alignments (
  settings INTEGER, target INTEGER, query INTEGER,
  letters1 INTEGER, letters2 INTEGER, aligned1 INTEGER, aligned2 INTEGER,
  identical1 INTEGER, identical2 INTEGER, columns INTEGER, matches INTEGER,
  sites INTEGER, substitutions INTEGER, snps INTEGER, checksum INTEGER,
  PRIMARY KEY (settings, target, query)) WITHOUT ROWID;
CREATE TABLE thresholds (min_ani REAL, min_aligned REAL, min_total_ani REAL, max_snps INTEGER);
CREATE TABLE candidates (
  shard INTEGER, piece INTEGER, total INTEGER, pairs BLOB, checksum INTEGER,
  PRIMARY KEY (shard, piece));
CREATE TABLE sketches (
  genome INTEGER, weight INTEGER, piece INTEGER, cut INTEGER, total INTEGER, words BLOB,
  checksum INTEGER, PRIMARY KEY (genome, weight, piece));
CREATE TABLE files (
  path TEXT PRIMARY KEY, stamp TEXT, digest TEXT, size INTEGER, checksum INTEGER) WITHOUT ROWID;
)",
                                                                       R"(
CREATE TABLE method (aligner INTEGER, scoring INTEGER, min_aligned_both REAL);
CREATE TABLE bases (digest TEXT PRIMARY KEY, bases INTEGER, checksum INTEGER) WITHOUT ROWID;
)",
                                                                       R"(
CREATE TABLE blocks (
  settings INTEGER, target INTEGER, query INTEGER, blocks INTEGER, sums BLOB, checksum INTEGER,
  PRIMARY KEY (settings, target, query));
)"};

}  // namespace

int format_of(Database& database) {
  const std::int64_t application = Statement(database, "PRAGMA application_id").only_integer();
  if (std::filesystem::file_size(database.label()) == 0) return 0;
  if (application != application_id) database.fail_as_damaged("it lacks klcf's mark");
  const std::int64_t version = Statement(database, "PRAGMA user_version").only_integer();
  if (version > block_format) {
    throw Error(
        fmt::format("{} has store format version {}, and this klcf reads up to {}; use a "
                    "newer klcf",
                    database.label(), version, block_format));
  }
  if (version < 1) database.fail_as_damaged("it has no format version");
  return static_cast<int>(version);
}

void upgrade(Database& database, int from, int to) {
  for (int version = from; version < to; ++version) {
    database.execute(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}; {}",
                                 application_id, version + 1, tables_by_version.at(version)));
  }
}

std::string hex(const Digest& digest) {
  return fmt::format("{:016x}{:016x}", digest[1], digest[0]);
}

Digest from_hex(std::string_view text) {
  Digest digest{};
  for (std::size_t i = 0; i < digest.size() && text.size() == 32; ++i) {
    std::from_chars(text.begin() + 16 * i, text.begin() + 16 * (i + 1), digest[1 - i], 16);
  }
  return digest;
}

}  // namespace klcf
