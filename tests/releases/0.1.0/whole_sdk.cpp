// Names every released member and virtual function, so that one which is renamed, removed, moved or
// given another type stops the build. A designated initialiser must follow the members' order.
#include <type_traits>
#include <vfnav/files.hpp>
#include <vfnav/law.hpp>
#include <vfnav/navigator.hpp>
#include <vfnav/pose_source.hpp>

using namespace vfnav;

namespace released {

// Positional initialisers, which also break if a member is put between two others.
const Pose pose{Vec2{1, 2}, 90 * degree};
const Limits limits{0, 1, 2, 3, unlimited, unlimited};
const Response response{0.1, 0.2, 0.3, 1, 2};
const State state{pose, Vec2{1, 0}, 1, 0.5, Vec2{}};
const Goal goal{pose, 0, Tolerance{0.05, degree}};
const LinePoint line_point{Vec2{}, Vec2{1, 0}, 0, 0};
const Line line{std::span(&line_point, 1), 0, false, std::nullopt};
const Leg leg{state, goal, limits, line};
const Command command{1, 0.5};
const Actuation actuation{1, 0.3};
const FieldSample sample{Vec2{1, 0}, 0, 0, 0, false, false, 0};
const Bend bend{0, 0, 0};
const Preview preview{1, 0, 0, std::span(&bend, 1)};
const Situation situation{state, sample, goal, limits, 0, command, nullptr};

// The examples take these apart by structured bindings, which break if a member is appended.
double taken_apart() {
  const auto [position, heading] = pose;
  const auto [x, y] = position;
  const auto [speed, steering] = actuation;
  return x + y + heading + speed + steering;
}

double named_members() {
  const Limits l{.min_speed = 0,
                 .max_speed = 1,
                 .max_yaw_rate = 1,
                 .max_curvature = 1,
                 .max_acceleration = 1,
                 .max_lateral_acceleration = gravity};
  const Response r{
      .delay = 0, .speed_lag = 0, .steering_lag = 0, .max_acceleration = 1, .max_steering_rate = 1};
  const State s{.pose = pose, .forward = {}, .speed = 0, .curvature = 0, .wind = {}};
  const Goal g{.pose = pose, .speed = 0, .tolerance = {.position = 1, .heading = 1}};
  const LinePoint p{.position = {}, .tangent = {}, .curvature = 0, .station = 0};
  const Leg way{.start = s,
                .goal = g,
                .limits = l,
                .line = {.points = {}, .laps = 0, .join_nearest = false, .remaining = 1}};
  const FieldSample f{.direction = {},
                      .along = 0,
                      .across = 0,
                      .progress = 0,
                      .capped = false,
                      .singular = false,
                      .remaining = 0};
  const Situation now{.state = s,
                      .field = f,
                      .goal = g,
                      .limits = l,
                      .time_under_way = 0,
                      .previous = {.speed = 0, .curvature = 0},
                      .source = nullptr};
  const Preview ahead{.distance_to_go = 0, .curvature_change = 0, .station = 0, .bends = {}};
  const Bend b{.station = 0, .curvature = 0, .sharpness = 0};
  const Box box = Box{.low = {}, .high = {}}.with({1, 1});
  return way.limits.curvature_at(1) + l.speed_at(1) + (r.ideal() ? 1 : 0) + p.station +
         now.sin_error() + now.cos_error() + now.heading_error() + ahead.station + b.station +
         norm(box.high) + dot(left_of(box.low), -box.high / 2) + cross(box.low, box.high) +
         angle_of(unit_vector(wrap_angle(pi)));
}

class EveryField final : public Field {
 public:
  Parameters parameters() override {
    return {{.name = "number",
             .value = &number_,
             .unit = "m",
             .range = {.low = 0, .high = 1, .includes_low = true, .includes_high = true},
             .choices = {},
             .required = false,
             .help = ""},
            {.name = "derived", .value = &derived_, .range = not_negative},
            {.name = "count", .value = &count_, .range = from_to(0, 1)},
            {.name = "seed", .value = &seed_, .range = strictly_between(0, 9)},
            {.name = "flag", .value = &flag_},
            {.name = "word", .value = &word_, .choices = {"a", "b"}},
            {.name = "file", .value = &file_}};
  }
  void configure(const Context& context) override {
    context.warn("number", context.files->text(file_, 1));
    const std::unique_ptr<Document> document = context.files->yaml(file_)->child("a");
    document->items("b").at(0)->refuse("c", Refusal("d", "e").key());
    number_ = context.period + context.limits.max_speed + context.response.delay +
              context.clearance + context.obstacles->distance(context.obstacles->bounds().low) +
              context.vehicle->yaw_rate({}) + context.field->level({});
  }
  FieldTraits traits() const override {
    return {.gamma = 1, .max_curvature = 1, .previews = true, .level_name = "", .line_share = 1};
  }
  void begin(const Leg& /*leg*/) override { throw Unreachable("never"); }
  FieldSample sample(Vec2 /*position*/, double /*progress*/) const override { return {}; }
  double level(Vec2 /*position*/) const override { return 0; }
  bool needs_new_plan(const State& /*state*/, const FieldSample& /*here*/) const override {
    return false;
  }
  Preview preview(Vec2 /*position*/, const FieldSample& /*here*/, double /*lead*/) const override {
    return {};
  }

