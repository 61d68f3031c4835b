#pragma once

#include <cstdint>
#include <filesystem>

namespace klcf {

enum class FileContent : std::uint8_t { other, sequences, archive, store, pack };

/// What would be lost with a file, by its bytes and not by its name. `other` if there is none.
FileContent content_of_file(const std::filesystem::path& path);

}  // namespace klcf
