// The aligner's kernels, against plain code that reads letters.
#include <algorithm>
#include <utility>

#include <doctest/doctest.h>

#include "core/aligned/align/alignment.hpp"
#include "kernels/kernels.hpp"
#include "tests/support/cases.hpp"

namespace klcf::test {
namespace {

/// Two relatives of one record each, and both strands of the second as DoubleStrand has them.
struct Relatives {
  Relatives(std::string a, std::string b, const Kernels& kernels = *runnable_kernels()[0])
      : first(std::move(a)),
        second(std::move(b)),
        query(Genome("a", first, Alphabet::dna).text(), *kernels.align),
        target(Genome("b", second, Alphabet::dna).text(), *kernels.align) {
    const std::string reverse = reverse_complement(second);
    second.resize(target.dna().mirror(0) - reverse.size(), '-');
    second += reverse;
  }

  [[nodiscard]] StrandPair pair() const { return {query.dna(), target.dna()}; }

  std::string first;
  std::string second;
  PreparedGenome query;
  PreparedGenome target;
};

std::string with_unknowns(Simulator& random, const std::string& letters, std::uint64_t seed) {
  return seed % 3 == 0 ? random.mutated(letters, 0.01, "N") : letters;
}

/// Column by column. It also checks that the path only ever advances.
Columns plain_columns(const Relatives& both, const Path& path, Interval letters) {
  const auto known = [](const std::string& text, Interval span) {
    return static_cast<Position>(span.size() - std::count(&text[span.start], &text[span.end], 'N'));
  };
  Columns columns;
  for (std::size_t h = 0; h < path.size(); ++h) {
    const Hit& hit = path[h];
    for (Position p = hit.start; p < hit.end; ++p) {
      const char ours = both.first.at(p);
      const char theirs = both.second.at(hit.target + (p - hit.start));
      if (!letters.contains(p) || ours == 'N' || theirs == 'N') continue;
      ++(ours == theirs ? columns.matches : columns.mismatches);
    }
    if (h + 1 == path.size()) break;
    const Hit& next = path[h + 1];
    REQUIRE((hit.size() > 0 && hit.end <= next.start && hit.target + hit.size() <= next.target));
    const Position here = known(both.first, overlap(letters, {hit.end, next.start}));
    const Position there = letters.start < hit.end && next.start < letters.end
                               ? known(both.second, {hit.target + hit.size(), next.target})
                               : 0;
    columns.query_gaps += here;
    columns.target_gaps += there;
    columns.gap_opens += here + there > 0 ? 1 : 0;
  }
  return columns;
}

/// Gotoh's method over every cell: the best score of an alignment of two prefixes.
int best_score(std::string_view a, std::string_view b, const Scores& scores) {
  constexpr int never = -1'000'000;
  std::vector<int> row(b.size() + 1, never);
  std::vector<int> down(b.size() + 1, never);
  int best = 0;
  for (std::size_t i = 0; i <= a.size(); ++i) {
    int right = never;
    int diagonal = never;
    for (std::size_t j = 0; j <= b.size(); ++j) {
      down[j] = std::max(down[j], row[j] + scores.gap_open) + scores.gap_letter;
      if (j > 0) right = std::max(right, row[j - 1] + scores.gap_open) + scores.gap_letter;
      if (i > 0 && j > 0) diagonal += a[i - 1] == b[j - 1] ? scores.match : scores.mismatch;
      diagonal = std::exchange(row[j], i + j == 0 ? 0 : std::max({diagonal, down[j], right}));
      best = std::max(best, row[j]);
    }
  }
  return best;
}

TEST_CASE("an extension scores as the full matrix does, or very nearly") {
  std::int64_t found = 0;
  std::int64_t possible = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Simulator random(seed);
    const std::string shared = random.letters(1 + random.below(seed % 20 == 0 ? 2500 : 500));
    const double rate = 0.2 * static_cast<double>(seed % 5) / 4;
    const Relatives both(
        shared + random.letters(seed % 2 * 300),
        random.evolved(shared, {rate, 0.002 + rate / 10}) + random.letters(seed % 4 * 99));
    const Scores& scores = seed % 3 == 0 ? aligner_parameters.anim : aligner_parameters.anib;
    const Corner limit{both.query.dna().size(), both.target.dna().size()};
    const int best = best_score(both.first, both.second.substr(0, limit.target), scores);
    for (const Kernels* kernels : runnable_kernels()) {
      INFO(std::string(kernels->name), " seed ", seed);
      Path path;
      kernels->align->extend(both.pair(), scores, {0, 0}, limit, path);
      if (path.empty()) continue;
      CHECK((path.back().end <= limit.query &&
             path.back().target + path.back().size() <= limit.target));
      const std::int64_t score = plain_columns(both, path, {0, limit.query}).score(scores);
      CHECK(score >= best - 20 - best / 50);
      found += score;
    }
    possible += best * std::ssize(runnable_kernels());
  }
  CHECK(found >= possible - possible / 200);
}

TEST_CASE("every instruction set finds the same alignments, and counts their columns rightly") {
  std::size_t aligned = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Simulator random(seed);
    const std::string ancestor =
        random.genome_with_repeats(20 + random.below(seed % 10 == 0 ? 30'000 : 3000));
    const double rate = 0.05 * static_cast<double>(seed % 7);
    const Relatives both(
        with_unknowns(random, ancestor, seed),
        with_unknowns(random, random.evolved(ancestor, {rate, rate / 8, 2, 0.1}), seed / 2));
    const auto expected =
        find_alignments(both.query, both.target, Scoring::automatic, *runnable_kernels()[0]->align)
            .all;
    aligned += expected.size();
    for (const Kernels* kernels : runnable_kernels()) {
      INFO(std::string(kernels->name), " seed ", seed);
      const Relatives own(both.first, both.second.substr(0, both.target.dna().size()), *kernels);
      const auto found =
          find_alignments(own.query, own.target, Scoring::automatic, *kernels->align).all;
      REQUIRE(std::ranges::equal(found, expected, {}, &Alignment::columns, &Alignment::columns));
      for (const Alignment& alignment : found) {
        for (const Interval letters :
             {alignment.in_query(), alignment.in_query().part(random.below(5), 5)}) {
          Columns columns = kernels->align->count(both.pair(), alignment.path, letters);
          CHECK(columns.mismatches_beside_gaps <=
                std::min(columns.mismatches, columns.beside_gaps));
          columns.beside_gaps = columns.mismatches_beside_gaps = 0;
          CHECK(columns == plain_columns(both, alignment.path, letters));
        }
      }
    }
  }
  CHECK(aligned > 100);
}

TEST_CASE("tags as narrow as the largest genomes have lose no seeds") {
  const std::string letters = Simulator(1).letters(100'000);
  const Relatives both(letters, letters);
  const AlignKernels& kernels = *runnable_kernels()[0]->align;
  const auto seeded = [&](unsigned position_bits) {
    WordTable table(both.target.dna().size(), 2, position_bits);
    kernels.index(both.target.dna(), table, {});
    int found = 0;
    for (Position p = 100; p < 20'000; ++p) {
      found += kernels.seed(both.query.dna(), both.target.dna(), table, {p, p + 1}) ? 1 : 0;
    }
    return found;
  };
  CHECK(seeded(0) > 4000);
  CHECK(seeded(31) == seeded(0));
}

}  // namespace
}  // namespace klcf::test
