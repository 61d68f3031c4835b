// The public functions that list every place.
#include <cmath>

#include <fmt/format.h>

#include "core/assays/amplification.hpp"
#include "core/assays/spelling.hpp"
#include "core/exact/search/chance.hpp"
#include "klcf/error.hpp"
#include "klcf/places.hpp"
#include "parallel/assays/genome_feed.hpp"
#include "parallel/assays/matches.hpp"
#include "parallel/exact/checks.hpp"

namespace klcf {
namespace {

void list_stretches(const StretchSearch& search, const MatchSink& sink, const Options& options) {
  check_engine(options, false);
  check_alphabets(search.query.name(), search.query.alphabet(), search.target.name(),
                  search.target.alphabet());
  if (search.length == 0) throw UsageError("--min-length must be at least 1");
  Call call(options);
  find_stretches(search, options, sink, call);
  call.finish();
}

void list_sites(const SiteSearch& search, const auto& genomes) {
  check_engine(search.options, false);
  Call call(search.options);
  call.reporter.forecast_by_pace("a smaller -k, --exact-end or more --threads");
  find_sites(search, genomes, call);
  call.finish();
}

void tally_sites(const std::vector<Pattern>& patterns, const auto& genomes,
                 const SiteCountSink& sink, const Options& options, const FindOptions& wanted) {
  std::string genome;
  std::vector<SiteCount> counts;
  const auto give_out = [&] {
    for (const SiteCount& count : counts) sink(count);
  };
  const auto start = [&](std::string_view name) {
    give_out();
    genome = name;
    counts.resize(patterns.size());
    for (std::size_t p = 0; p < counts.size(); ++p) counts[p] = {p, genome};
  };
  const auto add = [&](const Site& site) {
    SiteCount& count = counts[site.pattern];
    ++count.hits;
    count.fewest_mismatches =
        std::min(count.fewest_mismatches.value_or(site.mismatches), site.mismatches);
  };
  list_sites({patterns, options, wanted, {add, start}}, genomes);
  give_out();
}

/// The products that chance gives for each letter of a genome, of the least specific assay.
double chance_products(const std::vector<Assay>& assays, const Options& options,
                       const PcrOptions& wanted) {
  double most = 0;
  for (const Assay& assay : assays) {
    const auto density = [&](const std::vector<std::string>& primers) {
      double sum = 0;
      for (const std::string& letters : primers) {
        const std::size_t length = bare_letters(letters, Alphabet::dna).size();
        const std::size_t free = length - std::min(length, wanted.exact_end);
        sum += std::pow(0.25, length - free) *
               chance_of_match(static_cast<Position>(free),
                               static_cast<Position>(std::min(options.mismatches, free)), 0.25);
      }
      return sum;
    };
    most = std::max(most, 2 * density(assay.forward) * density(assay.reverse) *
                              static_cast<double>(wanted.max_size));
  }
  return most;
}

void list_products(const std::vector<Assay>& assays, const auto& genomes, const PcrSinks& sinks,
                   const Options& options, const PcrOptions& wanted) {
  if (options.strands != Strands::both) {
    throw UsageError("pcr needs both strands; leave --strand out");
  }
  Amplification pcr(assays, wanted, options.mismatches, {sinks.product, sinks.result});
  double chance = chance_products(assays, options, wanted);
  const auto part = [&](std::string_view record, std::size_t offset, std::string_view letters) {
    if (offset == 0) pcr.start_record(record);
    pcr.append(letters);
    if (chance * static_cast<double>(offset + letters.size()) < 1 || !options.observer.warning) {
      return;
    }
    chance = 0;
    options.observer.warning(
        fmt::format("with -k {}, chance alone gives products in genomes of this size; give a "
                    "smaller -k, or --exact-end",
                    options.mismatches));
  };
  const FindOptions ends{.exact_end = wanted.exact_end, .circular = wanted.circular};
  list_sites({.patterns = pcr.patterns(),
              .options = options,
              .wanted = ends,
              .listener = {std::bind_front(&Amplification::add, &pcr),
                           std::bind_front(&Amplification::start_genome, &pcr), part},
              .constrained = pcr.primer_count(),
              .needs_dna = true},
             genomes);
  pcr.finish();
  const std::string advice = pcr.advice();
  if (!advice.empty() && options.observer.warning) options.observer.warning(advice);
}

}  // namespace

void for_each_match(const Genome& query, const Genome& target, const MatchSink& sink,
                    const Options& options, const MatchOptions& wanted) {
  list_stretches({query, target, wanted.min_length}, sink, options);
}

void for_each_repeat(const Genome& genome, const MatchSink& sink, const Options& options,
                     const MatchOptions& wanted) {
  list_stretches({genome, genome, wanted.min_length, true}, sink, options);
}

void for_each_site(const std::vector<Pattern>& patterns, const CollectionFiles& genomes,
                   const SiteSink& sink, const Options& options, const FindOptions& wanted) {
  list_sites({patterns, options, wanted, {sink}}, genomes);
}

void for_each_site(const std::vector<Pattern>& patterns, const std::vector<Genome>& genomes,
                   const SiteSink& sink, const Options& options, const FindOptions& wanted) {
  list_sites({patterns, options, wanted, {sink}}, genomes);
}

void count_sites(const std::vector<Pattern>& patterns, const CollectionFiles& genomes,
                 const SiteCountSink& sink, const Options& options, const FindOptions& wanted) {
  tally_sites(patterns, genomes, sink, options, wanted);
}

void count_sites(const std::vector<Pattern>& patterns, const std::vector<Genome>& genomes,
                 const SiteCountSink& sink, const Options& options, const FindOptions& wanted) {
  tally_sites(patterns, genomes, sink, options, wanted);
}

void amplify(const std::vector<Assay>& assays, const CollectionFiles& genomes,
             const PcrSinks& sinks, const Options& options, const PcrOptions& wanted) {
  list_products(assays, genomes, sinks, options, wanted);
}

void amplify(const std::vector<Assay>& assays, const std::vector<Genome>& genomes,
             const PcrSinks& sinks, const Options& options, const PcrOptions& wanted) {
  list_products(assays, genomes, sinks, options, wanted);
}

}  // namespace klcf
