#include "identify/user_log.hpp"

#include <fmt/core.h>

#include "identify/log_columns.hpp"
#include "identify/weight.hpp"
#include "motion/bicycle.hpp"
#include "motion/frames.hpp"

namespace vfnav::identify {
namespace {

/// The columns, and what the rows so far have said.
class UserLogReader {
 public:
  UserLogReader(const text::Csv& csv, const LogOptions& options)
      : csv_(&csv), columns_(csv, options.columns), wheelbase_(options.wheelbase) {
    columns_.require(Role::time, "the time");
    columns_.require(Role::speed_cmd, "the commanded speed");
    turn_ = choose_turn();
    columns_.require(Role::speed, "the measured speed");
    if (!columns_.has(Role::qz) || !columns_.has(Role::qw)) {
      columns_.require(Role::heading, "the measured heading");
    }
    drive_.has_positions = columns_.has(Role::x) || columns_.has(Role::y);
    if (drive_.has_positions) {
      columns_.require(Role::x, "the position's x");
      columns_.require(Role::y, "the position's y");
    }
  }

  Drive read() {
    for (const text::CsvRow& row : csv_->rows()) {
      const double time = read_time(row);
      read_command(row, time);
      read_measurements(row, time);
    }
    check_times();
    make_ticks();
    describe_vehicle();
    check_directions();
    return std::move(drive_);
  }

 private:
  [[noreturn]] void refuse(std::string_view message) const {
    throw InputError(csv_->header_location(), message);
  }

  Role choose_turn() const {
    if (wheelbase_ && columns_.has(Role::steering_cmd)) return Role::steering_cmd;
    if (columns_.has(Role::steering_cmd)) {
      refuse(
          fmt::format("{} is a steering angle, so the wheelbase is needed; give it in m, as in "
                      "--wheelbase 0.65",
                      columns_.name(Role::steering_cmd)));
    }
    if (columns_.has(Role::curvature_cmd)) return Role::curvature_cmd;
    if (!columns_.has(Role::yaw_rate_cmd)) {
      columns_.require(Role::steering_cmd, "the commanded steering angle, curvature or yaw rate");
    }
    return Role::yaw_rate_cmd;
  }

  /// s since the first row.
  double read_time(const text::CsvRow& row) {
    const std::optional<double> stamp = columns_.value(row, Role::time);
    if (!stamp) throw InputError(csv_->where(row), "this row has no time; give one, or remove it");
    if (!first_stamp_) {
      first_stamp_ = stamp;
      // Only a count since 1970 is this large, and its size gives its unit away.
      while (!columns_.has_unit(Role::time) && *stamp * time_unit_ > 1e11) time_unit_ /= 1000;
    }
    constexpr double day = 86'400;  // s; a time of day begins again at midnight
    double time = (*stamp - *first_stamp_) * time_unit_;
    if (std::abs(time + day - time_) < 60) time += day;
    if (time < time_) {
      throw InputError(
          csv_->where(row),
          fmt::format("the time goes back by {:.3g} s; sort the rows by time, and keep "
                      "one drive in a file",
                      time_ - time));
    }
    return time_ = time;
  }

  void read_command(const text::CsvRow& row, double time) {
    const std::optional<double> speed = columns_.value(row, Role::speed_cmd);
    const std::optional<double> turn = columns_.value(row, turn_);
    if (!speed && !turn) return;
    Actuation command = commands_.empty() ? Actuation{} : commands_.back().command;
    command.speed = speed.value_or(command.speed);
    turn_value_ = turn.value_or(turn_value_);
    if (turn_ == Role::steering_cmd) {
      if (std::abs(turn_value_) >= pi / 2) {
        throw InputError(csv_->where(row),
                         fmt::format("a steering angle of {:.0f}° is impossible; give the road "
                                     "wheels' angle, and if it is in degrees, add '(deg)' to the "
                                     "name {}",
                                     turn_value_ / degree, columns_.name(turn_)));
      }
      command.steering = turn_value_;
    } else if (turn_ == Role::curvature_cmd || command.speed != 0) {
      const double curvature = turn_value_ / (turn_ == Role::curvature_cmd ? 1 : command.speed);
      command.steering = wheelbase_ ? motion::Bicycle{*wheelbase_}.steering(curvature) : curvature;
    }
    commands_.push_back({.time = time, .command = command});
  }

