// Fields whose answers are known in closed form, and fields with the mistakes that are easily made.
#include <vfnav/law.hpp>
#include <vfnav/vector_field.hpp>

namespace {

using namespace vfnav;

/// Leads north, until `mistake` shows beyond y = `edge`. It ignores its goal.
class Northward final : public Field {
  Parameters parameters() override {
    return {{.name = "mistake", .value = &mistake_, .help = "what is wrong with it"},
            {.name = "edge", .value = &edge_, .unit = "m", .help = "where that begins"}};
  }
  void begin(const Leg& /*leg*/) override {}

  FieldSample sample(Vec2 position, double /*progress*/) const override {
    const bool beyond = position.y > edge_;
    if (mistake_ == "long") return {.direction = {0, beyond ? 1.01 : 1}};
    if (mistake_ == "null") return {.direction = {0, beyond ? 0.0 : 1.0}};
    if (mistake_ == "float") return {.direction = {0.6F, 0.8F}};
    if (mistake_ == "way_out") return {.direction = {0, 1}, .singular = true};
    const auto vector = [&](const Dual& x, const Dual& y) -> DualVec2 {
      if (mistake_ == "pow") return {0, 1 + pow(edge_ - y, 1.5)};
      if (mistake_ == "zero") return {0, fmax(edge_ - y, 0)};
      if (mistake_ == "infinite") return {0, 1 / fmax(edge_ - y, 0)};
      if (mistake_ == "point") return {0, hypot(x, y) / hypot(x, y)};
      if (mistake_ == "line") return {-copysign(pow(abs(x), 0.6), x), 1};
      return {0, 1};
    };
    return differentiate(vector, position);
  }

  FieldSample sample_at(Vec2 position, double progress, double time) const override {
    if (mistake_ != "trait") return sample(position, progress);
    return {.direction = unit_vector(time)};
  }

  std::string mistake_ = "none";
  double edge_ = 1;
};

/// A dipole about its goal, whose vector is as long as the distance from there.
class Dipole final : public Field {
  void begin(const Leg& leg) override { goal_ = leg.goal.pose; }

  FieldSample sample(Vec2 position, double /*progress*/) const override {
    const auto vector = [&](const Dual& x, const Dual& y) {
      const Dual angle = 2 * atan2(y, x) - goal_.heading;
      const Dual length = hypot(x, y);
      return DualVec2{length * cos(angle), length * sin(angle)};
    };
    return differentiate(vector, position - goal_.position);
  }

  Pose goal_;
};

/// The same direction everywhere, which turns at `rate`.
class Turning final : public Field {
  Parameters parameters() override {
    return {{.name = "rate", .value = &rate_, .unit = "rad/s", .help = "of the direction"},
            {.name = "tells_rate", .value = &tells_rate_, .help = "false leaves turn_rate at 0"}};
  }
  FieldTraits traits() const override { return {.depends_on_time = true}; }
  void begin(const Leg& /*leg*/) override {}
  FieldSample sample(Vec2 position, double progress) const override {
    return sample_at(position, progress, 0);
  }
  FieldSample sample_at(Vec2 /*position*/, double /*progress*/, double time) const override {
    return {.direction = unit_vector(rate_ * time), .turn_rate = tells_rate_ ? rate_ : 0};
  }

  double rate_ = 0.2;
  bool tells_rate_ = true;
};

/// Points east, and shows what it was given as signals. Every const call overwrites one.
class Telling final : public Field {
  Parameters parameters() override {
    return {{.name = "signal", .value = &name_, .help = "the first signal's name"},
            {.name = "angles",
             .value = &angles_,
             .unit = "rad",
             .range = from_to(-10, 100),
             .help = "they are added up"},
            {.name = "points", .value = &points_, .unit = "m", .help = "their y are added up"}};
  }
  FieldTraits traits() const override { return {.error_name = "y <b>(m)"}; }
  std::vector<Signal> signals() const override {
    return {{name_, &sampled_x_, "m"}, {"goal_x", &goal_.x, "m"}, {"total", &total_, "<i>"}};
  }
  void configure(const Context& /*context*/) override {
    for (const double angle : angles_) total_ += angle;
    for (const Vec2 point : points_) total_ += point.y;
  }
  void begin(const Leg& leg) override { goal_ = leg.goal.pose.position; }

  FieldSample sample(Vec2 position, double /*progress*/) const override {
    sampled_x_ = position.x;
    return {};
  }
  double error(Vec2 position, double /*progress*/, double /*time*/) const override {
    sampled_x_ = -1;
    return position.y;
  }

  std::string name_ = "sampled_x";
  std::vector<double> angles_{1, 2};
  std::vector<Vec2> points_;
  Vec2 goal_;
  double total_ = 0;
  mutable double sampled_x_ = 0;
};

/// Drives straight on, samples the field somewhere else, and counts its calls.
class Counting final : public Law {
  std::vector<Signal> signals() const override { return {{"calls", &calls_}}; }
  Command command(const Situation& now) override {
    ++calls_;
    return {.speed = 1, .curvature = now.source->sample({-5, 0}, 0).along};
  }

  double calls_ = 0;
};

}  // namespace

VFNAV_EXPORT(vfnav::plugin<Northward>("northward", "Leads north"),
             vfnav::plugin<Dipole>("dipole", "Circles that touch the goal"),
             vfnav::plugin<Turning>("turning", "Turns with time"),
             vfnav::plugin<Telling>("telling", "Points east, and has signals"),
             vfnav::plugin<Counting>("counting", "Drives straight on, and has a signal"))
