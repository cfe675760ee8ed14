// The plugin under test, in the reference scenario.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "scenario/scenario.hpp"

namespace vfnav::check {

/// The scenario in which plugins are checked and timed.
std::filesystem::path reference_file();

struct Subject {
  scenario::Scenario scenario;
  std::vector<std::string> assignments;  ///< those that make `scenario` of the reference file

  /// m: every distance in a check is a multiple of it.
  double turning_radius() const { return 1 / scenario.limits.max_curvature; }
  /// Seeded starts lie around it: the goal, the path's first point, or else the origin.
  Vec2 start_centre() const;
};

/// Puts a field, law or vehicle in the reference scenario, scaled to the vehicle, and applies
/// `assignments`. A field's law, or a law's field, is its namesake, else the reference's, else the
/// first that it loads with. A field that leads to no waypoint gets a path or a duration. Throws
/// InputError.
Subject make_subject(const plugins::Registry& registry, const plugins::Entry& entry,
                     const std::vector<std::string>& assignments = {});

/// Seeded, so that a check meets the same inputs every time.
class SeededRandom {
 public:
  double within(double reach) { return std::uniform_real_distribution(-reach, reach)(engine_); }
  Vec2 offset(double reach) { return {within(reach), within(reach)}; }
  Pose pose_near(Vec2 centre, double reach) { return {centre + offset(reach), within(pi)}; }

 private:
  std::mt19937_64 engine_{1};
};

}  // namespace vfnav::check
