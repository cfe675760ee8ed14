// Sound plugins, until `flaw` breaks one clause of their contract.
#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <stdexcept>
#include <thread>

#include "vfnav/law.hpp"
#include "vfnav/vehicle.hpp"

namespace {

using namespace vfnav;

int calls = 0;  // of all instances

template <class Kind>
class Flawed : public Kind {
 public:
  Parameters parameters() override {
    return {{.name = "flaw", .value = &flaw_, .help = "what is wrong with it"}};
  }

 protected:
  bool has(std::string_view flaw) const { return flaw_ == flaw; }

  /// The flaws that any kind can have. They show only in a `rare` case.
  double spoil(double value, bool rare) const {
    if (!rare) return value;
    if (has("throws")) throw std::logic_error("broken on purpose");
    if (has("crashes")) std::abort();
    if (has("hangs")) std::this_thread::sleep_for(std::chrono::hours(1));
    if (has("news")) return std::vector<double>(3, value).back();
    if (has("mallocs")) std::free(std::malloc(8));
    if (has("drifts")) return value + 1e-15 * ++calls;
    return has("nan") ? std::nan("") : value;
  }

 private:
  std::string flaw_ = "none";
};

/// Spirals onto a circle: its direction is the polar angle, plus π/2, plus atan(2 (d/r - 1)).
class SpiralField final : public Flawed<Field> {
  FieldTraits traits() const override {
    return {.gamma = has("gamma") ? 0.5 : 1, .max_curvature = has("bound") ? 0.2 : 1};
  }

  void begin(const Leg& leg) override {
    if (has("remembers") && centre_ != Vec2{}) radius_ += 1e-9;
    const double offset = has("misses") ? radius_ + 1 : radius_;
    centre_ = leg.goal.pose.position + offset * left_of(unit_vector(leg.goal.pose.heading));
  }

  FieldSample sample(Vec2 position, double /*progress*/) const override {
    const double distance = norm(position - centre_);
    if (distance < 1e-9 && !has("singular")) return {.singular = true};
    const Vec2 outward = (position - centre_) / distance;
    const double pull = 2 * (distance / radius_ - 1);
    const Vec2 direction = (left_of(outward) - pull * outward) / std::sqrt(1 + pull * pull);
    const Vec2 gradient = left_of(outward) / distance + 2 / radius_ / (1 + pull * pull) * outward;
    const double along = distance < 1 ? 0 : dot(gradient, direction);
    return {.direction = has("length") ? 1.01 * direction : direction,
            .along = spoil(has("along") ? 1.05 * along : along, position.x > 12),
            .across = (has("across") ? -1 : 1) * dot(gradient, left_of(direction)),
            .capped = distance < 1 || has("capped")};
  }

  double radius_ = 4.321;  // not round, so that the singular point has to be searched for
  Vec2 centre_;
};

class SteadyLaw final : public Flawed<Law> {
  LawTraits traits() const override { return {.within_limits = !has("spins")}; }

  Command command(const Situation& now) override {
    if (has("spins")) return {.speed = 1, .curvature = 5};
    const double limit = has("bound") ? 1.5 : 0.99;
    const double gain = has("misses") ? -4 : 4;
    const double curvature =
        std::clamp(now.field.along - gain * now.heading_error(), -limit, limit);
    const double to_go = norm(now.goal.pose.position - now.state.pose.position);
    return {.speed = has("singular") ? to_go / to_go : 1,  // NOLINT(misc-redundant-expression): 0/0
            .curvature = spoil(curvature, now.state.pose.position.x > 12)};
  }
};

class SimpleVehicle final : public Flawed<Vehicle> {
  Limits limits(const StatedLimits& stated) const override {
    return {.min_speed = stated.min_speed.value_or(0),
            .max_speed = has("bound") ? 1 : stated.max_speed.value_or(1),
            .max_yaw_rate = stated.max_yaw_rate.value_or(1),
            .max_curvature = stated.max_curvature.value_or(1)};
  }

  Actuation actuation(const Command& command, const State& /*state*/) const override {
    const double steering =
        has("singular") ? command.speed * command.curvature / command.speed : command.curvature;
    return {command.speed, spoil(steering, command.curvature > 0.9)};
  }

  double yaw_rate(const Actuation& actual) const override {
    return (has("mirrored") ? -1 : 1) * actual.speed * actual.steering;
  }
};

class BadDefault final : public Law {
  Parameters parameters() override {
    return {{.name = "gain", .value = &gain_, .range = positive, .help = "starts out of range"}};
  }
  Command command(const Situation& /*now*/) override { return {}; }

  double gain_ = -1;
};

class Stillborn final : public Law {
 public:
  Stillborn() { throw Refusal("", "an exception whose code lies in this library"); }
  Command command(const Situation& /*now*/) override { return {}; }
};

}  // namespace

VFNAV_EXPORT(vfnav::plugin<SpiralField>("flawed", "Spirals onto a circle"),
             vfnav::plugin<SteadyLaw>("flawed", "Follows the field at full speed"),
             vfnav::plugin<SimpleVehicle>("flawed", "A unicycle"),
             vfnav::plugin<BadDefault>("bad_default", "Its default is out of its own range"),
             vfnav::plugin<Stillborn>("stillborn", "Its constructor throws"))
