#include "parallel/aligned/ani/aligner.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/aligned/align/thresholds.hpp"
#include "core/base/system/components.hpp"
#include "parallel/dist/schedule.hpp"
#include "parallel/dist/store_writer.hpp"

namespace klcf {

/// The work of one call. The genomes get places in which each connected group stays together, so
/// that nearly every genome is read and prepared once.
class Aligner::Round {
 public:
  Round(Aligner& aligner, std::span<AlignedPair> pairs, bool judges, const Meter& each)
      : aligner_(aligner), job_(aligner.job_), judges_(judges), each_(each) {
    Components groups(job_.run.roster.size());
    for (const auto& [pair, homology, blocks] : pairs) {
      if (homology) continue;
      groups.join(pair.first, pair.second);
      members_.insert(members_.end(), {pair.first, pair.second});
    }
    std::ranges::sort(members_);
    members_.erase(std::unique(members_.begin(), members_.end()), members_.end());
    std::ranges::stable_sort(members_, {}, [&](Member member) { return groups.root(member); });
    std::vector<Member> places(job_.run.roster.size());
    for (Member place = 0; place < members_.size(); ++place) places[members_[place]] = place;
    for (AlignedPair& entry : pairs) {
      const auto [row, column] = std::minmax(places[entry.pair.first], places[entry.pair.second]);
      if (!entry.homology) cells_.push_back({row, column, &entry});
    }
    std::ranges::sort(cells_, {}, &Cell::row);
    loaded_.resize(members_.size());
    if (job_.store) writer_.emplace(*job_.store);
  }

  void run() {
    const Interval all{0, static_cast<Member>(members_.size())};
    const Schedule schedule(
        all.size(),
        [&](Member place) { return PreparedGenome::bytes_for(job_.size_of(members_[place])); },
        job_.memory.block_bytes - aligner_.shelf_room_, Schedule::max_block);
    std::span<Cell> rest = cells_;
    for (const Interval rows : schedule.bands(all, all)) {
      std::span<Cell> band = take(rest, &Cell::row, rows.end);
      if (band.empty()) continue;
      std::ranges::sort(band, {},
                        [](const Cell& cell) { return std::pair(cell.column, cell.row); });
      const Interval columns{rows.start, band.back().column + 1};
      compute(take(band, &Cell::column, rows.end));
      for (const Interval block : schedule.blocks(rows, columns)) {
        compute(take(band, &Cell::column, block.end));
        release(block);
      }
      release(rows);
    }
    if (writer_) writer_->flush();
  }

 private:
  struct Cell {
    Member row;
    Member column;
    AlignedPair* entry;
  };

  /// Removes the first cells, those below `end`.
  static std::span<Cell> take(std::span<Cell>& cells, Member Cell::*field, Member end) {
    const std::span taken(cells.begin(), std::ranges::lower_bound(cells, end, {}, field));
    cells = cells.subspan(taken.size());
    return taken;
  }

  void release(Interval places) {
    std::fill(loaded_.begin() + places.start, loaded_.begin() + places.end, nullptr);
  }

  void compute(std::span<const Cell> cells) {
    std::vector<Member> lacking;
    for (const Cell& cell : cells) {
      for (const Member place : {cell.row, cell.column}) {
        if (!loaded_[place]) lacking.push_back(place);
      }
    }
    std::ranges::sort(lacking);
    lacking.erase(std::unique(lacking.begin(), lacking.end()), lacking.end());
    job_.memory.make_room_for(lacking.size() * job_.memory.genome_bytes);
    const Workers& workers = job_.call.workers;
    workers.for_each(lacking.size(), [&](std::size_t i) {
      job_.call.reporter.advance(0);
      loaded_[lacking[i]] = aligner_.prepare(members_[lacking[i]]);
    });
    workers.for_each(cells.size(), [&](std::size_t i) {
      const auto& [row, column, entry] = cells[i];
      const bool is_row_first = members_[row] == entry->pair.first;
      if (job_.by_block) entry->blocks = std::make_shared<PairBlocks>();
      entry->homology = homology_of(
          member_at(is_row_first ? row : column), member_at(is_row_first ? column : row),
          job_.run.settings.method.scoring, job_.kernels, entry->blocks.get());
      if (writer_) writer_->add({entry, 1});
      if (judges_) {
        aligner_.judge(*entry, {&loaded_[is_row_first ? row : column]->dna(),
                                &loaded_[is_row_first ? column : row]->dna()});
      }
      each_.done();
    });
  }

  [[nodiscard]] PreparedMember member_at(Member place) const {
    return {*loaded_[place], job_.run.roster.entries[members_[place]]};
  }

  Aligner& aligner_;
  AniJob& job_;
  bool judges_;
  Meter each_;
  std::vector<Member> members_;  // By place, as is loaded_.
  std::vector<Prepared> loaded_;
  std::vector<Cell> cells_;
  std::optional<StoreWriter<AlignedPair>> writer_;
};

std::vector<AlignedPair> Aligner::align(std::span<const MemberPair> pairs, const Meter& meter) {
  return run(pairs, false, meter);
}

std::vector<AlignedPair> Aligner::passing(std::span<const MemberPair> candidates,
                                          const Meter& meter) {
  std::vector<AlignedPair> results = run(candidates, true, meter);
  std::erase_if(results, [](const AlignedPair& entry) { return !entry.homology; });
  return results;
}

void Aligner::judge(AlignedPair& entry, PairScreen::Loaded loaded) {
  if (entry.homology && !(passes(identity_of(*entry.homology), job_.thresholds) &&
                          screen_.confirms(entry.pair, loaded))) {
    entry.homology.reset();
  }
}

std::vector<AlignedPair> Aligner::run(std::span<const MemberPair> pairs, bool judges,
                                      const Meter& meter) {
  std::vector<AlignedPair> results;
  results.reserve(pairs.size());
  for (const MemberPair pair : pairs) results.push_back({pair});
  if (job_.store) job_.store->read(results, job_.by_block);
  std::vector<AlignedPair*> stored;
  for (AlignedPair& entry : results) {
    if (entry.homology) stored.push_back(&entry);
  }
  const std::size_t known = stored.size();
  recalled_ += known;
  aligned_ += pairs.size() - known;
  meter.part(known == pairs.size() ? 1 : ratio(known, pairs.size())).spared();
  if (known < pairs.size()) Round(*this, results, judges, meter.one_of(pairs.size())).run();
  if (judges) job_.call.workers.for_each(known, [&](std::size_t i) { judge(*stored[i], {}); });
  return results;
}

Aligner::Prepared Aligner::prepare(Member member) {
  std::unique_lock lock(mutex_);
  if (const auto kept = shelf_.find(member); kept != shelf_.end()) return kept->second;
  lock.unlock();
  auto prepared =
      std::make_shared<const PreparedGenome>(job_.catalog.load_strands(member), job_.kernels);
  job_.read_sets.look_at(member, *prepared);
  lock.lock();
  if (const std::size_t bytes = PreparedGenome::bytes_for(job_.size_of(member));
      shelf_bytes_ + bytes <= shelf_room_) {
    shelf_bytes_ += bytes;
    shelf_.emplace(member, prepared);
  }
  return prepared;
}

void Aligner::clear() {
  shelf_.clear();
  shelf_bytes_ = 0;
}

void Aligner::explain() const {
  job_.call.reporter.note(fmt::format(
      "aligned {} pairs{}", aligned_,
      job_.store ? fmt::format(", and took {} from {}", recalled_, job_.store->label()) : ""));
}

}  // namespace klcf
