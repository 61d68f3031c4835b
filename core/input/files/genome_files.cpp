#include "core/input/files/genome_files.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "core/input/files/distinct_names.hpp"
#include "core/input/files/empty_genomes.hpp"
#include "core/input/files/samples.hpp"
#include "core/input/files/unpacker.hpp"
#include "core/input/formats/file_names.hpp"
#include "core/storage/store/digest.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

namespace fs = std::filesystem;

bool is_pack(SequenceFile& file) {
  return file.path().extension() == ".klcf" || file.preview().peek(pack_magic.size()) == pack_magic;
}

class Finder {
 public:
  explicit Finder(const FileSearch& search) : search_(search), unpacker_(search.read.warning) {}

  std::vector<SequenceFile> find(const std::vector<InputFile>& inputs) && {
    for (const InputFile& input : inputs) add(input, inputs.size() == 1);
    choose_among_named();
    // The names within one pack differ already.
    if (packs_ != 1 || std::ranges::any_of(found_, [](const Found& each) {
          return each.file.packed() == nullptr;
        })) {
      if (packs_ > 0) drop_repacked();
      std::vector<SequenceFile*> unnamed;
      for (Found& each : found_) {
        if (each.is_genome && !each.has_given_name) unnamed.push_back(&each.file);
      }
      tell_apart(unnamed);
    }
    std::vector<SequenceFile> files;
    files.reserve(found_.size());
    for (Found& each : found_) {
      if (each.is_genome) files.push_back(std::move(each.file));
    }
    warn_of_rest();
    return files;
  }

 private:
  struct Found {
    SequenceFile file;
    bool has_given_name = false;
    bool is_genome = true;
  };

  /// A named pipe is not looked into, since its writer may be waiting for another to be read.
  [[nodiscard]] bool may_hold_many(const SequenceFile& file) const {
    const FileKind kind = kind_of(file.path());
    const bool may_look = file.can_reopen() || file.path() == "-" ||
                          file.path().parent_path() == "/dev/fd" || file.path() == "/dev/stdin" ||
                          kind == FileKind::archive;
    return !search_.read.raw && may_look &&
           (kind == FileKind::unknown || kind == FileKind::archive);
  }

  void add_pack(SequenceFile file) {
    file.keep([](Input input) { Pack::check_start(input); });
    ++packs_;
    const auto pack = std::make_shared<const Pack>(file.random_access());
    for (std::uint32_t number = 0; number < pack->genomes().size(); ++number) {
      found_.push_back({{file.path(), InPack{pack, number}}});
    }
  }

  /// A genome that a pack has, with the same name and letters, counts where it comes first.
  void drop_repacked() {
    const auto digest = [&](SequenceFile& file) {
      if (file.packed() != nullptr) return file.packed()->genome().entry.digest;
      file.keep();
      return digest_of(read_whole_file(file.open(), {file.name, {search_.read.alphabet}}).text());
    };
    std::unordered_multimap<std::string_view, SequenceFile*> kept;
    Some repeated;
    for (Found& each : found_) {
      if (!each.is_genome) continue;
      const auto [first, last] = kept.equal_range(each.file.name);
      each.is_genome = std::none_of(first, last, [&](const auto& earlier) {
        return (each.file.packed() != nullptr || earlier.second->packed() != nullptr) &&
               digest(*earlier.second) == digest(each.file);
      });
      each.is_genome ? void(kept.emplace(each.file.name, &each.file))
                     : repeated.add(each.file.name);
    }
    note_repacked(repeated, search_.read.warning);
  }

  void add(const InputFile& input, bool is_sole) {
    const std::size_t before = found_.size();
    const Finding finding = is_sole ? Finding::only_folder : Finding::listed;
    if (std::error_code ignored; input.path != "-" && fs::is_directory(input.path, ignored)) {
      add_folder(folder_on_disk(input.path, search_.read.raw ? nullptr : &unpacker_), finding);
    } else if (SequenceFile file(input.path); may_hold_many(file) && is_pack(file)) {
      add_pack(std::move(file));
    } else if (may_hold_many(file) && Unpacker::takes(file)) {
      add_folder(unpacker_.folder_of(std::move(file)), finding);
    } else {
      const bool may_pair = !search_.per_record || kind_of(input.path) == FileKind::sidecar;
      if (input.name.empty() && !search_.read.raw && may_pair) {
        named_[input.path.parent_path()].push_back(before);
      }
      found_.push_back({std::move(file)});
    }
    const std::size_t count = found_.size() - before;
    if (count == 0) {
      throw Error(fmt::format("{} holds no sequence files", label_of(input.path)));
    }
    if (input.name.empty()) return;
    if (count > 1) {
      throw Error(fmt::format("{} holds {} genomes, so it cannot take the one name {}",
                              label_of(input.path), count, input.name));
    }
    found_.back().file.name = input.name;
    found_.back().has_given_name = true;
  }

