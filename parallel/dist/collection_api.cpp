// The public functions on many genomes.
#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"
#include "core/storage/store/store.hpp"
#include "klcf/error.hpp"
#include "parallel/dist/all_pairs.hpp"
#include "parallel/input/make_catalog.hpp"

namespace klcf {
namespace {

std::string cheaper_ways(const Job& job, bool has_store) {
  const Settings& settings = job.run.settings;
  const bool exact_acs = job.tallying.is_whole();
  return fmt::format("{}{}{}a smaller -k, or --shard over several machines{}",
                     job.options.engine == Engine::automatic ? "" : "--engine auto, ",
                     exact_acs ? "--sample 10000, " : "",
                     settings.alphabet == Alphabet::dna ? "klcf ani, " : "",
                     has_store ? "" : "; --store would let it resume");
}

std::vector<Member> checked_members(std::span<const std::size_t> genomes, std::size_t count) {
  if (std::ranges::adjacent_find(genomes, std::greater_equal()) != genomes.end() ||
      (!genomes.empty() && genomes.back() >= count)) {
    throw UsageError("the genomes must be rising indexes into the collection");
  }
  return {genomes.begin(), genomes.end()};
}

}  // namespace

Collection::Collection(const std::vector<Genome>& genomes, const std::vector<Genome>& queries) {
  const auto catalog = std::make_shared<Catalog>();
  const auto add = [&](const Genome& genome) {
    catalog->add(genome.name(), genome.name(), genome.alphabet(),
                 {digest_of(genome.text()), genome.size()},
                 {.bases = bases_in(genome.text()),
                  .place = text_of(genome),
                  .record_names = Catalog::names_in(genome)});
  };
  std::ranges::for_each(queries, add);
  catalog->end_queries();
  std::ranges::for_each(genomes, add);
  catalog_ = catalog;
}

Collection::Collection(const CollectionFiles& files, const Options& options)
    : catalog_(std::make_shared<const Catalog>(make_catalog(files, options))) {}

const std::vector<std::string>& Collection::names() const { return catalog_->roster().names; }
std::size_t Collection::query_count() const { return catalog_->roster().queries; }

void Collection::write_fasta(std::span<const std::size_t> genomes, const TextSink& out) const {
  std::string line;
  const auto end_line = [&](Member) {
    if (!line.empty()) out(std::exchange(line, "") + '\n');
  };
  const auto add = [&](Member member, const Excerpt& excerpt) {
    if (excerpt.opens != nullptr) {
      end_line(member);
      const std::string& name = names()[member];
      const bool is_named =
          !catalog_->has_file(member) && (phylip_name(name) == phylip_name(excerpt.opens->name) ||
                                          phylip_name(name) == phylip_name(excerpt.opens->whole));
      out(fmt::format(">{}{}\n", is_named ? "" : phylip_name(name) + '|',
                      printable(excerpt.opens->header())));
    }
    constexpr std::size_t width = 80;
    for (const char letter : excerpt.letters) {
      line += letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - ('a' - 'A')) : letter;
      if (line.size() == width) end_line(member);
    }
  };
  const std::vector<Member> members = checked_members(genomes, names().size());
  for (const std::span part : catalog_->by_file(members)) catalog_->spell(part, add, end_line);
}

void Collection::write_list(std::span<const std::size_t> genomes, const TextSink& out) const {
  for (const Member member : checked_members(genomes, names().size())) {
    const SequenceFile* file = catalog_->own_file(member);
    // Past a link, .. leads elsewhere than it seems to.
    std::filesystem::path path =
        file != nullptr && file->is_on_disk() ? absolute(file->path()) : "";
    const bool climbs = std::ranges::count(path, "..") > 0;
    path =
        climbs ? weakly_canonical(path.parent_path()) / path.filename() : path.lexically_normal();
    const std::string& text = path.native();
    if (text.empty() || text.starts_with("/dev/fd/") || text == "/dev/stdin" ||
        text.starts_with("/proc/") || text.find_first_of("\n\r") != std::string::npos) {
      throw UsageError(
          fmt::format("{} has no file of its own for a list to name; ask for FASTA, with a name "
                      "that ends in .fa",
                      names()[member]));
    }
    const auto field = [](const std::string& own) {
      const bool is_plain =
          trimmed(own) == own && !own.starts_with('"') && own.find('\t') == std::string::npos;
      return is_plain ? own : '"' + own + '"';
    };
    out(fmt::format("{}\t{}\n", field(text), field(printable(names()[member]))));
  }
}

void for_each_distance(const Collection& collection, const DistanceSink& sink,
                       const Options& options, const DistanceOptions& wanted) {
  Job job(collection.catalog(), options, wanted);
  const auto store = wanted.store.empty()
                         ? nullptr
                         : std::make_unique<Store>(wanted.store, job.run, job.tallying.by_block);
  if (store) {
    if (const auto caveat = store->caveat(job.run, wanted.shard.index)) {
      job.call.reporter.warn(*caveat);
    }
    job.call.reporter.note(fmt::format("{} holds {} results for these genomes, two to a pair",
                                       store->label(), store->known()));
  }
  job.call.reporter.forecast_by_pace(cheaper_ways(job, store != nullptr));
  compare_all(job, store.get(), sink, wanted.replicates);
  if (store) store->mark_finished(wanted.shard.index);
  job.call.finish();
}

Distance distance(const Genome& first, const Genome& second, const Options& options,
                  const Measure& measure) {
  Distance result;
  for_each_distance(Collection(std::vector{first, second}),
                    [&](std::size_t, std::size_t, const Distance& found) { result = found; },
                    options, {measure});
  return result;
}

DistanceMatrix distance_matrix(const Collection& collection, const Options& options,
                               const DistanceOptions& wanted) {
  if (collection.query_count() > 0 || wanted.shard.count > 1) {
    throw UsageError("queries and shards give only some pairs; call for_each_distance instead");
  }
  DistanceOptions rest = wanted;
  rest.memory = memory_beside_matrices(collection.names().size(), 1, wanted.memory);
  DistanceMatrix matrix(collection.names(), wanted.measure.metric);
  for_each_distance(
      collection,
      [&](std::size_t i, std::size_t j, const Distance& found) { matrix.set(i, j, found.value); },
      options, rest);
  return matrix;
}

Estimate estimate_distances(const Collection& collection, const Options& options,
                            const DistanceOptions& wanted) {
  Job job(collection.catalog(), options, wanted);
  return estimate(job);
}

}  // namespace klcf
