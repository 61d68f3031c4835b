#include "tests/support/reference_places.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <map>
#include <tuple>

#include <fmt/format.h>

namespace klcf::test {
namespace {

std::vector<Strand> strands_of(const Problem& problem) {
  if (problem.alphabet != Alphabet::dna || problem.strands == Strands::forward) {
    return {Strand::forward};
  }
  return {Strand::forward, Strand::reverse};
}

/// In upper case, with T for U, as one strand reads.
std::string as_read(std::string letters, Alphabet alphabet, Strand strand = Strand::forward) {
  if (alphabet == Alphabet::bytes) return letters;
  for (char& letter : letters) {
    letter = static_cast<char>(std::toupper(letter));
    if (alphabet == Alphabet::dna && letter == 'U') letter = 'T';
    const std::size_t at = std::string_view("ACGTRYKMBVDH").find(letter);
    if (strand == Strand::reverse && at != std::string_view::npos) letter = "TGCAYRMKVBHD"[at];
  }
  if (strand == Strand::reverse) std::ranges::reverse(letters);
  return letters;
}

bool is_known(char letter, Alphabet alphabet) {
  if (alphabet == Alphabet::dna) return std::string_view("ACGT").find(letter) < 4;
  return alphabet == Alphabet::bytes || (letter != 'X' && letter != '*');
}

bool accepts(char wanted, char letter, Alphabet alphabet) {
  static const std::map<char, std::string_view> codes{
      {'R', "AG"},  {'Y', "CT"},  {'S', "CG"},  {'W', "AT"},  {'K', "GT"},   {'M', "AC"},
      {'B', "CGT"}, {'D', "AGT"}, {'H', "ACT"}, {'V', "ACG"}, {'N', "ACGT"}, {'I', "ACGT"}};
  if (!is_known(letter, alphabet)) return false;
  if (wanted == letter) return true;
  if (alphabet != Alphabet::dna || is_known(wanted, alphabet)) return false;
  return codes.at(wanted).find(letter) != std::string_view::npos;
}

/// The start, length and mismatches of each stretch along two texts laid side by side.
std::vector<std::array<Position, 3>> stretches_along(std::string_view a, std::string_view b,
                                                     const Problem& problem, std::size_t length) {
  std::vector<Position> before{0};
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
    before.push_back(before.back() + (a[i] == b[i] && is_known(a[i], problem.alphabet) ? 0 : 1));
  }
  std::vector<std::array<Position, 3>> found;
  for (Position i = 0; i + length < before.size(); ++i) {
    const auto end = static_cast<Position>(i + length);
    if (before[end] - before[i] > problem.k) continue;
    if (found.empty() || found.back()[0] + found.back()[1] < i) found.push_back({i, 0, 0});
    const Position start = found.back()[0];
    found.back() = {start, end - start, before[end] - before[start]};
  }
  return found;
}

/// `first` and `second` name the records and the strand.
void add_stretches(const Problem& problem, std::size_t length, Location first, Location second,
                   bool skips_main, std::vector<Match>& rows) {
  const std::string a = as_read(problem.first[first.record], problem.alphabet);
  const std::string b = as_read(problem.second[second.record], problem.alphabet, second.strand);
  for (std::size_t diagonal = 1; diagonal < a.size() + b.size(); ++diagonal) {
    const std::size_t i = a.size() - std::min(a.size(), diagonal);
    const std::size_t j = diagonal - std::min(a.size(), diagonal);
    if (skips_main && i == j) continue;
    for (const auto [start, size, mismatches] : stretches_along(
             std::string_view(a).substr(i), std::string_view(b).substr(j), problem, length)) {
      first.start = static_cast<Position>(i + start);
      second.start = static_cast<Position>(
          second.strand == Strand::forward ? j + start : b.size() - j - start - size);
      rows.push_back({size, mismatches, first, second});
    }
  }
}

/// The site's letters and mismatches, if it is one.
std::optional<std::pair<std::string, Position>> compare(std::string_view pattern,
                                                        std::string_view letters,
                                                        const Problem& problem,
                                                        const FindOptions& wanted) {
  Position mismatches = 0;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (accepts(pattern[i], letters[i], problem.alphabet)) continue;
    const bool is_exact = i < wanted.exact_start || pattern.size() - i <= wanted.exact_end;
    if (is_exact || ++mismatches > problem.k) return std::nullopt;
  }
  std::string shown(letters);
  for (std::size_t i = 0; i < shown.size(); ++i) {
    if (accepts(pattern[i], shown[i], problem.alphabet)) continue;
    shown[i] = static_cast<char>(std::tolower(static_cast<unsigned char>(shown[i])));
  }
  return std::pair(shown, mismatches);
}

}  // namespace

std::string row_of(const Match& match) {
  return fmt::format("{}:{} {}{}:{} length {} with {}\n", match.first.record, match.first.start,
                     match.second.strand == Strand::forward ? '+' : '-', match.second.record,
                     match.second.start, match.length, match.mismatches);
}

std::string row_of(const Site& site) {
  return fmt::format("{} in {} {}:{}-{}{} {} {}\n", site.pattern, site.genome, site.record,
                     site.start, site.end, site.strand == Strand::forward ? '+' : '-',
                     site.mismatches, site.letters);
}

std::string reference_stretches(const Problem& problem, std::size_t length, bool is_self) {
  std::vector<Match> rows;
  for (std::uint32_t a = 0; a < problem.first.size(); ++a) {
    for (const Strand strand : strands_of(problem)) {
      for (std::uint32_t b = 0; b < problem.second.size(); ++b) {
        add_stretches(problem, length, {a}, {b, 0, strand},
                      is_self && a == b && strand == Strand::forward, rows);
      }
    }
  }
  std::ranges::sort(rows, {}, [](const Match& m) {
    return std::tuple(m.first.record, m.first.start, m.second.strand, m.second.record,
                      m.second.start, m.length);
  });
  std::string text;
  for (const Match& match : rows) text += row_of(match);
  return text;
}

std::string reference_sites(const Problem& problem, const FindOptions& wanted) {
  Records patterns = problem.first;
  for (std::string& pattern : patterns) pattern = as_read(pattern, problem.alphabet);
  const std::vector<Strand> strands = strands_of(problem);
  std::string text;
  for (std::size_t r = 0; r < problem.second.size(); ++r) {
    const std::size_t size = problem.second[r].size();
    const std::string record = std::to_string(r);
    const std::string forward =
        as_read(problem.second[r] + (wanted.circular ? problem.second[r] : ""), problem.alphabet);
    const std::string reverse = as_read(forward, problem.alphabet, strands.back());
    for (std::size_t start = 0; start < size; ++start) {
      for (std::size_t p = 0; p < patterns.size(); ++p) {
        const std::size_t length = patterns[p].size();
        const std::size_t end = start + length;
        if (length > size || end > forward.size()) continue;
        for (const Strand strand : strands) {
          const std::string_view letters =
              strand == Strand::forward
                  ? std::string_view(forward).substr(start, length)
                  : std::string_view(reverse).substr(reverse.size() - end, length);
          if (const auto site = compare(patterns[p], letters, problem, wanted)) {
            text +=
                row_of(Site{p, "genome", record, strand, start, end, site->second, site->first});
          }
        }
      }
    }
  }
  return text;
}

}  // namespace klcf::test
