#include "python/src/columns.hpp"

namespace klcf::python {

void Arrays::add(Values& values, std::string_view text) {
  auto& [numbers, rows] = std::get<Texts>(values);
  auto known = numbers.find(text);
  if (known == numbers.end()) known = numbers.emplace(text, numbers.size()).first;
  rows.push_back(known->second);
}

void Arrays::add(Values& values, Measured measured) {
  if (const auto* counts = std::get_if<std::vector<std::int64_t>>(&values)) {
    if (measured.count) return add(values, *measured.count);
    values = std::vector<double>(counts->begin(), counts->end());
  }
  add(values, measured.count);
}

nb::dict Arrays::dict() && {
  const auto object_of = []<class Kept>(Kept& kept) -> nb::object {
    if constexpr (std::is_same_v<Kept, Texts>) {
      std::vector<nb::object> made(kept.numbers.size());
      for (const auto& [text, number] : kept.numbers) made[number] = str_of(text);
      nb::list texts;
      for (const std::size_t number : kept.rows) texts.append(made[number]);
      return texts;
    } else {
      using Number = typename Kept::value_type;
      return array_of<std::conditional_t<sizeof(Number) == 1, bool, Number>>(std::move(kept));
    }
  };
  nb::dict columns;
  for (auto& [name, values] : columns_) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    columns[str_of(name)] = std::visit(object_of, values);
  }
  return columns;
}

}  // namespace klcf::python
