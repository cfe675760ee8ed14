#include "identify/advice.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace vfnav::identify {
namespace {

double rounded_up(double error, double step) { return step * std::ceil(error / step); }

class Block {
 public:
  void time(std::string_view key, const Fitted& fitted) {
    if (!(fitted.error <= std::max(0.1 * fitted.value, 0.01))) return unknown(key);
    line(fmt::format("{}: {:.3f}", key, fitted.value),
         fmt::format("± {:.3f} s", rounded_up(fitted.error, 0.001)));
  }

  void rate(std::string_view key, const Fitted& slowness, std::string_view unit) {
    if (!(slowness.error < 0.1 * slowness.value)) {
      return line(fmt::format("# {}:", key), "no limit showed in this drive");
    }
    const double rate = 1 / slowness.value;
    line(fmt::format("{}: {:.3g}", key, rate),
         fmt::format("± {:.3f} {}", rounded_up(slowness.error * rate * rate, 0.001), unit));
  }

  /// A unicycle's steering is a curvature, not an angle.
  void bias(const Fitted& fitted, bool angle) {
    constexpr std::string_view key = "steering_bias";
    if (!(fitted.error <= 0.25 * degree)) return unknown(key);
    if (angle) {
      line(fmt::format("{}: {:.2f} deg", key, std::round(100 * fitted.value / degree) / 100 + 0.0),
           fmt::format("± {:.2f}°", rounded_up(fitted.error / degree, 0.01)));
    } else {
      line(fmt::format("{}: {:.4f}", key, fitted.value),
           fmt::format("± {:.4f}", rounded_up(fitted.error, 0.0001)));
    }
  }

  void unseen_bias() { line("# steering_bias:", "dead reckoning cannot see it"); }

  const std::string& text() const { return text_; }
  const std::vector<std::string_view>& unknown_keys() const { return unknown_keys_; }

 private:
  void unknown(std::string_view key) {
    unknown_keys_.push_back(key);
    line(fmt::format("# {}:", key), "this drive does not tell");
  }

  void line(std::string_view setting, std::string_view remark) {
    text_ += fmt::format("    {:<26}# {}\n", setting, remark);
  }

  std::string text_ = "  response:\n";
  std::vector<std::string_view> unknown_keys_;
};

void check_gain(const Fitted& gain, std::string_view what, std::string_view remedy,
                std::vector<std::string>& warnings) {
  if (std::abs(gain.value - 1) > 0.05 + 3 * gain.error) {
    warnings.push_back(fmt::format("the {} reaches {:.0f}% of its command; check {}", what,
                                   100 * gain.value, remedy));
  }
}

}  // namespace

Advice advise(const Fit& fit, const Drive& drive, const scenario::Scenario& scenario) {
  const control::PlatformTraits& platform = scenario.platform();
  Block block;
  block.time("delay", fit.delay);
  if (scenario.limits.min_speed < scenario.limits.max_speed) {
    block.time("speed_lag", fit.speed_lag);
    block.rate("max_acceleration", fit.speed_slowness, "m/s²");
  }
  block.time(platform.steering_lag_key, fit.steering_lag);
  const bool angle = !platform.on_wheels || scenario.vehicle_traits.wheelbase;
  block.rate(platform.steering_rate_key, fit.steering_slowness, angle ? "rad/s" : "per s");
  drive.dead_reckoned ? block.unseen_bias() : block.bias(fit.steering_bias, angle);

  Advice advice{.block = block.text(), .complete = block.unknown_keys().empty()};
  std::vector<std::string>& warnings = advice.warnings;
  if (drive.cut_short) {
    warnings.push_back(
        fmt::format("only the first {:.0f} s of the run were used", drive.ticks.back().time));
  }
  if (!advice.complete) {
    warnings.push_back(fmt::format(
        "the drive was too tame or too short to tell {}; make one with abrupt changes of speed and "
        "of steering, such as scenarios/response/calibrate.yaml",
        fmt::join(block.unknown_keys(), ", ")));
  }
  if (drive.dead_reckoned) {
    advice.complete = false;
    warnings.emplace_back(
        "the pose source received nothing of its own, so its headings follow from the steering and "
        "cannot tell steering_bias; drive again with a source that measures the heading");
  }
  check_gain(fit.speed_gain, "speed", "the chassis's scale of speed", warnings);
  check_gain(fit.steering_gain, "steering",
             "the vehicle's size and the chassis's scale of steering", warnings);
  if (fit.speed_misfit > 0.05 * scenario.limits.max_speed || fit.heading_misfit > 2 * degree) {
    warnings.push_back(fmt::format(
        "the model fits poorly, to {:.2f} m/s and {:.1f}°; check that the vehicle obeyed the whole "
        "run without slipping, and that the pose was good",
        fit.speed_misfit, fit.heading_misfit / degree));
  }
  return advice;
}

}  // namespace vfnav::identify
