// Brute force for matches and find, from the definitions. Rows are text, one a line.
#pragma once

#include <string>
#include <vector>

#include "klcf/patterns.hpp"
#include "tests/support/reference.hpp"

namespace klcf::test {

std::string row_of(const Match& match);
std::string row_of(const Site& site);

/// The stretches of the problem's inputs. With `is_self`, the two must be equal.
std::string reference_stretches(const Problem& problem, std::size_t length, bool is_self);

/// The sites of the problem's first input, one pattern a record, in its second, a genome as
/// genome_of() names it.
std::string reference_sites(const Problem& problem, const FindOptions& wanted);

}  // namespace klcf::test
