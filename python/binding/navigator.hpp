// vfnav::Navigator, for vfnav/_navigator.py.
#pragma once

#include "binding/conversions.hpp"

namespace vfnav::python {

void bind_navigator(py::module_& module);

}  // namespace vfnav::python