  void add_folder(const Directory& folder, Finding finding, bool is_below = false) {
    // Links can lead in a circle, or to one folder twice.
    std::error_code in_archive;
    const fs::path real = fs::canonical(folder.path, in_archive);
    if (!is_below) visited_.clear();
    if (!in_archive && !visited_.insert(real).second) return;

    auto [files, folders] = folder.list();
    std::vector<SequenceFile> packs;
    std::erase_if(files, [&](SequenceFile& file) {
      const bool is_one = may_hold_many(file) && file.can_reopen() && is_pack(file);
      if (is_one) packs.push_back(file);
      return is_one;
    });
    const bool is_whole = !search_.read.raw && is_assembler_output(files);
    std::erase_if(folders, [&, &beside = files](const Directory& inner) {
      const bool is_part =
          is_whole || (!search_.read.raw && is_part_of_assembly(inner.path, beside));
      if (is_part) left_out_.add(inner.path.string());
      return is_part;
    });
    const std::vector<bool> chosen = search_.read.raw
                                         ? std::vector(files.size(), true)
                                         : choose_genomes(files, finding, search_.read.alphabet);
    const std::size_t before = found_.size();
    for (std::size_t i = 0; i < files.size(); ++i) {
      chosen[i] ? found_.push_back({std::move(files[i])}) : leave_out(files[i]);
    }
    // A pack beside the folders that it was made from does not hide them.
    const bool descends = is_below || search_.recursive || found_.size() == before;
    for (SequenceFile& pack : packs) add_pack(std::move(pack));
    for (const Directory& inner : folders) {
      if (descends) {
        add_folder(inner, Finding::listed, true);
      } else {
        unsearched_.add(inner.path.string());
      }
    }
  }

  /// A shell's * names a sample's other files too.
  void choose_among_named() {
    for (const auto& [folder, indexes] : named_) {
      std::vector<SequenceFile> files;
      for (const std::size_t i : indexes) files.push_back(found_[i].file);
      const std::vector<bool> chosen = choose_genomes(files, Finding::named, search_.read.alphabet);
      for (std::size_t i = 0; i < files.size(); ++i) {
        found_[indexes[i]].is_genome = chosen[i] || found_.size() == 1;
        if (!found_[indexes[i]].is_genome) leave_out(files[i]);
      }
    }
  }

  void leave_out(const SequenceFile& file) {
    if (!file.name.empty()) left_out_.add(file.path().string());
  }

  void warn_of_rest() const {
    std::vector<std::string> parts;
    if (left_out_.count() > 0) {
      parts.push_back(fmt::format("left out {}: no sequence, or not the best file of its sample",
                                  left_out_.text()));
    }
    if (unsearched_.count() > 0) {
      parts.push_back(fmt::format("did not search {}; -r would", unsearched_.text()));
    }
    if (parts.empty() || !search_.read.warning) return;
    search_.read.warning(parts.size() == 1 ? parts[0] : fmt::format("{}; {}", parts[0], parts[1]));
  }

  const FileSearch& search_;
  Unpacker unpacker_;
  std::vector<Found> found_;
  std::map<fs::path, std::vector<std::size_t>> named_;  // By folder.
  std::set<fs::path> visited_;
  std::size_t packs_ = 0;
  Some left_out_;
  Some unsearched_;
};

}  // namespace

std::vector<SequenceFile> find_genome_files(const std::vector<InputFile>& inputs,
                                            const FileSearch& search) {
  return Finder(search).find(inputs);
}

void note_repacked(const Some& repeated, const Warn& warn) {
  if (repeated.count() > 0 && warn) {
    warn(fmt::format("kept once what a pack has already: {}", repeated.text()));
  }
}

SequenceFile find_genome_file(const fs::path& path, const ReadOptions& options) {
  std::vector<SequenceFile> files = find_genome_files({{path}}, {options});
  if (files.size() == 1) return std::move(files.front());
  Some names;
  for (const SequenceFile& file : files) names.add(file.name);
  throw Error(fmt::format("{} holds {} genomes where one is expected: {}", label_of(path),
                          files.size(), names.text()));
}

Genome read_genome(const fs::path& path, const ReadOptions& options) {
  const SequenceFile file = find_genome_file(path, options);
  Genome genome = read_whole_file(file.open(options.warning),
                                  {file.name, options, false, usable_memory(options.memory)});
  EmptyGenomes empty(EmptyGenomes::refuse, options.warning);
  empty.admits(label_of(file.path()), content_of(genome.text()));
  empty.finish();
  return genome;
}

std::vector<Genome> read_genomes(const fs::path& path, const ReadOptions& options) {
  std::vector<Genome> genomes;
  EmptyGenomes empty(EmptyGenomes::refuse, options.warning);
  for (const SequenceFile& file : find_genome_files({{path}}, {options})) {
    genomes.push_back(read_whole_file(file.open(options.warning),
                                      {file.name, options, false, usable_memory(options.memory)}));
    empty.admits(label_of(file.path()), content_of(genomes.back().text()));
  }
  empty.finish();
  return genomes;
}

std::vector<Genome> read_records(const fs::path& path, const ReadOptions& options) {
  std::vector<Genome> genomes;
  EmptyGenomes empty(EmptyGenomes::refuse, options.warning);
  CutNames cut;
  for (const SequenceFile& file :
       find_genome_files({{path}}, {.read = options, .per_record = true})) {
    read_genomes(file.open(options.warning),
                 {file.name, options, true, usable_memory(options.memory)},
                 [&](Genome genome, const Heading& heading) {
                   empty.admits(describe_source(file.path(), heading.line, genome.name()),
                                content_of(genome.text()));
                   cut.add(heading, genome.name());
                   genomes.push_back(std::move(genome));
                 });
  }
  empty.finish();
  cut.report(options.warning);
  return genomes;
}

}  // namespace klcf
