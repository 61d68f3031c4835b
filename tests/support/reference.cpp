#include "tests/support/reference.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numeric>
#include <tuple>

namespace klcf::test {
namespace {

std::vector<int> letters_of(const std::string& text, Alphabet alphabet, int wildcard) {
  std::vector<int> letters;
  for (const unsigned char byte : text) {
    const auto upper = static_cast<char>(std::toupper(byte));
    const std::size_t base = std::string_view("ACGT").find(upper == 'U' ? 'T' : upper);
    if (alphabet == Alphabet::bytes) {
      letters.push_back(byte);
    } else if (alphabet == Alphabet::protein) {
      letters.push_back(upper == 'X' || upper == '*' ? wildcard : upper);
    } else {
      letters.push_back(base == std::string_view::npos ? wildcard : static_cast<int>(base));
    }
  }
  return letters;
}

struct Extent {
  Position length = 0;
  Position mismatches = 0;
};

Extent extend(const std::vector<int>& a, std::size_t i, const std::vector<int>& b, std::size_t j,
              bool leftward, std::size_t k) {
  Extent extent;
  const std::size_t step = leftward ? ~std::size_t{0} : 1;
  for (; i < a.size() && j < b.size(); i += step, j += step, ++extent.length) {
    if (a[i] == b[j]) continue;
    if (extent.mismatches == k) break;
    ++extent.mismatches;
  }
  return extent;
}

auto tie_order(const Location& place) {
  return std::tuple(place.strand, place.record, place.start);
}

}  // namespace

Genome genome_of(const Records& records, Alphabet alphabet, const std::string& name) {
  std::vector<Sequence> sequences;
  for (const std::string& letters : records) {
    sequences.push_back({std::to_string(sequences.size()), letters});
  }
  return {name, sequences, alphabet};
}

std::string describe(const Problem& problem) {
  std::string text = "k=" + std::to_string(problem.k) +
                     " alphabet=" + std::to_string(static_cast<int>(problem.alphabet)) +
                     (problem.strands == Strands::both ? " both" : " forward");
  for (const Records& records : {problem.first, problem.second}) {
    text += "\n ";
    for (const std::string& letters : records) {
      text += " [" + std::to_string(letters.size()) + "] " + letters.substr(0, 200);
    }
  }
  return text;
}

Reference::Reference(const Problem& problem)
    : k_(problem.k),
      is_self_(problem.is_self),
      strands_(problem.alphabet == Alphabet::dna && problem.strands == Strands::both ? 2 : 1) {
  for (const std::string& text : problem.first) {
    first_.push_back(letters_of(text, problem.alphabet, -1));
  }
  for (const std::string& text : problem.second) {
    Letters letters = letters_of(text, problem.alphabet, -2);
    strands_[0].push_back(letters);
    std::ranges::reverse(letters);
    for (int& letter : letters) letter = letter < 0 ? letter : 3 - letter;
    if (strands_.size() == 2) strands_[1].push_back(letters);
  }
}

Match Reference::at(std::uint32_t record, Position position, bool suffix) const {
  Match best;
  for (std::size_t s = 0; s < strands_.size(); ++s) {
    for (std::uint32_t r = 0; r < strands_[s].size(); ++r) {
      const Letters& other = strands_[s][r];
      for (Position j = 0; j < other.size(); ++j) {
        if (is_self_ && s == 0 && r == record && j == position) continue;
        const auto [length, mismatches] = extend(first_[record], position, other, j, suffix, k_);
        if (length == 0 || length < best.length) continue;
        const Position back = suffix ? length - 1 : 0;
        const Location place =
            s == 0 ? Location{r, j - back, Strand::forward}
                   : Location{r, static_cast<Position>(other.size() - (j - back) - length),
                              Strand::reverse};
        if (length > best.length || tie_order(place) < tie_order(best.second)) {
          best = {length, mismatches, {record, position - back}, place};
        }
      }
    }
  }
  return best;
}

MatchingStatistics Reference::statistics(const StatisticsOptions& wanted) const {
  MatchingStatistics result;
  for (std::uint32_t r = 0; r < first_.size(); ++r) {
    for (Position i = 0; i < first_[r].size(); ++i) {
      Match match = at(r, i, wanted.suffix);
      if (match.length < wanted.min_length) match = {};
      result.lengths.push_back(match.length);
      if (wanted.witness) result.witnesses.push_back(match.second);
    }
  }
  return result;
}

Match Reference::longest() const {
  Match best;
  for (std::uint32_t r = 0; r < first_.size(); ++r) {
    for (Position i = 0; i < first_[r].size(); ++i) {
      if (const Match match = at(r, i); match.length > best.length) best = match;
    }
  }
  return best;
}

double reference_distance(const Problem& problem) {
  const auto term = [&](const Records& x, const Records& y) {
    const auto lengths =
        Reference({x, y, problem.k, problem.alphabet, problem.strands}).statistics();
    const double mean =
        std::accumulate(lengths.begin(), lengths.end(), 0.0) / static_cast<double>(lengths.size());
    return std::log10(std::accumulate(y.begin(), y.end(), std::string()).size()) / mean;
  };
  const Records& x = problem.first;
  const Records& y = problem.second;
  return std::max(0.0, (term(x, y) - term(x, x) + term(y, x) - term(y, y)) / 2);
}

}  // namespace klcf::test
