#include "tests/support/cases.hpp"

#include <array>
#include <numeric>
#include <tuple>
#include <utility>

namespace klcf::test {
namespace {

class Composer {
 public:
  Composer(std::uint64_t seed, std::size_t size) : random_(seed), size_(size) {}

  Problem problem() {
    std::string all_bytes(256, '\0');
    std::iota(all_bytes.begin(), all_bytes.end(), '\0');
    const std::array<std::pair<Alphabet, std::string_view>, 9> kinds{
        {{Alphabet::dna, "ACGT"},
         {Alphabet::dna, "ACGT"},
         {Alphabet::dna, "AT"},
         {Alphabet::dna, "ACGTacguACGTNR"},
         {Alphabet::dna, "AAAAAAAC"},
         {Alphabet::protein, simulation::amino_acids},
         {Alphabet::protein, "LlAWUBX*"},
         {Alphabet::bytes, "aAN"},
         {Alphabet::bytes, all_bytes}}};
    std::tie(alphabet_, letters_) = kinds.at(random_.below(kinds.size()));
    constexpr std::array<std::size_t, 16> ks{0, 0,  1,  1,  2,  3,  5,  5,
                                             8, 11, 12, 20, 27, 28, 70, 5000};
    Problem problem{.k = ks.at(random_.below(ks.size())),
                    .alphabet = alphabet_,
                    .strands = random_.chance(0.6) ? Strands::both : Strands::forward};
    problem.first = records();
    problem.second = records();
    return problem;
  }

 private:
  Records records() {
    const std::size_t size = random_.chance(0.2) ? random_.below(20) : random_.below(size_);
    std::string text;
    while (text.size() < size) {
      const std::string more = piece(1 + random_.below(size - text.size()));
      text += more;
      history_ += more;
    }
    Records cut;
    for (std::size_t cuts = random_.chance(0.5) ? 0 : random_.below(8); cuts > 0; --cuts) {
      cut.push_back(text.substr(0, random_.below(text.size() / 2 + 1)));
      text.erase(0, cut.back().size());
    }
    cut.push_back(text);
    return cut;
  }

  std::string piece(std::size_t size) {
    const std::size_t kind = random_.below(10);
    if (kind < 4 && !history_.empty()) {
      const double noise = 0.02 * static_cast<double>(kind * kind);
      const std::string copy =
          random_.mutated(history_.substr(random_.below(history_.size()), size), noise, letters_);
      return alphabet_ == Alphabet::dna && random_.chance(0.4) ? reverse_complement(copy) : copy;
    }
    if (kind == 4) return repeated(random_.letters(1 + random_.below(4), letters_), 1 + size / 3);
    if (kind == 5) return repeated(alphabet_ == Alphabet::dna ? "N" : "X", 1 + size / 8);
    return random_.letters(size, letters_);
  }

  Simulator random_;
  std::size_t size_;
  Alphabet alphabet_ = Alphabet::dna;
  std::string letters_;
  std::string history_;
};

}  // namespace

Problem awkward_problem(std::uint64_t seed, std::size_t size) {
  return Composer(seed, size).problem();
}

std::array<Records, 2> edited_relatives(std::span<const std::uint8_t> script) {
  Simulator random(script.empty() ? 0 : script[0]);
  const std::string ancestor = random.letters(40 + random.below(3000));
  std::array<Records, 2> both{Records{ancestor}, Records{ancestor}};
  for (; script.size() >= 3; script = script.subspan(3)) {
    Records& records = both.at(script[0] % 2);
    std::string& text = records[random.below(records.size())];
    const std::size_t at = text.size() * script[1] / 255;
    const std::size_t size = 1 + script[2] * script[2] / 64;
    const std::string part = text.substr(at, size);
    switch (script[0] / 2 % 12) {
      case 0:
        text.erase(at, size);
        break;
      case 1:
        text.insert(at, random.letters(size));
        break;
      case 2:
        text.replace(at, size, reverse_complement(part));
        break;
      case 3:
        text.replace(at, size, random.mutated(part, 0.3));
        break;
      case 4:
        text.replace(at, size, std::string(part.size(), 'N'));
        break;
      case 5:
        text.insert(random.below(text.size() + 1), random.mutated(part, 0.02));
        break;
      case 6:
        text.insert(at, part);
        break;
      case 7:
        text.insert(at, repeated(random.letters(1 + size % 7), size));
        break;
      case 8:
        text = random.evolved(text, {0.03, 0.01});
        break;
      case 9:
        text.replace(at, size, random.mutated(part, 0.1, "N"));
        break;
      case 10:
        both.at(1 - script[0] % 2) = records;
        break;
      default: {
        std::string rest = reverse_complement(text.substr(at));
        text.erase(at);
        records.push_back(std::move(rest));
      }
    }
  }
  return both;
}

}  // namespace klcf::test
