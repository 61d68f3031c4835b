// A table as its columns, from which both the program's text and Python's arrays are made.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "klcf/results.hpp"

namespace klcf {

template <class Row>
using RowSink = std::function<void(const Row&)>;

/// A count that a row may lack.
using MaybeCount = std::optional<std::size_t>;

/// A count that is undefined without data, and then nan.
struct Measured {
  std::optional<std::size_t> count;
};

template <class Row>
class Schema {
 public:
  template <class Cell>
  using Field = std::function<Cell(const Row&)>;

  struct Column {
    std::string_view name;
    std::variant<Field<std::string_view>, Field<Strand>, Field<bool>, Field<std::size_t>,
                 Field<MaybeCount>, Field<Measured>, Field<double>>
        field;
  };

  /// `get` is a member of the row or a function of it. Text must last until the next row.
  template <class Get>
  Schema& add(std::string_view name, Get get) {
    using Cell = decltype(as_cell(std::invoke(get, std::declval<const Row&>())));
    columns_.push_back(
        {name, Field<Cell>([get](const Row& row) { return as_cell(std::invoke(get, row)); })});
    return *this;
  }

  [[nodiscard]] auto begin() const { return columns_.begin(); }
  [[nodiscard]] auto end() const { return columns_.end(); }

 private:
  template <class Value>
  static auto as_cell(const Value& value) {
    if constexpr (std::is_convertible_v<Value, std::string_view>) {
      return std::string_view(value);
    } else if constexpr (std::is_same_v<Value, std::optional<Position>>) {
      return MaybeCount(value);
    } else if constexpr (std::is_integral_v<Value> && !std::is_same_v<Value, bool>) {
      return static_cast<std::size_t>(value);
    } else {
      return value;
    }
  }

  std::vector<Column> columns_;
};

constexpr std::string_view sign_of(Strand strand) { return strand == Strand::forward ? "+" : "-"; }

/// Text becomes safe as with tsv_name, and an absent count is a dot.
void append_cell(std::string& line, std::string_view text);
void append_cell(std::string& line, Strand strand);
void append_cell(std::string& line, std::size_t count);
void append_cell(std::string& line, MaybeCount count);
void append_cell(std::string& line, Measured measured);
void append_cell(std::string& line, double real);
void append_cell(std::string& line, bool truth);

/// Writes the header at once, and then each row as it comes.
template <class Row>
RowSink<Row> tsv_rows(Schema<Row> columns, TextSink out) {
  std::string header;
  for (const auto& column : columns) (header += column.name) += '\t';
  header.back() = '\n';
  out(header);
  return [columns = std::move(columns), out = std::move(out),
          line = std::string()](const Row& row) mutable {
    line.clear();
    for (const auto& column : columns) {
      std::visit([&](const auto& field) { append_cell(line, field(row)); }, column.field);
      line += '\t';
    }
    line.back() = '\n';
    out(line);
  };
}

}  // namespace klcf
