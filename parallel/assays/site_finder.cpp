#include "parallel/assays/site_finder.hpp"

#include <utility>

namespace klcf {

/// A small index is the quickest to build, and a large one shares each core's lookups the widest.
SiteFinder::Sizes SiteFinder::sizes_for(const PatternSet& patterns, unsigned threads,
                                        std::size_t memory) {
  constexpr std::size_t bytes_per_letter = 32;
  const std::size_t capacity =
      std::clamp<std::size_t>(memory / 16 / sizeof(FoundSite), 1 << 12, 1 << 20);
  std::size_t letters = 0;
  for (const PatternSet::Group& group : patterns.groups()) letters += group.text.size();
  const std::size_t room = memory / 2;
  const std::size_t wanted = std::min(std::clamp<std::size_t>(16 * letters, 1 << 19, 1 << 23),
                                      room / bytes_per_letter + 1);
  const std::size_t piece =
      std::max<std::size_t>(starts_for(patterns.density(), capacity, wanted), patterns.longest());
  const std::size_t fitting = room / (piece * bytes_per_letter + 2 * capacity * sizeof(FoundSite));
  return {piece, capacity, std::clamp<std::size_t>(fitting, 1, threads == 1 ? 1 : 2 * threads)};
}

SiteFinder::SiteFinder(const PatternSet& patterns, const Options& options, bool circular,
                       Listener listener, Sizes sizes, double expected_letters, Call& call)
    : patterns_(patterns),
      options_(options),
      circular_(circular),
      listener_(std::move(listener)),
      sizes_(sizes),
      expected_letters_(expected_letters),
      call_(call) {}

void SiteFinder::start_genome(std::string name) {
  end_record();
  genome_ = std::make_shared<const std::string>(std::move(name));
  open_segment("", 0);  // So that one without records is announced too.
}

void SiteFinder::start_record(std::string name) {
  end_record();
  open_segment(std::move(name), 0);
  in_record_ = true;
  head_.clear();
}

void SiteFinder::open_segment(std::string record, std::size_t offset) {
  if (held() + name_bytes_ >= sizes_.piece) next_piece();
  name_bytes_ += record.size() / 8 + 8;  // A letter stands for many bytes of index.
  pieces_.back().segments.push_back({genome_, std::move(record), offset, {held(), held()}, held()});
}

void SiteFinder::append(std::string_view letters) {
  const Position overlap = patterns_.longest() - 1;
  if (circular_) head_ += letters.substr(0, overlap - head_.size());
  while (!letters.empty()) {
    GenomePiece::Segment& segment = pieces_.back().segments.back();
    const std::size_t full =
        std::max<std::size_t>(sizes_.piece, segment.starts.start + 1) + overlap;
    if (held() == full) {
      segment.starts.end -= overlap;
      const std::string shared = pieces_.back().letters.substr(segment.starts.end);
      open_segment(segment.record, segment.offset + segment.starts.size());
      pieces_.back().letters = shared;
    } else {
      const std::string_view fitting = letters.substr(0, full - held());
      pieces_.back().letters += fitting;
      letters.remove_prefix(fitting.size());
    }
    GenomePiece::Segment& last = pieces_.back().segments.back();
    last.end = last.starts.end = held();
  }
}

void SiteFinder::end_record() {
  if (!std::exchange(in_record_, false) || !circular_) return;
  GenomePiece::Segment& segment = pieces_.back().segments.back();
  pieces_.back().letters += head_;
  segment.end = held();
  segment.longest = segment.offset + segment.starts.size();
}

void SiteFinder::next_piece() {
  // Several for each seat, since the threads wait for the last before the reading goes on.
  if (pieces_.size() >= 4 * sizes_.at_once - 3) search_pieces();
  pieces_.emplace_back();
  name_bytes_ = 0;
}

void SiteFinder::finish() {
  end_record();
  search_pieces();
}

void SiteFinder::search_pieces() {
  const auto search = [&](const GenomePiece& piece, Interval starts) {
    return search_piece(piece, starts, patterns_, options_, sizes_.capacity, call_);
  };
  const auto size_of = [](const GenomePiece& piece) {
    return static_cast<Position>(piece.letters.size());
  };
  std::vector<RowRun<FoundSite>> firsts(pieces_.size());
  call_.workers.in_turn(
      pieces_.size(), sizes_.at_once,
      [&](std::size_t i) {
        firsts[i] = search(pieces_[i], {0, size_of(pieces_[i])});
      },
      [&](std::size_t i) {
        const GenomePiece& piece = pieces_[i];
        next_segment_ = 0;
        emit_in_order(
            std::move(firsts[i]), size_of(piece), sizes_.capacity, size_of(piece),
            [&](Interval starts) { return search(piece, starts); },
            [&](const RowRun<FoundSite>& run) { emit(piece, run.rows); });
        while (next_segment_ < piece.segments.size()) announce_next(piece);
        call_.reporter.advance(expected_letters_ > 0 ? size_of(piece) / expected_letters_ : 0);
      });
  pieces_.clear();
}

void SiteFinder::announce_next(const GenomePiece& piece) {
  const GenomePiece::Segment& segment = piece.segments[next_segment_++];
  if (std::exchange(announced_, segment.genome) != segment.genome && listener_.genome) {
    listener_.genome(*announced_);
  }
  if (!listener_.part) return;
  listener_.part(
      segment.record, segment.offset,
      std::string_view(piece.letters).substr(segment.starts.start, segment.starts.size()));
}

void SiteFinder::emit(const GenomePiece& piece, std::span<const FoundSite> sites) {
  std::string letters;
  for (const auto& [start, oriented, mismatches] : sites) {
    while (next_segment_ == 0 || piece.segments[next_segment_ - 1].end <= start) {
      announce_next(piece);
    }
    const GenomePiece::Segment& segment = piece.segments[next_segment_ - 1];
    const OrientedPattern& pattern = patterns_.oriented()[oriented];
    if (!listener_.genome) {
      pattern.spell(std::string_view(piece.letters).substr(start, pattern.size()), letters);
    }
    const std::size_t place = segment.offset + (start - segment.starts.start);
    listener_.site({pattern.pattern(), *segment.genome, segment.record, pattern.strand(), place,
                    place + pattern.size(), mismatches, letters});
  }
}

}  // namespace klcf
