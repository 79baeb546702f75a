// The module sphi._core. It passes plain values; python/sphi gives them their Python form.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <memory>
#include <span>

namespace sphi::python {

namespace nb = nanobind;

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

template <class Work>
auto without_gil(const Work& work) {
  const nb::gil_scoped_release released;
  return work();
}

using Input = nb::ndarray<const double, nb::c_contig, nb::device::cpu>;

inline std::span<const double> span_of(const Input& array) { return {array.data(), array.size()}; }
inline std::vector<double> vector_of(const Input& array) {
  return {array.data(), array.data() + array.size()};
}

/// A flat NumPy array that takes over the items, each of which is one or more Numbers.
template <class Number = double, class Item>
nb::object to_numpy(std::vector<Item> items) {
  auto kept = std::make_unique<std::vector<Item>>(std::move(items));
  const nb::capsule owner(kept.get(),
                          [](void* all) noexcept { delete static_cast<std::vector<Item>*>(all); });
  std::vector<Item>& values = *kept.release();
  constexpr std::size_t numbers =
      sizeof(Item) / sizeof(Number);  // NOLINT(bugprone-sizeof-expression)
  return nb::cast(nb::ndarray<nb::numpy, Number>(values.data(), {values.size() * numbers}, owner));
}

void bind_toolkit(nb::module_& module);
void bind_solver(nb::module_& module);
void bind_particle_filter(nb::module_& module);

}  // namespace sphi::python
