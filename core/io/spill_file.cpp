#include "core/io/spill_file.hpp"

#include <cstdlib>
#include <utility>

#include <fcntl.h>

#include "core/io/byte_source.hpp"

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
  while (!codes.empty()) {
    const ssize_t count =
        pread(file_.get(), codes.data(), codes.size(), static_cast<off_t>(offset));
    if (count <= 0) throw_system_error(label_);
    codes = codes.subspan(count);
    offset += count;
  }
}

}  // namespace klcf
