// Compares each of some genomes with one target, whose index is built once.
#include <algorithm>
#include <iostream>
#include <span>

#include <klcf/klcf.hpp>

int main(int argc, char** argv) {
  const std::span arguments(argv, argc);
  if (arguments.size() < 3) {
    std::cerr << "usage: compare TARGET QUERY...\n";
    return 2;
  }
  try {
    const klcf::Index target(klcf::read_genome(arguments[1]), {.mismatches = 5});
    for (const char* path : arguments.subspan(2)) {
      const klcf::Genome query = klcf::read_genome(path);
      const klcf::Match best = target.longest_match(query);
      const klcf::MatchingStatistics lengths = target.matching_statistics(query);
      const auto long_ones =
          std::ranges::count_if(lengths, [](klcf::Position n) { return n >= 50; });
      std::cout << query.name() << ": the longest match has " << best.length << " letters; "
                << long_ones << " of " << query.size() << " positions start one of 50 or more\n";
    }
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
