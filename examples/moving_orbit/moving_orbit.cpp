// Circles a target that drives east from the origin. The vehicle keeps its highest speed.
#include <vfnav/vector_field.hpp>

using namespace vfnav;

class MovingOrbit final : public Field {
  Parameters parameters() override {
    return {
        {.name = "radius", .value = &radius_, .unit = "m", .range = positive, .help = "Orbit size"},
        {.name = "drift", .value = &drift_, .unit = "m/s", .help = "The target's speed"}};
  }
  FieldTraits traits() const override {
    return {.depends_on_time = true, .error_name = "distance from the orbit (m)"};
  }
  void begin(const Leg& leg) override { speed_ = leg.limits.max_speed; }
  FieldSample sample(Vec2 at, double progress) const override { return sample_at(at, progress, 0); }

  FieldSample sample_at(Vec2 position, double /*progress*/, double time) const override {
    const auto velocity = [&](const Dual& x, const Dual& y, const Dual& t) {
      // As the target sees it: along the circle, and turned inward by the error.
      const Dual east = x - drift_ * t;
      const Dual way = atan2(y, east) + pi / 2 + atan(2 * (hypot(east, y) / radius_ - 1));
      // The speed along that way which, with the target's, adds up to the vehicle's.
      const Dual own = sqrt(speed_ * speed_ - pow(drift_ * sin(way), 2)) - drift_ * cos(way);
      return DualVec2{own * cos(way) + drift_, own * sin(way)};
    };
    return differentiate(velocity, position, time);
  }

  double error(Vec2 position, double /*progress*/, double time) const override {
    return norm(position - Vec2{drift_ * time, 0}) - radius_;
  }

  double radius_ = 5;
  double drift_ = 0.3;
  double speed_ = 1;
};

VFNAV_EXPORT(plugin<MovingOrbit>("moving_orbit", "Circles a target that drives east"))
