// What the Python package can ask for. None of it needs the interpreter's lock. Every function
// throws InputError for bad input, and text::OutputError.
#pragma once

#include <span>

#include "facade/request.hpp"
#include "vfnav/field.hpp"

namespace vfnav::scenario {
struct Scenario;
}

namespace vfnav::python {

/// Shows the scenario's warnings, and refuses hardware mode.
scenario::Scenario load_simulation(const Request& request, Host& host);

/// Leaves log.csv and summary.json in the folder.
void run_scenario(const Request& request, const Records& records, Host& host);

/// Leaves trials.csv and summary.json in the folder, and gives the table that the command prints.
/// With one thread, every plugin is called on the caller's. With 0, it uses every core.
std::string run_study(const Request& request, const Records& records, int threads, Host& host);

/// Simulates up to `time`, in s, and samples the field that the vehicle then follows.
std::vector<FieldSample> sample_field(const Request& request, std::span<const Vec2> positions,
                                      double time, Host& host);

/// A vector of any length, with its partial derivatives.
struct VectorJet {
  Vec2 value{};
  Vec2 by_x{};
  Vec2 by_y{};
  Vec2 by_time{};
};

using VectorFunction = std::function<VectorJet(Vec2 position, double time)>;

/// By `differentiate`, as for a field in C++. Only a field of time gives a `time`.
FieldSample sample_of(const VectorFunction& function, Vec2 position, std::optional<double> time);

}  // namespace vfnav::python
