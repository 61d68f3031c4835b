#include "parallel/input/reading.hpp"

#include <algorithm>
#include <atomic>

#include "core/input/files/empty_genomes.hpp"
#include "core/input/formats/genome_reader.hpp"
#include "klcf/error.hpp"
#include "parallel/exact/checks.hpp"

namespace klcf {

void read_in_parallel(std::span<const SequenceFile> files, const Workers& workers,
                      std::size_t memory, const Warn& warn,
                      const std::function<void(std::size_t, const Warn&)>& read,
                      const std::function<void(std::size_t)>& use) {
  std::size_t largest = 0;
  for (const SequenceFile& file : files) largest = std::max(largest, file.size());
  constexpr std::size_t expansion = 17;  // Of a compressed file, while it is read.
  constexpr std::size_t reader_bytes = 2 << 20;
  const std::size_t fitting = memory / 4 * 3 / (expansion * largest + reader_bytes);

  struct Report {
    std::vector<std::string> warnings;
    std::exception_ptr failure;
  };
  std::vector<Report> reports(files.size());
  std::atomic<std::size_t> failed = files.size();
  workers.in_turn(
      files.size(), std::min<std::size_t>(workers.count(), fitting), [&](std::size_t i) {
        if (i > failed) return;
        try {
          read(i, [&](std::string_view message) { reports[i].warnings.emplace_back(message); });
        } catch (const Error&) {
          reports[i].failure = std::current_exception();
          failed = i;
        }
      });
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (warn) std::ranges::for_each(reports[i].warnings, warn);
    if (reports[i].failure) std::rethrow_exception(reports[i].failure);
    use(i);
  }
}

std::vector<Genome> read_each(std::span<const std::filesystem::path> paths,
                              const ReadOptions& options, unsigned threads) {
  const Workers workers(threads);
  std::vector<SequenceFile> files;
  for (const std::filesystem::path& path : paths) files.push_back(find_genome_file(path, options));
  std::vector<Genome> genomes(files.size(), Genome("", ""));
  const auto read = [&](std::size_t i, const Warn& warn) {
    genomes[i] =
        read_whole_file(files[i].open(warn), {.name = files[i].name,
                                              .options = {options.alphabet, options.raw, warn},
                                              .for_each = workers.as_for_each()});
  };
  const auto label = [&](std::size_t i) { return label_of(files[i].path()); };
  EmptyGenomes empty(EmptyGenomes::refuse, options.warning);
  read_in_parallel(files, workers, memory_limit(), options.warning, read,
                   [&](std::size_t i) { empty.admits(label(i), content_of(genomes[i].text())); });
  empty.finish();
  for (std::size_t i = 1; i < genomes.size(); ++i) {
    check_alphabets(label(0), genomes[0].alphabet(), label(i), genomes[i].alphabet());
  }
  return genomes;
}

}  // namespace klcf
