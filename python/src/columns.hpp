// From the library's results to Python's strings and NumPy's arrays.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string_view>
#include <type_traits>
#include <unordered_map>
#include <vector>

#include <klcf/klcf.hpp>
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

namespace klcf::python {

namespace nb = nanobind;

/// Bytes that are not UTF-8 become surrogates, as in Python's file names.
inline nb::object str_of(std::string_view text) {
  PyObject* decoded =
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "surrogateescape");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal(decoded);
}

inline std::string_view sign_of(Strand strand) { return strand == Strand::forward ? "+" : "-"; }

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

/// Makes a dict of columns: an array for each of numbers, and a list for each of texts.
template <class Row>
class Columns {
 public:
  explicit Columns(const std::vector<Row>& rows) : rows_(rows) {}

  /// A field that is text must outlive the call.
  template <class Field>
  Columns& add(const char* name, const Field& field) {
    using Value = std::remove_cvref_t<std::invoke_result_t<Field, const Row&>>;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    if constexpr (std::is_same_v<Value, bool>) {
      std::vector<std::uint8_t> truths;
      truths.reserve(rows_.size());
      for (const Row& row : rows_) truths.push_back(std::invoke(field, row) ? 1 : 0);
      columns_[name] = array_of<bool>(std::move(truths));
    } else if constexpr (std::is_arithmetic_v<Value>) {
      using Number = std::conditional_t<std::is_integral_v<Value>, std::int64_t, double>;
      std::vector<Number> numbers;
      numbers.reserve(rows_.size());
      for (const Row& row : rows_) numbers.push_back(static_cast<Number>(std::invoke(field, row)));
      columns_[name] = array_of<Number>(std::move(numbers));
    } else {
      std::unordered_map<std::string_view, nb::object> made;
      nb::list texts;
      for (const Row& row : rows_) {
        const auto [text, is_new] = made.try_emplace(std::invoke(field, row));
        if (is_new) text->second = str_of(text->first);
        texts.append(text->second);
      }
      columns_[name] = texts;
    }
    return *this;
  }

  [[nodiscard]] nb::dict dict() const { return columns_; }

 private:
  const std::vector<Row>& rows_;
  nb::dict columns_;
};

}  // namespace klcf::python
