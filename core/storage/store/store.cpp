#include "core/storage/store/store.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include <fmt/format.h>
#include <unistd.h>

#include "core/base/strings/option_names.hpp"
#include "core/base/system/hash.hpp"
#include "core/storage/store/block_rows.hpp"
#include "core/storage/store/format.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

constexpr std::string_view tally_columns =
    "shared, possible, longest, columns, mismatches, variance";

Tally tally_at(const Statement& row) {
  return {row.integer<std::uint64_t>(0), row.integer<std::uint64_t>(1), row.integer<Position>(2),
          row.integer<Position>(3),      row.integer<Position>(4),      row.real(5)};
}

/// jc and ani of dist are two readings of the same tallies. An alignment does not depend on the
/// thresholds, but on the method.
std::string key_of(Settings settings) {
  if (const auto [version, scoring] = settings.method; settings.ani) {
    return version == 1 ? "alignment 1" : fmt::format("alignment {} {}", version, name_of(scoring));
  }
  if (settings.measure.metric == Metric::ani) settings.measure.metric = Metric::jc;
  return describe(settings);
}

std::int32_t tally_sum(std::uint64_t settings, std::uint64_t target, std::uint64_t query,
                       const Tally& tally) {
  return row_sum(settings, target, query, tally.shared, tally.possible, tally.longest,
                 tally.columns, tally.mismatches, std::bit_cast<std::uint64_t>(tally.variance));
}

Thresholds thresholds_at(const Statement& row) {
  const auto real = [&](int column) {
    return row.is_null(column) ? std::nullopt : std::optional(row.real(column));
  };
  return {real(0), real(1), real(2),
          row.is_null(3) ? std::nullopt : std::optional(row.integer<std::size_t>(3))};
}

std::uint64_t run_sum(const Run& run) {
  std::uint64_t sum =
      text_sum(fmt::format("{} {} {}", describe(run.settings), run.roster.queries, run.shards));
  for (Member i = 0; i < run.roster.size(); ++i) {
    const auto& [digest, size] = run.roster.entries[i];
    sum = scramble(sum) ^ text_sum(fmt::format("{} {} {}", hex(digest), size, run.roster.names[i]));
  }
  return sum;
}

/// A write also needs the folder, for its journal.
bool is_write_protected(const std::filesystem::path& path) {
  std::error_code absent;
  const std::filesystem::path file = std::filesystem::canonical(path, absent);
  return !absent &&
         (access(file.c_str(), W_OK) != 0 || access(file.parent_path().c_str(), W_OK) != 0);
}

std::string insertion(std::size_t rows) {
  std::string sql = "INSERT OR IGNORE INTO tallies VALUES ";
  for (std::size_t i = 0; i < rows; ++i) sql += "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?),";
  sql.pop_back();
  return sql;
}

}  // namespace

Store::Store(const std::filesystem::path& path) : database_(path, false) {
  // A merge may hold a thousand stores, so each gets a small cache. The transaction keeps writers
  // out.
  database_.execute("PRAGMA cache_size = -256; BEGIN");
  version_ = format_of(database_);
  if (version_ == 0) throw Error(fmt::format("{} holds no run yet", label()));
  const Run run = latest_run();
  adopt(run);
  count_tallies(run);
}

Store::Store(const std::filesystem::path& path, const Run& run, bool by_block)
    : is_read_only_(is_write_protected(path)), database_(path, true) {
  if (is_read_only_) {
    open_read_only(run);
    return;
  }
  // With a rollback journal, unlike a write-ahead log, all that is committed is in the one file.
  database_.execute("PRAGMA locking_mode = EXCLUSIVE; PRAGMA cache_size = -16000");
  database_.transaction([&] {
    version_ = format_of(database_);
    const std::optional<Run> recorded = version_ == 0 ? std::nullopt : std::optional(latest_run());
    const bool is_new = by_block || run.settings.measure.metric == Metric::log_acs;
    const int needed = std::max(version_, is_new             ? block_format
                                          : run.settings.ani ? method_format
                                                             : distance_format);
    upgrade(database_, std::exchange(version_, needed), needed);
    // merge will want a shard's record, and a run of one part has given its result already.
    is_guest_ = recorded && recorded->shards > 1 && run.shards == 1;
    if (recorded != run && !is_guest_) record(run);
    enrol(run);
    adopt(run);
    count_tallies(run);
  });
}

