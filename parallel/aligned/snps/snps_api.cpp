// The public functions on SNP distances.
#include <mutex>

#include <fmt/format.h>

#include "core/aligned/snps/numbering.hpp"
#include "core/aligned/snps/pair_counter.hpp"
#include "core/aligned/snps/spanning_tree.hpp"
#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"
#include "core/base/system/components.hpp"
#include "core/output/text/cohort_files.hpp"
#include "core/output/text/report.hpp"
#include "core/output/text/text_formats.hpp"
#include "core/output/tree/bootstrap.hpp"
#include "core/storage/pack/cohort_bytes.hpp"
#include "klcf/klcf.hpp"
#include "parallel/aligned/snps/caller.hpp"
#include "parallel/input/make_catalog.hpp"

namespace klcf {
namespace {

/// A loop that lets the caller cancel.
ForEach cancellable(Call& call) {
  return [&call](std::size_t count, const auto& task) {
    call.workers.for_each(count, [&](std::size_t i) {
      call.reporter.advance(0);
      task(i);
    });
  };
}

/// With its levels, and as yet no genomes.
SnpClusters clusters_on(const Genome& reference, std::vector<std::size_t> thresholds) {
  if (thresholds.empty()) throw UsageError("clusters need --max-snps");
  std::ranges::sort(thresholds);
  thresholds.erase(std::unique(thresholds.begin(), thresholds.end()), thresholds.end());
  SnpClusters clusters{.reference = std::string(trimmed(printable(reference.name()))),
                       .reference_digest = fmt::format("{:016x}", digest_of(reference.text())[0])};
  for (const std::size_t max_snps : thresholds) clusters.levels.push_back({max_snps});
  return clusters;
}

/// One genome's pairs with some others.
struct Counted {
  std::vector<std::pair<std::size_t, SnpDistance>> pairs;
  std::vector<std::size_t> too_dense;
  std::vector<std::size_t> apart;  ///< Without sites, though both are ok.
};

}  // namespace

Collection::Collection(const CollectionFiles& files, const Options& options,
                       const SnpOptions& wanted) {
  CollectionFiles aligned = files;
  aligned.has_partner |= wanted.reference.has_value();
  catalog_ = std::make_shared<const Catalog>(make_catalog(aligned, options, {.aligns = true}));
}

/// The cohort, and what is made from it once.
class SnpCalls::State {
 public:
  explicit State(Cohort calls) : cohort(std::move(calls)) {}

  /// Counts the pairs of each genome with the later ones, or with all, on all threads. It gives
  /// them out in order. With `most`, it leaves out those that cannot pass.
  template <class Use>
  void for_each_row(bool is_square, std::optional<std::size_t> most, const Options& options,
                    Use use) {
    const std::size_t count = cohort.names.size();
    Call call(options);
    call.reporter.forecast_by_pace("more --threads");
    const std::size_t width = 4 * std::size_t{call.workers.count()};
    std::vector<Counted> rows(width);
    const Meter pair =
        Meter(call.reporter).one_of(is_square ? count * count : pair_count(count, 0));
    Some too_dense(3, "; ");
    Some apart(3, "; ");
    const auto make = [&](std::size_t i) {
      const std::size_t first = is_square ? 0 : i + 1;
      rows[i % width] = row_of(i, first, most);
      pair.part(static_cast<double>(count - first)).done();
    };
    call.workers.in_turn(is_square ? count : count - 1, width, make, [&](std::size_t i) {
      const auto name_pair = [&](Some& some, std::size_t j) {
        if (i < j) {
          some.add(some.is_full() ? ""
                                  : fmt::format("{} and {}", cohort.names[i], cohort.names[j]));
        }
      };
      for (const std::size_t j : rows[i % width].too_dense) name_pair(too_dense, j);
      for (const std::size_t j : rows[i % width].apart) name_pair(apart, j);
      use(i, rows[i % width].pairs);
    });
    call.finish();
    if (too_dense.count() > 0 && !has_named_dense_.exchange(true)) {
      call.reporter.warn(
          fmt::format("--min-spacing {} would cover over a quarter of the sites of {}; such pairs "
                      "keep all their SNPs",
                      cohort.min_spacing, too_dense.text()));
    }
    if (apart.count() > 0 && !has_named_apart_.exchange(true)) {
      call.reporter.warn(
          fmt::format("snps is nan for {}, which have no site in common", apart.text()));
    }
  }

  void write_square(SquareText format, const TextSink& out, const Options& options) {
    out(format.head(cohort.names));
    for_each_row(true, PairCounter::no_limit, options, [&](std::size_t i, const auto& row) {
      std::string line = format.row_start(cohort.names[i]);
      auto next = row.begin();
      for (std::size_t j = 0; j < cohort.names.size(); ++j) {
        Measured cell = i == j ? Measured{0} : Measured();
        if (next != row.end() && next->first == j) cell.count = next++->second.snps;
        append_cell(line += format.separator(), cell);
      }
      out(line += '\n');
    });
  }

