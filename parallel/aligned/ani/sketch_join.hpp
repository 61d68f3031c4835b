#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "parallel/aligned/ani/ani_job.hpp"

namespace klcf {

/// Takes a genome and some that pass the screen with it. Threads may call it at once.
using RelativesSink = std::function<void(Member, std::span<const Member>)>;

/// Finds the pairs of one genome from `some` and one from `others` and, with `among`, of two from
/// `some`. Its index and its sketches take `room` bytes.
void join_sketches(AniJob& job, std::vector<Member> some, bool among, std::vector<Member> others,
                   std::size_t room, const RelativesSink& found, const Meter& meter);

/// Of the sketches that are being made at one time.
constexpr std::size_t most_sketch_words(std::size_t room) {
  constexpr std::size_t working_bytes = 48;
  return std::max<std::size_t>(room / 4, 1 << 20) / working_bytes;
}

}  // namespace klcf
