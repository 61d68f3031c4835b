#include "core/storage/store/block_rows.hpp"

#include "core/storage/store/format.hpp"

namespace klcf {

std::int32_t Store::BlockRows::sum_of(Member query, Member target, std::size_t blocks,
                                      std::span<const std::byte> bytes) const {
  return row_sum(store_.settings_sum_, store_.sums_[target], store_.sums_[query], blocks,
                 checksum_of(bytes));
}

BlockSums Store::BlockRows::read(Member query, Member target) {
  if (store_.version_ < block_format) return {};
  Statement& row = select_ ? *select_
                           : select_.emplace(store_.database_,
                                             "SELECT blocks, sums, checksum FROM blocks WHERE "
                                             "settings = ? AND target = ? AND query = ?");
  BlockSums found;
  for (row.bind(store_.settings_, store_.ids_[target], store_.ids_[query]); row.next();) {
    const auto blocks = row.integer<std::size_t>(0);
    store_.verify(row.integer(2), sum_of(query, target, blocks, row.blob(1)));
    std::vector<std::uint64_t> sums;
    unsigned shift = 0;
    for (const std::byte byte : row.blob(1)) {
      if (shift == 0) sums.push_back(0);
      const auto bits = std::to_integer<std::uint64_t>(byte);
      sums.back() |= (bits & 0x7FU) << shift % 64;
      shift = bits < 0x80 ? 0 : shift + 7;
    }
    if (sums.size() / std::max<std::size_t>(blocks, 1) < store_.block_series_) {
      store_.database_.fail_as_damaged("a pair's blocks are cut short");
    }
    found = {blocks, std::move(sums)};
  }
  return found;
}

// Each sum is LEB128: seven bits to a byte, the lowest first.
void Store::BlockRows::write(Member query, Member target, const BlockSums& sums) {
  if (sums.empty()) return;
  std::vector<std::byte> bytes;
  for (std::uint64_t sum : sums.all()) {
    for (; sum >= 0x80; sum >>= 7U) bytes.push_back(static_cast<std::byte>(sum | 0x80U));
    bytes.push_back(static_cast<std::byte>(sum));
  }
  Statement& insert =
      insert_ ? *insert_
              : insert_.emplace(store_.database_,
                                "INSERT OR IGNORE INTO blocks VALUES (?, ?, ?, ?, ?, ?)");
  insert
      .bind(store_.settings_, store_.ids_[target], store_.ids_[query], sums.blocks(),
            std::span<const std::byte>(bytes), sum_of(query, target, sums.blocks(), bytes))
      .run();
}

}  // namespace klcf
