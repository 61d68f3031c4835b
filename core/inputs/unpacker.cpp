#include "core/inputs/unpacker.hpp"

#include <algorithm>
#include <clocale>
#include <map>
#include <utility>

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include "core/io/archive_reader.hpp"
#include "core/io/decompress.hpp"
#include "core/io/file_names.hpp"
#include "core/io/format_detection.hpp"
#include "core/io/names.hpp"
#include "klcf/error.hpp"

namespace klcf {

struct Unpacker::Entry {
  std::string name;  // Within the archive, with '/' between its parts.
  std::uint64_t offset = 0;
  std::size_t size = 0;
  std::string link{};  // If it is one: the name that it leads to.
};

namespace {

namespace fs = std::filesystem;

constexpr std::size_t longest_entry_name = 1024;
constexpr std::size_t tar_block = 512;

/// libarchive gives names in the thread's locale, and in "C" has none beyond ASCII.
class Utf8Names {
 public:
  Utf8Names() = default;
  Utf8Names(const Utf8Names&) = delete;
  Utf8Names& operator=(const Utf8Names&) = delete;
  ~Utf8Names() {
    uselocale(previous_);
    if (own_ != nullptr) freelocale(own_);
  }

 private:
  locale_t own_ = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  locale_t previous_ = uselocale(own_);
};

/// Tells of each block that passes.
class CountedSource : public ByteSource {
 public:
  CountedSource(Input input, std::function<void(std::size_t)> count)
      : input_(std::move(input)), count_(std::move(count)) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t size = input_.read(buffer);
    count_(size);
    return size;
  }

 private:
  Input input_;
  std::function<void(std::size_t)> count_;
};

Input counted(Input input, std::function<void(std::size_t)> count) {
  std::string label = input.label();
  return {std::move(label), std::make_unique<CountedSource>(std::move(input), std::move(count))};
}

/// Relative to the archive's top, which nothing lies above.
std::string normal_name(const fs::path& name) {
  return (fs::path("/") / name).lexically_normal().relative_path().string();
}

[[noreturn]] void refuse(const SequenceFile& archive, std::string_view cause) {
  throw Error(fmt::format("{} {}; if it is what you meant, unpack it first",
                          label_of(archive.path()), cause));
}

}  // namespace

bool Unpacker::takes(SequenceFile& file) {
  try {
    return starts_archive(decompressed(file.preview()).peek(tar_block));
  } catch (const Error&) {  // Whoever reads the file reports it.
    return false;
  }
}