void Store::open_read_only(const Run& run) {
  database_.execute("PRAGMA cache_size = -16000; BEGIN");
  version_ = format_of(database_);
  if (version_ == 0) throw Error(fmt::format("{} is read-only, and holds no run", label()));
  is_guest_ = latest_run() != run;
  adopt(run);
  count_tallies(run);
}

std::optional<std::string> Store::caveat(const Run& run, std::size_t shard) {
  if (!is_read_only_ || (!is_guest_ && std::ranges::count(finished_shards(), shard) > 0)) {
    return std::nullopt;
  }
  if (run.shards > 1) {
    throw Error(fmt::format("{} is read-only, so it cannot keep a shard", label()));
  }
  return fmt::format("{} is read-only, so new results are not kept in it", label());
}

void Store::verify(std::int64_t stored, std::int32_t expected) const {
  if (stored != expected) database_.fail_as_damaged("a value fails its checksum");
}

/// dist will use all of these, so a damaged one may as well stop it now.
void Store::count_tallies(const Run& run) {
  if (run.settings.ani) return;
  const auto count = [&](const DirectedTally& entry) {
    known_ += entry.query != entry.target ? 1 : 0;
  };
  read(run.roster.rows(), run.roster.columns(), count);
  if (run.roster.queries > 0) read(run.roster.columns(), run.roster.rows(), count);
}

Run Store::latest_run() {
  Statement head(database_,
                 "SELECT * FROM run WHERE alphabet BETWEEN 0 AND 2 AND metric BETWEEN 0 AND 3");
  if (!head.next()) database_.fail_as_damaged("it records no run");
  Run run{{head.integer<std::size_t>(0),
           head.integer<Alphabet>(1),
           head.integer<Strands>(2),
           {head.integer<Metric>(3), head.integer<std::size_t>(4)}},
          {{}, {}, head.integer<Member>(5)},
          head.integer<std::size_t>(6)};
  if (version_ >= ani_format) {
    for (Statement row(database_, "SELECT * FROM thresholds"); row.next();) {
      run.settings.ani = thresholds_at(row);
    }
  }
  if (version_ >= method_format) {
    for (Statement row(database_, "SELECT * FROM method WHERE scoring BETWEEN 0 AND 2");
         row.next();) {
      run.settings.method = {row.integer<int>(0), row.integer<Scoring>(1)};
      if (run.settings.ani && !row.is_null(2)) run.settings.ani->min_aligned_both = row.real(2);
    }
  }
  for (Statement row(database_, "SELECT name, digest, size FROM roster ORDER BY place");
       row.next();) {
    run.roster.names.push_back(row.text(0));
    run.roster.entries.push_back({from_hex(row.text(1)), row.integer<Position>(2)});
  }
  // SQLite drops the sign of a zero, which the checksum of --min-aligned -0 has.
  Run with_sign = run;
  if (auto& ani = with_sign.settings.ani; ani && ani->min_aligned == 0.0) ani->min_aligned = -0.0;
  if (const auto sum = head.integer<std::uint64_t>(7);
      sum != run_sum(run) && sum != run_sum(with_sign)) {
    database_.fail_as_damaged("its list of genomes fails its checksum");
  }
  return run;
}

void Store::record(const Run& run) {
  const auto& [mismatches, alphabet, strands, measure, ani, method] = run.settings;
  database_.execute("DELETE FROM run; DELETE FROM roster; DELETE FROM finished_shards");
  if (version_ >= ani_format) database_.execute("DELETE FROM thresholds; DELETE FROM candidates");
  if (version_ >= method_format) database_.execute("DELETE FROM method");
  if (ani) {
    Statement(database_, "INSERT INTO method VALUES (?, ?, ?)")
        .bind(method.version, static_cast<int>(method.scoring), ani->min_aligned_both)
        .run();
    Statement(database_, "INSERT INTO thresholds VALUES (?, ?, ?, ?)")
        .bind(ani->min_ani, ani->min_aligned, ani->min_total_ani, ani->max_snps)
        .run();
  }
  Statement(database_, "INSERT INTO run VALUES (?, ?, ?, ?, ?, ?, ?, ?)")
      .bind(mismatches, static_cast<int>(alphabet), static_cast<int>(strands),
            static_cast<int>(measure.metric), measure.sample, run.roster.queries, run.shards,
            run_sum(run))
      .run();
  Statement place(database_, "INSERT INTO roster VALUES (?, ?, ?, ?)");
  for (Member i = 0; i < run.roster.size(); ++i) {
    const auto& [digest, size] = run.roster.entries[i];
    place.bind(i, run.roster.names[i], hex(digest), size).run();
  }
}

