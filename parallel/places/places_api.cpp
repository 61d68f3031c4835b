// The public functions that list every place.
#include <utility>

#include "klcf/error.hpp"
#include "klcf/places.hpp"
#include "parallel/pair/checks.hpp"
#include "parallel/places/genome_feed.hpp"
#include "parallel/places/matches.hpp"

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

}  // namespace klcf
