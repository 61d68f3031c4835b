// From the library's results to Python's strings and NumPy's arrays.
#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string_view>
#include <type_traits>
#include <vector>

#include <klcf/klcf.hpp>
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include "core/output/text/tables.hpp"

namespace klcf::python {

namespace nb = nanobind;

/// Bytes that are not UTF-8 become surrogates, as in Python's file names.
inline nb::object str_of(std::string_view text) {
  PyObject* decoded =
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "surrogateescape");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal(decoded);
}

inline nb::list list_of(const std::vector<std::string>& names) {
  nb::list texts;
  for (const std::string& name : names) texts.append(str_of(name));
  return texts;
}

/// A read-only array that takes over the vector's memory, and shows it as numbers of type `As`.
template <class As, class T>
nb::object array_of(std::vector<T> values) {
  auto owned = std::make_unique<std::vector<T>>(std::move(values));
  const nb::capsule owner(
      owned.get(), [](void* vector) noexcept { delete static_cast<std::vector<T>*>(vector); });
  const std::vector<T>& kept = *owned.release();
  return nb::ndarray<nb::numpy, const As>(kept.data(), {kept.size() * sizeof(T) / sizeof(As)},
                                          owner)
      .cast();
}

/// The columns of a table, filled without the interpreter lock.
class Arrays {
 public:
  /// It must not move while the sink is in use.
  template <class Row>
  RowSink<Row> rows(Schema<Row> columns) {
    for (const auto& [name, field] : columns) {
      const auto empty = []<class Cell>(const std::function<Cell(const Row&)>&) {
        return empty_for<Cell>();
      };
      columns_.emplace_back(name, std::visit(empty, field));
    }
    return [this, columns = std::move(columns)](const Row& row) {
      auto kept = columns_.begin();
      for (const auto& column : columns) {
        std::visit([&](const auto& get) { add(kept++->second, get(row)); }, column.field);
      }
    };
  }

  /// An array for each column of numbers, and a list for each of texts.
  [[nodiscard]] nb::dict dict() &&;

 private:
  /// Most texts are names that come again and again.
  struct Texts {
    std::map<std::string, std::size_t, std::less<>> numbers;
    std::vector<std::size_t> rows;
  };

  using Values = std::variant<Texts, std::vector<std::uint8_t>, std::vector<std::int64_t>,
                              std::vector<double>>;

  template <class Cell>
  static Values empty_for() {
    if constexpr (std::is_same_v<Cell, bool>) return std::vector<std::uint8_t>();
    if constexpr (std::is_same_v<Cell, std::size_t> || std::is_same_v<Cell, Measured>) {
      return std::vector<std::int64_t>();
    }
    if constexpr (std::is_same_v<Cell, double> || std::is_same_v<Cell, MaybeCount>) {
      return std::vector<double>();
    }
    return Texts();
  }

  static void add(Values& values, std::string_view text);
  static void add(Values& values, Strand strand) { add(values, sign_of(strand)); }
  static void add(Values& values, bool truth) { std::get<1>(values).push_back(truth ? 1 : 0); }
  static void add(Values& values, std::size_t count) {
    std::get<2>(values).push_back(static_cast<std::int64_t>(count));
  }
  static void add(Values& values, double real) { std::get<3>(values).push_back(real); }
  static void add(Values& values, MaybeCount count) {
    add(values, count ? static_cast<double>(*count) : std::nan(""));
  }
  /// The column has integers until one is undefined.
  static void add(Values& values, Measured measured);

  std::vector<std::pair<std::string_view, Values>> columns_;
};

}  // namespace klcf::python
