// Warns at load of the bends of a mission that an aircraft cannot hold in the simulated wind.
#include <fmt/core.h>

#include <algorithm>

#include "control/platform/wind_limits.hpp"
#include "motion/frames.hpp"
#include "motion/wind_triangle.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

/// The tightest turn over the ground, which depends on the course and is widest downwind.
class TurnInWind {
 public:
  /// `speed` is the airspeed asked for; a strong wind raises it.
  TurnInWind(const Limits& limits, double speed, Vec2 wind)
      : airspeed_(std::max(speed, control::least_airspeed(limits, norm(wind)))),
        still_air_radius_(1 / limits.curvature_at(airspeed_)),
        wind_(wind) {}

  /// m. `course` is a unit vector. The controller never turns more tightly than in still air.
  double radius(Vec2 course) const {
    return still_air_radius_ /
           std::min(1.0, motion::over_ground(airspeed_, course, wind_).curvature_ratio);
  }

  /// Otherwise some courses cannot be flown at all, which the run itself reports.
  bool makes_headway() const { return norm(wind_) < airspeed_; }

 private:
  double airspeed_;
  double still_air_radius_;
  Vec2 wind_;
};

std::string in_this_wind(Vec2 wind) { return fmt::format("in a wind of {:.3g} m/s", norm(wind)); }

void warn_of_path_bends(const config::Section& mission, const Scenario& scenario) {
  const TurnInWind turn(scenario.limits, scenario.mission.waypoints.back().speed,
                        scenario.sim.wind);
  if (!turn.makes_headway()) return;
  const auto tightness = [&](const LinePoint& point) {
    return std::abs(point.curvature) * turn.radius(point.tangent);
  };
  const LinePoint& worst = *std::ranges::max_element(*scenario.mission.path->points, {}, tightness);
  if (tightness(worst) <= 1) return;
  const double share = scenario.make_field()->traits().line_share.value_or(1);
  const double needed = turn.radius(worst.tangent);
  mission.warn("path",
               fmt::format("{}, the aircraft cannot hold the path near ({:.0f}, {:.0f}): the bend "
                           "has a radius of {:.0f} m, and on that course it needs {:.0f} m, so it "
                           "will swing wide; widen the bend to {:.0f} m, or allow more bank",
                           in_this_wind(scenario.sim.wind), worst.position.x, worst.position.y,
                           1 / std::abs(worst.curvature), needed, std::ceil(needed / share)));
}

/// In wind the airspeed is held, because a change of it would turn the course.
void warn_of_path_speeds(const config::Section& mission, const Scenario& scenario) {
  const PathSource& path = *scenario.mission.path_source;
  const double held =
      std::max(path.end_speed, control::least_airspeed(scenario.limits, norm(scenario.sim.wind)));
  const auto is_faster = [&](const PathSource::Point& point) {
    return point.speed.value_or(0) > held;
  };
  if (held >= scenario.limits.max_speed || std::ranges::none_of(path.points, is_faster)) return;
  mission.warn("path", fmt::format("{}, the aircraft flies no faster than {:.3g} m/s, although the "
                                   "path has higher speeds; raise end_speed to fly faster",
                                   in_this_wind(scenario.sim.wind), held));
}

/// The tightest turn that leaves one straight leg and meets the next. All are in m.
struct RoundedCorner {
  double before = 0;  ///< of the first leg that it takes
  double after = 0;   ///< of the second leg
  double miss = 0;    ///< by which it passes the corner
  double radius = 0;  ///< the widest within it
};

/// `in` and `out` are the legs' unit vectors.
RoundedCorner round_corner(Vec2 in, Vec2 out, const TurnInWind& turn) {
  constexpr int steps = 32;
  const double angle = motion::angle_between(in, out);
  if (std::abs(std::sin(angle)) < 1e-6) return {};
  RoundedCorner corner{.miss = unlimited};
  std::vector<Vec2> track{{}};
  for (int step = 0; step < steps; ++step) {
    const Vec2 course = unit_vector(angle_of(in) + angle * (step + 0.5) / steps);
    corner.radius = std::max(corner.radius, turn.radius(course));
    track.push_back(track.back() + turn.radius(course) * std::abs(angle) / steps * course);
  }
  corner.before = cross(track.back(), out) / cross(in, out);
  corner.after = cross(in, track.back()) / cross(in, out);
  for (const Vec2 at : track) corner.miss = std::min(corner.miss, norm(at - corner.before * in));
  return corner;
}

