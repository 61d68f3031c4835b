#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/sequence/text.hpp"
#include "klcf/genome.hpp"

namespace klcf {

/// Collects records letter by letter, and encodes them once their alphabet is known.
class GenomeBuilder {
 public:
  explicit GenomeBuilder(std::size_t expected = 0, const ForEach& for_each = in_order);

  void start_record(std::string name);
  /// Adds to the latest record. The caller keeps the total within max_genome_size.
  void append(std::string_view letters);

  /// Removes a letter from all the records, and returns how often it came.
  std::size_t erase(char letter);

  [[nodiscard]] std::size_t size() const { return letters_.size() - Text::margin; }
  [[nodiscard]] std::span<const Record> records() const { return records_; }
  [[nodiscard]] std::span<const Code> letters(const Record& record) const {
    return {letters_.data() + Text::margin + record.offset, record.length};
  }

  /// The alphabet must have every letter.
  Genome finish(std::string name, Alphabet alphabet, const ForEach& for_each = in_order) &&;

 private:
  LargeVector<Code> letters_;
  std::vector<Record> records_;
};

/// A letter as a message shows it: 'E', or its value if it does not print.
std::string describe_letter(unsigned char letter);

}  // namespace klcf
