#include <fmt/core.h>

#include <algorithm>

#include "paths/corners.hpp"
#include "scenario/given_path.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

/// Within the range of latitudes and longitudes, and tiny beside their distance from (0, 0).
bool looks_like_degrees(const std::vector<Vec2>& positions) {
  constexpr double widest = 0.5;  // in degrees, about 50 km
  const Vec2 first = positions.front();
  const auto [smaller, larger] = std::minmax({std::abs(first.x), std::abs(first.y)});
  double extent = 0;
  for (const Vec2 position : positions) extent = std::max(extent, norm(position - first));
  return smaller <= 90 && larger <= 180 && extent > 0 && extent < std::min(widest, larger / 20);
}

/// Refuses a path that could not be smoothed, and warns wherever it was changed.
class SmoothingJudge {
 public:
  SmoothingJudge(const GivenPath& given, const PathSource& source, const paths::Smoothed& path,
                 double radius)
      : given_(given), source_(source), path_(path), radius_(radius) {}

  void refuse_if_unusable() const {
    using Verdict = paths::Smoothed::Verdict;
    switch (path_.verdict) {
      case Verdict::too_short:
        throw InputError(
            whole_path(),
            fmt::format("a{} path needs at least {} distinct points; add more",
                        source_.closed ? " closed" : "n open", source_.closed ? 3 : 2));
      case Verdict::too_long:
        throw InputError(
            whole_path(),
            fmt::format("the path is longer than the limit of {:.0f} km for this vehicle ({:.0f} "
                        "turning radii); check that it is in metres and has no stray point",
                        paths::longest_path * radius_ / 1000, paths::longest_path));
      case Verdict::too_sharp:
        throw InputError(given_.where(path_.culprit),
                         tight_bend() +
                             ", and cannot be smoothed; redraw it there or, if the points are "
                             "noisy, raise mission.path.max_deviation, or leave it out to be told "
                             "how much is needed");
      case Verdict::too_far:
        throw InputError(given_.where(path_.culprit),
                         fmt::format("{}; smoothing would move it by {:.3g} m, which is more than "
                                     "mission.path.max_deviation, {:.3g} m; raise that, or redraw "
                                     "the path",
                                     cause(), path_.deviation, path_.max_deviation));
      case Verdict::good:
        return;
    }
  }

  void warn(config::Warnings& warnings) const {
    const auto add = [&](std::size_t point, const std::string& message) {
      warnings.push_back(located(given_.where(point), message));
    };
    if (const auto& all = path_.standstills; !all.empty()) {
      add(all.front().first,
          fmt::format(
              "{} {} points are clustered at one position, as in a recorded standstill, and are "
              "ignored{}",
              near(all.front().first), all.front().end - all.front().first,
              all.size() > 1 ? fmt::format("; the path has {} such places", all.size()) : ""));
    }
    const bool beyond = path_.deviation > path_.max_deviation;
    if (source_.max_deviation) {
      if (!beyond) return;
      return add(path_.culprit,
                 fmt::format("{}; smoothing moves it {:.3g} m from its straight segments, which is "
                             "more than mission.path.max_deviation, {:.3g} m; raise that, or add "
                             "points that round the corner",
                             cause(), path_.deviation, path_.max_deviation));
    }
    // The default allows for noise, but so large a change is worth knowing of whatever its cause.
    if (beyond || path_.at_curvature_limit || path_.deviation > radius_ / 2) {
      add(path_.culprit,
          fmt::format(
              "{}; smoothing moves it by {:.3g} m (set mission.path.max_deviation to accept that)",
              cause(), path_.deviation));
    }
    if (const auto& curve = path_.unused_curve) {
      add(curve->point,
          fmt::format("{} the points form a smooth curve, but that curve is {:.3g} m from the "
                      "straight segments, so the segments are followed; to follow the curve, add "
                      "points or set a larger mission.path.max_deviation",
                      near(curve->point), curve->deviation));
    }
  }

 private:
  Location whole_path() const {
    const bool is_inline = source_.file.empty() && !given_.places.empty();
    return {given_.file, is_inline ? given_.places.front().line : 0};
  }

  std::string near(std::size_t point) const {
    const Vec2 at = given_.points[point].position;
    return fmt::format("near ({:.2f}, {:.2f})", at.x, at.y);
  }

  std::string tight_bend() const {
    return fmt::format(
        "{} the path bends more tightly than the {:.3g} m radius that this vehicle can follow",
        near(path_.culprit), radius_);
  }

  std::string cause() const {
    return path_.at_curvature_limit ? tight_bend()
                                    : near(path_.culprit) + " the path is not smooth";
  }

  const GivenPath& given_;
  const PathSource& source_;
  const paths::Smoothed& path_;
  double radius_;
};