  void read_measurements(const text::CsvRow& row, double time) {
    if (const auto speed = columns_.value(row, Role::speed)) {
      if (drive_.speeds.empty() || time > drive_.speeds.back().time) {
        drive_.speeds.push_back({time, *speed});
      }
    }
    std::optional<double> heading = columns_.value(row, Role::heading);
    const std::optional<double> qz = columns_.value(row, Role::qz);
    const std::optional<double> qw = columns_.value(row, Role::qw);
    if (!columns_.has(Role::heading) && qz && qw) heading = 2 * std::atan2(*qz, *qw);
    const std::optional<double> x = columns_.value(row, Role::x);
    const std::optional<double> y = columns_.value(row, Role::y);
    if (!heading || (drive_.has_positions && !(x && y))) return;
    const Pose pose{{x.value_or(0), y.value_or(0)}, *heading};
    // A logger that is faster than the pose repeats the last one.
    const MeasuredPose* last = drive_.poses.empty() ? nullptr : &drive_.poses.back();
    if (last == nullptr || (time > last->time && (pose.position != last->pose.position ||
                                                  pose.heading != last->pose.heading))) {
      drive_.poses.push_back({time, pose});
    }
  }

  void check_times() {
    if (commands_.empty() || drive_.speeds.size() < 2 || drive_.poses.empty()) {
      refuse(
          "the log needs rows with commands, with measured speeds and with poses; log a drive "
          "with at least 8 s of motion");
    }
    Numbers steps;
    for (std::size_t index = 1; index < drive_.speeds.size(); ++index) {
      steps.push_back(drive_.speeds[index].time - drive_.speeds[index - 1].time);
    }
    const double usual = median_size(steps);
    if (usual > 0.5) {
      refuse(
          fmt::format("the speeds are {:.3g} s apart, which is too slow to show a response; log "
                      "10 or more a second, and if {} is not in seconds, add its unit, as in "
                      "'time (ms)'",
                      usual, columns_.name(Role::time)));
    }
    longest_pause_ = std::max(0.25, 5 * usual);
  }

  /// One tick for each change of the commands, and more between them, so that the model is played
  /// in short steps. None are added where the speeds pause, since the logger has stalled there.
  void make_ticks() {
    constexpr double shortest_step = 0.004;  // s
    constexpr double longest_step = 0.025;   // s
    const std::vector<MeasuredSpeed>& speeds = drive_.speeds;
    std::size_t command = 0;
    std::size_t speed = 1;
    double time = std::max(commands_.front().time, speeds.front().time);
    while (time <= speeds.back().time && !drive_.cut_short) {
      while (command + 1 < commands_.size() && commands_[command + 1].time <= time) ++command;
      while (speed + 1 < speeds.size() && speeds[speed].time <= time) ++speed;
      const MeasuredSpeed& before = speeds[speed - 1];
      const MeasuredSpeed& after = speeds[speed];
      const double share = (time - before.time) / (after.time - before.time);
      drive_.ticks.push_back(
          {time, commands_[command].command, std::lerp(before.speed, after.speed, share)});
      drive_.cut_short = drive_.ticks.size() == most_ticks;

      const bool paused = after.time - before.time > longest_pause_;
      double next = paused ? after.time : time + longest_step;
      for (std::size_t later = command + 1;
           !paused && later < commands_.size() && commands_[later].time < next; ++later) {
        const Actuation& now = commands_[command].command;
        const Actuation& then = commands_[later].command;
        if (then.speed != now.speed || then.steering != now.steering) next = commands_[later].time;
      }
      time = std::max(next, time + shortest_step);
    }
    if (drive_.ticks.empty()) refuse("the commands begin after the last speed; log both together");
    std::erase_if(drive_.speeds, [&](const MeasuredSpeed& measured) {
      return measured.time < drive_.ticks.front().time || measured.time > drive_.ticks.back().time;
    });
  }

