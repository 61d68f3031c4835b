#pragma once

#include "core/aligned/screen/sieve.hpp"
#include "parallel/input/catalog.hpp"

namespace klcf {

/// What a run wants of the first pass.
struct CatalogAims {
  std::optional<Sieve> sieve{};   ///< Sketch each file's genome for this.
  std::filesystem::path store{};  ///< Leave the files that it knows unopened.
  bool aligns = false;
  bool keeps_files = false;  ///< Copy a pipe aside, for Catalog::spell.
};

/// Reads and checks all the files, in parallel. This first pass finds every fault before the long
/// work starts.
Catalog make_catalog(const CollectionFiles& files, const Options& options,
                     const CatalogAims& aims = {});

}  // namespace klcf
