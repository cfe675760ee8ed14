// The car's servos, and its motion as MuJoCo finds it. Only joint torques move it.
#include "car.hpp"

#include <algorithm>

#include "library.hpp"
#include "model_xml.hpp"

namespace vfnav::engines::mujoco {
namespace {

// The natural frequencies of the critically damped servos, in rad/s. They are quick beside the lags
// of a real vehicle, which the scenario states, and are stable with steps of up to 10 ms.
constexpr double speed_servo_frequency = 15;
constexpr double steering_servo_frequency = 50;

class Car final : public Engine {
 public:
  explicit Car(const CarDesign& design) : design_(design), world_(model_xml(design)) {}

  void start(const EngineStart& start) override {
    mjData& data = world_.data();
    data.qpos[3] = std::cos(start.pose.heading / 2);
    data.qpos[6] = std::sin(start.pose.heading / 2);
    // The tyres sink in, and the drive takes up the slope.
    constexpr double settling_time = 0.5;  // s
    for (int left = steps_in(settling_time); left > 0; --left) move({}, design_.step);

    // MuJoCo's own coordinates stay small, wherever on Earth the car is.
    origin_ = start.pose.position;
    data.qpos[0] = data.qpos[1] = 0;
    const Vec2 velocity = start.speed * unit_vector(start.pose.heading);
    data.qvel[0] = velocity.x;
    data.qvel[1] = velocity.y;
    for (const auto& axle : {rear_wheel_joints, front_wheel_joints}) {
      for (const int joint : axle) data.qvel[joint] = start.speed / design_.wheel_radius;
    }
  }

  void advance(const EngineStep& step) override {
    const int count = steps_in(step.duration);
    const double time = step.duration / count;
    for (int index = 1; index <= count; ++index) {
      const Actuation target = index == count ? step.end : step.at(index * time);
      // A steering that jumps has no rate to feed forward.
      if (step.steady) steering_ = target.steering;
      move(target, time);
    }
  }

  TrueMotion motion() const override {
    const mjData& data = world_.data();
    const double w = data.qpos[3];
    const double x = data.qpos[4];
    const double y = data.qpos[5];
    const double z = data.qpos[6];
    if (const double upright = 1 - 2 * (x * x + y * y); upright < 0.5) {
      throw std::runtime_error("the car has tipped over");
    }
    const Vec2 forward{1 - 2 * (y * y + z * z), 2 * (x * y + w * z)};
    const Vec2 velocity{data.qvel[0], data.qvel[1]};
    return {.pose = {origin_ + Vec2{data.qpos[0], data.qpos[1]}, angle_of(forward)},
            .velocity = velocity,
            .speed = std::copysign(norm(velocity), dot(velocity, forward)),
            .yaw_rate = data.qvel[yaw_joint],
            .wheel_speed = wheel_speed()};
  }

 private:
  int steps_in(double duration) const {
    return static_cast<int>(std::ceil(duration / (1.001 * design_.step)));
  }

  double wheel_speed() const {
    const mjtNum* rates = world_.data().qvel;
    return design_.wheel_radius * (rates[rear_wheel_joints[0]] + rates[rear_wheel_joints[1]]) / 2;
  }

  void move(const Actuation& target, double time) {
    drive(target.speed, time);
    steer(target.steering, time);
    world_.step(time);
  }

  /// A PI servo on the mean speed of the rear wheels. An open differential halves its torque.
  void drive(double speed, double time) {
    constexpr double frequency = speed_servo_frequency;
    const double error = speed - wheel_speed();
    const double wanted = design_.mass * frequency * (2 * error + frequency * lost_distance_);
    const double force = std::clamp(wanted, -design_.max_drive_force, design_.max_drive_force);
    if (force == wanted || error * wanted < 0) lost_distance_ += error * time;  // anti-windup
    for (const int joint : rear_wheel_joints) {
      world_.data().qfrc_applied[joint] = force * design_.wheel_radius / 2;
    }
  }

  /// Ackermann's geometry: the axes of all four wheels meet at the centre of the turn.
  double wheel_angle(double steering, double side) const {
    const double tangent =
        std::tan(std::clamp(steering, -design_.steering_stop, design_.steering_stop));
    return std::atan2(tangent, 1 - side * tangent * design_.track / (2 * design_.wheelbase));
  }

  /// A PD servo on each front wheel, which follows the angle and its rate.
  void steer(double steering, double time) {
    constexpr double frequency = steering_servo_frequency;
    mjData& data = world_.data();
    for (const int joint : steering_joints) {
      const double side = joint == steering_joints[0] ? 1 : -1;
      const double angle = wheel_angle(steering_, side);
      const double rate = (wheel_angle(steering, side) - angle) / time;
      data.qfrc_applied[joint] =
          steering_inertia(design_) * frequency *
          (frequency * (angle - data.qpos[position_of(joint)]) + 2 * (rate - data.qvel[joint]));
    }
    steering_ = steering;
  }

  CarDesign design_;
  World world_;
  Vec2 origin_;
  double lost_distance_ = 0;  ///< m: the integral of the speed's error
  double steering_ = 0;       ///< rad that the last step aimed for
};

}  // namespace

std::unique_ptr<Engine> make_car(const CarDesign& design) { return std::make_unique<Car>(design); }

}  // namespace vfnav::engines::mujoco
