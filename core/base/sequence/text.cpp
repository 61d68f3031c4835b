#include "core/base/sequence/text.hpp"

#include <algorithm>

namespace klcf {

Text::Text(Alphabet alphabet, LargeVector<Code> codes, std::vector<Position> bounds,
           const ForEach& for_each, Ambiguities ambiguities)
    : alphabet_(alphabet),
      codes_(std::move(codes)),
      bounds_(std::move(bounds)),
      ambiguities_(std::move(ambiguities)) {
  codes_.resize(std::size_t{margin} + size() + margin);
  std::fill_n(codes_.begin(), margin, Code{0});
  Code* letters = codes_.data() + margin;
  if (size() == 0) std::fill_n(letters, margin, Code{0});
  for (Position done = 0; size() > 0 && done < margin; done += size()) {
    std::copy_n(letters, std::min(size(), margin - done), letters + size() + done);
  }

  for (std::size_t i = 0; i < record_count(); ++i) {
    longest_record_ = std::max(longest_record_, record(i).size());
  }
  repeats_ = TandemRepeats(this->codes(), for_each);
}

std::string Text::spelling(Interval positions) const {
  std::string letters(positions.size(), '\0');
  std::ranges::transform(codes().subspan(positions.start, positions.size()), letters.begin(),
                         [&](Code code) { return letter_of(code, alphabet_); });
  for (const auto [position, letter] : within(ambiguities_, positions)) {
    letters[position - positions.start] = letter;
  }
  return letters;
}

LargeVector<Code> allocate_codes(std::size_t letters) {
  LargeVector<Code> codes;
  codes.reserve(Text::margin + letters + Text::margin);
  codes.resize(Text::margin + letters);
  return codes;
}

}  // namespace klcf
