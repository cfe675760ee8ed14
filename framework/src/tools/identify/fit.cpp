#include "identify/fit.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "identify/least_squares.hpp"
#include "motion/actuator.hpp"
#include "motion/wind_triangle.hpp"

namespace vfnav::identify {
namespace {

/// In the order of the unknowns.
constexpr std::array fitted_members{
    &Fit::delay,        &Fit::speed_lag,         &Fit::speed_slowness, &Fit::speed_gain,
    &Fit::steering_lag, &Fit::steering_slowness, &Fit::steering_gain,  &Fit::steering_bias};

constexpr std::size_t speed_slowness_index = 2;
constexpr std::size_t steering_slowness_index = 5;

// No sensor is trusted further than this, so that a flawless record of nothing tells nothing.
constexpr double least_speed_noise = 0.01;     // m/s
constexpr double least_heading_noise = 0.002;  // rad

Fit as_fit(const Numbers& unknowns) {
  Fit fit;
  for (std::size_t index = 0; index < unknowns.size(); ++index) {
    (fit.*fitted_members.at(index)).value = unknowns[index];
  }
  return fit;
}

/// One actuator under a drive's commands, without the delay.
class Playback {
 public:
  Playback(const std::vector<Tick>& ticks, double Actuation::*channel, double lag, double slowness,
           double first)
      : ticks_(&ticks), channel_(channel), lag_(lag), rate_(1 / slowness), value_(first) {}

  /// For times that never fall.
  double at(double time) {
    const std::vector<Tick>& ticks = *ticks_;
    for (; index_ + 1 < ticks.size() && ticks[index_ + 1].time < time; ++index_) {
      value_ = within_tick(ticks[index_ + 1].time);
    }
    return time > ticks[index_].time ? within_tick(time) : value_;
  }

 private:
  double within_tick(double time) const {
    const Tick& tick = (*ticks_)[index_];
    return motion::rate_limited_lag(value_, tick.command.*channel_, lag_, rate_, time - tick.time);
  }

  const std::vector<Tick>* ticks_;
  double Actuation::*channel_;
  double lag_;
  double rate_;
  double value_;  ///< at tick `index_`
  std::size_t index_ = 0;
};

Numbers speed_misfits(const Drive& drive, const Fit& fit) {
  Playback speed(drive.ticks, &Actuation::speed, fit.speed_lag.value, fit.speed_slowness.value,
                 drive.ticks.front().speed);
  Numbers all;
  all.reserve(drive.speeds.size());
  for (const Measurement& measured : drive.speeds) {
    all.push_back(fit.speed_gain.value * speed.at(measured.time - fit.delay.value) -
                  measured.value);
  }
  return all;
}

/// The turn since the first tick, at every tick.
Numbers modelled_turns(const Drive& drive, const Vehicle& vehicle, const Fit& fit) {
  Playback steering(drive.ticks, &Actuation::steering, fit.steering_lag.value,
                    fit.steering_slowness.value, 0);
  Numbers turns(drive.ticks.size());
  for (std::size_t index = 1; index < turns.size(); ++index) {
    const Tick& before = drive.ticks[index - 1];
    const Tick& after = drive.ticks[index];
    const double speed = (before.speed + after.speed) / 2;
    const double angle = steering.at((before.time + after.time) / 2 - fit.delay.value);
    double rate =
        vehicle.yaw_rate({speed, fit.steering_gain.value * angle + fit.steering_bias.value});
    if (drive.wind != Vec2{}) {
      const double course = before.heading + wrap_angle(after.heading - before.heading) / 2;
      const motion::OverGround track = motion::over_ground(speed, unit_vector(course), drive.wind);
      rate *= track.curvature_ratio * track.speed / speed;
    }
    turns[index] = turns[index - 1] + (std::isfinite(rate) ? rate : 0) * (after.time - before.time);
  }
  return turns;
}

/// Each stretch of the drive has an offset of its own, so that a slip does not weigh on all after.
/// Where the loop stood still the record says too little, so a stretch ends there.
Numbers heading_misfits(const Drive& drive, const scenario::Scenario& scenario, const Fit& fit) {
  constexpr double longest_stretch = 3;  // s
  const Numbers turns = modelled_turns(drive, *scenario.vehicle, fit);
  const auto gap_before = [&](std::size_t tick) {
    return drive.ticks[tick].time - drive.ticks[tick - 1].time;
  };
  const double longest_gap = std::max(0.05, 2.5 / scenario.rate);
  Numbers all;
  all.reserve(drive.headings.size());
  std::ptrdiff_t first = 0;
  const auto end_stretch = [&] {
    const double offset = std::accumulate(all.begin() + first, all.end(), 0.0) /
                          std::max(1.0, static_cast<double>(std::ssize(all) - first));
    std::for_each(all.begin() + first, all.end(), [&](double& misfit) { misfit -= offset; });
    first = std::ssize(all);
  };

  std::size_t tick = 1;
  for (const Measurement& measured : drive.headings) {
    bool stalled = gap_before(tick) > longest_gap;
    while (tick + 1 < turns.size() && drive.ticks[tick].time < measured.time) {
      stalled = gap_before(++tick) > longest_gap || stalled;
    }
    if (stalled || measured.time > drive.headings[first].time + longest_stretch) end_stretch();
    const double share = (measured.time - drive.ticks[tick - 1].time) / gap_before(tick);
    all.push_back(std::lerp(turns[tick - 1], turns[tick], share) - measured.value);
  }
  end_stretch();
  return all;
}

double root_mean_square(const Numbers& numbers) {
  return std::sqrt(sum_of_squares(numbers) / static_cast<double>(numbers.size()));
}

/// So short a drive would be fitted closely by the wrong values too.
bool too_short(const Drive& drive) {
  constexpr double shortest = 8;  // s in motion
  constexpr std::size_t fewest = 20;
  double moving = 0;
  for (std::size_t index = 1; index < drive.ticks.size(); ++index) {
    if (std::abs(drive.ticks[index].speed) < least_speed_noise) continue;
    moving += drive.ticks[index].time - drive.ticks[index - 1].time;
  }
  return moving < shortest || std::min(drive.speeds.size(), drive.headings.size()) < fewest;
}

/// How much one sensor's misfits count.
class Weight {
 public:
  explicit Weight(double least_noise) : least_(least_noise), noise_(5 * least_noise) {}

