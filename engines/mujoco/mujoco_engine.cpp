// The plugin: the car's parameters, and their defaults from the scenario's vehicle.
#include <fmt/core.h>

#include "../car_only.hpp"
#include "car.hpp"
#include "motion/bicycle.hpp"

namespace vfnav::engines::mujoco {

class MujocoEngine final : public Engine {
 public:
  Parameters parameters() override {
    return {
        {.name = "mass",
         .value = &mass_,
         .unit = "kg",
         .range = from_to(0.1, 1e5),
         .help = "The car's mass, including its wheels. By default it is 65 kg × (wheelbase / 0.65 "
                 "m)²"},
        {.name = "track",
         .value = &track_,
         .unit = "m",
         .range = from_to(0.01, 100),
         .help = "The distance between the left and right wheels. By default it is 0.8 times the "
                 "wheelbase"},
        {.name = "wheel_radius",
         .value = &wheel_radius_,
         .unit = "m",
         .range = from_to(0.002, 20),
         .help = "The wheels' radius, which must be under half the wheelbase. By default it is 0.2 "
                 "times the wheelbase"},
        {.name = "height",
         .value = &height_,
         .unit = "m",
         .range = from_to(0.002, 30),
         .help =
             "The height of the body's centre of mass. By default it is 0.3 times the wheelbase"},
        {.name = "max_drive_force",
         .value = &max_drive_force_,
         .unit = "N",
         .range = positive,
         .help = "The largest driving or braking force at the ground. By default it is 0.35 times "
                 "the car's weight"},
        {.name = "friction",
         .value = &design_.friction,
         .range = from_to(0.01, 3),
         .help = "The coefficient of friction between the tyres and the ground"},
        {.name = "slope",
         .value = &design_.slope,
         .unit = "rad",
         .range = from_to(0, 30 * degree),
         .help = "The slope of the ground, which is one plane"},
        {.name = "uphill",
         .value = &design_.uphill,
         .unit = "rad",
         .range = from_to(-2 * pi, 2 * pi),
         .help = "The direction in which the ground rises, counter-clockwise from east"},
        {.name = "step",
         .value = &design_.step,
         .unit = "s",
         .range = from_to(1e-4, 0.01),
         .help = "The longest time step of the physics simulation"}};
  }

  void configure(const Context& context) override {
    const double wheelbase = wheelbase_of_car(context, "mujoco");
    require_mujoco();
    const auto settle = [](std::optional<double>& stated, double usual) {
      stated = stated.value_or(usual);
      return *stated;
    };
    design_.wheelbase = wheelbase;
    design_.mass = settle(mass_, std::clamp(65 * std::pow(wheelbase / 0.65, 2), 0.1, 1e5));
    design_.track = settle(track_, std::max(0.01, 0.8 * wheelbase));
    design_.wheel_radius = settle(wheel_radius_, 0.2 * wheelbase);
    if (2 * design_.wheel_radius >= wheelbase) {
      throw Refusal("wheel_radius",
                    fmt::format("front and rear wheels of radius {:g} m would overlap at a "
                                "wheelbase of {:g} m; give a radius under {:g} m",
                                design_.wheel_radius, wheelbase, wheelbase / 2));
    }
    design_.height = settle(height_, 0.3 * wheelbase);
    design_.max_drive_force = settle(max_drive_force_, 0.35 * gravity * design_.mass);
    // The mechanical stop lies a little beyond what the controller may ask for.
    const double limit = motion::Bicycle{wheelbase}.steering(context.limits.max_curvature);
    design_.steering_stop = std::min(1.2 * limit, (limit + pi / 2) / 2);
  }

  void start(const EngineStart& start) override {
    car_ = make_car(design_);
    car_->start(start);
  }

  void advance(const EngineStep& step) override { car_->advance(step); }

  TrueMotion motion() const override { return car_->motion(); }

 private:
  std::optional<double> mass_;
  std::optional<double> track_;
  std::optional<double> wheel_radius_;
  std::optional<double> height_;
  std::optional<double> max_drive_force_;
  CarDesign design_{.friction = 0.9, .step = 0.005};
  std::unique_ptr<Engine> car_;
};

}  // namespace vfnav::engines::mujoco

VFNAV_EXPORT(vfnav::plugin<vfnav::engines::mujoco::MujocoEngine>(
    "mujoco", "A four-wheeled car in MuJoCo's contact physics, with friction and a slope"))
