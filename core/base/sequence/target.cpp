#include "core/base/sequence/target.hpp"

#include <algorithm>

#include <fmt/format.h>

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

Text make_text(const Text& forward, bool has_forward, bool has_reverse, const ForEach& for_each) {
  const std::size_t copies = has_forward && has_reverse ? 2 : 1;
  check_target_size("the target", forward.size(), copies);

  LargeVector<Code> codes = allocate_codes(copies * forward.size());
  populate(codes, for_each);
  const std::span<Code> letters = std::span(codes).subspan(Text::margin);
  for_each_slice(forward.size(), slice_size, for_each, [&](Interval slice) {
    const std::span source = forward.codes().subspan(slice.start, slice.size());
    if (has_forward) {
      const std::span ahead = letters.subspan(slice.start, slice.size());
      std::ranges::copy(source, ahead.begin());
      if (forward.alphabet() != Alphabet::bytes) recode_wildcards(ahead);
    }
    if (has_reverse) {
      const std::span behind = letters.last(slice.end).first(slice.size());
      std::ranges::transform(source, behind.rbegin(), [](Code c) { return complement(c); });
      recode_wildcards(behind);
    }
  });
  std::vector<Position> bounds{0};
  if (has_forward) bounds.assign(forward.bounds().begin(), forward.bounds().end());
  for (std::size_t i = forward.record_count(); has_reverse && i-- > 0;) {
    bounds.push_back(static_cast<Position>(letters.size()) - forward.record(i).start);
  }
  return {forward.alphabet(), std::move(codes), std::move(bounds), for_each};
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

Target::Target(const Text& forward, bool has_forward, bool has_reverse, const ForEach& for_each,
               Against against)
    : is_self_(has_forward && against == Against::itself),
      strand_size_(has_forward ? forward.size() : 0),
      text_(make_text(forward, has_forward, has_reverse, for_each)),
      composition_(composition_of(text_, for_each)) {}

Target::Target(const Text& forward, Strands strands, const ForEach& for_each, Against against)
    : Target(forward, true, strand_count(forward.alphabet(), strands) == 2, for_each, against) {}

Target::Target(const Text& forward, Strand strand, const ForEach& for_each, Against against)
    : Target(forward, strand == Strand::forward, strand == Strand::reverse, for_each, against) {}

Location Target::locate(Position start, Position length) const {
  const std::size_t index = text_.record_index(start);
  const Interval record = text_.record(index);
  if (start < strand_size_) return {static_cast<std::uint32_t>(index), start - record.start};
  return {static_cast<std::uint32_t>(text_.record_count() - 1 - index), record.end - start - length,
          Strand::reverse};
}

}  // namespace klcf
