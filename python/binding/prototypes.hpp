// Fields and laws that are written in Python, as plugins.
#pragma once

#include <variant>

#include "binding/call.hpp"

namespace vfnav::python {

/// One Python class. It holds the texts that a compiled plugin has as string literals, and so must
/// outlive every instance, as must `call`.
struct Prototype {
  struct Setting {
    using Value = std::variant<bool, std::int64_t, double, std::string, std::vector<double>,
                               std::vector<Vec2>, std::optional<double>>;

    std::string name{};
    Value initial{};
    std::string unit{};
    std::string help{};
    Range range{};
    std::vector<std::string> choices{};
  };

  /// `described` is a vfnav._prototypes.Prototype. The GIL must be held.
  Prototype(py::handle described, Call& caller);

  /// It points to this object, which must then stay where it is.
  plugins::Entry entry() const;

  py::handle description;
  Call* call;
  std::string kind;
  std::string name;
  std::string file;
  std::vector<Setting> settings;
  std::vector<std::pair<std::string, std::string>> signals;  ///< each name, with its unit
};

/// Lets a prototype ask about the scenario's obstacles.
void bind_obstacles(py::module_& module);

}  // namespace vfnav::python
