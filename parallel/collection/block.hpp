#pragma once

#include <memory>
#include <vector>

#include "parallel/collection/catalog.hpp"
#include "parallel/pair/comparison.hpp"

namespace klcf {

/// Consecutive genomes, end to end in one text, that are searched as one query. Short sequences
/// then share the cost of a search's set-up, and sampled ones share their reading of the index.
class Batch {
 public:
  struct Part {
    Interval letters{0, 0};
    Interval records{0, 0};
    std::uint64_t own_sum = 0;            ///< Of ms against itself.
    std::vector<Position> samples{};      ///< If sampled.
    std::vector<Position> own_lengths{};  ///< At the samples.
  };

  Batch(const Catalog& catalog, Interval members, const Settings& settings, const Workers& workers,
        std::size_t readers);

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

/// Consecutive genomes, loaded and prepared as queries.
class Block {
 public:
  /// At most `readers` genomes are read at once.
  Block(const Catalog& catalog, Interval members, const Settings& settings, Engine engine,
        const Workers& workers, std::size_t readers);

  [[nodiscard]] Interval members() const { return members_; }
  [[nodiscard]] const std::vector<std::unique_ptr<Batch>>& batches() const { return batches_; }
  [[nodiscard]] SharedText text_of(Member member) const;

 private:
  Interval members_;
  std::vector<std::unique_ptr<Batch>> batches_;
};

}  // namespace klcf
