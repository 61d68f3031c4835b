#include <array>
#include <utility>

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "core/io/byte_source.hpp"
#include "core/plot/plots.hpp"
#include "parallel/collection/reading.hpp"
#include "parallel/pair/checks.hpp"
#include "parallel/runtime/workers.hpp"

namespace klcf::cli {
namespace {

std::pair<Genome, Genome> read_pair(const Arguments& arguments) {
  const std::vector<std::string>& inputs = arguments.inputs;
  if (arguments.text) {
    return {Genome("a", inputs[0], arguments.read.alphabet),
            Genome("b", inputs[1], arguments.read.alphabet)};
  }
  const std::array<std::filesystem::path, 2> paths{inputs[0], inputs[1]};
  check_overwrites(std::array<std::filesystem::path, 2>{arguments.output, arguments.plot}, paths);
  for (const std::filesystem::path& path : paths) check_readable(path);
  const std::vector<Genome> genomes = read_each(paths, arguments.read, arguments.options.threads);
  const Genome& first = genomes[0];
  const Genome& second = genomes[1];
  check_alphabets(label_of(paths[0]), first.alphabet(), label_of(paths[1]), second.alphabet());
  return {first, second};
}

}  // namespace

void run_lcf(const Arguments& arguments) {
  check_engine(arguments.options, true);
  Output output(arguments.output);
  const auto [first, second] = read_pair(arguments);
  if (arguments.dry_run) {
    return print_estimate(estimate_longest_match(first, second, arguments.options));
  }
  write_match(longest_match(first, second, arguments.options), first, second, output.sink());
  output.commit();
}

void run_ms(const Arguments& arguments) {
  check_engine(arguments.options, false);
  Output output(arguments.output);
  const auto plot = arguments.plot.empty() ? nullptr : std::make_unique<Output>(arguments.plot);
  const auto [query, target] = read_pair(arguments);
  if (arguments.dry_run) {
    return print_estimate(
        estimate_matching_statistics(query, target, arguments.options, arguments.statistics));
  }
  const MatchingStatistics statistics =
      matching_statistics(query, target, arguments.options, arguments.statistics);
  if (plot) {
    plot->write(length_profile(statistics, query,
                               fmt::format("{} against {}, k = {}", query.name(), target.name(),
                                           arguments.options.mismatches)));
    plot->commit();
  }
  Workers(arguments.options.threads)
      .print(arguments.format == Format::bedgraph
                 ? bedgraph_pages(statistics, query)
                 : statistics_pages(statistics, query, target, arguments.statistics.witness),
             output.sink());
  output.commit();
}

}  // namespace klcf::cli
