// The options' values as the command line spells them. Stores hold these words too.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "klcf/assays.hpp"
#include "klcf/distances.hpp"
#include "klcf/identity.hpp"
#include "klcf/options.hpp"
#include "klcf/outbreak.hpp"
#include "klcf/surveillance.hpp"

namespace klcf {

/// In the order of the enumerators.
template <class Enum>
inline constexpr std::array<std::string_view, 0> names_of{};

template <>
inline constexpr auto names_of<Alphabet> = std::to_array<std::string_view>({"dna", "protein",
                                                                            "bytes"});
template <>
inline constexpr auto names_of<Strands> = std::to_array<std::string_view>({"both", "forward"});
template <>
inline constexpr auto names_of<Metric> = std::to_array<std::string_view>({"acs", "jc", "ani",
                                                                          "log-acs"});
template <>
inline constexpr auto names_of<Isa> = std::to_array<std::string_view>({"auto", "sse2", "avx2",
                                                                       "avx512", "neon"});
template <>
inline constexpr auto names_of<Engine> =
    std::to_array<std::string_view>({"auto", "scalar", "constant-space", "lce", "suffix-tree",
                                     "queue", "bitslice", "seed", "sweep", "join"});

template <>
inline constexpr auto names_of<Scoring> = std::to_array<std::string_view>({"auto", "anim", "anib"});

template <>
inline constexpr auto names_of<Linkage> = std::to_array<std::string_view>({"greedy", "single",
                                                                           "complete"});
template <>
inline constexpr auto names_of<AniDistance> = std::to_array<std::string_view>({"jc", "ani",
                                                                               "total-ani"});
template <>
inline constexpr auto names_of<AssayStatus> =
    std::to_array<std::string_view>({"ok", "no-probe", "no-data", "one-primer", "none"});

template <>
inline constexpr auto names_of<GenomeStatus> = std::to_array<std::string_view>({"ok", "poor",
                                                                                "mixed"});

template <>
inline constexpr auto names_of<ColumnRole> =
    std::to_array<std::string_view>({"name", "sequence", "assay", "role", "forward", "reverse",
                                     "probe", "score", "completeness", "contamination"});

template <>
inline constexpr auto names_of<ClusterChange> =
    std::to_array<std::string_view>({"same", "grown", "new", "split", "merged"});

template <class Enum>
constexpr std::string_view name_of(Enum value) {
  return names_of<Enum>.at(static_cast<std::size_t>(value));
}

}  // namespace klcf
