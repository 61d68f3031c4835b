// The all-vs-all loop of dist. Within two blocks the work goes target by target, so that each index
// is built once for all its queries. Passes come first, and give both tallies of a pair. What they
// leave is searched one direction at a time.
#include "parallel/dist/all_pairs.hpp"

#include <algorithm>

#include "core/exact/search/costs.hpp"
#include "parallel/dist/pair_table.hpp"
#include "parallel/dist/schedule.hpp"
#include "parallel/dist/scoring.hpp"
#include "parallel/dist/store_writer.hpp"

namespace klcf {
namespace {

class AllPairs {
 public:
  AllPairs(Job& job, Store* store)
      : job_(job),
        store_(store),
        total_cost_(job.cost()),
        schedule_(
            job.run.roster.size(),
            [&](Member i) { return job.memory.loaded_bytes(job.run.roster.entries[i].size); },
            job.memory.block_bytes, job.memory.band_rows) {
    if (store != nullptr) writer_ = std::make_unique<StoreWriter<DirectedTally>>(*store);
  }

  void run(const Region& region, Outlet& outlet) {
    std::optional<PairTable> finished;  // It is given out while the next band is computed.
    const auto emit = [&] { finished->emit(outlet, job_.call.reporter); };
    for (const Interval rows : schedule_.bands(region.rows, region.columns)) {
      PairTable table(region.band(rows), job_.tallying.by_block);
      finished ? job_.call.workers.overlap(emit, [&] { complete(table); }) : complete(table);
      finished = std::move(table);
    }
    if (finished) emit();
  }

 private:
  [[nodiscard]] Block load(Interval members) const { return {job_, members}; }

  [[nodiscard]] Meter meter_for(double cost) const {
    return Meter(job_.call.reporter, cost / total_cost_);
  }

  void complete(PairTable& table) {
    const Interval rows = table.band().rows;
    const Interval columns = table.band().columns;
    if (store_ != nullptr) recall(table);
    if (!table.lacks_any(columns)) return;

    const Block band = load(rows);
    pass_over(band, band, table);
    compare(band, band, table);
    for (const Interval members : schedule_.blocks(rows, columns)) {
      if (!table.lacks_any(members)) continue;
      const Block passing = load(members);
      pass_over(band, passing, table);
      compare(band, passing, table);
      compare(passing, band, table);
    }
    if (writer_) writer_->flush();
  }

  void recall(PairTable& table) {
    const Region& band = table.band();
    table.fill(*store_, band.rows, band.columns);
    double known = 0;
    for (Member column = band.columns.start; column < band.columns.end; ++column) {
      const Interval rows = band.rows_in(column);
      for (Member row = rows.start; row < rows.end; ++row) {
        known += table.lacks(row, column) ? 0 : job_.costs.of_query(row);
        known += table.lacks(column, row) ? 0 : job_.costs.of_query(column);
      }
    }
    if (known > 0) meter_for(known).spared();
  }

  [[nodiscard]] PreparedTarget prepare(const Text& text, std::size_t queries) const {
    return {Target(text, job_.options.strands, job_.call.workers.as_for_each()),
            job_.options,
            static_cast<double>(queries),
            {.slices = job_.memory.slices}};
  }

  /// How many of a target's tasks may run at once, and with what. Where the memory holds a
  /// comparison for each thread, the threads are limit enough.
  [[nodiscard]] std::pair<std::size_t, Comparison::Means> share_of(std::size_t targets,
                                                                   std::size_t tasks) const {
    const MemoryPlan& memory = job_.memory;
    const std::size_t sharing = std::min(memory.targets, targets);
    const std::size_t width =
        memory.comparisons == memory.threads ? memory.threads : memory.comparisons / sharing;
    const std::size_t at_once = sharing * std::min(width, tasks);
    return {width,
            {static_cast<unsigned>(divide_up(job_.call.workers.count(), at_once)), memory.room}};
  }

  void keep(std::span<const DirectedTally> entries, PairTable& table) {
    for (const DirectedTally& entry : entries) table.set(entry);
    if (writer_) writer_->add(entries);
  }

