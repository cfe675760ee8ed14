// What differs between the contracts of fields, laws, vehicles and engines.
#pragma once

#include "check/isolation.hpp"
#include "check/subject.hpp"

namespace vfnav::check {

struct Output {
  std::string_view name{};
  double value = 0;
};

/// Of fixed size, so that making it allocates nothing.
using Outputs = std::array<Output, 13>;

/// Is handed each call that a tick could make, after the input log has its input.
using Visit = std::function<void(const std::function<Outputs()>& call)>;

struct Sweep {
  const Subject& subject;
  InputLog& input_log;
  Visit visit;
  /// Reaches the same calls by another history, where the contract says that history is nothing.
  bool again = false;
};

void sweep_engine(const Sweep& sweep);
void sweep_field(const Sweep& sweep);
void sweep_law(const Sweep& sweep);
void sweep_vehicle(const Sweep& sweep);

// Each gives what it covered, or throws ContractViolation, ContractWarning or Skip.
std::string arrival(int starts, const Subject& subject, InputLog& input_log);
std::string engine_motion(const Subject& subject, InputLog& input_log);
std::string field_defined(const Subject& subject, InputLog& input_log);
std::string field_curvatures(const Subject& subject, InputLog& input_log);
std::string field_bounds(const Subject& subject, InputLog& input_log);
std::string law_bounds(const Subject& subject, InputLog& input_log);
std::string vehicle_curvatures(const Subject& subject, InputLog& input_log);
std::string vehicle_bounds(const Subject& subject, InputLog& input_log);

}  // namespace vfnav::check
