#pragma once

#include <array>

#include "core/base/sequence/target.hpp"
#include "core/exact/index/seed_plans.hpp"
#include "core/exact/index/word_index.hpp"
#include "core/exact/pass/addresses.hpp"
#include "kernels/kernels.hpp"
#include "parallel/base/lazy.hpp"
#include "parallel/base/workers.hpp"
#include "parallel/exact/join_model.hpp"

namespace klcf {

/// The paper's engines run as the paper has them: over every cell, in one round.
constexpr bool is_plain_walk(Engine engine) {
  return engine == Engine::scalar || engine == Engine::constant_space || engine == Engine::lce;
}

constexpr bool is_pass(Engine engine) { return engine == Engine::sweep || engine == Engine::join; }

using SharedTarget = std::shared_ptr<const Target>;

/// What is known of a target before any query comes: its text, the lengths that chance gives, and
/// the engines' structures, each built when first needed. Any number of threads may share it.
class PreparedTarget {
 public:
  /// `queries` is how many are expected; they share the cost of what is built.
  PreparedTarget(Target target, const Options& options, double queries = 1, IndexLayout layout = {})
      : PreparedTarget(std::make_shared<const Target>(std::move(target)), options, queries,
                       layout) {}
  PreparedTarget(SharedTarget target, const Options& options, double queries, IndexLayout layout);
  /// For another k. The two share their text and their index.
  PreparedTarget(const PreparedTarget& other, Position k);

  /// For a text of this size within the memory, where no window is below `shortest` letters.
  static IndexLayout layout_for(std::size_t size, std::size_t k, std::size_t shortest);

  [[nodiscard]] const Target& target() const { return *target_; }
  [[nodiscard]] const Text& text() const { return target_->text(); }
  /// No more than the longest record, since further mismatches change nothing.
  [[nodiscard]] Position k() const { return k_; }
  [[nodiscard]] Pair pair_with(const Text& query) const {
    return {query, text(), k_, target_->is_self()};
  }

  /// The engine that was asked for.
  [[nodiscard]] Engine pass_engine() const { return engine_; }
  /// The same for rounds of windows, which choose freely beside a pass.
  [[nodiscard]] Engine engine() const { return is_pass(engine_) ? Engine::automatic : engine_; }
  [[nodiscard]] const Kernels& kernels() const { return kernels_; }
  [[nodiscard]] double queries() const { return queries_; }
  [[nodiscard]] const WordShape& shape() const { return shape_; }

  /// The chance that two of its letters are equal.
  [[nodiscard]] double letter_agreement() const { return agreement_; }
  /// The length at which a window is expected to have `hits` chance matches in the target.
  [[nodiscard]] Position chance_length(double hits) const;
  /// The longest probe that a scan needs: chance hardly ever matches it.
  [[nodiscard]] Position scan_cap() const { return scan_cap_; }
  /// A window below this length has dozens of chance matches.
  [[nodiscard]] Position common_length() const { return common_length_; }
  [[nodiscard]] std::size_t plane_bytes() const { return plane_bytes_; }

  /// For about this many windows in one round.
  [[nodiscard]] const SeedPlans& plans(std::size_t windows) const;
  /// Calls use(index) for each slice.
  void for_each_index(const Workers& workers,
                      const std::function<void(const WordIndex&)>& use) const;
  [[nodiscard]] const BitPlanes& planes(const Workers& workers) const;
  [[nodiscard]] const BasePlanes& base_planes(const Workers& workers) const;
  /// The ways in which the join could take a round. There are none if it may not.
  [[nodiscard]] std::span<const JoinModel::Round> join_rounds() const;
  [[nodiscard]] bool has_index() const { return index_->is_built(); }
  [[nodiscard]] bool has_planes() const { return planes_.is_built(); }

 private:
  SharedTarget target_;
  Position k_;
  Engine engine_;
  const Kernels& kernels_;
  double queries_;
  WordShape shape_;
  double agreement_;
  Position scan_cap_;
  Position common_length_;
  std::size_t plane_bytes_;
  std::array<Lazy<std::shared_ptr<const SeedPlans>>, 9> plans_;
  std::shared_ptr<const Lazy<WordIndex>> index_ = std::make_shared<Lazy<WordIndex>>();
  Lazy<BitPlanes> planes_;
  Lazy<BasePlanes> base_planes_;
  Lazy<std::vector<JoinModel::Round>> join_rounds_;
};

}  // namespace klcf
