#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "core/base/system/byte_source.hpp"
#include "core/base/system/random_access.hpp"
#include "core/storage/pack/format.hpp"

namespace klcf {

/// A pack that is open for reading. It holds only the directory, and verifies every other part when
/// it reads it. Threads may share it.
class Pack : public std::enable_shared_from_this<Pack> {
 public:
  /// Throws Error if the file is newer, damaged or cut short.
  explicit Pack(RandomAccess file);
  /// The same, as far as the first section of a pipe tells.
  static void check_start(Input& input);

  [[nodiscard]] std::span<const PackedGenome> genomes() const { return genomes_; }
  [[nodiscard]] Alphabet alphabet() const { return static_cast<Alphabet>(footer_.alphabet); }
  [[nodiscard]] Position weight() const { return footer_.weight; }

  [[nodiscard]] std::unique_ptr<ByteSource> fasta_of(std::uint32_t number) const;

  /// Calls visit(word, genome's number, flanks) on each entry that has the hash of one of the
  /// words.
  void for_each_holder(
      std::span<const SketchWord> words,
      const std::function<void(const SketchWord&, std::uint32_t, Flanks)>& visit) const;

 private:
  class Fasta;

  /// Returns the content, which lies in the buffer.
  std::string_view read_section(std::uint64_t offset, std::string& buffer) const;
  std::string_view read_section(std::uint64_t offset, std::uint64_t size, std::uint64_t seed,
                                std::string& buffer) const;
  void require(bool is_sound) const;

  RandomAccess file_;
  PackFooter footer_{};
  std::vector<PackedGenome> genomes_;
};

/// One of a pack's genomes.
struct InPack {
  std::shared_ptr<const Pack> pack;
  std::uint32_t number = 0;

  [[nodiscard]] const PackedGenome& genome() const { return pack->genomes()[number]; }
};

}  // namespace klcf
