// What an oligo is for in an assay, by the words that people give it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace klcf {

enum class OligoRole : std::uint8_t { forward, reverse, probe };

/// By a column's title or an oligo's name, such as "Fwd primer (5'-3')" or "nCoV_7_RIGHT_alt2".
std::optional<OligoRole> role_in(std::string_view words);

/// An oligo's name less its role: what stands before that or, if nothing does, after it.
std::string assay_in(std::string_view name);

}  // namespace klcf
