// A mark, a checksum of the rest, and then the fields in order. A list starts with its size.
#include "core/storage/pack/cohort_bytes.hpp"

#include <bit>

#include "core/storage/pack/format.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

constexpr std::string_view cohort_mark = "klcf snps 1\n";

template <class Item, class Put>
void put_list(std::string& bytes, const std::vector<Item>& items, Put put_item) {
  put(bytes, std::uint64_t{items.size()});
  for (const Item& item : items) put_item(bytes, item);
}

template <class Take>
auto take_list(SectionReader& reader, Take take_item) {
  std::vector<decltype(take_item(reader))> items;
  for (auto count = reader.take<std::uint64_t>(); count > 0; --count) {
    items.push_back(take_item(reader));
  }
  return items;
}

Variant take_variant(SectionReader& reader) {
  return std::bit_cast<Variant>(reader.take<std::uint64_t>());
}

void put_calls(std::string& bytes, const Calls& calls) {
  put_list(bytes, calls.variants, put<Variant>);
  put_list(bytes, calls.uncalled, put<Interval>);
  put(bytes, calls.count);
  put_list(bytes, calls.codes, [](std::string& to, const TwoBases& code) {
    put(to, code.position);
    put(to, code.bases);
  });
}

Calls take_calls(SectionReader& reader) {
  return {take_list(reader, take_variant),
          take_list(reader, [](SectionReader& from) { return from.take<Interval>(); }),
          reader.take<Position>(), take_list(reader, [](SectionReader& from) {
            return TwoBases{from.take<Position>(), from.take<std::array<char, 2>>()};
          })};
}

}  // namespace

std::string bytes_of(const Cohort& cohort) {
  std::string body;
  put_text(body, cohort.reference.name());
  put_list(body, std::vector(cohort.reference.records().begin(), cohort.reference.records().end()),
           [&](std::string& to, const Record& record) {
             put_text(to, record.name);
             put_text(to, cohort.reference.text().spelling(
                              {record.offset, record.offset + record.length}));
           });
  put(body, std::array{cohort.min_spacing, cohort.trim_ends, cohort.has_tracts ? 1U : 0U});
  put_list(body, cohort.baseline, put<Variant>);
  put_calls(body, cohort.own);
  put_list(body, cohort.names, put_text);
  put_list(body, cohort.genomes, put_calls);
  put_list(body, cohort.statuses, put<GenomeStatus>);
  std::string bytes(cohort_mark);
  put(bytes, section_sum(body, 0));
  return bytes + body;
}

Cohort cohort_in(std::string_view bytes) {
  constexpr std::size_t head = cohort_mark.size() + sizeof(std::uint64_t);
  SectionReader reader(bytes, "the calls");
  if (bytes.size() < head || reader.take_bytes(cohort_mark.size()) != cohort_mark ||
      reader.take<std::uint64_t>() != section_sum(bytes.substr(head), 0)) {
    throw Error("the saved calls are damaged, or of a newer klcf");
  }
  std::string name(reader.take_text());
  const std::vector records = take_list(reader, [](SectionReader& from) {
    return Sequence{std::string(from.take_text()), from.take_text()};
  });
  return {Genome(std::move(name), records, Alphabet::dna),
          reader.take<Position>(),
          reader.take<Position>(),
          reader.take<Position>() != 0,
          take_list(reader, take_variant),
          take_calls(reader),
          take_list(reader, [](SectionReader& from) { return std::string(from.take_text()); }),
          take_list(reader, take_calls),
          take_list(reader, [](SectionReader& from) { return from.take<GenomeStatus>(); })};
}

}  // namespace klcf
