#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "parallel/assays/piece_search.hpp"

namespace klcf {

/// Takes genomes as a stream of letters, cuts them into pieces that overlap by a pattern's length,
/// searches some pieces at once, and gives out their sites in order.
class SiteFinder {
 public:
  struct Listener {
    std::function<void(const Site&)> site;
    /// Before each genome's sites. If there is such a callback, the sites have no letters.
    std::function<void(std::string_view)> genome{};
    /// Each record a part at a time, before the sites that start in the part.
    std::function<void(std::string_view record, std::size_t offset, std::string_view letters)>
        part{};
  };
  struct Sizes {
    std::size_t piece;     ///< In letters.
    std::size_t capacity;  ///< The most sites that a piece holds.
    std::size_t at_once;   ///< Pieces.
  };
  static Sizes sizes_for(const PatternSet& patterns, unsigned threads, std::size_t memory);

  /// `expected_letters` is a guess, for the progress report.
  SiteFinder(const PatternSet& patterns, const Options& options, bool circular, Listener listener,
             Sizes sizes, double expected_letters, Call& call);

  void start_genome(std::string name);
  void start_record(std::string name);
  void append(std::string_view letters);
  void finish();

 private:
  [[nodiscard]] Position held() const {
    return static_cast<Position>(pieces_.back().letters.size());
  }
  void open_segment(std::string record, std::size_t offset);
  void end_record();
  void next_piece();
  void search_pieces();
  void emit(const GenomePiece& piece, std::span<const FoundSite> sites);
  void announce_next(const GenomePiece& piece);

  const PatternSet& patterns_;
  const Options& options_;
  bool circular_;
  Listener listener_;
  Sizes sizes_;
  double expected_letters_;
  Call& call_;
  std::vector<GenomePiece> pieces_{1};
  std::size_t name_bytes_ = 0;  // Of the last piece.
  std::shared_ptr<const std::string> genome_;
  std::shared_ptr<const std::string> announced_;
  bool in_record_ = false;
  std::string head_;              // The record's first letters, which a circle comes back to.
  std::size_t next_segment_ = 0;  // Of the piece being given out, the first that is not announced.
};

}  // namespace klcf
