#include "core/base/system/spill_file.hpp"

#include <cstdlib>
#include <utility>

#include <fcntl.h>
#include <sys/statvfs.h>

#include "core/base/system/byte_source.hpp"

namespace klcf {

SpillFile::SpillFile() {
  const char* chosen = secure_getenv("TMPDIR");
  const std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  label_ = "cannot set genomes aside in " + folder + " (TMPDIR)";
  std::string name = folder + "/klcf-XXXXXX";
  file_ = Descriptor(mkostemp(name.data(), O_CLOEXEC));
  if (!file_) throw_system_error(label_);
  unlink(name.c_str());
}

std::uint64_t SpillFile::append(std::span<const Code> codes) {
  if (!file_.write_all({reinterpret_cast<const char*>(codes.data()), codes.size()})) {
    throw_system_error(label_);
  }
  return std::exchange(size_, size_ + codes.size());
}

void SpillFile::read(std::uint64_t offset, std::span<Code> codes) const {
  if (!file_.read_all(offset, {reinterpret_cast<char*>(codes.data()), codes.size()})) {
    throw_system_error(label_);
  }
}

std::size_t SpillFile::free_space() const {
  struct statvfs disk {};
  // A file system that does not know its size says 0.
  if (fstatvfs(file_.get(), &disk) != 0 || disk.f_blocks == 0) return std::string::npos;
  return disk.f_bavail * disk.f_frsize;
}

}  // namespace klcf
