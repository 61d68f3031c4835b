#pragma once

#include <functional>
#include <optional>
#include <span>
#include <unordered_map>

#include "core/distance/tally.hpp"
#include "core/store/run.hpp"
#include "core/store/sqlite.hpp"

namespace klcf {

struct DirectedTally {
  Member query;
  Member target;
  Tally tally;
};

/// Tallies in an SQLite file, keyed by settings and by the two genomes' digests. It also records
/// its latest run, which is what merge needs. docs/scaling.md describes the format.
///
/// Opening verifies the whole file, and throws Error on a newer or damaged one before any write.
class Store {
 public:
  static constexpr int format_version = 1;

  /// Opens a store for reading. It must have a run.
  explicit Store(const std::filesystem::path& path);
  /// Opens or makes a store, holds it against all others, and makes `run` its latest.
  Store(const std::filesystem::path& path, const Run& run);

  [[nodiscard]] const std::string& label() const { return database_.label(); }
  [[nodiscard]] Run latest_run();
  [[nodiscard]] std::vector<std::size_t> finished_shards();
  void mark_finished(std::size_t shard);

  /// How many tallies it held, when opened, between members of the latest run.
  [[nodiscard]] std::size_t known() const { return known_; }

  /// Visits the tallies that it has for these members of the latest run.
  void read(Interval queries, Interval targets,
            const std::function<void(const DirectedTally&)>& visit);
  /// Commits them all, or none.
  void write(std::span<const DirectedTally> tallies);

 private:
  using Id = std::int64_t;

  [[nodiscard]] bool check_format(const std::filesystem::path& path);
  void verify();
  void record(const Run& run);
  void adopt(const Run& run);

  Database database_;
  Id settings_ = 0;
  std::uint64_t settings_sum_ = 0;
  std::vector<Id> ids_;  // By member, as is sums_.
  std::vector<std::uint64_t> sums_;
  std::size_t known_ = 0;
};

}  // namespace klcf
