#include "core/input/files/unpacker.hpp"

#include <algorithm>
#include <array>
#include <clocale>
#include <utility>

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include "core/input/formats/archive_reader.hpp"
#include "core/input/formats/decompress.hpp"
#include "core/input/formats/file_names.hpp"
#include "core/input/formats/format_detection.hpp"
#include "core/input/formats/zip_directory.hpp"
#include "klcf/error.hpp"

namespace klcf {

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

/// Of two zips that were joined with cat, libarchive would read only the second.
bool has_read_first_header(const RandomAccess& zip, const ArchiveReader& reader,
                           archive_entry* header) {
  constexpr std::size_t fixed_part =
      30;  // It ends with the sizes of the name and the extra fields.
  std::array<std::uint16_t, 2> sizes{};
  zip.bytes(fixed_part - sizeof(sizes), sizeof(sizes))
      .copy(reinterpret_cast<char*>(sizes.data()), sizeof(sizes));
  return reader.used() == fixed_part + sizes[0] + sizes[1] ||
         archive_entry_symlink(header) != nullptr;
}

/// Moves the entries of one archive to the spill file.
class Extraction {
 public:
  Extraction(std::string label, std::shared_ptr<SpillFile> spill, UnpackBudget& budget,
             const Warn& warn)
      : label_(std::move(label)), spill_(std::move(spill)), budget_(budget), warn_(warn) {}

  /// Goes on past an end marker, as tar --ignore-zeros does, since tars are joined with cat.
  void read_tar(Input input) {
    // Its bytes count as they pass, so that those which are never read count too.
    input = counted(std::move(input),
                    [this](std::size_t bytes) { budget_.count_unpacked(label_, bytes); });
    for (bool is_first = true; is_first || find_header(input); is_first = false) {
      ArchiveReader reader(std::move(input), "tar", archive_read_support_format_tar);
      std::size_t end = 0;
      for (; archive_entry* header = reader.next_entry(); end = reader.used()) {
        const char* name = archive_entry_pathname(header);
        if (name == nullptr) refuse("has an entry whose name cannot be read");
        // The holes of a sparse file are in no stream.
        take(reader, header, name, archive_entry_sparse_count(header) == 0);
      }
      if (reader.used() < end + tar_block) {
        warn("the tar end marker is missing, so the archive may be cut short");
      }
      input = std::move(reader).rest();
    }
  }

  void read_zip(const RandomAccess& zip) {
    ZipDirectory listed(zip, budget_.entries());
    if (listed.empty()) return;
    ArchiveReader reader(zip, "zip", archive_read_support_format_zip_seekable);
    for (bool is_first = true; !listed.empty(); is_first = false) {
      archive_entry* header = reader.next_entry();
      if (header == nullptr || (is_first && !has_read_first_header(zip, reader, header))) {
        listed.disagree();
      }
      const ZipEntry entry = listed.take(archive_entry_pathname(header));
      if (!is_wanted(entry.name) || entry.name.ends_with('/')) {
        budget_.count_entry(label_);
        continue;
      }
      if (!entry.has_known_method() && archive_entry_is_encrypted(header) == 0) {
        refuse(fmt::format("has {} in an unsupported method of compression, number {}", entry.name,
                           entry.method));
      }
      if (take(reader, header, entry.name, false) != entry.size &&
          archive_entry_symlink(header) == nullptr) {
        throw_damaged(label_, "zip", "an entry is not of the size that its directory gives");
      }
    }
    if (reader.next_entry() != nullptr) listed.disagree();
  }

  /// Sets a stream aside, since a zip is read from its end.
  RandomAccess set_aside(Input input) {
    const std::uint64_t start = spill_->size();
    while (const std::size_t count = input.read(block_)) {
      budget_.count_unpacked(label_, count);
      keep({block_.data(), count});
    }
    return SequenceFile(label_, spill_, start, spill_->size() - start).random_access();
  }

  [[nodiscard]] std::vector<ArchiveEntries::File> finish() const {
    if (has_stray_data_) {
      warn("data that is in no entry follows an end marker, so a file may be lost");
    }
    if (entries_.replaced().count() > 0) {
      warn(fmt::format("took the last of the entries named {}", entries_.replaced().text()));
    }
    return entries_.visible(label_);
  }

