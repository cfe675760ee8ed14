#include "identify/fit.hpp"

#include <array>

#include "identify/response_model.hpp"
#include "identify/weight.hpp"

namespace vfnav::identify {
namespace {

/// In the order of the unknowns.
constexpr std::array fitted_members{
    &Fit::delay,         &Fit::speed_lag,     &Fit::speed_slowness,
    &Fit::speed_gain,    &Fit::steering_lag,  &Fit::steering_slowness,
    &Fit::steering_gain, &Fit::steering_bias, &Fit::steering_backlash,
    &Fit::understeer,    &Fit::tyre_lag,      &Fit::braking_slowness};

/// These are zero unless the drive clearly shows them.
constexpr std::array optional_members{&Fit::speed_slowness, &Fit::braking_slowness,
                                      &Fit::steering_slowness, &Fit::steering_backlash,
                                      &Fit::tyre_lag};

constexpr double least_speed_noise = 0.01;     // m/s
constexpr double least_heading_noise = 0.002;  // rad

/// The cost that an effect must explain to count as real: five standard errors, squared.
constexpr double significant_cost = 25;

/// So short a drive would be fitted closely by the wrong values too.
bool too_short(const Drive& drive, const std::vector<Stretch>& stretches) {
  constexpr double shortest = 8;  // s in motion
  constexpr std::size_t fewest = 20;
  double moving = 0;
  for (std::size_t index = 1; index < drive.ticks.size(); ++index) {
    if (std::abs(drive.ticks[index].speed) < least_speed_noise) continue;
    moving += drive.ticks[index].time - drive.ticks[index - 1].time;
  }
  std::size_t poses = 0;
  for (const Stretch& stretch : stretches) poses += stretch.size();
  return moving < shortest || std::min(drive.speeds.size(), poses) < fewest;
}

std::vector<Unknown> unknowns_of(const Drive& drive) {
  const double speed = drive.vehicle.max_speed;
  const double lock = drive.vehicle.full_steering;
  const double wheels = drive.vehicle.platform.on_wheels ? 1 : 0;  // an aircraft has neither
  const double tick = std::max(0.01, 1.1 * (drive.ticks.back().time - drive.ticks.front().time) /
                                         static_cast<double>(drive.ticks.size()));
  return {{0, 3, tick},
          {0, 10, tick},
          {0, 100 / speed, 0.02 / speed},
          {0.2, 2, 0.01},
          {0, 10, tick},
          {0, 100 / lock, 0.02 / lock},
          {0.2, 2, 0.01},
          {-lock, lock, 0.01 * lock},
          {0, wheels * lock, 0.005 * lock},
          {-0.2 * wheels, wheels, 0.002},
          {0, 0.05 * wheels, 0.005 / speed},
          {0, 100 / speed, 0.02 / speed}};
}

/// m/s: the sizes of the slow commands, in rising order, and no more than a few hundred of them.
Numbers slow_commands(const Drive& drive) {
  const double max_speed = drive.vehicle.max_speed;
  Numbers all;
  for (const Tick& tick : drive.ticks) all.push_back(std::abs(tick.command.speed));
  std::ranges::sort(all);
  Numbers thinned;
  for (const double speed : all) {
    if (speed <= (thinned.empty() ? 0 : 1.015 * thinned.back() + 2e-4 * max_speed)) continue;
    if (speed > max_speed / 2 && !thinned.empty()) break;
    thinned.push_back(speed);
  }
  return thinned;
}

/// For each measured speed: whether the commands of the last 2 s are known, and within `fastest`.
/// They must also have only risen since the vehicle stood. While it slows down, a small error in
/// the model of its braking would pass for a dead band's edge.
std::vector<bool> find_crawls(const Drive& drive, double fastest) {
  std::vector<bool> crawls;
  double last_fast = -unlimited;
  double peak = 0;  // m/s: the fastest command since the vehicle stood
  bool slowed = false;
  auto tick = drive.ticks.begin();
  for (const MeasuredSpeed& measured : drive.speeds) {
    for (; tick != drive.ticks.end() && tick->time <= measured.time; ++tick) {
      const bool after_gap =
          tick != drive.ticks.begin() && tick->time - std::prev(tick)->time > drive.longest_gap;
      const double command = std::abs(tick->command.speed);
      if (after_gap || command > fastest) last_fast = tick->time;
      peak = std::max(peak, command);
      slowed = slowed || command < 0.8 * peak;  // a joystick's command is not steady
    }
    if (std::abs(measured.speed) < least_speed_noise) {
      peak = 0;
      slowed = false;
    }
    crawls.push_back(measured.time > last_fast + 2 && !slowed);
  }
  return crawls;
}

class ResponseFitter {
 public:
  ResponseFitter(const Drive& drive, const std::vector<Stretch>& stretches, const CourseFit& course)
      : drive_(&drive), stretches_(&stretches), unknowns_(unknowns_of(drive)) {
    fit_.course = course;
  }

