// A wheel that does not slip moves along the vehicle's true heading. So the motion to the side of
// the measured heading shows that heading's offset and the slip, and the motion along it shows the
// scale of the measured speed.
#include "identify/fit.hpp"
#include "identify/weight.hpp"
#include "motion/frames.hpp"

namespace vfnav::identify {
namespace {

/// Sums from the start of a stretch. The noise of a sum is that of its last pose alone.
struct Travel {
  Vec2 moved{};          ///< m, forward and to the left of the measured heading
  double turned = 0;     ///< rad
  double cornering = 0;  ///< m: the distance driven, times the lateral acceleration in g
  double odometer = 0;   ///< m, by the measured speed
  double speed = 0;      ///< m/s, at the end
};

using Travels = std::vector<std::vector<Travel>>;

Travels sum_up(const std::vector<Stretch>& stretches) {
  Travels all;
  for (const Stretch& stretch : stretches) {
    std::vector<Travel>& travels = all.emplace_back(1, Travel{.speed = stretch.front().speed});
    for (std::size_t index = 1; index < stretch.size(); ++index) {
      const Sample& from = stretch[index - 1];
      const Sample& to = stretch[index];
      const Vec2 step = to.pose.position - from.pose.position;
      const double turn = to.pose.heading - from.pose.heading;
      const Vec2 forward = unit_vector(from.pose.heading + turn / 2);
      const double speed = (from.speed + to.speed) / 2;
      const Travel& sum = travels.back();
      travels.push_back({.moved = sum.moved + motion::in_frame(forward, step),
                         .turned = sum.turned + turn,
                         .cornering = sum.cornering + std::abs(speed) * speed * turn / gravity,
                         .odometer = sum.odometer + speed * (to.time - from.time),
                         .speed = to.speed});
    }
  }
  return all;
}

/// `misfit` is in m.
std::vector<Fitted> fit_travels(
    const Travels& all, const std::vector<Unknown>& unknowns, Numbers best,
    const std::function<double(const Travel&, const Numbers& unknowns)>& misfit) {
  const auto misfits = [&](const Numbers& at) {
    Numbers found;
    for (const std::vector<Travel>& travels : all) {
      for (const Travel& travel : travels) found.push_back(misfit(travel, at));
      remove_offset(found, travels.size());
    }
    return found;
  };
  constexpr double least_position_noise = 0.003;  // m
  Weight weight(least_position_noise);
  const Residuals residuals = [&](const Numbers& at) { return weight.apply(misfits(at)); };
  for (int round = 0; round < 3; ++round) {
    best = minimise(residuals, unknowns, best);
    weight.learn(misfits(best));
  }
  const Numbers errors = standard_errors(residuals, unknowns, best);
  std::vector<Fitted> fitted;
  for (std::size_t index = 0; index < best.size(); ++index) {
    fitted.push_back({best[index], errors[index]});
  }
  return fitted;
}

/// rad, as a start for the fit: the turn that best lays the motion along the odometer's.
double rough_offset(const Travels& all) {
  Vec2 sum;
  for (const std::vector<Travel>& travels : all) {
    sum = sum + travels.back().odometer * travels.back().moved;
  }
  return -angle_of(sum);
}

}  // namespace

CourseFit fit_course(const std::vector<Stretch>& stretches) {
  const Travels all = sum_up(stretches);
  // A pose that lies ahead of the rear axle moves into each turn, which would pass for slip.
  const std::vector<Fitted> across =
      fit_travels(all, {{-2 * pi, 2 * pi, 1e-4}, {-2, 2, 1e-3}, {-20, 20, 1e-3}},
                  {rough_offset(all), 0, 0}, [](const Travel& travel, const Numbers& at) {
                    return cross(unit_vector(-at[0]), travel.moved) + at[1] * travel.cornering -
                           at[2] * travel.turned;
                  });
  // The second unknown is the time by which the poses are out of step with the speeds.
  const Vec2 true_forward = unit_vector(-across[0].value);
  const std::vector<Fitted> along = fit_travels(
      all, {{0.01, 100, 1e-4}, {-1, 1, 1e-3}}, {1, 0},
      [&](const Travel& travel, const Numbers& at) {
        return dot(true_forward, travel.moved) - at[0] * travel.odometer - at[1] * travel.speed;
      });
  return {.heading_offset = {wrap_angle(across[0].value), across[0].error},
          .side_slip = across[1],
          .lever_arm = across[2],
          .speed_scale = along[0]};
}

}  // namespace vfnav::identify
