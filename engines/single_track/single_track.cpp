// The single-track (dynamic bicycle) model. With the forward speed u, the lateral speed v and the
// yaw rate r of the centre of mass, which lies a behind the front axle and b ahead of the rear one:
//
//     v' + u r = f_front cos δ + f_rear          k² r' = a f_front cos δ - b f_rear
//
// Each f is an axle's lateral force per unit of the car's mass: the axle's share of the weight,
// times its slip angle over its cornering compliance, up to the friction. The mass cancels out.
#include <algorithm>
#include <cmath>

#include "../car_only.hpp"
#include "motion/arc.hpp"
#include "vfnav/engine.hpp"

namespace vfnav::engines {

class SingleTrack final : public Engine {
 public:
  Parameters parameters() override {
    return {
        {.name = "understeer",
         .value = &understeer_,
         .unit = "rad",
         .range = from_to(-10 * degree, 30 * degree),
         .help = "The understeer gradient: the front axle's slip angle minus the rear axle's, per "
                 "g of lateral acceleration"},
        {.name = "rear_slip",
         .value = &rear_slip_,
         .unit = "rad",
         .range = from_to(least_slip, 30 * degree),
         .help = "The rear axle's slip angle per g of lateral acceleration, which is its load "
                 "divided by its cornering stiffness"},
        {.name = "front_weight",
         .value = &front_weight_,
         .range = from_to(0.1, 0.9),
         .help = "The fraction of the weight that the front axle carries"},
        {.name = "dynamic_index",
         .value = &dynamic_index_,
         .range = from_to(0.2, 5),
         .help = "The yaw inertia divided by (mass × a × b), where a and b are the distances from "
                 "the centre of mass to the axles"},
        {.name = "friction",
         .value = &friction_,
         .range = from_to(0.01, 3),
         .help =
             "The coefficient of friction: an axle's largest lateral force divided by its load"}};
  }

  void configure(const Context& context) override {
    const double wheelbase = wheelbase_of_car(context, "single_track");
    to_rear_ = front_weight_ * wheelbase;
    to_front_ = wheelbase - to_rear_;
    if (rear_slip_ + understeer_ < least_slip) {
      throw Refusal("understeer",
                    "the front axle's slip, which is rear_slip plus understeer, must be at least "
                    "0.1 deg per g; raise one of the two");
    }
  }

  void start(const EngineStart& start) override {
    pose_ = start.pose;
    forward_speed_ = start.speed;
  }

  void advance(const EngineStep& step) override {
    // The explicit integration is stable within the tyres' shortest time constant.
    const double time_constant = std::max(std::abs(step.end.speed), crawl_speed) / gravity *
                                 std::min(rear_slip_, rear_slip_ + understeer_) *
                                 std::min(dynamic_index_, 1.0);
    const int count =
        static_cast<int>(std::ceil(step.duration / std::min(longest_step, time_constant / 2)));
    const double time = step.duration / count;
    for (int index = 0; index < count; ++index) integrate(step.at((index + 0.5) * time), time);
    forward_speed_ = step.end.speed;
  }

  TrueMotion motion() const override {
    const Vec2 forward = unit_vector(pose_.heading);
    const Vec2 velocity = forward_speed_ * forward + rear_lateral_speed() * left_of(forward);
    return {.pose = pose_,
            .velocity = velocity,
            .speed = std::copysign(norm(velocity), forward_speed_),
            .yaw_rate = yaw_rate_,
            .wheel_speed = forward_speed_};
  }

 private:
  static constexpr double least_slip = 0.1 * degree;  ///< rad per g
  static constexpr double longest_step = 0.00201;     ///< s
  /// m/s. A slip angle has no meaning at rest. Below this speed a tyre acts as a damper on its
  /// sideways motion, so the model tends to the kinematic one as the speed falls.
  static constexpr double crawl_speed = 0.5;

  double rear_lateral_speed() const { return lateral_speed_ - to_rear_ * yaw_rate_; }

  /// An axle's lateral force over its load. `velocity` is in the frame of its wheels.
  double grip(Vec2 velocity, double slip_per_g) const {
    const double slip = std::atan(velocity.y / std::max(std::abs(velocity.x), crawl_speed));
    return std::clamp(-slip / slip_per_g, -friction_, friction_);
  }

  void integrate(const Actuation& actuators, double time) {
    const double speed = actuators.speed;
    const Vec2 wheel = unit_vector(actuators.steering);
    const Vec2 front_axle{speed, lateral_speed_ + to_front_ * yaw_rate_};
    const double front =
        front_weight_ * gravity * wheel.x *
        grip({dot(wheel, front_axle), cross(wheel, front_axle)}, rear_slip_ + understeer_);
    const double rear =
        (1 - front_weight_) * gravity * grip({speed, rear_lateral_speed()}, rear_slip_);
    lateral_speed_ += (front + rear - speed * yaw_rate_) * time;
    yaw_rate_ += (front / to_rear_ - rear / to_front_) / dynamic_index_ * time;

    const Vec2 forward = unit_vector(pose_.heading);
    const Vec2 velocity = speed * forward + rear_lateral_speed() * left_of(forward);
    pose_ = {pose_.position + motion::Arc(yaw_rate_ * time).chord(velocity, time),
             wrap_angle(pose_.heading + yaw_rate_ * time)};
  }

  double understeer_ = 2.5 * degree;
  double rear_slip_ = 4 * degree;
  double front_weight_ = 0.55;
  double dynamic_index_ = 1;
  double friction_ = 0.9;
  double to_front_ = 0;  ///< a, m
  double to_rear_ = 0;   ///< b, m

  Pose pose_;
  double forward_speed_ = 0;  ///< u, m/s
  double lateral_speed_ = 0;  ///< v, m/s
  double yaw_rate_ = 0;       ///< r, rad/s
};

}  // namespace vfnav::engines

VFNAV_EXPORT(vfnav::plugin<vfnav::engines::SingleTrack>(
    "single_track", "A car whose tyres slip sideways: the dynamic bicycle model"))
