#pragma once

#include <memory>
#include <vector>

#include "core/dist/kinship.hpp"
#include "parallel/dist/job.hpp"
#include "parallel/exact/comparison.hpp"

namespace klcf {

/// Consecutive genomes, end to end in one text, that are searched as one query. Short sequences
/// then share the cost of a search's set-up, and sampled ones share their reading of the index.
class Batch {
 public:
  struct Part {
    Interval letters{0, 0};
    Interval records{0, 0};
    Tally own{};                          ///< Against itself, unless sampled.
    std::vector<Position> samples{};      ///< If sampled.
    std::vector<Position> own_lengths{};  ///< At the samples.
  };

  Batch(const Job& job, Interval members, std::size_t readers);

  [[nodiscard]] Interval members() const { return members_; }
  [[nodiscard]] const PreparedQuery& query() const { return query_; }
  [[nodiscard]] const Part& part(Member member) const { return parts_[member - members_.start]; }
  /// One genome by itself.
  [[nodiscard]] SharedText text_of(Member member) const;

 private:
  SharedText join(const Catalog& catalog, const Workers& workers, std::size_t readers);

  Interval members_;
  std::vector<Part> parts_;
  SharedText text_;
  PreparedQuery query_;
};

/// Batches that are searched one after the other, since each inherits from an earlier one.
struct Relative {
  const Batch* batch;
  std::optional<Kin> kin{};    ///< Its parent is a place in the family.
  std::size_t last_child = 0;  ///< 0 if it has none.
};
using Family = std::vector<Relative>;

/// One genome of a pass, taken out of its batch.
struct Partner {
  Member member;
  SharedText text;
  PreparedQuery query;
  const Tally& own;
};

/// Consecutive genomes, loaded and prepared as queries.
class Block {
 public:
  Block(const Job& job, Interval members);

  [[nodiscard]] Interval members() const { return members_; }
  [[nodiscard]] std::span<const Family> families() const { return families_; }
  [[nodiscard]] SharedText text_of(Member member) const { return batch_of(member).text_of(member); }
  [[nodiscard]] Partner partner(Member member) const;
  /// The share of its family's starts that are searched rather than inherited, against a target
  /// that only chance matches.
  [[nodiscard]] double searched_share(Member member) const {
    return searched_shares_[member - members_.start];
  }

 private:
  [[nodiscard]] const Batch& batch_of(Member member) const;
  /// Genomes of up to `largest` letters may inherit.
  void find_families(std::size_t largest, const Workers& workers);

  Interval members_;
  std::vector<std::unique_ptr<Batch>> batches_;
  std::vector<Family> families_;
  std::vector<double> searched_shares_;
  std::size_t k_;
};

}  // namespace klcf
