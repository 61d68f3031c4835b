#pragma once

#include "core/storage/store/run.hpp"
#include "klcf/collection.hpp"

namespace klcf {

/// As write_pack, and returns what it packed.
Roster pack_files(const CollectionFiles& files, const TextSink& out, const Options& options);

}  // namespace klcf
