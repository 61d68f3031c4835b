// A cohort as bytes, for another process. Every later release must read them.
#pragma once

#include <string>

#include "core/aligned/snps/cohort.hpp"

namespace klcf {

std::string bytes_of(const Cohort& cohort);
/// Throws Error if they are damaged, or of a newer format.
Cohort cohort_in(std::string_view bytes);

}  // namespace klcf
