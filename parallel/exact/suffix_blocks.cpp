#include "parallel/exact/suffix_blocks.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "core/exact/paper/one_mismatch.hpp"
#include "core/exact/search/longest.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

class Blocks {
 public:
  Blocks(const Genome& first, const Genome& second, Strands strands)
      : first_(first.text()),
        second_(second.text()),
        m_(std::min(first.size(), second.size())),
        n_(std::max(first.size(), second.size())),
        strands_(strand_count(first.alphabet(), strands)) {
    const std::size_t separators = first.records().size() + second.records().size() + 2;
    if (letters() + std::min(separators, letters() + 2) > max_suffix_array_size) {
      throw Error(
          fmt::format("{} and {} are too long for the suffix-tree engine; pass --engine auto",
                      first.name(), second.name()));
    }
  }

  [[nodiscard]] std::size_t count() const {
    return m_ == 0 ? 0 : strands_ * std::max<std::size_t>(divide_up(n_, m_) - 1, 1);
  }
  /// In one block and the shorter input together.
  [[nodiscard]] std::size_t letters() const { return m_ + std::min(2 * m_, n_); }

  [[nodiscard]] Match solve(std::size_t index, Position floor) const {
    const std::size_t start = index / strands_ * m_;
    const Interval block{static_cast<Position>(start),
                         static_cast<Position>(std::min(start + 2 * m_, n_))};
    const Interval whole{0, static_cast<Position>(m_)};
    const bool cut_first = first_.size() > second_.size();
    const Strand strand = index % strands_ == 0 ? Strand::forward : Strand::reverse;
    return longest_with_one_mismatch({first_, cut_first ? block : whole},
                                     {second_, cut_first ? whole : block, strand}, floor);
  }

 private:
  const Text& first_;
  const Text& second_;
  std::size_t m_;
  std::size_t n_;
  std::size_t strands_;
};

}  // namespace

Match longest_by_suffix_trees(const Genome& first, const Genome& second, Strands strands,
                              Call& call) {
  const Blocks blocks(first, second, strands);
  call.decisions.record(Engine::suffix_tree, {.windows = blocks.count()});
  // A task should outweigh its scheduling, and the tasks' results should not grow with n.
  constexpr std::size_t letters_per_task = 8192;
  const std::size_t tasks =
      std::min({blocks.count(), divide_up(blocks.count() * blocks.letters(), letters_per_task),
                std::size_t{4096}});
  SharedLength length;
  std::vector<Match> bests(tasks);
  call.workers.for_each(tasks, [&](std::size_t t) {
    Match best;
    for (std::size_t b = t * blocks.count() / tasks; b < (t + 1) * blocks.count() / tasks; ++b) {
      best = better(best, blocks.solve(b, length.get()));
      length.raise(best.length);
    }
    bests[t] = best;
    Meter(call.reporter).one_of(tasks).done();
  });
  return std::reduce(bests.begin(), bests.end(), Match{}, better);
}

Estimate estimate_suffix_trees(const Genome& first, const Genome& second, Strands strands,
                               unsigned threads) {
  const Blocks blocks(first, second, strands);
  const std::size_t busy = std::clamp<std::size_t>(blocks.count(), 1, threads);
  return {
      static_cast<double>(blocks.count() * blocks.letters()) * 250e-9 / static_cast<double>(busy),
      busy * blocks.letters() * 48};
}

}  // namespace klcf
