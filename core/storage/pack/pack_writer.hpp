#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "core/base/system/spill_file.hpp"
#include "core/storage/pack/format.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// Writes a pack from front to back. The index's words wait in a spill file until the end.
class PackWriter {
 public:
  /// A `weight` of 0 means no index.
  PackWriter(TextSink out, Alphabet alphabet, Position weight);

  /// The sections of pack_letters, and then the genome that they belong to.
  void add_letters(std::string_view content);
  void end_genome(const PackedGenome& genome, std::span<const SketchWord> words);

  void finish();

 private:
  static constexpr unsigned part_bits = 8;

  struct Word {
    std::uint32_t key;
    std::uint32_t genome;
    Flanks flanks;
  };

  /// The words whose keys start alike.
  struct Part {
    std::vector<Word> latest;
    std::vector<std::uint64_t> spilled;  ///< Where each full batch lies.
  };

  void write(std::string_view bytes);
  void write_section(std::string_view content, std::uint64_t seed);
  [[nodiscard]] std::vector<Word> take_sorted(Part& part) const;
  void write_index();

  TextSink out_;
  PackFooter footer_;
  std::uint64_t offset_ = 0;
  std::uint64_t genome_offset_ = 0;
  std::uint64_t sections_ = 0;
  std::string directory_;
  std::size_t words_ = 0;
  std::array<Part, 1U << part_bits> parts_;
  std::unique_ptr<SpillFile> spill_;
};

}  // namespace klcf
