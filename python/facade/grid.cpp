#include <fmt/core.h>

#include <algorithm>

#include "facade/facade.hpp"
#include "sim/simulation.hpp"

namespace vfnav::python {
namespace {

struct Place {
  Vec2 position{};
  double progress = 0;
};

/// A field about a path needs to know its place on it. These are the places from `first` on.
std::vector<Place> places_ahead(const Field& field, Place first, double step, double time) {
  constexpr std::size_t most_places = 5000;
  std::vector<Place> places{first};
  while (places.size() < most_places) {
    const Place last = places.back();
    const FieldSample here = field.sample_at(last.position, last.progress, time);
    if (!(here.remaining > step)) break;
    const Vec2 chord = unit_vector(angle_of(here.direction) + step * here.along / 2);
    places.push_back({last.position + step * chord, here.progress});
  }
  return places;
}

}  // namespace

std::vector<FieldSample> sample_field(const Request& request, std::span<const Vec2> positions,
                                      double time, Host& host) {
  const scenario::Scenario scenario = load_simulation(request, host);
  sim::Simulation simulation(scenario);
  const control::Controller& controller = simulation.controller();
  const control::Decision& decision = controller.decision();
  bool has_plan = false;
  while (!decision.outcome && !(has_plan && decision.time >= time)) {
    if (host.must_stop()) return {};
    has_plan = simulation.step().plan || has_plan;
  }
  if (!has_plan) {
    throw InputError({request.file.string()},
                     fmt::format("there is no field to sample, because the run ended as '{}' "
                                 "before it was planned: {}",
                                 name_of(*decision.outcome), controller.reason()));
  }
  if (decision.outcome == Outcome::fault) {
    host.warn("the field is shown as it was planned before a fault: " + controller.reason());
  }

  const Field& field = controller.field();
  const std::vector<Place> places =
      places_ahead(field, {decision.state.pose.position, decision.field.progress},
                   0.2 / scenario.limits.max_curvature, time);
  std::vector<FieldSample> samples;
  samples.reserve(positions.size());
  for (const Vec2 position : positions) {
    if (host.must_stop()) return {};
    const auto nearest = std::ranges::min_element(places, {}, [&](const Place& place) {
      return dot(place.position - position, place.position - position);
    });
    samples.push_back(field.sample_at(position, nearest->progress, time));
  }
  return samples;
}

}  // namespace vfnav::python
