#include "control/following/sample_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "control/not_finite.hpp"

namespace vfnav::control {

void SampleMonitor::check(const FieldSample& here, Vec2 position, double time, bool may_stand) {
  constexpr double longest_drive = 0.1;  // s without a direction
  // A vehicle can chatter along the edge of an undefined region, so good ticks make up for bad ones
  // only slowly.
  constexpr double recovery = 0.1;
  constexpr double same_point = 1e-6;  // m

  const auto place = [](Vec2 point) {
    return fmt::format("({:.2f}, {:.2f})", point.x + 0.0, point.y + 0.0);
  };
  if (!all_finite(here.direction.x, here.direction.y, here.along, here.across))
    throw BadSample{"returned a number that is not finite at " + place(position)};
  // A way out only has to point somewhere.
  const bool has_direction = here.direction != Vec2{};
  if (has_direction && !here.singular && !has_unit_length(here.direction)) {
    throw BadSample{fmt::format(
        "returned a direction that is not a unit vector at {}: its length is {:.4g}; divide it by "
        "its length, or use differentiate",
        place(position), norm(here.direction))};
  }
  if (may_stand || (has_direction && !here.undefined)) return;

  const double defined_for = std::max(0.0, time - last_time_ - period_);
  undefined_for_ = std::max(0.0, undefined_for_ - recovery * defined_for);
  if (undefined_for_ == 0) first_position_ = position;
  undefined_for_ += period_;
  last_time_ = time;
  const bool has_moved = norm(position - first_position_) > same_point;
  if (undefined_for_ < (has_moved ? longest_drive : longest_stand_) - 1e-9) return;
  throw BadSample{fmt::format(
      "has no direction at {}, and has had none for {:.2g} s: {}", place(first_position_),
      undefined_for_,
      here.undefined ? "its vector is NaN, infinite or zero there; look for pow, sqrt or log of a "
                       "negative number, a division by zero, or a factor that vanishes"
                     : "it returned (0, 0), which is not a unit vector")};
}

}  // namespace vfnav::control
