// Writes genomes that descend from one ancestor along a random tree, or the strains of many
// species.
#include <charconv>
#include <filesystem>
#include <fstream>
#include <optional>
#include <vector>

#include <fmt/format.h>

#include "examples/simulate/strains.hpp"

namespace {

using klcf::simulation::Simulator;

/// A folder with a file for each genome or, if its name ends in .fa, one file with a record for
/// each.
class Destination {
 public:
  Destination(std::filesystem::path path, std::size_t count)
      : path_(std::move(path)), digits_(std::to_string(count).size()) {
    file_.exceptions(std::ios::failbit | std::ios::badbit);
    is_one_file() ? file_.open(path_) : void(create_directories(path_));
  }

  void write(std::size_t index, const klcf::simulation::Contigs& contigs) {
    constexpr std::size_t width = 80;
    const std::string name = fmt::format("genome{:0{}}", index + 1, digits_);
    if (!is_one_file()) file_.open(path_ / (name + ".fa"));
    for (std::size_t c = 0; c < contigs.size(); ++c) {
      if (c == 0 || !is_one_file()) {
        file_ << '>' << name << (c == 0 ? "" : fmt::format("_{}", c + 1)) << '\n';
      }
      for (std::size_t at = 0; at < contigs[c].size(); at += width) {
        file_ << std::string_view(contigs[c]).substr(at, width) << '\n';
      }
    }
    is_one_file() ? void(file_.flush()) : file_.close();
  }

 private:
  [[nodiscard]] bool is_one_file() const { return path_.extension() == ".fa"; }

  std::filesystem::path path_;
  std::size_t digits_;
  std::ofstream file_;
};

/// The species take turns, so that relatives are far apart.
void simulate_strains(Destination& destination, std::size_t count, std::size_t size, double rate,
                      std::size_t family) {
  std::vector<klcf::simulation::Species> species;
  while (species.size() * family < count) species.emplace_back(species.size(), size);
  for (std::size_t i = 0; i < count; ++i) {
    destination.write(i, species[i % species.size()].strain(rate));
  }
}

void simulate_tree(Destination& destination, std::size_t count, std::size_t size, double rate) {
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
  for (std::size_t i = 0; i < count; ++i) destination.write(i, {std::move(genomes[i])});
}

/// Nothing, unless the whole text is a number from `least` to `most`.
template <class Number>
std::optional<Number> number_in(std::string_view text, Number least, Number most) {
  Number value{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  const bool whole = error == std::errc() && end == text.end();
  return whole && value >= least && value <= most ? std::optional(value) : std::nullopt;
}

}  // namespace

int main(int argc, char** argv) {
  const auto word = [&](int i) { return std::string_view(i < argc && argc <= 6 ? argv[i] : ""); };
  const auto count = number_in<std::size_t>(word(2), 1, 1'000'000);
  const auto size = number_in<std::size_t>(word(3), 1, 4'000'000'000);
  const auto rate = number_in<double>(word(4), 0, 10);
  const auto family = number_in<std::size_t>(word(5), 1, 1'000'000);
  if (!count || !size || !rate || (argc == 6 && !family)) {
    fmt::print(
        stderr,
        "usage: klcf-simulate FOLDER GENOMES LETTERS RATE [FAMILY]\n"
        "GENOMES and LETTERS are whole numbers from 1. RATE, from 0 to 10, is the\n"
        "substitutions per site between two sister genomes. With FAMILY, they are drafts of\n"
        "species with that many strains each. A FOLDER that ends in .fa is one file.\n");
    return 2;
  }
  try {
    Destination destination(word(1), *count);
    family ? simulate_strains(destination, *count, *size, *rate, *family)
           : simulate_tree(destination, *count, *size, *rate);
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "klcf-simulate: cannot write the genomes to {}: {}\n", word(1),
               error.what());
    return 1;
  }
}
