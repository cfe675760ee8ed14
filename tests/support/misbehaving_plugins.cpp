// Plugins that fail on purpose, once the vehicle has passed x = 1.
#include <chrono>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <stdexcept>
#include <thread>
#include <utility>

#include "misbehaving_chassis.hpp"
#include "vfnav/law.hpp"
#include "vfnav/live_source.hpp"
#include "vfnav/pose_source.hpp"
#include "vfnav/vehicle.hpp"

namespace {

using namespace vfnav;

using test::sleep_for;

template <class Kind>
class Misbehaving : public Kind {
 public:
  Parameters parameters() override {
    return {{.name = "how", .value = &how_, .help = "the way to fail"},
            {.name = "marker",
             .value = &marker_,
             .help = "a file to make once it waits for cancellation"}};
  }

  void configure(const Context& /*context*/) override {
    if (fails("configure")) throw std::logic_error("broken on purpose");
    misbehave_in("_in_configure");
  }

 protected:
  bool fails(std::string_view how) const { return how_ == how; }

  /// For a `how` such as "hang_in_begin".
  void misbehave_in(std::string_view suffix) const {
    const std::string_view how = how_;
    if (how.ends_with(suffix)) test::misbehave(how.substr(0, how.size() - suffix.size()));
  }

  void await_cancellation(const Leg& leg) const {
    std::ofstream(marker_).close();
    while (!*leg.cancelled) sleep_for(0.001);
    throw std::logic_error("given up on request");
  }

  double spoil(double value, Vec2 position) const {
    if (position.x <= 1) return value;
    test::misbehave(how_);
    if (fails("infinity")) return unlimited;
    return fails("nan") ? std::nan("") : value;
  }

 private:
  std::string how_ = "never";
  std::filesystem::path marker_;
};

int unguarded_count = 0;

class EastwardField final : public Misbehaving<Field> {
  void begin(const Leg& leg) override {
    if (fails("endless_far_away") && leg.goal.pose.position.x > 100) await_cancellation(leg);
    if (fails("begin")) throw std::logic_error("broken on purpose");
    misbehave_in("_in_begin");
    if (fails("race")) {
      // A plan that ends between two ticks is ordered with them, and then nothing races.
      std::this_thread::sleep_for(std::chrono::milliseconds(60));
      ++unguarded_count;
    }
    if (fails("unreachable")) throw Unreachable("walled in on purpose");
  }

  FieldSample sample(Vec2 position, double /*progress*/) const override {
    if (fails("race")) ++unguarded_count;
    return {.along = spoil(0, position)};
  }

  bool needs_new_plan(const State& state, const FieldSample& /*here*/) const override {
    if (state.pose.position.x > 1) misbehave_in("_in_tick");  // `sample` is called in planning too
    return fails("race") && unguarded_count > 0;
  }
};

class StraightLaw final : public Misbehaving<Law> {
  Command command(const Situation& now) override {
    if (fails("greedy")) return {.speed = 100, .curvature = -100};
    return {.speed = spoil(1, now.state.pose.position)};
  }
};

class PlainVehicle final : public Misbehaving<Vehicle> {
  Limits limits(const StatedLimits& /*stated*/) const override { return {}; }

  Actuation actuation(const Command& command, const State& state) const override {
    return {command.speed, spoil(command.curvature, state.pose.position)};
  }

  double yaw_rate(const Actuation& actual) const override {
    if (actual.speed > 0) misbehave_in("_in_motion");
    return fails("motion") ? std::nan("") : actual.speed * actual.steering;
  }
};

/// Dead reckoning along the x axis.
class StraightPose final : public Misbehaving<PoseSource> {
  void open(const Tap& /*tap*/) override {}

  std::optional<Fix> next(const Feedback& chassis, double /*now*/) override {
    if (fails("dawdle") && position_.x > 1) {
      sleep_for(0.05);
      return Fix{.usable = true, .pose = {position_}};
    }
    if (!chassis.speed || chassis.speed->time == time_) return std::nullopt;
    position_.x += chassis.speed->value * (chassis.speed->time - time_);
    time_ = chassis.speed->time;
    return Fix{.usable = true, .pose = {position_, spoil(0, position_)}};
  }

  Vec2 position_{0.7, 0};
  double time_ = 0;
};

/// It sees nothing all round, and fails once it has heard a plan.
class EmptyLidar final : public Misbehaving<ScanSource> {
  void open(const Tap& /*tap*/) override {}
  void planned(std::span<const Pose> /*path*/) override { has_heard_plan_ = true; }

  std::optional<ScanReading> next(double now) override {
    if (now < time_ + 0.05) return std::nullopt;
    time_ = now;
    // The vehicle gets under way first.
    const double first_angle = has_heard_plan_ && ++scans_ > 5 ? spoil(0, {2, 0}) : 0;
    return ScanReading{.scan = {.time = now,
                                .first_angle = first_angle,
                                .angle_step = degree,
                                .max_range = 10,
                                .ranges = ranges_}};
  }

  std::vector<float> ranges_ = std::vector<float>(360, 10);
  double time_ = 0;
  bool has_heard_plan_ = false;
  int scans_ = 0;
};

/// It fails in `next` once the file `trigger` exists, and removes that file first.
template <class Kind>
class Triggered : public Misbehaving<Kind> {
 public:
  Triggered() = default;
  Triggered(const Triggered&) = delete;
  Triggered& operator=(const Triggered&) = delete;
  ~Triggered() override {
    if (is_open_ && this->fails("hang_in_close")) sleep_for(3600);
  }

  Parameters parameters() override {
    Parameters all = Misbehaving<Kind>::parameters();
    all.push_back({.name = "trigger", .value = &trigger_, .help = "a file that makes it fail"});
    return all;
  }

  void open(const Tap& /*tap*/) override {
    this->misbehave_in("_in_open");
    is_open_ = true;
  }

 protected:
  void fail_if_triggered() const {
    if (std::remove(trigger_.c_str()) == 0) this->misbehave_in("");
  }

 private:
  std::string trigger_;
  bool is_open_ = false;
};

/// One map, of 100 m by 100 m around the origin.
class EmptyMap final : public Triggered<GridSource> {
  std::optional<OccupancyGrid> next(double /*now*/) override {
    fail_if_triggered();
    if (std::exchange(has_sent_, true)) return std::nullopt;
    return OccupancyGrid{.resolution = 1,
                         .origin = {{-50, -50}},
                         .width = 100,
                         .height = 100,
                         .cells = std::vector<std::int8_t>(10'000)};
  }

  bool has_sent_ = false;
};

class NoGoals final : public Triggered<GoalSource> {
  std::optional<GoalRequest> next(double /*now*/) override {
    fail_if_triggered();
    return std::nullopt;
  }

  void planned(std::span<const Pose> /*path*/) override { misbehave_in("_in_planned"); }
};

}  // namespace

VFNAV_EXPORT(vfnav::plugin<EastwardField>("misbehaving", "Points east"),
             vfnav::plugin<StraightLaw>("misbehaving", "Drives straight on"),
             vfnav::plugin<StraightPose>("misbehaving", "Reckons eastwards"),
             vfnav::plugin<test::MisbehavingChassis>("misbehaving", "Drives a Hunter straight on"),
             vfnav::plugin<EmptyLidar>("misbehaving", "Sees nothing"),
             vfnav::plugin<EmptyMap>("misbehaving", "Maps open ground"),
             vfnav::plugin<NoGoals>("misbehaving", "Gives no goal"),
             vfnav::plugin<PlainVehicle>("misbehaving", "A unicycle"))
