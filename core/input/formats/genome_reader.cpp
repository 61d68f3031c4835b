#include "core/input/formats/genome_reader.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/input/formats/sequence_formats.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

void read_raw(Input& input, const ReadRequest& request, const ExcerptSink& sink) {
  if (request.options.alphabet.value_or(Alphabet::bytes) != Alphabet::bytes) {
    throw UsageError("--raw compares bytes, so it takes no other --alphabet");
  }
  const Heading heading{0, request.name, request.name, request.name};
  sink({&heading, "", Alphabet::bytes});
  std::string block(1 << 16, '\0');
  while (const std::size_t count = input.read(block)) {
    sink({nullptr, {block.data(), count}, Alphabet::bytes});
  }
}

void collect(Input input, const ReadRequest& request, RecordCollector::Unit unit,
             const RecordCollector::Sink& sink) {
  const std::size_t expected = std::min({input.size(), request.memory / 4, max_genome_size});
  LineReader lines(std::move(input), request.options.warning);
  RecordCollector records(lines, request, unit, sink, expected);
  parse_sequences(lines, records);
  records.finish();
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
  const auto encode_all = [&](std::span<RecordCollector::Pending> batch, Alphabet alphabet) {
    std::vector<std::optional<Genome>> genomes(batch.size());
    request.for_each(batch.size(), [&](std::size_t i) {
      std::string name = request.per_record ? batch[i].heading.name : request.name;
      genomes[i] = std::move(batch[i].builder).finish(std::move(name), alphabet, request.for_each);
    });
    reading = false;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      sink(std::exchange(genomes[i], {}).value(), batch[i].heading);
    }
    reading = true;
  };
  try {
    if (!request.options.raw) {
      using enum RecordCollector::Unit;
      return collect(std::move(input), request, request.per_record ? record : file, encode_all);
    }
    RecordCollector::Pending whole{GenomeBuilder(), {}};
    read_raw(input, request, [&](const Excerpt& excerpt) {
      if (excerpt.opens != nullptr) {
        whole.builder.start_record((whole.heading = *excerpt.opens).name);
      }
      const std::size_t size = whole.builder.size() + excerpt.letters.size();
      check_room(label, size, size, request);
      whole.builder.append(excerpt.letters);
    });
    encode_all({&whole, 1}, Alphabet::bytes);
  } catch (const std::bad_alloc&) {
    if (reading) throw_too_large(label, 0, request.memory);
    throw;
  }
}

Genome read_whole_file(Input input, const ReadRequest& request) {
  Genome whole(request.name, "");
  read_genomes(std::move(input), request,
               [&](Genome genome, const Heading&) { whole = std::move(genome); });
  return whole;
}

void read_excerpts(Input input, const ReadRequest& request, const ExcerptSink& sink) {
  if (request.options.raw) return read_raw(input, request, sink);
  collect(std::move(input), request, RecordCollector::Unit::excerpt,
          [&](std::span<RecordCollector::Pending> batch, Alphabet alphabet) {
            for (const auto& [builder, heading, goes_on] : batch) {
              const std::span letters = builder.letters(builder.records().front());
              sink({goes_on ? nullptr : &heading,
                    {reinterpret_cast<const char*>(letters.data()), letters.size()},
                    alphabet});
            }
          });
}

}  // namespace klcf