 private:
  [[noreturn]] void refuse(std::string_view cause) const {
    throw Error(fmt::format("{} {}; if it is what you meant, unpack it first", label_, cause));
  }

  void warn(std::string_view message) const {
    if (warn_) warn_(fmt::format("{}: {}", label_, message));
  }

  static bool is_wanted(std::string_view name) { return kind_of(name) != FileKind::sidecar; }

  /// It reads to the end, where the checksum of any compression is.
  bool find_header(Input& input) {
    for (std::string_view block; !(block = input.peek(tar_block)).empty();
         input.skip(block.size())) {
      if (is_tar_header(block)) return true;
      has_stray_data_ = has_stray_data_ || block.find_first_not_of('\0') != std::string_view::npos;
    }
    return false;
  }

  void keep(std::string_view bytes) {
    budget_.count_set_aside(label_, bytes.size());
    spill_->append(bytes_in(bytes));
  }

  /// Returns how many bytes it set aside. Hidden files are among those, since links lead to them.
  std::size_t take(ArchiveReader& reader, archive_entry* header, std::string_view written,
                   bool is_counted) {
    budget_.count_entry(label_);
    const char* hard = archive_entry_hardlink(header);
    const char* symbolic = archive_entry_symlink(header);
    const std::string_view target = hard != nullptr ? hard : symbolic != nullptr ? symbolic : "";
    if (std::max(written.size(), target.size()) > longest_entry_name) {
      refuse("has an entry with an endless name");
    }
    if (archive_entry_is_encrypted(header) != 0) refuse("needs a password");
    budget_.count_unpacked(label_, 4 * (written.size() + target.size()));

    ArchiveEntries::File file{ArchiveEntries::normal_name(written), spill_->size()};
    const bool is_file = archive_entry_filetype(header) == AE_IFREG && !written.ends_with('/');
    const bool keeps = is_file && is_wanted(file.name);
    while (const std::size_t count = reader.read(block_)) {
      if (!is_counted) budget_.count_unpacked(label_, count);
      if (!keeps) continue;
      keep({block_.data(), count});
      if (kind_of(file.name) != FileKind::archive) {
        budget_.credit_if_sequence({block_.data(), count});
      }
      file.size += count;
    }
    if (file.name.empty()) return file.size;
    if (!target.empty()) {
      hard != nullptr ? entries_.add_hard_link(file.name, target)
                      : entries_.add_symbolic_link(file.name, target);
    } else if (is_file) {
      entries_.add_file(file);
    }
    return file.size;
  }

  std::string label_;
  std::shared_ptr<SpillFile> spill_;
  UnpackBudget& budget_;
  const Warn& warn_;
  ArchiveEntries entries_;
  std::string block_ = std::string(1 << 16, '\0');
  bool has_stray_data_ = false;
};

bool starts_zip(std::string_view bytes) {
  return bytes.starts_with("PK") && bytes.size() > 2 && bytes[2] < ' ';
}

}  // namespace

bool Unpacker::takes(SequenceFile& file) {
  try {
    return starts_archive(decompressed(file.preview()).peek(tar_block));
  } catch (const Error&) {  // Whoever reads the file reports it.
    return false;
  }
}

std::shared_ptr<const Unpacker::Entries> Unpacker::unpack(SequenceFile archive, std::size_t depth) {
  const std::string label = label_of(archive.path());
  if (depth > budget_.depth()) {
    throw Error(
        fmt::format("{} lies more than {} archives deep; unpack it first", label, budget_.depth()));
  }
  if (!spill_) {
    spill_ = std::make_shared<SpillFile>();
    budget_.set_free_space(spill_->free_space());
  }
  const auto earn = [&](std::size_t bytes) { budget_.earn(depth == 1 ? bytes : 0); };
  const Utf8Names names;
  Extraction extraction(label, spill_, budget_, warn_);
  if (archive.can_reopen() && starts_zip(archive.preview().peek(4))) {
    earn(archive.size());
    extraction.read_zip(archive.random_access());
  } else if (Input input = decompressed(counted(archive.open(), earn), warn_);
             starts_zip(input.peek(4))) {
    extraction.read_zip(extraction.set_aside(std::move(input)));
  } else {
    extraction.read_tar(std::move(input));
  }
  return std::make_shared<const Entries>(extraction.finish());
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
