#include "core/sequence/text.hpp"

#include <algorithm>

namespace klcf {

Text::Text(Alphabet alphabet, LargeVector<Code> codes, std::vector<Position> bounds)
    : alphabet_(alphabet), codes_(std::move(codes)), bounds_(std::move(bounds)) {
  codes_.resize(std::size_t{margin} + size() + margin);
  std::fill_n(codes_.begin(), margin, Code{0});
  Code* letters = codes_.data() + margin;
  for (Position i = 0; i < margin; ++i) letters[size() + i] = size() == 0 ? 0 : letters[i];

  for (std::size_t i = 0; i < record_count(); ++i) {
    longest_record_ = std::max(longest_record_, record(i).size());
  }
  repeats_ = TandemRepeats(this->codes());
}

LargeVector<Code> allocate_codes(std::size_t letters) {
  LargeVector<Code> codes;
  codes.reserve(Text::margin + letters + Text::margin);
  codes.resize(Text::margin + letters);
  return codes;
}

}  // namespace klcf
