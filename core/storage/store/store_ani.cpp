// The tables of format 2: alignments, sketches and the pairs that passed a screen.
#include <algorithm>
#include <cstring>
#include <tuple>

#include "core/storage/store/block_rows.hpp"
#include "core/storage/store/format.hpp"
#include "core/storage/store/store.hpp"

namespace klcf {
namespace {

/// In the order of the table's columns.
template <class Sums>
auto fields_of(Sums& h) {
  return std::tie(h.letters[0], h.letters[1], h.aligned[0], h.aligned[1], h.identical[0],
                  h.identical[1], h.columns, h.matches, h.sites, h.substitutions, h.snps);
}

std::int32_t sum_of(std::uint64_t settings, std::uint64_t target, std::uint64_t query,
                    const Homology& homology) {
  return std::apply([&](auto... fields) { return row_sum(settings, target, query, fields...); },
                    fields_of(homology));
}

/// A long list is cut into rows of this many, so that a reader can stop early. There is always one.
constexpr std::size_t piece_items = 1000;

template <class Item, class Visit>
void for_each_piece(std::span<const Item> items, Visit visit) {
  for (std::size_t piece = 0; piece == 0 || !items.empty(); ++piece) {
    const std::size_t count = std::min(piece_items, items.size());
    visit(piece, std::as_bytes(items.first(count)));
    items = items.subspan(count);
  }
}

template <class Item>
void append(std::vector<Item>& items, std::span<const std::byte> bytes) {
  const std::size_t count = bytes.size() / sizeof(Item);
  if (count == 0) return;
  items.resize(items.size() + count);
  std::memcpy(&items[items.size() - count], bytes.data(), count * sizeof(Item));
}

}  // namespace

// A pair's row has the genome with the lower id as its query.
void Store::read(std::span<AlignedPair> pairs, bool by_block) {
  if (version_ < ani_format) return;
  const std::scoped_lock lock(mutex_);
  Statement row(database_,
                "SELECT * FROM alignments WHERE settings = ? AND target = ? AND query = ?");
  BlockRows block_rows(*this);
  for (auto& [pair, homology, blocks] : pairs) {
    if (by_block) {
      blocks = std::make_shared<PairBlocks>(PairBlocks{block_rows.read(pair.first, pair.second),
                                                       block_rows.read(pair.second, pair.first)});
      if (std::ranges::any_of(*blocks, &BlockSums::empty)) continue;
    }
    const bool swapped = ids_[pair.first] > ids_[pair.second];
    const auto [query, target] = swapped ? MemberPair{pair.second, pair.first} : pair;
    for (row.bind(settings_, ids_[target], ids_[query]); row.next();) {
      Homology found;
      int column = 3;
      std::apply([&](auto&... fields) { ((fields = row.integer<Position>(column++)), ...); },
                 fields_of(found));
      verify(row.integer(column), sum_of(settings_sum_, sums_[target], sums_[query], found));
      homology = swapped ? found.swapped() : found;
    }
  }
}

void Store::write(std::span<const AlignedPair> pairs) {
  if (is_read_only_) return;
  const std::scoped_lock lock(mutex_);
  database_.transaction([&] {
    Statement insert(
        database_,
        "INSERT OR IGNORE INTO alignments VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
    BlockRows block_rows(*this);
    for (const auto& [pair, homology, blocks] : pairs) {
      if (blocks) {
        block_rows.write(pair.first, pair.second, blocks->front());
        block_rows.write(pair.second, pair.first, blocks->back());
      }
      const bool swapped = ids_[pair.first] > ids_[pair.second];
      const auto [query, target] = swapped ? MemberPair{pair.second, pair.first} : pair;
      const Homology stored = swapped ? homology.value().swapped() : homology.value();
      insert.bind(settings_, ids_[target], ids_[query]);
      std::apply([&](auto... fields) { insert.bind(fields...); }, fields_of(stored));
      insert.bind(sum_of(settings_sum_, sums_[target], sums_[query], stored)).run();
    }
  });
}

Sketch Store::read(Member member, Position weight, HashLimit limit) {
  if (version_ < ani_format) return {};
  const std::scoped_lock lock(mutex_);
  Statement row(database_,
                "SELECT cut, total, words, checksum FROM sketches WHERE genome = ? AND weight = ? "
                "ORDER BY piece");
  Sketch sketch{weight, limit};
  std::size_t piece = 0;
  for (row.bind(ids_[member], weight); row.next(); ++piece) {
    const auto held = row.integer<HashLimit>(0);
    const auto total = row.integer<std::size_t>(1);
    verify(row.integer(3),
           row_sum(sums_[member], weight, piece, held, total, checksum_of(row.blob(2))));
    if (held < limit) return {};
    if (piece == 0) sketch.words.reserve(total * limit / held + 2 * piece_items);
    append(sketch.words, row.blob(2));
    if (sketch.words.size() == total || sketch.words.back().hash >= limit) return sketch;
  }
  if (piece > 0) database_.fail_as_damaged("a sketch is cut short");
  return {};
}

void Store::write(std::span<const std::pair<Member, const Sketch*>> sketches) {
  if (is_read_only_) return;
  const std::scoped_lock lock(mutex_);
  database_.transaction([&] {
    Statement held(
        database_,
        "SELECT count(*) FROM sketches WHERE genome = ? AND weight = ? AND piece = 0 AND cut >= ?");
    Statement erase(database_, "DELETE FROM sketches WHERE genome = ? AND weight = ?");
    Statement insert(database_, "INSERT INTO sketches VALUES (?, ?, ?, ?, ?, ?, ?)");
    for (const auto& [member, sketch] : sketches) {
      const Id id = ids_[member];
      const std::uint64_t sum = sums_[member];
      const Sketch& kept = *sketch;
      if (held.bind(id, kept.weight, kept.limit).only_integer() > 0) continue;
      erase.bind(id, kept.weight).run();
      for_each_piece(std::span(kept.words),
                     [&](std::size_t piece, std::span<const std::byte> bytes) {
                       insert
                           .bind(id, kept.weight, piece, kept.limit, kept.words.size(), bytes,
                                 row_sum(sum, kept.weight, piece, kept.limit, kept.words.size(),
                                         checksum_of(bytes)))
                           .run();
                     });
    }
  });
}

void Store::write(std::span<const KnownFile> files) {
  if (is_read_only_) return;
  const std::scoped_lock lock(mutex_);
  database_.transaction([&] { write_known_files(database_, files); });
}

void Store::mark_finished(std::size_t shard, const SpillFile* candidates) {
  if (is_guest_ || is_read_only_) return;
  const std::scoped_lock lock(mutex_);
  database_.transaction([&] {
    Statement(database_, "INSERT OR IGNORE INTO finished_shards VALUES (?)").bind(shard).run();
    if (candidates == nullptr) return;
    Statement(database_, "DELETE FROM candidates WHERE shard = ?").bind(shard).run();
    Statement insert(database_, "INSERT INTO candidates VALUES (?, ?, ?, ?, ?)");
    const std::size_t total = candidates->size() / sizeof(MemberPair);
    for (std::size_t piece = 0; piece == 0 || piece * piece_items < total; ++piece) {
      std::vector<Code> pairs(std::min(piece_items, total - piece * piece_items) *
                              sizeof(MemberPair));
      candidates->read(piece * piece_items * sizeof(MemberPair), pairs);
      const auto bytes = std::as_bytes(std::span(pairs));
      insert.bind(shard, piece, total, bytes, row_sum(shard, piece, total, checksum_of(bytes)))
          .run();
    }
  });
}

std::optional<std::vector<MemberPair>> Store::candidates(std::size_t shard) {
  const std::scoped_lock lock(mutex_);
  Statement row(database_,
                "SELECT total, pairs, checksum FROM candidates WHERE shard = ? ORDER BY piece");
  std::vector<MemberPair> pairs;
  std::size_t piece = 0;
  for (row.bind(shard); row.next(); ++piece) {
    verify(row.integer(2), row_sum(shard, piece, row.integer(0), checksum_of(row.blob(1))));
    append(pairs, row.blob(1));
    if (pairs.size() != row.integer<std::size_t>(0)) continue;
    const auto is_member = [&](MemberPair pair) {
      return std::max(pair.first, pair.second) < ids_.size();
    };
    if (std::ranges::all_of(pairs, is_member)) return pairs;
  }
  if (piece == 0) return std::nullopt;
  database_.fail_as_damaged("a shard's list of pairs is cut short");
}

}  // namespace klcf
