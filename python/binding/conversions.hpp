// The SDK's values as plain tuples, in the order of the named tuples of vfnav/_values.py. Arrays
// cross as buffers, so the module does not depend on NumPy's version.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <span>
#include <string_view>

#include "vfnav/field.hpp"

/// A Vec2 is a pair.
template <>
struct pybind11::detail::type_caster<vfnav::Vec2> {
  PYBIND11_TYPE_CASTER(vfnav::Vec2, const_name("tuple[float, float]"));

  bool load(handle source, bool convert) {
    make_caster<std::pair<double, double>> pair;
    if (!pair.load(source, convert)) return false;
    std::tie(value.x, value.y) = cast_op<std::pair<double, double>>(pair);
    return true;
  }
  static handle cast(vfnav::Vec2 source, return_value_policy /*policy*/, handle /*parent*/) {
    return pybind11::make_tuple(source.x, source.y).release();
  }
};

namespace vfnav::python {

namespace py = pybind11;

inline py::object error_class(const char* name) {
  return py::module_::import("vfnav._errors").attr(name);
}

template <class Value>
void read_attribute(py::handle object, const char* name, Value& value) {
  const py::object attribute = object.attr(name);
  try {
    value = attribute.cast<Value>();
  } catch (const py::cast_error&) {
    PyErr_Format(PyExc_TypeError, "%s cannot be %R; see help(%s)", name, attribute.ptr(),
                 Py_TYPE(object.ptr())->tp_name);
    throw py::error_already_set();
  }
}

/// A message may quote a file's name or its bytes, which need not be UTF-8.
inline py::object as_text(std::string_view text) {
  return py::bytes(text.data(), text.size()).attr("decode")("utf-8", "replace");
}

inline py::bytearray as_bytes(std::span<const double> numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()};
}

/// `array` must be contiguous, and outlive the result.
template <class Item>
std::span<const Item> items_of(const py::buffer_info& array) {
  return {static_cast<const Item*>(array.ptr),
          static_cast<std::size_t>(array.size * array.itemsize) / sizeof(Item)};
}

inline py::tuple as_tuple(const Limits& limits) {
  return py::make_tuple(limits.min_speed, limits.max_speed, limits.max_yaw_rate,
                        limits.max_curvature, limits.max_acceleration,
                        limits.max_lateral_acceleration, limits.max_reverse_speed,
                        limits.turn_in_place);
}

inline py::tuple as_tuple(const State& state) {
  return py::make_tuple(state.pose.position.x, state.pose.position.y, state.pose.heading,
                        state.speed, state.curvature, state.wind);
}

inline py::tuple as_tuple(const Goal& goal) {
  return py::make_tuple(goal.pose.position.x, goal.pose.position.y, goal.pose.heading, goal.speed,
                        goal.tolerance.position, goal.tolerance.heading, goal.max_speed);
}

inline py::tuple as_tuple(const FieldSample& sample) {
  return py::make_tuple(sample.direction, sample.along, sample.across, sample.turn_rate,
                        sample.singular, sample.remaining, sample.offset);
}

}  // namespace vfnav::python
