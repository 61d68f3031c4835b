#include "parallel/collection/reading.hpp"

#include <algorithm>
#include <atomic>

#include "core/io/genome_reader.hpp"
#include "core/io/input_paths.hpp"
#include "klcf/error.hpp"

namespace klcf {

void read_in_parallel(std::span<const std::filesystem::path> paths, const Workers& workers,
                      std::size_t memory, const Warn& warn,
                      const std::function<void(std::size_t, const Warn&)>& read,
                      const std::function<void(std::size_t)>& use) {
  std::uintmax_t largest = 0;
  for (const std::filesystem::path& path : paths) {
    std::error_code error;
    const std::uintmax_t size = file_size(path, error);
    if (!error) largest = std::max(largest, size);
  }
  constexpr std::size_t expansion = 12;  // Of a compressed file, while it is read.
  constexpr std::size_t reader_bytes = 2 << 20;
  const std::size_t fitting = memory / 4 * 3 / (expansion * largest + reader_bytes);

  struct Report {
    std::vector<std::string> warnings;
    std::exception_ptr failure;
  };
  std::vector<Report> reports(paths.size());
  std::atomic<std::size_t> failed = paths.size();
  workers.in_turn(
      paths.size(), std::min<std::size_t>(workers.count(), fitting), [&](std::size_t i) {
        if (i > failed) return;
        try {
          read(i, [&](std::string_view message) { reports[i].warnings.emplace_back(message); });
        } catch (const Error&) {
          reports[i].failure = std::current_exception();
          failed = i;
        }
      });
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (warn) std::ranges::for_each(reports[i].warnings, warn);
    if (reports[i].failure) std::rethrow_exception(reports[i].failure);
    use(i);
  }
}

std::vector<Genome> read_each(std::span<const std::filesystem::path> paths,
                              const ReadOptions& options, unsigned threads) {
  const Workers workers(threads);
  std::vector<Genome> genomes(paths.size(), Genome("", ""));
  const auto read = [&](std::size_t i, const Warn& warn) {
    genomes[i] = read_filled_file(paths[i], {.name = genome_name(paths[i]),
                                             .options = {options.alphabet, options.raw, warn},
                                             .for_each = workers.as_for_each()});
  };
  read_in_parallel(paths, workers, memory_limit(), options.warning, read, [](std::size_t) {});
  return genomes;
}

}  // namespace klcf