  /// Each target takes the earlier genomes as its queries. A pass inherits nothing, so it leaves
  /// out the pairs whose two families inherit more than it saves.
  void pass_over(const Block& queries, const Block& targets, PairTable& table) {
    if (!job_.tallying.is_whole()) return;
    const auto size_of = [&](Member member) { return job_.run.roster.entries[member].size; };
    std::vector<std::pair<Member, std::vector<Member>>> work;  // The longest first.
    for (Member target = targets.members().start; target < targets.members().end; ++target) {
      std::vector<Member> partners;
      for (Member query = queries.members().start; query < std::min(queries.members().end, target);
           ++query) {
        if (queries.searched_share(query) + targets.searched_share(target) > costs::both_ways &&
            may_pass(size_of(query), size_of(target), job_.options.mismatches,
                     job_.options.engine) &&
            table.lacks(query, target) && table.lacks(target, query)) {
          partners.push_back(query);
        }
      }
      if (!partners.empty()) work.emplace(work.begin(), target, std::move(partners));
    }

    const Workers& workers = job_.call.workers;
    workers.in_turn(work.size(), job_.memory.targets, [&](std::size_t i) {
      const std::vector<Member>& partners = work[i].second;
      const Partner second = targets.partner(work[i].first);
      const PreparedTarget target = prepare(*second.text, partners.size());
      const auto [width, means] = share_of(work.size(), partners.size());
      workers.in_turn(partners.size(), width, [&, means = means](std::size_t p) {
        const Partner first = queries.partner(partners[p]);
        const Meter meter =
            meter_for(job_.costs.of_query(first.member) + job_.costs.of_query(second.member));
        const auto tallies = score_both_ways(first, second, target, job_, means, meter);
        if (tallies) keep(*tallies, table);
      });
    });
  }

  void compare(const Block& queries, const Block& targets, PairTable& table) {
    job_.call.workers.in_turn(targets.members().size(), job_.memory.targets, [&](std::size_t i) {
      const auto target = static_cast<Member>(targets.members().start + i);
      search(queries, targets, target, table);
    });
  }

  /// All the queries that lack a tally against one target.
  void search(const Block& queries, const Block& targets, Member member, PairTable& table) {
    const auto lacking = [&](const Relative& relative) {
      std::vector<DirectedTally> entries;
      const Interval members = relative.batch->members();
      for (Member query = members.start; query < members.end; ++query) {
        if (table.lacks(query, member)) entries.push_back({query, member, {}});
      }
      return entries;
    };
    std::vector<const Family*> tasks;
    std::size_t batches = 0;
    for (const Family& family : queries.families()) {
      const auto count = std::ranges::count_if(
          family, [&](const Relative& each) { return !lacking(each).empty(); });
      if (count > 0) tasks.push_back(&family);
      batches += count;
    }
    if (tasks.empty()) return;

    const Workers& workers = job_.call.workers;
    const PreparedTarget target = prepare(*targets.text_of(member), batches);
    const auto [width, means] = share_of(targets.members().size(), tasks.size());
    workers.in_turn(tasks.size(), width, [&, means = means](std::size_t t) {
      const Family& family = *tasks[t];
      Scorer scorer(family, job_.tallying);
      for (std::size_t place = 0; place < family.size(); ++place) {
        std::vector<DirectedTally> entries = lacking(family[place]);
        if (entries.empty()) continue;
        double cost = 0;
        for (const DirectedTally& entry : entries) cost += job_.costs.of_query(entry.query);
        workers.check();
        scorer.score(place, Comparison(family[place].batch->query(), target, job_.call, means),
                     entries, meter_for(cost));
        keep(entries, table);
      }
    });
  }

  Job& job_;
  Store* store_;
  double total_cost_;
  Schedule schedule_;
  std::unique_ptr<StoreWriter<DirectedTally>> writer_;
};

}  // namespace

void compare_all(Job& job, Store* store, const DistanceSink& sink, Replicates* replicates) {
  AllPairs pairs(job, store);
  Outlet outlet(job.run, sink, replicates);
  for (const Region& region : job.regions) pairs.run(region, outlet);
  outlet.caveats.report(job.call.reporter);
}

}  // namespace klcf
