// All-vs-all distances. Part of <klcf/klcf.hpp>.
#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "klcf/distances.hpp"
#include "klcf/genome.hpp"
#include "klcf/identity.hpp"
#include "klcf/options.hpp"
#include "klcf/replicates.hpp"
#include "klcf/results.hpp"

namespace klcf {

struct CollectionFiles {
  std::vector<InputFile> inputs{};
  /// If there are any, the pairs are each of these with each input, and no others.
  std::vector<InputFile> queries{};
  ReadOptions read{};
  bool per_record = false;  ///< Each record is a genome.
  bool skip_empty = false;  ///< Warn of a genome without letters, rather than throw.
  std::size_t memory = 0;   ///< In bytes. 0: what this process may use.
  bool recursive = false;   ///< Search below a folder even if it has genomes of its own.
  /// They will be compared with other genomes, so one alone, of many records, is no mistake.
  bool has_partner = false;
  bool query_per_record =
      false;  ///< Each record of the queries is a genome, whatever the inputs are.
  bool may_share_names = false;  ///< Their names are in no result, as those that unique excludes.
  NameSpelling spelling = NameSpelling::as_given;
};

class Catalog;
struct AniOptions;
struct ClusterOptions;
struct SnpOptions;

/// The genomes of a run, queries first. It need not hold them in memory.
class Collection {
 public:
  explicit Collection(const std::vector<Genome>& genomes, const std::vector<Genome>& queries = {});
  /// Reads and checks every file. Of the options, only the threads and the observer matter.
  explicit Collection(const CollectionFiles& files, const Options& options = {});
  /// The same, but quicker for the call that gets these options: it sketches each genome while it
  /// has it, and does not open the files that the store knows and that have not changed.
  Collection(const CollectionFiles& files, const Options& options, const AniOptions& wanted);
  Collection(const CollectionFiles& files, const Options& options, const ClusterOptions& wanted);
  Collection(const CollectionFiles& files, const Options& options, const SnpOptions& wanted);

  [[nodiscard]] const std::vector<std::string>& names() const;
  [[nodiscard]] std::size_t query_count() const;

  /// Some of the genomes, by rising index, as FASTA in upper case. Where a genome is a whole file,
  /// a record is headed by the genome's name, a bar and its own header.
  void write_fasta(std::span<const std::size_t> genomes, const TextSink& out) const;
  /// The same as a list that read_list reads. Throws UsageError unless each has a file of its own.
  void write_list(std::span<const std::size_t> genomes, const TextSink& out) const;

  /// Opaque outside the library.
  [[nodiscard]] const Catalog& catalog() const { return *catalog_; }

 private:
  std::shared_ptr<const Catalog> catalog_;
};

/// Gives the bytes of a pack: one file with the genomes' names and letters and an index for the
/// screen. Wherever a path may be a folder of genomes, it may be a pack.
void write_pack(const CollectionFiles& files, const TextSink& out, const Options& options = {});
void write_pack(const std::vector<Genome>& genomes, const TextSink& out,
                const Options& options = {});

/// Part `index` of `count`, counted from 1. The parts cost about the same.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;
};

inline constexpr std::size_t max_shards = 1'000'000;

struct DistanceOptions {
  Measure measure{};
  /// Genomes and indexes are loaded in blocks to fit this many bytes. 0: what this process may use.
  std::size_t memory = 0;
  /// If not empty, an SQLite file that keeps what is finished, and spares a later run that work.
  std::filesystem::path store{};
  Shard shard{};
  /// If not null, the call fills it with a bootstrap. A pair is still compared only once.
  Replicates* replicates = nullptr;
  /// The store gets the sums by block that a later bootstrap or merge needs, as it does with
  /// `replicates`.
  bool keeps_blocks = false;
};

/// For each AniDistance, where its bootstrap goes, or null.
using AniReplicates = std::array<Replicates*, 3>;

/// Takes a pair as two indexes into names(), with first < second. Pairs come in order, one at a
/// time.
using DistanceSink =
    std::function<void(std::size_t first, std::size_t second, const Distance& distance)>;
using IdentitySink =
    std::function<void(std::size_t first, std::size_t second, const Identity& identity)>;

Distance distance(const Genome& first, const Genome& second, const Options& options = {},
                  const Measure& measure = {});

/// Streams the pairs, in memory that does not grow with their number.
void for_each_distance(const Collection& collection, const DistanceSink& sink,
                       const Options& options = {}, const DistanceOptions& wanted = {});

/// For a collection without queries, and one shard.
DistanceMatrix distance_matrix(const Collection& collection, const Options& options = {},
                               const DistanceOptions& wanted = {});

/// What is left of `memory`, which is as in DistanceOptions, beside some DistanceMatrix of that
/// many genomes. Throws Error if they would leave too little.
std::size_t memory_beside_matrices(std::size_t genomes, std::size_t matrices, std::size_t memory);

/// What for_each_distance would cost, if its store were empty.
Estimate estimate_distances(const Collection& collection, const Options& options = {},
                            const DistanceOptions& wanted = {});

/// The stores of a finished run, read as one.
class MergedStores {
 public:
  /// Throws Error if shards are missing, or if the stores differ in their options or genomes.
  explicit MergedStores(const std::vector<std::filesystem::path>& stores);

  [[nodiscard]] const std::vector<std::string>& names() const;
  [[nodiscard]] std::size_t query_count() const;
  [[nodiscard]] const Measure& measure() const;
  [[nodiscard]] std::size_t mismatches() const;
  [[nodiscard]] Alphabet alphabet() const;
  [[nodiscard]] Strands strands() const;
  /// Nothing for the stores of dist. For those of ani, its thresholds with their defaults, which
  /// are all absent if it listed every pair.
  [[nodiscard]] const std::optional<Thresholds>& thresholds() const;

  /// Each gives what a single run would have given, and throws UsageError on the other command's
  /// stores. `memory` is as in DistanceOptions.
  void for_each_identity(const IdentitySink& sink, const Observer& observer = {},
                         std::size_t memory = 0) const;
  void for_each_distance(const DistanceSink& sink, const Observer& observer = {},
                         std::size_t memory = 0) const;
  /// The same with a bootstrap, for which the shards must have kept their blocks.
  void for_each_identity(const IdentitySink& sink, const Observer& observer, std::size_t memory,
                         const AniReplicates& replicates) const;
  void for_each_distance(const DistanceSink& sink, const Observer& observer, std::size_t memory,
                         Replicates* replicates) const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace klcf