void Store::enrol(const Run& run) {
  Statement(database_, "INSERT OR IGNORE INTO settings (options) VALUES (?)")
      .bind(key_of(run.settings))
      .run();
  Statement genome(database_, "INSERT OR IGNORE INTO genomes (digest) VALUES (?)");
  for (const Roster::Entry& entry : run.roster.entries) genome.bind(hex(entry.digest)).run();
}

void Store::adopt(const Run& run) {
  const auto id_in = [](Statement& row) {
    Id id = no_id;
    while (row.next()) id = row.integer(0);
    return id;
  };
  const std::string key = key_of(run.settings);
  settings_ = id_in(Statement(database_, "SELECT id FROM settings WHERE options = ?").bind(key));
  settings_sum_ = text_sum(key);
  block_series_ = run.settings.ani                      ? std::size_t{homology_series}
                  : is_acs(run.settings.measure.metric) ? 3
                                                        : 2;
  Statement genome(database_, "SELECT id FROM genomes WHERE digest = ?");
  for (const Roster::Entry& entry : run.roster.entries) {
    const std::string digest = hex(entry.digest);
    ids_.push_back(id_in(genome.bind(digest)));
    sums_.push_back(text_sum(digest));
  }
}

std::vector<std::size_t> Store::finished_shards() {
  std::vector<std::size_t> shards;
  for (Statement row(database_, "SELECT shard FROM finished_shards"); row.next();) {
    shards.push_back(row.integer<std::size_t>(0));
  }
  return shards;
}

void Store::read(Interval queries, Interval targets,
                 const std::function<void(const DirectedTally&)>& visit, bool by_block) {
  if (queries.size() == 0) return;
  const std::scoped_lock lock(mutex_);
  BlockRows block_rows(*this);
  std::vector<std::pair<Id, Member>> wanted;  // Copies of a genome share an id.
  for (Member query = queries.start; query < queries.end; ++query) {
    wanted.emplace_back(ids_[query], query);
  }
  std::ranges::sort(wanted);
  Statement row(
      database_,
      fmt::format("SELECT {}, query, checksum FROM tallies WHERE settings = ? AND target = ? "
                  "AND query BETWEEN ? AND ? ORDER BY query",
                  tally_columns));
  for (Member target = targets.start; target < targets.end; ++target) {
    row.bind(settings_, ids_[target], wanted.front().first, wanted.back().first);
    for (auto next = wanted.begin(); row.next();) {
      for (const Id id = row.integer(6); next != wanted.end() && next->first <= id; ++next) {
        if (next->first != id) continue;
        DirectedTally entry{next->second, target, tally_at(row)};
        verify(row.integer(7),
               tally_sum(settings_sum_, sums_[target], sums_[entry.query], entry.tally));
        if (by_block) entry.tally.by_block = block_rows.read(entry.query, target);
        if (!by_block || !entry.tally.by_block.empty()) visit(entry);
      }
    }
  }
}

void Store::write(std::span<const DirectedTally> tallies) {
  if (is_read_only_) return;
  const std::scoped_lock lock(mutex_);
  database_.transaction([&] {
    BlockRows block_rows(*this);
    for (const auto& [query, target, tally] : tallies) {
      block_rows.write(query, target, tally.by_block);
    }
    // Many rows to a statement take half the time of one each.
    for (const std::size_t rows : {64, 1}) {
      Statement insert(database_, insertion(rows));
      for (; tallies.size() >= rows; tallies = tallies.subspan(rows)) {
        for (const auto& [query, target, tally] : tallies.first(rows)) {
          insert.bind(settings_, ids_[target], ids_[query], tally.shared, tally.possible,
                      tally.longest, tally.columns, tally.mismatches, tally.variance,
                      tally_sum(settings_sum_, sums_[target], sums_[query], tally));
        }
        insert.run();
      }
    }
  });
}

}  // namespace klcf