/// The places that a mission passes, without repeats, through its first loop and into the second.
class Corners {
 public:
  explicit Corners(const Scenario& scenario) : scenario_(scenario) {
    const Mission& mission = scenario.mission;
    places_.push_back({scenario.start.position, -1});
    const std::int64_t legs = std::min(mission.legs(), std::ssize(mission.waypoints) + 3);
    for (std::int64_t leg = 0; leg < legs; ++leg) {
      const Vec2 position = mission.end_of(leg).pose.position;
      if (norm(position - places_.back().position) <= mission.tolerance.position) continue;
      places_.push_back({position, mission.waypoint_of(leg)});
    }
  }

  /// A warning for each corner that the wind spoils, by its waypoint.
  std::vector<std::pair<int, std::string>> spoiled() const {
    const Vec2 wind = scenario_.sim.wind;
    std::vector<std::pair<int, std::string>> found;
    for (std::size_t index = 1; index + 1 < places_.size(); ++index) {
      const int number = places_[index].waypoint;
      if (!found.empty() && number <= found.back().first) continue;  // the second loop
      const RoundedCorner corner = rounded(index, wind);
      const double allowed = allowed_miss(waypoint(index));
      if (corner.radius == 0) continue;
      if (const auto needs = short_leg(index, wind); needs && !short_leg(index, {})) {
        found.emplace_back(number, fmt::format("its turn needs a radius of {:.0f} m, {}; move the "
                                               "waypoints apart",
                                               corner.radius, *needs));
      } else if (corner.miss > allowed && rounded(index, {}).miss <= allowed) {
        found.emplace_back(
            number, fmt::format("its turn needs a radius of {:.0f} m, which passes "
                                "{:.0f} m from it where {:g} m is allowed; give it "
                                "'radius: {:.0f}' or more",
                                corner.radius, corner.miss, allowed, std::ceil(corner.miss)));
      }
    }
    return found;
  }

 private:
  struct Place {
    Vec2 position{};
    int waypoint = 0;
  };

  const Waypoint& waypoint(std::size_t index) const {
    return scenario_.mission.waypoints[places_[index].waypoint];
  }

  Vec2 leg_from(std::size_t index) const {
    return places_[index + 1].position - places_[index].position;
  }

  double allowed_miss(const Waypoint& waypoint) const {
    const Mission& mission = scenario_.mission;
    return waypoint.radius.value_or(mission.position_tolerance_stated ? mission.tolerance.position
                                                                      : unlimited);
  }

  /// Empty at the ends, and at a waypoint with a heading, which is no corner between legs.
  RoundedCorner rounded(std::size_t index, Vec2 wind) const {
    if (index == 0 || index + 1 == places_.size() || waypoint(index).has_heading) return {};
    const TurnInWind turn(scenario_.limits, waypoint(index).speed, wind);
    if (!turn.makes_headway()) return {};
    const Vec2 in = leg_from(index - 1);
    const Vec2 out = leg_from(index);
    return round_corner(in / norm(in), out / norm(out), turn);
  }

  /// In words, if the turns at the two ends of a leg beside the corner overlap.
  std::optional<std::string> short_leg(std::size_t corner, Vec2 wind) const {
    for (const std::size_t from : {corner - 1, corner}) {
      const double needed = rounded(from, wind).after + rounded(from + 1, wind).before;
      if (needed <= norm(leg_from(from))) continue;
      return fmt::format("and so {:.0f} m for the {:.0f} m leg {} it", needed, norm(leg_from(from)),
                         from == corner ? "after" : "before");
    }
    return std::nullopt;
  }

  const Scenario& scenario_;
  std::vector<Place> places_;
};

void warn_of_corners(const config::Section& mission, const Scenario& scenario) {
  const auto spoiled = Corners(scenario).spoiled();
  if (spoiled.empty()) return;
  const auto& [number, cause] = spoiled.front();
  const Vec2 at = scenario.mission.waypoints[number].pose.position;
  mission.warn(
      fmt::format("waypoints.{}", number),
      fmt::format(
          "{}, the aircraft cannot hold the corner at {} ({:.0f}, "
          "{:.0f}): {}, or allow more bank{}",
          in_this_wind(scenario.sim.wind), scenario.mission.title_of(number), at.x, at.y, cause,
          spoiled.size() > 1 ? fmt::format(" ({} corners are too tight)", spoiled.size()) : ""));
}

}  // namespace

void warn_of_wind(const config::Section& mission, Scenario& scenario) {
  if (!scenario.platform().drifts_with_wind || scenario.sim.wind == Vec2{}) return;
  if (scenario.mission.path) {
    warn_of_path_bends(mission, scenario);
    warn_of_path_speeds(mission, scenario);
  } else if (scenario.mission.field_plans_ahead && scenario.mission.has_goal()) {
    warn_of_corners(mission, scenario);
  }
}

}  // namespace vfnav::scenario