/// Smoothing takes out detail in proportion to the tightest radius, which is large at speed. So a
/// path that is drivable as it is drawn is smoothed only as much as for the lowest speed.
template <class Smooth>
paths::Smoothed smooth_least(const Smooth& smooth, double curvature, double slow_curvature) {
  if (slow_curvature > 2 * curvature) {
    paths::Smoothed detailed = smooth(slow_curvature);
    const auto drivable = [&](const LinePoint& point) {
      return std::abs(point.curvature) <= curvature;
    };
    if (detailed.verdict == paths::Smoothed::Verdict::good &&
        detailed.deviation <= detailed.max_deviation &&
        std::ranges::all_of(detailed.points, drivable)) {
      return detailed;
    }
  }
  return smooth(curvature);
}

/// The two curvatures, in 1/m, are the bounds at the end speed and at the lowest speed.
paths::Smoothed smooth_given(const GivenPath& given, const PathSource& source, double curvature,
                             double slow_curvature, bool keeps_corners,
                             config::Warnings& warnings) {
  std::vector<Vec2> positions;
  positions.reserve(given.points.size());
  for (const PathSource::Point& point : given.points) positions.push_back(point.position);
  const auto smooth = [&](double bound) {
    const paths::Smoothing smoothing{.closed = source.closed,
                                     .curvature = bound,
                                     .max_deviation = source.max_deviation,
                                     .length = source.smoothing};
    return keeps_corners ? paths::smooth_between_corners(positions, smoothing)
                         : paths::smooth(positions, smoothing);
  };
  paths::Smoothed path = smooth_least(smooth, curvature, slow_curvature);
  if (looks_like_degrees(positions)) {
    constexpr std::string_view message =
        "these numbers look like degrees, but are read as x and y in metres; if they are degrees, "
        "name them, with a header such as 'latitude,longitude'";
    if (path.verdict != paths::Smoothed::Verdict::good) throw InputError(given.where(0), message);
    warnings.push_back(located(given.where(0), message));
  }
  const SmoothingJudge judge(given, source, path, 1 / curvature);
  judge.refuse_if_unusable();
  judge.warn(warnings);
  return path;
}

/// For a vehicle that cannot stop. It is `min_speed` if the path has no speeds.
double slowest_given_speed(const GivenPath& given, const Limits& limits) {
  double slowest = unlimited;
  for (const PathSource::Point& point : given.points) {
    if (point.speed.value_or(0) > 0) slowest = std::min(slowest, *point.speed);
  }
  return slowest == unlimited ? limits.min_speed
                              : std::clamp(slowest, limits.min_speed, limits.max_speed);
}

}  // namespace

void read_path(const config::Section& section, const Law& law, Scenario& scenario,
               std::span<const PathSource::Point> in_memory) {
  PathSource source{.end_speed = scenario.limits.min_speed};
  section.read(path_keys(source), {"points"});
  if (source.join.empty()) source.join = source.closed ? "nearest" : "first";
  check_speed(section, source.end_speed, scenario.limits, "end_speed");
  SlowSpeeds(scenario).raise(source.end_speed, section.node().locate("end_speed"));
  const FieldTraits field = scenario.make_field()->traits();
  const std::optional<double> share = field.line_share;
  if (!share) {
    section.refuse("", fmt::format("the field '{}' leads only to waypoints; use the field route to "
                                   "follow a path, or set line_share in a field of your own",
                                   scenario.field.name()));
  }

  GivenPath given = in_memory.empty() ? read_path_points(section, source.file, scenario)
                                      : check_path_points(in_memory);
  if (!section.has("end_speed") && scenario.limits.min_speed > 0)
    source.end_speed = slowest_given_speed(given, scenario.limits);
  const double curvature = *share * scenario.limits.curvature_at(source.end_speed);
  const bool keeps_corners = scenario.limits.turn_in_place && field.turns_at_corners;
  paths::Smoothed path = smooth_given(
      given, source, curvature, *share * scenario.limits.curvature_at(scenario.limits.min_speed),
      keeps_corners, scenario.warnings);
  const bool has_speeds = apply_path_speeds(given, source.closed, 1 / curvature, path, scenario);

  Mission& mission = scenario.mission;
  const LinePoint end = path.points.back();
  mission.waypoints = {{.pose = {end.position, angle_of(end.tangent)}, .speed = source.end_speed}};
  mission.path = {.points = std::make_shared<const std::vector<LinePoint>>(std::move(path.points)),
                  .closed = source.closed,
                  .join_nearest = source.join == "nearest",
                  .has_speeds = has_speeds};
  source.points = std::move(given.points);
  mission.path_source = std::move(source);
  scenario.law.vet(section.node(),
                   [&] { law.check_goal(mission.goal(0, scenario.start), scenario.limits); });
}

}  // namespace vfnav::scenario
