#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "examples/simulate/simulation.hpp"
#include "tests/support/reference.hpp"

namespace klcf::test {

using simulation::repeated;
using simulation::reverse_complement;
using simulation::Simulator;

/// An awkward problem with inputs of up to about `size` letters: any alphabet and k, several
/// records, some empty; shared and inverted pieces, repeats, wildcards and many ties.
Problem awkward_problem(std::uint64_t seed, std::size_t size);

/// Two relatives that are hard to align. Every three bytes of the script make one change to one of
/// them: its kind, its place and its size.
std::array<Records, 2> edited_relatives(std::span<const std::uint8_t> script);

}  // namespace klcf::test