  const std::vector<SnpLink>& tree(Call& call) {
    const std::scoped_lock lock(mutex_);
    if (!tree_) tree_ = klcf::spanning_tree(cohort, cancellable(call));
    return *tree_;
  }

  TreeFilter filter(Call& call) {
    const bool drops_any = cohort.has_tracts || cohort.min_spacing > 0;
    return {cohort, drops_any ? tree(call) : std::span<const SnpLink>(), cancellable(call)};
  }

  const Cohort cohort;

 private:
  [[nodiscard]] Counted row_of(std::size_t i, std::size_t first,
                               std::optional<std::size_t> most) const {
    PairCounter counter(cohort);
    Counted row;
    for (std::size_t j = first; j < cohort.names.size(); ++j) {
      const bool are_ok = cohort.is_ok(i) && cohort.is_ok(j);
      if (most && !are_ok) continue;
      const std::optional found = most ? counter.within(i, j, *most) : counter.count(i, j);
      if (found && (found->sites > 0 || !most)) row.pairs.emplace_back(j, *found);
      if (found && found->sites == 0 && are_ok) row.apart.push_back(j);
      if (counter.was_too_dense()) row.too_dense.push_back(j);
    }
    return row;
  }

  std::mutex mutex_;
  std::optional<std::vector<SnpLink>> tree_;
  std::atomic<bool> has_named_dense_ = false;
  std::atomic<bool> has_named_apart_ = false;
};

SnpCalls::SnpCalls(const Collection& collection, const Options& options, const SnpOptions& wanted)
    : state_(std::make_shared<State>(SnpCaller(collection, options, wanted).run())) {}

const std::vector<std::string>& SnpCalls::names() const { return state_->cohort.names; }
const Genome& SnpCalls::reference() const { return state_->cohort.reference; }
Position SnpCalls::min_spacing() const { return state_->cohort.min_spacing; }
Position SnpCalls::trim_ends() const { return state_->cohort.trim_ends; }
bool SnpCalls::has_tracts() const { return state_->cohort.has_tracts; }
Position SnpCalls::calls(std::size_t genome) const {
  return state_->cohort.genomes.at(genome).count;
}
GenomeStatus SnpCalls::status(std::size_t genome) const {
  return state_->cohort.statuses.at(genome);
}
bool SnpCalls::is_poor(std::size_t genome) const { return status(genome) == GenomeStatus::poor; }

SnpDistance SnpCalls::between(std::size_t first, std::size_t second) const {
  return PairCounter(state_->cohort).count(first, second);
}

void SnpCalls::for_each_pair(const SnpSink& sink, std::optional<std::size_t> max_snps,
                             const Options& options) const {
  state_->for_each_row(false, max_snps, options, [&](std::size_t i, const auto& row) {
    for (const auto& [j, distance] : row) sink(i, j, distance);
  });
}

std::vector<std::size_t> SnpCalls::clusters(std::size_t max_snps, const Options& options,
                                            const SnpSink& sink) const {
  return clusters_at({max_snps}, nullptr, options, sink).levels[0].numbers;
}

SnpClusters SnpCalls::clusters_at(std::vector<std::size_t> thresholds, const SnpClusters* earlier,
                                  const Options& options, const SnpSink& sink) const {
  SnpClusters found = clusters_on(reference(), std::move(thresholds));
  found.names = names();
  std::vector<std::optional<std::size_t>> places;
  if (earlier != nullptr) {
    check_keepable(found, *earlier);
    places = earlier_places(names(), *earlier);
    Some gone;
    for (const std::string_view name : departed(places, *earlier)) gone.add(name);
    if (gone.count() > 0 && options.observer.warning) {
      options.observer.warning(fmt::format("{} of the {} earlier genomes left the collection: {}",
                                           gone.count(), earlier->names.size(), gone.text()));
    }
  }
  std::vector linked(found.levels.size(), Components(static_cast<Member>(names().size())));
  const auto link = [&](std::size_t i, std::size_t j, const SnpDistance& distance) {
    for (std::size_t l = 0; l < linked.size(); ++l) {
      if (distance.snps <= found.levels[l].max_snps) {
        linked[l].join(static_cast<Member>(i), static_cast<Member>(j));
      }
    }
    if (sink) sink(i, j, distance);
  };
  for_each_pair(link, found.levels.back().max_snps, options);

  const std::vector members = state_->cohort.members();
  for (std::size_t l = 0; l < linked.size(); ++l) {
    std::vector<std::vector<std::size_t>> groups(names().size());
    for (const std::size_t genome : members) {
      groups[linked[l].root(static_cast<Member>(genome))].push_back(genome);
    }
    std::erase(groups, std::vector<std::size_t>());
    std::vector<std::size_t> before;
    if (earlier != nullptr) {
      for (const std::optional<std::size_t>& place : places) {
        before.push_back(place ? earlier->levels[l].numbers.at(*place) : 0);
      }
      found.levels[l].last_number = earlier->levels[l].last_number;
    }
    number_clusters(std::move(groups), names(), before, found.levels[l]);
  }
  return found;
}

void check_earlier_clusters(const Genome& reference, std::vector<std::size_t> thresholds,
                            const SnpClusters& earlier) {
  check_keepable(clusters_on(reference, std::move(thresholds)), earlier);
}

DistanceMatrix SnpCalls::matrix(const Options& options) const {
  std::vector<std::string> good;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < names().size(); ++i) {
    places.push_back(good.size());
    if (status(i) == GenomeStatus::ok) good.push_back(names()[i]);
  }
  DistanceMatrix matrix(std::move(good));
  const auto keep = [&](std::size_t i, std::size_t j, const SnpDistance& distance) {
    matrix.set(places[i], places[j], distance.snps);
  };
  for_each_pair(keep, PairCounter::no_limit, options);
  return matrix;
}

