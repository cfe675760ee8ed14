#include <algorithm>
#include <cmath>
#include <vfnav/law.hpp>

using namespace vfnav;

/// Turns with the field, steers against the heading error, and slows toward the goal.
class ReleasedLaw final : public Law {
 public:
  Parameters parameters() override {
    return {{.name = "gain",
             .value = &gain_,
             .range = positive,
             .help = "share of max_curvature for each radian of heading error"}};
  }

  LawTraits traits() const override { return {.within_limits = true}; }

  Command command(const Situation& now) override {
    const double limit = now.limits.max_curvature;
    const double error = now.heading_error();
    const double wanted = now.field.along - gain_ * limit * error;
    const double curvature = std::clamp(wanted, -0.99 * limit, 0.99 * limit);

    const double to_go = limit * norm(now.goal.pose.position - now.state.pose.position);
    const double fastest = std::min(now.limits.max_speed, now.limits.max_yaw_rate / limit);
    const double share = std::tanh(to_go + std::abs(error));
    return {.speed = std::lerp(now.goal.speed, fastest, share), .curvature = curvature};
  }

 private:
  double gain_ = 4;
};

VFNAV_EXPORT(plugin<ReleasedLaw>("released_law", "Steers in proportion to the heading error"))
