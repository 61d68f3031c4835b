#pragma once

#include <cstdint>
#include <string_view>

#include "core/base/sequence/text.hpp"
#include "core/base/strings/names.hpp"
#include "core/base/system/byte_source.hpp"

namespace klcf {

enum class Content : std::uint8_t {
  nothing,
  unknown,  ///< Only N, or other letters that match nothing.
  sequence,
};

Content content_of(const Text& text);
Content content_of(std::string_view letters, Alphabet alphabet);

/// The genomes of a run that have nothing to match. They are named together, at the end.
class EmptyGenomes {
 public:
  enum Policy : std::uint8_t { refuse, offer_to_skip, skip };

  EmptyGenomes(Policy policy, Warn warn) : policy_(policy), warn_(std::move(warn)) {}

  /// Whether a genome takes part.
  bool admits(std::string_view source, Content content);
  /// Warns, or throws Error.
  void finish() const;

 private:
  Policy policy_;
  Warn warn_;
  Some empty_{100};
  Some unknown_{100};
};

}  // namespace klcf