 private:
  double number_ = 0;
  std::optional<double> derived_;
  int count_ = 0;
  std::int64_t seed_ = 1;
  bool flag_ = false;
  std::string word_;
  std::filesystem::path file_;
};

class EveryLaw final : public Law {
 public:
  LawTraits traits() const override { return {.within_limits = true}; }
  void check_goal(const Goal& /*goal*/, const Limits& /*limits*/) const override {}
  Command command(const Situation& /*now*/) override { return {}; }
};

class EveryVehicle final : public Vehicle {
 public:
  VehicleTraits traits() const override {
    return {.airborne = false, .wheelbase = 1, .actuators = {"a"}};
  }
  Limits limits(const StatedLimits& stated) const override {
    return {*stated.min_speed, *stated.max_speed, *stated.max_yaw_rate, *stated.max_curvature};
  }
  Actuation actuation(const Command& /*command*/, const State& /*state*/) const override {
    return {.speed = 0, .steering = 0};
  }
  double yaw_rate(const Actuation& /*actual*/) const override { return 0; }
  double actuator(std::size_t /*index*/, const Actuation& /*actuation*/) const override {
    return 0;
  }
};

class EveryEmulator final : public Emulator {
 public:
  std::vector<std::pair<std::string, std::string>> settings() const override { return {}; }
  std::vector<std::string_view> faults() const override { return {}; }
  void inject(std::string_view /*fault*/) override {}
  std::optional<Actuation> step(const World& world) override {
    return Actuation{world.time + world.pose.heading + world.place.latitude + world.azimuth +
                         world.velocity.x + world.yaw_rate + world.wind.x + *world.start_altitude,
                     world.actuators.steering};
  }
};

class EveryChassis final : public Chassis {
 public:
  void open(const Tap& tap) override { tap(std::string(max_traffic_line, ' ')); }
  int descriptor() const override { return -1; }
  std::unique_ptr<Emulator> emulator() const override { return std::make_unique<EveryEmulator>(); }
  ChassisTraits traits() const override {
    return {
        .period = 1, .max_speed = 1, .max_curvature = 1, .safe_state = "", .without_commands = ""};
  }
  const Feedback& receive(double /*now*/) override { return feedback_; }
  void engage(double /*now*/) override {}
  void drive(const Demand& /*demand*/, double /*now*/) override {}
  bool make_safe(double /*now*/) override { return true; }

 private:
  Feedback feedback_{.time = 0,
                     .condition = Feedback::Condition::overridden,
                     .detail = "",
                     .speed = Reading{.value = 0, .time = 0},
                     .steering = Reading{},
                     .battery = 24};
};

using Condition = Feedback::Condition;
static_assert(Condition::engaged < Condition::standby && Condition::standby < Condition::fault &&
              Condition::fault < Condition::overridden &&
              Condition::overridden < Condition::emergency_stop);

class EveryPose final : public PoseSource {
 public:
  void open(const Tap& /*tap*/) override {}
  std::optional<Fix> next(const Feedback& /*chassis*/, double /*now*/) override {
    return Fix{.usable = true,
               .quality = "",
               .stamp = 0,
               .place = Geodetic{.latitude = 0, .longitude = 0},
               .pose = last_.state.pose,
               .speed = last_.command.speed,
               .yaw_rate = 0,
               .airspeed = last_.actuation.speed,
               .altitude = last_.altitude,
               .nose_heading = 0,
               .in_scenario_frame = true};
  }
  std::string silence() const override { return {}; }
  void commanded(const Demand& demand) override { last_ = demand; }

 private:
  Demand last_;
};

// A new pure virtual function would make one of these abstract.
std::vector<Export> exports() {
  static_assert(interface_version >= 1);
  return {plugin<EveryField>("a", ""), plugin<EveryLaw>("b", ""), plugin<EveryVehicle>("c", ""),
          plugin<EveryChassis>("d", ""), plugin<EveryPose>("e", "")};
}

std::string embedded() {
  const Navigator::Options options{.set = {}, .plugin_folders = {}, .plan_separately = true};
  Navigator navigator = Navigator::from_file("scenario.yaml", options);
  navigator = Navigator::from_file("scenario.yaml");
  navigator = Navigator::from_text("", options);
  navigator.plan();
  const Navigator::Output output = navigator.update({.time = navigator.period(),
                                                     .pose = pose,
                                                     .speed = navigator.limits().max_speed,
                                                     .pose_time = 0,
                                                     .ground_speed = 0,
                                                     .nose_heading = 0,
                                                     .altitude = 0});
  static_assert(std::is_same_v<decltype(output.outcome), std::string_view>);
  return navigator.reason() + navigator.warnings().at(output.waypoint) +
         std::to_string(output.command.speed + output.actuation.speed + *output.altitude);
}

}  // namespace released
