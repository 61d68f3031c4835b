#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <span>

#include "core/aligned/align/homology.hpp"
#include "core/aligned/screen/sketch.hpp"
#include "core/base/system/spill_file.hpp"
#include "core/dist/tally.hpp"
#include "core/storage/store/known_files.hpp"
#include "core/storage/store/run.hpp"
#include "core/storage/store/sqlite.hpp"

namespace klcf {

struct DirectedTally {
  Member query;
  Member target;
  Tally tally;
};

struct AlignedPair {
  MemberPair pair;
  std::optional<Homology> homology{};
  std::shared_ptr<PairBlocks> blocks{};  ///< Only for a bootstrap.
};

/// Results in an SQLite file, keyed by settings and by the two genomes' digests. It also records
/// its latest run, which is what merge needs. Members are those of that run.
///
/// A newer file is refused before any write. Each row is verified when it is read, and a damaged
/// one throws Error. Threads may share a store.
class Store {
 public:
  /// Opens a store for reading. It must have a run.
  explicit Store(const std::filesystem::path& path);
  /// Opens or makes a store, holds it against all others, and makes `run` its latest. A run
  /// without shards does not displace one that has them. A file that cannot be written is only
  /// read, by any number of processes at once. With `by_block` it gets room for sums by block.
  Store(const std::filesystem::path& path, const Run& run, bool by_block = false);

  [[nodiscard]] const std::string& label() const { return database_.label(); }
  [[nodiscard]] Run latest_run();
  [[nodiscard]] std::vector<std::size_t> finished_shards();
  /// `candidates` holds the MemberPairs of an ani shard that passed its screen and its thresholds.
  void mark_finished(std::size_t shard, const SpillFile* candidates = nullptr);
  /// For a read-only store, a warning that nothing will be kept, unless it has this shard finished.
  /// Throws Error if the store was to be the shard's result.
  [[nodiscard]] std::optional<std::string> caveat(const Run& run, std::size_t shard);
  /// Nothing if the shard had no screen, and so has all its pairs.
  [[nodiscard]] std::optional<std::vector<MemberPair>> candidates(std::size_t shard);

  /// How many tallies it held, when opened, for the pairs of a dist run.
  [[nodiscard]] std::size_t known() const { return known_; }

  /// Visits the tallies that it has for these members. With `by_block`, this and the next give only
  /// what has its sums by block.
  void read(Interval queries, Interval targets,
            const std::function<void(const DirectedTally&)>& visit, bool by_block = false);
  /// Fills in the pairs that it has.
  void read(std::span<AlignedPair> pairs, bool by_block = false);
  /// The genome's words below the limit, if it has them all; or else no sketch.
  [[nodiscard]] Sketch read(Member member, Position weight, HashLimit limit);

  /// Each commits all that it is given, or none.
  void write(std::span<const DirectedTally> tallies);
  void write(std::span<const AlignedPair> pairs);
  void write(std::span<const std::pair<Member, const Sketch*>> sketches);
  void write(std::span<const KnownFile> files);

 private:
  using Id = std::int64_t;

  /// Of what a read-only store lacks.
  static constexpr Id no_id = -1;

  /// The rows of the table of blocks. A query's sums against a target are one.
  class BlockRows;

  void open_read_only(const Run& run);
  void record(const Run& run);
  /// Gives its settings and its genomes their ids, if they have none.
  void enrol(const Run& run);
  void adopt(const Run& run);
  void count_tallies(const Run& run);
  /// Throws Error unless a row's checksum is as expected.
  void verify(std::int64_t stored, std::int32_t expected) const;

  std::mutex mutex_;
  bool is_read_only_ = true;
  Database database_;
  int version_ = 0;
  bool is_guest_ = false;  // Whether the run leaves another as the latest.
  Id settings_ = 0;
  std::uint64_t settings_sum_ = 0;
  std::vector<Id> ids_;  // By member, as is sums_.
  std::vector<std::uint64_t> sums_;
  std::size_t known_ = 0;
  std::size_t block_series_ = 0;  // That the run's sums by block have.
};

}  // namespace klcf
