// The table of format 4.
#pragma once

#include "core/storage/store/store.hpp"

namespace klcf {

/// The caller holds the store's mutex.
class Store::BlockRows {
 public:
  explicit BlockRows(Store& store) : store_(store) {}

  /// Empty if the store has none.
  BlockSums read(Member query, Member target);
  /// Does nothing with empty ones.
  void write(Member query, Member target, const BlockSums& sums);

 private:
  [[nodiscard]] std::int32_t sum_of(Member query, Member target, std::size_t blocks,
                                    std::span<const std::byte> bytes) const;

  Store& store_;
  std::optional<Statement> select_;
  std::optional<Statement> insert_;
};

}  // namespace klcf
