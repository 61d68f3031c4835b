#pragma once

#include "core/aligned/snps/cohort.hpp"
#include "core/base/system/for_each.hpp"
#include "klcf/surveillance.hpp"

namespace klcf {

/// One HTML page, which needs no other file.
std::string report_page(const Cohort& cohort, std::span<const SnpLink> tree,
                        const SnpClusters& clusters, const ReportOptions& wanted,
                        std::string_view version, const ForEach& for_each);

}  // namespace klcf