std::shared_ptr<const Unpacker::Entries> Unpacker::unpack(const SequenceFile& archive,
                                                          std::size_t depth) {
  if (depth > left_.depth) {
    refuse(archive, fmt::format("lies more than {} archives deep", left_.depth));
  }
  const auto earn = [&](std::size_t bytes) {
    left_.bytes += depth == 1 ? left_.bytes_per_byte * bytes : 0;
  };
  const auto spend = [&](std::size_t bytes) {
    if (bytes > left_.bytes) refuse(archive, "expands far beyond what genomes do");
    left_.bytes -= bytes;
  };
  Input input = decompressed(counted(archive.open(), earn), warn_);
  const bool is_zip = input.peek(2) == "PK" && input.peek(4)[2] < ' ';
  // A tar's entries are its bytes, so that those which are never read count too.
  if (!is_zip) input = counted(std::move(input), spend);
  const Utf8Names names;
  ArchiveReader reader(
      std::move(input), is_zip ? "zip" : "tar",
      is_zip ? archive_read_support_format_zip_streamable : archive_read_support_format_tar);
  if (!spill_) spill_ = std::make_shared<SpillFile>();

  std::map<std::string, Entry> by_name;
  Some repeated;
  std::string block(1 << 16, '\0');
  std::size_t end = 0;  // Of the last entry, in the archive.
  while (archive_entry* header = reader.next_entry()) {
    if (left_.entries-- == 0) refuse(archive, "has too many entries");
    const char* written = archive_entry_pathname(header);
    if (written == nullptr) refuse(archive, "has an entry whose name cannot be read");
    if (std::string_view(written).size() > longest_entry_name) {
      refuse(archive, "has an entry with an endless name");
    }
    if (archive_entry_is_encrypted(header) != 0) refuse(archive, "needs a password");
    Entry entry{normal_name(written), spill_->size()};
    spend(4 * entry.name.size());
    if (const char* target = archive_entry_hardlink(header)) entry.link = normal_name(target);
    if (const char* target = archive_entry_symlink(header)) {
      entry.link = normal_name(fs::path(entry.name).parent_path() / target);
    }
    spend(4 * entry.link.size());
    const bool is_file = archive_entry_filetype(header) == AE_IFREG || !entry.link.empty();
    const bool wanted = is_file && !entry.name.empty() && !entry.name.ends_with('/') &&
                        std::ranges::none_of(fs::path(entry.name), is_hidden);
    while (const std::size_t count = reader.read(block)) {
      // The holes of a sparse file are in no stream.
      if (is_zip || archive_entry_sparse_count(header) > 0) spend(count);
      if (!wanted || kind_of(entry.name) == FileKind::sidecar) continue;
      spill_->append(bytes_in({block.data(), count}));
      entry.size += count;
    }
    end = reader.used();
    if (wanted && !by_name.insert_or_assign(entry.name, entry).second) repeated.add(entry.name);
  }
  const auto warn = [&](std::string_view message) {
    if (warn_) warn_(fmt::format("{}: {}", reader.label(), message));
  };
  if (!is_zip && reader.used() < end + tar_block) {
    warn("the tar end marker is missing, so the archive may be cut short");
  }
  // A checksum of the compression comes after all that libarchive needs.
  if (!is_zip) reader.drain();
  if (repeated.count() > 0) {
    warn(fmt::format("took the last of the entries named {}", repeated.text()));
  }

  auto entries = std::make_shared<Entries>();
  for (const auto& [name, entry] : by_name) {
    const Entry* file = &entry;
    for (int step = 0; step < 8 && file != nullptr && !file->link.empty(); ++step) {
      const auto target = by_name.find(file->link);
      file = target == by_name.end() ? nullptr : &target->second;
    }
    if (file != nullptr && file->link.empty()) {
      entries->push_back({name, file->offset, file->size});
    } else if (kind_of(name) < FileKind::unknown) {
      throw Error(
          fmt::format("{}: {} is a link to a file that the archive lacks", reader.label(), name));
    }
  }
  return entries;
}

Directory Unpacker::folder_of(SequenceFile archive, std::size_t depth) {
  fs::path path = archive.path();
  return {std::move(path), [this, archive = std::move(archive), depth] {
            const std::shared_ptr<const Entries> entries = unpack(archive, depth);
            return list(archive.path(), entries, *entries, 0, depth);
          }};
}

/// The entries share their first `prefix` characters, and `all` keeps them alive.
Directory::Contents Unpacker::list(const fs::path& path, const std::shared_ptr<const Entries>& all,
                                   std::span<const Entry> entries, std::size_t prefix,
                                   std::size_t depth) {
  Directory::Contents contents;
  while (!entries.empty()) {
    const Entry& first = entries.front();
    const std::size_t slash = first.name.find('/', prefix);
    const fs::path inner = path / first.name.substr(prefix, slash - prefix);
    std::span mine = entries.first(1);
    if (slash != std::string::npos) {
      const std::string_view folder = std::string_view(first.name).substr(0, slash + 1);
      mine = {entries.begin(), std::ranges::partition_point(entries, [&](const Entry& entry) {
                return entry.name.starts_with(folder);
              })};
      contents.folders.push_back(
          {inner, [=, this] { return list(inner, all, mine, slash + 1, depth); }});
    } else if (kind_of(inner) == FileKind::archive) {
      contents.folders.push_back(folder_of({inner, spill_, first.offset, first.size}, depth + 1));
    } else {
      contents.files.emplace_back(inner, spill_, first.offset, first.size);
    }
    entries = entries.subspan(mine.size());
  }
  std::ranges::sort(contents.folders, {}, &Directory::path);
  return contents;
}

}  // namespace klcf
