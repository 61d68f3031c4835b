// Writes a family of genomes that descend from one ancestor along a random tree.
#include <filesystem>
#include <fstream>
#include <vector>

#include <fmt/core.h>

#include "examples/simulate/simulation.hpp"

namespace {

using klcf::simulation::Simulator;

void write_fasta(const std::filesystem::path& path, std::string_view letters) {
  constexpr std::size_t width = 80;
  std::ofstream file;
  file.exceptions(std::ios::failbit | std::ios::badbit);
  file.open(path);
  file << '>' << path.stem().string() << '\n';
  for (std::size_t at = 0; at < letters.size(); at += width)
    file << letters.substr(at, width) << '\n';
  file.close();
}

void simulate(const std::filesystem::path& folder, std::size_t count, std::size_t size,
              double rate) {
  Simulator random(1);
  std::vector<std::string> genomes{random.genome_with_repeats(size)};
  const auto descendant = [&](const std::string& parent) {
    return random.evolved(parent, {.substitutions = rate / 2, .indels = rate / 40});
  };
  while (genomes.size() < count) {
    const std::size_t parent = random.below(genomes.size());
    genomes.push_back(descendant(genomes[parent]));
    genomes[parent] = descendant(genomes[parent]);
  }
  create_directories(folder);
  for (std::size_t i = 0; i < count; ++i) {
    write_fasta(folder / fmt::format("genome{:0{}}.fa", i + 1, std::to_string(count).size()),
                genomes[i]);
  }
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (words.size() != 4 || std::stol(words[1]) < 1 || std::stol(words[2]) < 1) {
      fmt::print(stderr,
                 "usage: klcf-simulate FOLDER GENOMES LETTERS RATE\n"
                 "RATE is the substitutions per site between two sister genomes.\n");
      return 2;
    }
    simulate(words[0], std::stoul(words[1]), std::stoul(words[2]), std::stod(words[3]));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "klcf-simulate: a bad number, or a folder that cannot be written (%s)\n",
                 error.what());
    return 1;
  }
}