  /// To unit variance. One far beyond the usual counts for little, since the vehicle may have been
  /// bumped or overridden there.
  Numbers apply(Numbers misfits) const {
    for (double& misfit : misfits) {
      const double size = std::abs(misfit);
      const double ratio = size / outlier_;
      if (ratio > 1) misfit = std::copysign(outlier_ * std::sqrt(1 + 2 * std::log(ratio)), misfit);
      misfit /= noise_;
    }
    return misfits;
  }

  /// Misfits that persist from one sample to the next count as fewer.
  void learn(const Numbers& misfits) {
    Numbers sizes = misfits;
    for (double& size : sizes) size = std::abs(size);
    const auto median = sizes.begin() + std::ssize(sizes) / 2;
    std::nth_element(sizes.begin(), median, sizes.end());
    outlier_ = std::max(4 * *median, 2 * least_);

    const Numbers scaled = apply(misfits);
    const double lagged = std::inner_product(scaled.begin() + 1, scaled.end(), scaled.begin(), 0.0);
    const double persistence = std::clamp(lagged / (sum_of_squares(scaled) + 1e-9), 0.0, 0.99);
    noise_ *= root_mean_square(scaled) * std::sqrt((1 + persistence) / (1 - persistence));
    noise_ = std::max(noise_, least_);
  }

 private:
  double least_;
  double noise_;
  double outlier_ = unlimited;
};

}  // namespace

Fit fit_response(const Drive& drive, const scenario::Scenario& scenario) {
  if (too_short(drive)) return {};
  const Vehicle& vehicle = *scenario.vehicle;
  Weight speed_weight(least_speed_noise);
  Weight heading_weight(least_heading_noise);
  const Residuals residuals = [&](const Numbers& unknowns) {
    const Fit fit = as_fit(unknowns);
    Numbers all = speed_weight.apply(speed_misfits(drive, fit));
    const Numbers headings = heading_weight.apply(heading_misfits(drive, scenario, fit));
    all.insert(all.end(), headings.begin(), headings.end());
    return all;
  };

  const Limits& limits = scenario.limits;
  const double lock =
      vehicle.actuation({limits.max_speed, limits.curvature_at(limits.max_speed)}, {}).steering;
  const double speed = limits.max_speed;
  const double tick = std::max(0.01, 1.1 / scenario.rate);
  const std::vector<Unknown> unknowns{{0, 3, tick},
                                      {0, 10, tick},
                                      {0, 100 / speed, 0.02 / speed},
                                      {0.2, 2, 0.01},
                                      {0, 10, tick},
                                      {0, 100 / lock, 0.02 / lock},
                                      {0.2, 2, 0.01},
                                      {-lock, lock, 0.01 * lock}};

  const auto cost = [&](const Numbers& at) { return sum_of_squares(residuals(at)); };
  Numbers best;
  for (int round = 0; round < 3; ++round) {
    if (!best.empty()) best = minimise(residuals, unknowns, best);
    // A rate limit that is not reached has no slope to follow, so some starts are far too slow.
    for (const double time : {0.03, 0.15, 0.5}) {
      const Numbers start{time, time, 3 * time / speed, 1, time, 3 * time / lock, 1, 0};
      const Numbers found = minimise(residuals, unknowns, start);
      if (best.empty() || cost(found) < cost(best)) best = found;
    }
    speed_weight.learn(speed_misfits(drive, as_fit(best)));
    heading_weight.learn(heading_misfits(drive, scenario, as_fit(best)));
  }
  best = minimise(residuals, unknowns, best);

  // A rate limit that is barely reached explains nothing, however sharp its slope.
  for (const std::size_t limit : {speed_slowness_index, steering_slowness_index}) {
    Numbers without = best;
    without[limit] = 0;
    without = minimise(residuals, unknowns, without);
    if (cost(without) < cost(best) + 25) best = without;
  }

  Fit fit = as_fit(best);
  const Numbers errors = standard_errors(residuals, unknowns, best);
  for (std::size_t index = 0; index < errors.size(); ++index) {
    (fit.*fitted_members.at(index)).error = errors[index];
  }
  fit.speed_misfit = root_mean_square(speed_misfits(drive, fit));
  fit.heading_misfit = root_mean_square(heading_misfits(drive, scenario, fit));
  return fit;
}

}  // namespace vfnav::identify
