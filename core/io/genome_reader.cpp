#include "core/io/genome_reader.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/io/input_paths.hpp"
#include "core/io/sequence_formats.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

Genome read_raw(Input& input, const ReadRequest& request) {
  if (request.options.alphabet.value_or(Alphabet::bytes) != Alphabet::bytes) {
    throw UsageError("--raw compares bytes, so it takes no other --alphabet");
  }
  GenomeBuilder builder;
  builder.start_record(request.name);
  std::string block(1 << 16, '\0');
  while (const std::size_t count = input.read(block)) {
    check_room(input.label(), builder.size() + count, builder.size() + count, request);
    builder.append({block.data(), count});
  }
  return std::move(builder).finish(request.name, Alphabet::bytes);
}

}  // namespace

void throw_too_large(std::string_view label, std::size_t letters, std::size_t memory) {
  if (letters > max_genome_size) {
    throw Error(fmt::format("{} has more than {} letters, the limit for one genome", label,
                            max_genome_size));
  }
  throw Error(fmt::format("{} is too large to read within the memory limit of {}", label,
                          format_bytes(memory)));
}

void read_genomes(Input input, const ReadRequest& request, const GenomeSink& sink) {
  const std::string label = input.label();
  bool reading = true;  // The sink's own lack of memory is not this file's fault.
  const GenomeSink pass_on = [&](Genome genome, std::size_t line) {
    reading = false;
    sink(std::move(genome), line);
    reading = true;
  };
  try {
    if (request.options.raw) {
      pass_on(read_raw(input, request), 0);
      return;
    }
    const std::size_t expected = std::min({input.size(), request.memory / 4, max_genome_size});
    LineReader lines(std::move(input));
    RecordCollector records(lines, request, pass_on, expected);
    parse_sequences(lines, records);
    records.finish();
  } catch (const std::bad_alloc&) {
    if (reading) throw_too_large(label, 0, request.memory);
    throw;
  }
}

Genome read_whole_file(const std::filesystem::path& path, const ReadRequest& request) {
  Genome whole(request.name, "");
  read_genomes(Input(path), request,
               [&](Genome genome, std::size_t) { whole = std::move(genome); });
  return whole;
}

Genome read_filled_file(const std::filesystem::path& path, const ReadRequest& request) {
  Genome genome = read_whole_file(path, request);
  if (genome.size() == 0) throw Error(fmt::format("{} has no sequence", label_of(path)));
  return genome;
}

Genome read_genome(const std::filesystem::path& path, const ReadOptions& options) {
  return read_filled_file(path, {genome_name(path), options});
}

std::vector<Genome> read_records(const std::filesystem::path& path, const ReadOptions& options) {
  std::vector<Genome> genomes;
  read_genomes(
      Input(path), {genome_name(path), options, true}, [&](Genome genome, std::size_t line) {
        if (genome.size() == 0) {
          throw Error(
              fmt::format("{} has no sequence", describe_source(path, line, genome.name())));
        }
        genomes.push_back(std::move(genome));
      });
  return genomes;
}

}  // namespace klcf
