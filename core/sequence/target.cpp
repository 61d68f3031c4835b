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

constexpr std::size_t slice_size = std::size_t{1} << 19;

Text make_text(const Text& forward, Strands strands, const ForEach& for_each) {
  const std::size_t copies = strand_count(forward.alphabet(), strands);
  check_target_size("the target", forward.size(), copies);

  LargeVector<Code> codes = allocate_codes(copies * forward.size());
  populate(codes, for_each);
  const std::span<Code> letters = std::span(codes).subspan(Text::margin);
  for_each_slice(forward.size(), slice_size, for_each, [&](Interval slice) {
    const std::span ahead = letters.subspan(slice.start, slice.size());
    std::ranges::copy(forward.codes().subspan(slice.start, slice.size()), ahead.begin());
    if (copies == 2) {
      const std::span behind = letters.last(slice.end).first(slice.size());
      std::ranges::transform(ahead, behind.rbegin(), [](Code c) { return complement(c); });
      recode_wildcards(behind);
    }
    if (forward.alphabet() != Alphabet::bytes) recode_wildcards(ahead);
  });
  std::vector<Position> bounds(forward.bounds().begin(), forward.bounds().end());
  for (std::size_t i = forward.record_count(); copies == 2 && i-- > 0;) {
    bounds.push_back(2 * forward.size() - forward.record(i).start);
  }
  return {forward.alphabet(), std::move(codes), std::move(bounds)};
}

Histogram composition_of(const Text& text, const ForEach& for_each) {
  std::vector<Histogram> counts(divide_up(text.size(), slice_size));
  for_each(counts.size(), [&](std::size_t s) {
    const Interval slice = Interval{0, text.size()}.part(s, counts.size());
    counts[s] = histogram(text.codes().subspan(slice.start, slice.size()));
  });
  Histogram total{};
  for (std::size_t code = 0; code < total.size() && !is_wildcard(code, text.alphabet()); ++code) {
    for (const Histogram& some : counts) total[code] += some[code];
  }
  return total;
}

}  // namespace

void check_target_size(std::string_view name, std::size_t size, std::size_t strands) {
  if (size * strands <= max_genome_size) return;
  throw Error(fmt::format(
      "{} has {} letters, and at most {} can be searched on both strands; pass --strand forward",
      name, size, max_genome_size / strands));
}

Target::Target(const Text& forward, Strands strands, const ForEach& for_each)
    : strand_size_(forward.size()),
      text_(make_text(forward, strands, for_each)),
      composition_(composition_of(text_, for_each)) {}

Location Target::locate(Position start, Position length) const {
  const bool reverse = start >= strand_size_;
  const Position forward = reverse ? text_.size() - start - length : start;
  const std::size_t record = text_.record_index(forward);
  return {static_cast<std::uint32_t>(record), forward - text_.record(record).start,
          reverse ? Strand::reverse : Strand::forward};
}

}  // namespace klcf