  void describe_vehicle() {
    DrivenVehicle& vehicle = drive_.vehicle;
    vehicle = {.platform = control::platform_traits({}),
               .yaw_rate =
                   [wheelbase = wheelbase_](const Actuation& actual) {
                     return wheelbase ? motion::Bicycle{*wheelbase}.yaw_rate(actual.speed,
                                                                             actual.steering)
                                      : actual.speed * actual.steering;
                   },
               .steers_by_angle = wheelbase_.has_value(),
               .max_speed = 0.05,
               .full_steering = 0.1};
    for (const Tick& tick : drive_.ticks) {
      vehicle.max_speed = std::max(vehicle.max_speed, std::abs(tick.command.speed));
    }
    for (const Tick& tick : drive_.ticks) {
      // A yaw rate at a crawl is an enormous curvature, which says nothing of the vehicle's size.
      if (std::abs(tick.command.speed) < 0.2 * vehicle.max_speed) continue;
      vehicle.full_steering = std::max(vehicle.full_steering, std::abs(tick.command.steering));
    }
    if (!wheelbase_) {
      drive_.warnings.emplace_back(
          "without --wheelbase the steering is read as a curvature, so the values suit the vehicle "
          "type unicycle; for a car, give --wheelbase");
    }
  }

  /// The usual mistakes of convention would otherwise show only as a poor fit.
  void check_directions() const {
    Vec2 along_heading;  // m; it keeps its length only if the heading turns as the track does
    double travelled = 0;
    double agreement = 0;
    double steered = 0;
    double turned = 0;
    for (const Stretch& stretch : split_into_stretches(drive_)) {
      Vec2 moved;
      double commanded_turn = 0;
      for (std::size_t index = 1; index < stretch.size(); ++index) {
        const Sample& from = stretch[index - 1];
        const Sample& to = stretch[index];
        const Vec2 forward = std::copysign(1, to.speed) * unit_vector(from.pose.heading);
        const Vec2 step = to.pose.position - from.pose.position;
        moved = moved + motion::in_frame(forward, step);
        commanded_turn +=
            (to.time - from.time) *
            drive_.vehicle.yaw_rate({to.speed, drive_.ticks[to.tick].command.steering});
      }
      along_heading = along_heading + moved;
      travelled += norm(stretch.back().pose.position - stretch.front().pose.position);
      const double turn = stretch.back().pose.heading - stretch.front().pose.heading;
      agreement += commanded_turn * turn;
      turned += turn * turn;
      steered += commanded_turn * commanded_turn;
    }
    if (along_heading.x < 0.7 * travelled) {
      refuse(
          "the heading does not point along the track of x and y; give it counter-clockwise from "
          "the x axis, add '(deg)' to its name if it is in degrees, and make the speed negative in "
          "reverse");
    }
    // The turns may follow the commands in shape, whatever their scale.
    const bool follows = turned > 1 && agreement * agreement > 0.5 * steered * turned;
    if ((follows && agreement < 0) || (steered > 1 && agreement < -0.3 * steered)) {
      refuse(
          fmt::format("the vehicle turns in the opposite direction to {}; make that column and the "
                      "heading positive to the left",
                      columns_.name(turn_)));
    }
    if (follows) check_scale(agreement / steered);
  }

  /// `gain` is the measured turn per commanded turn. Within these bounds, the fit finds and tells
  /// it.
  void check_scale(double gain) const {
    if (gain > 0.2 && gain < 2) return;
    const std::string cause = fmt::format("the vehicle turns {:.3g} times as much as {} asks", gain,
                                          columns_.name(turn_));
    if (turn_ != Role::steering_cmd) refuse(cause + "; check that column's unit");
    refuse(
        fmt::format("{} at a wheelbase of {:g} m, and about {:.2g} m would fit; give "
                    "--wheelbase in m, and check that the column holds the road wheels' angle",
                    cause, *wheelbase_, *wheelbase_ / gain));
  }

  const text::Csv* csv_;
  LogColumns columns_;
  std::optional<double> wheelbase_;
  Role turn_ = Role::steering_cmd;  ///< the column that steers
  double turn_value_ = 0;           ///< its last value
  std::optional<double> first_stamp_;
  double time_unit_ = 1;      ///< s
  double time_ = 0;           ///< s, of the last row
  double longest_pause_ = 0;  ///< s between two speeds
  std::vector<Tick> commands_;
  Drive drive_;
};

}  // namespace

Drive read_user_log(const std::filesystem::path& file, const LogOptions& options) {
  text::Csv csv = text::read_csv(file);
  std::vector<std::string> skipped = csv.remove_summary_rows();
  Drive drive = UserLogReader(csv, options).read();
  drive.warnings.insert(drive.warnings.begin(), skipped.begin(), skipped.end());
  return drive;
}

}  // namespace vfnav::identify
