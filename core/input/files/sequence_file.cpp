#include "core/input/files/sequence_file.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/input/formats/decompress.hpp"
#include "core/input/formats/file_names.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

namespace fs = std::filesystem;

class SpilledSource : public ByteSource {
 public:
  SpilledSource(std::shared_ptr<const SpillFile> spill, std::uint64_t offset, std::size_t size)
      : spill_(std::move(spill)), offset_(offset), end_(offset + size) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = std::min<std::size_t>(buffer.size(), end_ - offset_);
    spill_->read(offset_, {reinterpret_cast<Code*>(buffer.data()), count});
    offset_ += count;
    return count;
  }

 private:
  std::shared_ptr<const SpillFile> spill_;
  std::uint64_t offset_;
  std::uint64_t end_;
};

/// Copies what is read.
class SpillingSource : public ByteSource {
 public:
  SpillingSource(Input& input, SpillFile& spill, std::size_t room)
      : input_(input), spill_(spill), room_(room) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = input_.read(buffer);
    if (spill_.append(bytes_in({buffer.data(), count})) <= room_) return count;
    throw Error(fmt::format("{} has taken half of the free space in TMPDIR; give it as a file",
                            input_.label()));
  }

 private:
  Input& input_;
  SpillFile& spill_;
  std::size_t room_;
};

/// Some texts, with a line end after each.
class JoinedSource : public ByteSource {
 public:
  JoinedSource(Input first, std::vector<SequenceFile> rest, Warn warn)
      : warn_(std::move(warn)),
        part_(decompressed(std::move(first), warn_)),
        rest_(std::move(rest)) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = part_.read(buffer);
    if (count > 0 || next_ == rest_.size()) return count;
    part_ = decompressed(rest_[next_++].open(), warn_);
    buffer[0] = '\n';
    return 1;
  }

 private:
  Warn warn_;
  Input part_;
  std::vector<SequenceFile> rest_;
  std::size_t next_ = 0;
};

}  // namespace

SequenceFile::SequenceFile(fs::path path) : name(genome_name(path)), path_(std::move(path)) {
  if (path_ == "-") return;
  std::error_code error;
  is_regular_ = fs::is_regular_file(path_, error);
  if (is_regular_) size_ = fs::file_size(path_, error);
  if (error) throw Error(fmt::format("{}: {}", path_.string(), error.message()));
}

SequenceFile::SequenceFile(fs::path path, std::shared_ptr<const SpillFile> spill,
                           std::uint64_t offset, std::size_t size)
    : name(genome_name(path)),
      path_(std::move(path)),
      size_(size),
      spill_(std::move(spill)),
      offset_(offset) {}

SequenceFile::SequenceFile(const fs::path& pack, InPack genome)
    : name(genome.genome().name),
      path_(pack / name),
      size_(genome.genome().entry.size),
      packed_(std::move(genome)) {}

Input SequenceFile::open_own() const {
  if (packed_.pack) return {label_of(path_), packed_.pack->fasta_of(packed_.number), size_};
  if (spill_) {
    return {label_of(path_), std::make_unique<SpilledSource>(spill_, offset_, size_), size_};
  }
  return pipe_ ? std::move(*pipe_) : Input(path_);
}

Input SequenceFile::open(const Warn& warn) const {
  if (more_.empty()) return open_own();
  return {path_.parent_path().string(), std::make_unique<JoinedSource>(open_own(), more_, warn)};
}

Input SequenceFile::preview() {
  if (can_reopen()) return open();
  if (!pipe_) pipe_ = std::make_shared<Input>(path_);
  return ahead_of(*pipe_);
}

RandomAccess SequenceFile::random_access() const {
  if (!spill_) return random_access_to(path_);
  return {label_of(path_), size_,
          [spill = spill_, start = offset_](std::uint64_t offset, std::span<char> bytes) {
            spill->read(start + offset, {reinterpret_cast<Code*>(bytes.data()), bytes.size()});
          }};
}

void SequenceFile::keep(const std::function<void(Input)>& check) {
  if (can_reopen()) return;
  const auto spill = std::make_shared<SpillFile>();
  const std::size_t room = spill->free_space() / 2;
  Input input = open();
  if (check) check({input.label(), std::make_unique<SpillingSource>(input, *spill, room)});
  SpillingSource rest(input, *spill, room);
  for (std::string block(1 << 16, '\0'); rest.read(block) > 0;) {
  }
  size_ = spill->size();
  spill_ = spill;
}

void SequenceFile::join(SequenceFile other) { more_.push_back(std::move(other)); }

}  // namespace klcf
