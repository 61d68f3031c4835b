#include "core/sequence/target.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "klcf/error.hpp"

namespace klcf {
namespace {

/// The word index reads only a code's low bits. Scattering them keeps a run of N from filling one
/// bucket.
void recode_wildcards(std::span<Code> codes) {
  std::uint32_t noise = 1;
  for (auto at = codes.begin(); (at = std::find(at, codes.end(), query_wildcard)) != codes.end();) {
    noise = noise * 1664525U + 1013904223U;
    *at++ = static_cast<Code>(target_wildcard | noise >> 28U);
  }
}

Text make_text(const Text& forward, Strands strands) {
  const std::size_t copies = strand_count(forward.alphabet(), strands);
  check_target_size("the target", forward.size(), copies);

  LargeVector<Code> codes = allocate_codes(copies * forward.size());
  const std::span<Code> letters = std::span(codes).subspan(Text::margin);
  std::ranges::copy(forward.codes(), letters.begin());
  std::vector<Position> bounds{0};
  for (std::size_t i = 0; i < forward.record_count(); ++i) bounds.push_back(forward.record(i).end);
  if (copies == 2) {
    std::ranges::transform(forward.codes(), letters.rbegin(), [](Code c) { return complement(c); });
    for (std::size_t i = forward.record_count(); i-- > 0;) {
      bounds.push_back(2 * forward.size() - forward.record(i).start);
    }
  }
  if (forward.alphabet() != Alphabet::bytes) recode_wildcards(letters);
  return {forward.alphabet(), std::move(codes), std::move(bounds)};
}

}  // namespace

void check_target_size(std::string_view name, std::size_t size, std::size_t strands) {
  if (size * strands <= max_genome_size) return;
  throw Error(fmt::format(
      "{} has {} letters, and at most {} can be searched on both strands; pass --strand forward",
      name, size, max_genome_size / strands));
}

Target::Target(const Text& forward, Strands strands)
    : strand_size_(forward.size()),
      text_(make_text(forward, strands)),
      composition_(histogram(text_.codes())) {
  if (text_.alphabet() != Alphabet::bytes) {
    std::fill(composition_.begin() + query_wildcard, composition_.end(), 0);
  }
}

Location Target::locate(Position start, Position length) const {
  const bool reverse = start >= strand_size_;
  const Position forward = reverse ? text_.size() - start - length : start;
  const std::size_t record = text_.record_index(forward);
  return {static_cast<std::uint32_t>(record), forward - text_.record(record).start,
          reverse ? Strand::reverse : Strand::forward};
}

}  // namespace klcf
