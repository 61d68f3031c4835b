// The one-to-one alignment behind a pair's Identity. Part of <klcf/klcf.hpp>.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "klcf/identity.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// The letters start to end - 1 of one record, on the forward strand.
struct RecordSpan {
  std::uint32_t record = 0;  ///< An index into Genome::records().
  Position start = 0;
  Position end = 0;

  friend bool operator==(const RecordSpan&, const RecordSpan&) = default;
};

struct CigarOperation {
  enum Kind : char {
    match = '=',
    mismatch = 'X',   ///< Also any column with N.
    insertion = 'I',  ///< Letters that only the first genome has.
    deletion = 'D',
  };

  Kind kind = match;
  Position length = 0;

  friend bool operator==(const CigarOperation&, const CigarOperation&) = default;
};

struct AlignedBlock {
  RecordSpan first{};
  RecordSpan second{};
  Strand strand = Strand::forward;
  /// Along the second genome's forward strand, as in PAF, with gaps as far left as they go.
  std::vector<CigarOperation> cigar{};
  /// Whether it is uniquely aligned: its letters could pair in no other way. Only such blocks give
  /// snps.
  bool beyond_doubt = false;

  /// The columns of one kind, or of all.
  [[nodiscard]] Position count(CigarOperation::Kind kind) const;
  [[nodiscard]] Position columns() const;
  /// Such as "120=1X30=2D7=".
  [[nodiscard]] std::string cigar_text() const;

  friend bool operator==(const AlignedBlock&, const AlignedBlock&) = default;
};

struct GenomeAlignment {
  /// In the first genome's order. No letter of either genome is in two.
  std::vector<AlignedBlock> blocks{};
  /// The parts of the first genome, and then of the second, that have no homologue. Long runs of N
  /// are not among them.
  std::array<std::vector<RecordSpan>, 2> unaligned{};
  Identity identity{};
};

}  // namespace klcf
