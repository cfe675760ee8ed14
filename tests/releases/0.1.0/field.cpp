#include <vfnav/vector_field.hpp>

using namespace vfnav;

/// Winds onto a circle through the goal. Put your own field in `vector`.
class ReleasedField final : public Field {
 public:
  Parameters parameters() override {
    return {{.name = "gain", .value = &gain_, .range = positive, .help = "pull toward the circle"}};
  }

  void begin(const Leg& leg) override {
    radius_ = 4 / leg.limits.max_curvature;
    centre_ = leg.goal.pose.position + radius_ * left_of(unit_vector(leg.goal.pose.heading));
  }

  FieldSample sample(Vec2 position, double /*progress*/) const override {
    // Any length will do: `differentiate` makes it a unit vector and derives its curvatures.
    const auto vector = [&](const Dual& x, const Dual& y) {
      const Dual outside = gain_ * (sqrt(x * x + y * y) / radius_ - 1);
      return DualVec2{-y - outside * x, x - outside * y};
    };
    return differentiate(vector, position - centre_);
  }

 private:
  double gain_ = 2;
  double radius_ = 1;
  Vec2 centre_;
};

VFNAV_EXPORT(plugin<ReleasedField>("released_field", "Winds onto a circle through the goal"))