void SnpCalls::resample(Replicates& replicates, const Options& options) const {
  const Cohort& cohort = state_->cohort;
  std::vector<std::size_t> good = cohort.members();
  std::ranges::sort(good);
  replicates.reset(good.size());
  const Draws draws({digest_of(cohort.reference.text()), cohort.reference.size()},
                    replicates.count());
  Call call(options);
  cancellable(call)(good.size(), [&](std::size_t i) {
    PairCounter counter(cohort);
    for (std::size_t j = 0; j < i; ++j) {
      std::ranges::transform(draws.weigh(counter.by_block(good[j], good[i]).all()),
                             replicates.of(i, j).begin(),
                             [](double snps) { return static_cast<float>(snps); });
    }
  });
}

const std::vector<SnpLink>& SnpCalls::spanning_tree(const Options& options) const {
  Call call(options);
  return state_->tree(call);
}

std::vector<Tract> SnpCalls::tracts(const Options& options) const {
  if (!has_tracts()) return {};
  Call call(options);
  return tracts_along(state_->cohort, state_->tree(call), cancellable(call));
}

std::vector<GenomeSummary> SnpCalls::summaries(const Options& options) const {
  std::vector<GenomeSummary> all;
  for (std::size_t g = 0; g < names().size(); ++g) {
    all.push_back({calls(g), static_cast<double>(calls(g)) / reference().size(), status(g)});
  }
  // A genome's shortest edge is always in the tree.
  for (const auto [first, second, snps] : spanning_tree(options)) {
    for (const auto& [own, other] : {std::pair(first, second), {second, first}}) {
      if (!all[own].nearest_snps) {
        std::tie(all[own].nearest, all[own].nearest_snps) = std::pair(other, snps);
      }
    }
  }
  return all;
}

void SnpCalls::write_matrix(const TextSink& out, const Options& options) const {
  state_->write_square({.is_phylip = false}, out, options);
}

void SnpCalls::write_phylip(const TextSink& out, const Options& options) const {
  state_->write_square({.is_phylip = true}, out, options);
}

void SnpCalls::write_vcf(const TextSink& out, const Options& options) const {
  Call call(options);
  klcf::write_vcf(state_->cohort, state_->filter(call), out,
                  std::bind_front(&Reporter::warn, &call.reporter));
}

std::array<Position, 4> SnpCalls::write_core(const TextSink& out, const Options& options) const {
  Call call(options);
  return klcf::write_core(state_->cohort, state_->filter(call), out);
}

void SnpCalls::write_alignment(const TextSink& out) const {
  klcf::write_alignment(state_->cohort, out);
}

void SnpCalls::write_report(const SnpClusters& clusters, const TextSink& out,
                            const Options& options, const ReportOptions& wanted) const {
  if (clusters.names != names() || clusters.levels.empty() ||
      (wanted.metadata != nullptr && wanted.metadata->cells.size() != names().size()) ||
      (wanted.earlier != nullptr && clusters.levels[0].changes.empty())) {
    throw UsageError("a report needs the clusters and the metadata of its own genomes");
  }
  if (wanted.earlier != nullptr) check_keepable(clusters, *wanted.earlier);
  Call call(options);
  out(report_page(state_->cohort, state_->tree(call), clusters, wanted, system_info().version,
                  cancellable(call)));
}

std::string SnpCalls::bytes() const { return bytes_of(state_->cohort); }

SnpCalls SnpCalls::from_bytes(std::string_view bytes) {
  return SnpCalls(std::make_shared<State>(cohort_in(bytes)));
}

Estimate estimate_snps(const Collection& collection, const Options& options,
                       const SnpOptions& wanted) {
  return SnpCaller(collection, options, wanted).estimate();
}

}  // namespace klcf
