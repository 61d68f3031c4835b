#pragma once

#include <cstdint>

#include "examples/simulate/simulation.hpp"
#include "tests/support/reference.hpp"

namespace klcf::test {

using simulation::repeated;
using simulation::reverse_complement;
using simulation::Simulator;

/// An awkward problem with inputs of up to about `size` letters: any alphabet and k, several
/// records, some empty; shared and inverted pieces, repeats, wildcards and many ties.
Problem awkward_problem(std::uint64_t seed, std::size_t size);

}  // namespace klcf::test
