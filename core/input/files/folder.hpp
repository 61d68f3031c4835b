// Folders on disk and in archives, behind one face.
#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "core/input/files/sequence_file.hpp"

namespace klcf {

struct Directory {
  /// Each in the order of their names. Hidden ones are left out.
  struct Contents {
    std::vector<SequenceFile> files;
    std::vector<Directory> folders;
  };

  std::filesystem::path path;
  std::function<Contents()> list;
};

bool is_hidden(const std::filesystem::path& name);

class Unpacker;

/// The archives in it count as subfolders, unless there is no unpacker.
Directory folder_on_disk(const std::filesystem::path& path, Unpacker* unpacker);

}  // namespace klcf