  Fit run() {
    for (int round = 0; round < 3; ++round) {
      search();
      find_dead_band();
      speed_weight_.learn(speed_misfits(*drive_, with(best_), dead_band_));
      heading_weight_.learn(heading_misfits(*drive_, *stretches_, with(best_)));
    }
    best_ = minimise(residuals_, unknowns_, best_);
    find_dead_band();
    for (const auto member : optional_members) {
      drop_unless_significant(std::ranges::find(fitted_members, member) - fitted_members.begin());
    }

    Fit fit = with(best_);
    const Numbers errors = standard_errors(residuals_, unknowns_of(*drive_), best_);
    for (std::size_t index = 0; index < errors.size(); ++index) {
      (fit.*fitted_members.at(index)).error = errors[index];
    }
    fit.speed_misfit = root_mean_square(speed_misfits(*drive_, fit, dead_band_));
    fit.heading_misfit = root_mean_square(heading_misfits(*drive_, *stretches_, fit));
    return fit;
  }

 private:
  Fit with(const Numbers& unknowns) const {
    Fit fit = fit_;
    for (std::size_t index = 0; index < unknowns.size(); ++index) {
      (fit.*fitted_members.at(index)).value = unknowns[index];
    }
    return fit;
  }

  Numbers residuals(const Numbers& unknowns) const {
    const Fit fit = with(unknowns);
    Numbers all = speed_weight_.apply(speed_misfits(*drive_, fit, dead_band_));
    const Numbers headings = heading_weight_.apply(heading_misfits(*drive_, *stretches_, fit));
    all.insert(all.end(), headings.begin(), headings.end());
    // In a slow drive, an understeer beyond any real car's could otherwise stand in for the gain.
    constexpr double plausible_understeer = 0.2;  // rad per g
    all.push_back(fit.understeer.value / plausible_understeer);
    return all;
  }

  double cost(const Numbers& unknowns) const { return sum_of_squares(residuals(unknowns)); }

  /// A rate limit that is not reached has no slope to follow, so some starts are far too slow.
  void search() {
    if (!best_.empty()) best_ = minimise(residuals_, unknowns_, best_);
    const DrivenVehicle& vehicle = drive_->vehicle;
    for (const double time : {0.03, 0.15, 0.5}) {
      const double slowness = 3 * time / vehicle.max_speed;
      const Numbers start{time, time, slowness, 1, time, 3 * time / vehicle.full_steering,
                          1,    0,    0,        0, 0,    slowness};
      const Numbers found = minimise(residuals_, unknowns_, start);
      if (best_.empty() || cost(found) < cost(best_)) best_ = found;
    }
  }

  /// The cost changes in steps with the dead band, so each commanded speed is tried as its edge.
  void find_dead_band() {
    const Numbers edges = slow_commands(*drive_);
    if (edges.empty() || !drive_->vehicle.platform.on_wheels) return;
    const Fit fit = with(best_);
    // The model may fit well at a crawl, and yet poorly where the wheels spin.
    const std::vector<bool> is_crawl = find_crawls(*drive_, edges.back());
    const auto slow_misfits = [&](double edge) {
      const Numbers all = speed_misfits(*drive_, fit, edge);
      Numbers slow{0};
      for (std::size_t index = 0; index < all.size(); ++index) {
        if (is_crawl[index]) slow.push_back(all[index]);
      }
      return slow;
    };
    std::vector<Numbers> misfits;
    for (const double edge : edges) misfits.push_back(slow_misfits(edge));
    Weight weight(least_speed_noise);
    weight.learn(*std::ranges::min_element(misfits, {}, sum_of_squares));
    Numbers costs;
    for (const Numbers& each : misfits) costs.push_back(sum_of_squares(weight.apply(each)));
    const auto least = std::ranges::min_element(costs);
    const auto is_plausible = [&](double cost) { return cost < *least + significant_cost; };
    const auto first = std::ranges::find_if(costs, is_plausible) - costs.begin();
    const auto last = costs.rend() - std::find_if(costs.rbegin(), costs.rend(), is_plausible) - 1;
    fit_.dead_band = {.ignored = first > 0 ? edges[first - 1] : 0};
    // Only a worse fit with the next edge shows that this one was obeyed.
    if (last + 1 < std::ssize(edges)) fit_.dead_band.obeyed = edges[last];
    dead_band_ = first > 0 ? edges[least - costs.begin()] : 0;
  }

  /// A rate limit that is barely reached explains nothing, however sharp its slope. Play that is
  /// not there must not be compensated.
  void drop_unless_significant(std::size_t index) {
    Numbers without = best_;
    without[index] = 0;
    std::vector<Unknown> others = unknowns_;
    others[index].high = 0;
    without = minimise(residuals_, others, without);
    if (cost(without) >= cost(best_) + significant_cost) return;
    best_ = without;
    unknowns_ = others;
  }

  const Drive* drive_;
  const std::vector<Stretch>* stretches_;
  std::vector<Unknown> unknowns_;
  Residuals residuals_ = [this](const Numbers& unknowns) { return residuals(unknowns); };
  Weight speed_weight_{least_speed_noise};
  Weight heading_weight_{least_heading_noise};
  Numbers best_;
  double dead_band_ = 0;  ///< m/s, the likeliest
  Fit fit_;               ///< holds what is not among the unknowns
};

}  // namespace

Fit fit_response(const Drive& drive) {
  const std::vector<Stretch> stretches = split_into_stretches(drive);
  if (too_short(drive, stretches)) return {};
  CourseFit course;
  if (drive.vehicle.platform.on_wheels && drive.has_positions && !drive.dead_reckoned) {
    course = fit_course(stretches);
    if (!(course.speed_scale.error < 0.02)) course.speed_scale = {1};
  }
  return ResponseFitter(drive, stretches, course).run();
}

}  // namespace vfnav::identify
