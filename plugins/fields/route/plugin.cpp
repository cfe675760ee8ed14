#include <algorithm>

#include "../../swing_time.hpp"
#include "connect.hpp"
#include "detour/detour.hpp"
#include "line_plan.hpp"
#include "path_field.hpp"

namespace vfnav::route {

class Route final : public Field {
 public:
  Parameters parameters() override {
    return {{.name = "curvature_share",
             .value = &stated_share_,
             .range = from_to(0.1, 0.99),
             .help = "of the vehicle's limit that the path uses; the rest is left for feedback; "
                     "by default 0.8, or 0.9 for an ideal vehicle among obstacles"},
            {.name = "transition",
             .value = &transition_,
             .unit = "m",
             .range = from_to(1e-4, 1e6),
             .help = "distance to steer from straight to the limit; by default 0.75 turning radii, "
                     "more for a slow steering, or 0.3 for an ideal vehicle among obstacles"},
            {.name = "final_straight",
             .value = &final_straight_,
             .unit = "m",
             .range = from_to(0, 1e6),
             .help = "driven straight into each waypoint; by default enough for vehicle.response "
                     "to settle"},
            {.name = "gamma",
             .value = &gamma_,
             .range = strictly_between(0, 1),
             .help = "γ: the lower, the more abruptly the field meets the path"},
            {.name = "width",
             .value = &width_,
             .unit = "m",
             .range = from_to(1e-3, 1e7),
             .help = "the wider, the gentler the pull to the path; by default 2 / the curvature "
                     "left for feedback"},
            {.name = "max_offset",
             .value = &max_offset_,
             .unit = "m",
             .range = positive,
             .help = "from the path, beyond which it is planned again; by default half a radius"},
            {.name = "margin",
             .value = &margin_,
             .unit = "m",
             .range = from_to(1e-3, 1e4),
             .help = "kept from obstacles beyond vehicle.clearance; by default 0.1 turning radii"},
            {.name = "tight_share",
             .value = &tight_share_,
             .range = from_to(0.1, 0.99),
             .help = "in place of a lower curvature_share, where obstacles leave no other way"}};
  }

  void configure(const Context& context) override {
    max_curvature_ = context.limits.max_curvature;
    obstacles_ = context.obstacles;
    clearance_ = context.clearance;
    if (obstacles_ && !margin_) margin_ = 0.1 / max_curvature_;
    // Room is scarce among obstacles, and steering that answers at once needs less in reserve.
    const bool compact = obstacles_ && context.response.ideal();
    curvature_share_ = stated_share_.value_or(compact ? 0.9 : 0.8);
    stated_share_ = curvature_share_;
    usual_transition_ = compact ? 0.3 : 0.75;
    swing_time_ = swing_time(context);
    settling_time_ = 2 * (context.response.delay + context.response.steering_lag + swing_time_);
  }

  FieldTraits traits() const override {
    return {.gamma = gamma_,
            .max_curvature = max_curvature_,
            .previews = true,
            .line_share = curvature_share_};
  }

  void begin(const Leg& leg) override {
    goal_ = leg.goal;
    // A leg that is driven fast has a wider turning circle than the steering alone allows.
    limit_ = leg.limits.curvature_at(leg.goal.speed);
    // As in the paper's Theorem 3, feedback's gain times the width must be 2 or more.
    const double reserve = (1 - curvature_share_) * limit_;
    field_ = PathField(gamma_, width_.value_or(2 / reserve), limit_ - reserve / 2);
    settings_ = settings_for(leg);
    offset_limit_ = max_offset_.value_or(0.5 / limit_);
    const DetourSettings detour = detour_settings(leg);
    LinePlan part = leg.line.points.empty() ? LinePlan{avoid_obstacles(plan(leg), detour)}
                                            : plan_line(leg, start_of(leg), detour, offset_limit_);
    path_ = std::move(part.path);
    beyond_ = part.beyond;
    renew_from_ = part.renew_from;
  }

  FieldSample sample(Vec2 position, double progress) const override {
    const Projection foot = path_.project(position, static_cast<std::size_t>(progress));
    FieldSample here = field_.sample(foot);
    here.remaining = path_.length() - foot.station + beyond_;
    return here;
  }

  Preview preview(Vec2 /*position*/, const FieldSample& here, double lead) const override {
    const auto index = static_cast<std::size_t>(here.progress);
    const double station = path_.length() - (here.remaining - beyond_);
    return {.distance_to_go = std::max(0.0, here.remaining - beyond_),
            .curvature_change =
                path_.curvature_at(station + lead, index) - path_.curvature_at(station, index),
            .station = station,
            .bends = path_.bends_from(index)};
  }

  bool needs_new_plan(const State& state, const FieldSample& here) const override {
    if (dot(here.direction, state.forward) < 0.5) return true;
    const Projection foot =
        path_.project(state.pose.position, static_cast<std::size_t>(here.progress));
    return std::abs(foot.offset) > offset_limit_ || foot.station > renew_from_ ||
           must_miss(state, foot, here.remaining);
  }

 private:
  PlanSettings settings_for(const Leg& leg) const {
    // A law can slow down for the steering, but not below the goal's speed.
    const double wind = norm(leg.start.wind);
    const double slowest = leg.goal.speed + wind;
    const double swing = slowest * swing_time_ / steering_share;
    const double in_turn = std::min(leg.limits.max_speed, leg.limits.speed_at(limit_)) + wind;
    const double settling =
        std::max(slowest * settling_time_, std::min(in_turn * settling_time_, 1.5 / limit_));
    return {.curvature = curvature_share_ * limit_,
            .sharpness = limit_ / transition_.value_or(std::max(usual_transition_ / limit_, swing)),
            .final_straight = final_straight_.value_or(settling)};
  }

  /// Of what the user has set, only curvature_share is ever given up.
  DetourSettings detour_settings(const Leg& leg) const {
    const double speed = std::max(leg.start.speed, leg.goal.speed) + norm(leg.start.wind);
    const double quickest = std::max(0.12 / limit_, speed * swing_time_ / steering_share);
    return {.space = {obstacles_.get(), clearance_, margin_.value_or(0), settings_},
            .hardest = {
                .curvature = std::max(tight_share_, curvature_share_) * limit_,
                .sharpness = std::max(settings_.sharpness, limit_ / transition_.value_or(quickest)),
                .final_straight = final_straight_.value_or(0)}};
  }

  static PathPoint start_of(const Leg& leg) {
    const double steerable = (1 - 1e-9) * leg.limits.max_curvature;
    return {leg.start.pose.position, leg.start.forward,
            std::clamp(leg.start.curvature, -steerable, steerable)};
  }

  Path plan(const Leg& leg) const {
    const PathPoint start = start_of(leg);
    const PathPoint goal{leg.goal.pose.position, unit_vector(leg.goal.pose.heading)};
    const Connection exact = way_between(start, goal);

    // A goal just ahead and a hair to one side is not worth a loop.
    Path direct(start);
    direct.append({std::abs(start.curvature) / settings_.sharpness, 0});
    direct.append({dot(goal.position - direct.end().position, direct.end().tangent), 0});
    const Tolerance& tolerance = leg.goal.tolerance;
    if (exact.length() > direct.length() + 1 / limit_ &&
        norm(direct.end().position - goal.position) <= tolerance.position / 2 &&
        std::abs(wrap_angle(angle_of(direct.end().tangent) - leg.goal.pose.heading)) <=
            tolerance.heading / 2) {
      return direct;
    }
    Path path(start);
    path.append(exact.pieces());
    return path;
  }

  /// A short and gentle move leaves little to settle, so it gives up the default final straight
  /// rather than drive a loop for it.
  Connection way_between(const PathPoint& start, const PathPoint& goal) const {
    const Connection full = connect(start, goal, settings_);
    const bool near = norm(goal.position - start.position) * limit_ < 6;
    if (!near || final_straight_ || settings_.final_straight == 0) return full;
    const auto gentle = [&](const Piece& piece) {
      return std::abs(piece.end_curvature) < limit_ / 3;
    };
    for (const double share : {0.5, 0.25, 0.0}) {
      PlanSettings shorter = settings_;
      shorter.final_straight *= share;
      const Connection way = connect(start, goal, shorter);
      const bool saves_a_loop = way.length() + pi / limit_ < full.length();
      if (saves_a_loop && std::ranges::all_of(way.pieces(), gentle)) return way;
    }
    return full;
  }

  /// Whether even the hardest steering over what remains would end outside the tolerance.
  bool must_miss(const State& state, const Projection& foot, double remaining) const {
    const Tolerance& tolerance = goal_.tolerance;
    if (remaining * limit_ > 2) return false;
    if (remaining <= 1e-6 * tolerance.position) {
      return norm(state.pose.position - goal_.pose.position) > tolerance.position ||
             std::abs(wrap_angle(state.pose.heading - goal_.pose.heading)) > tolerance.heading;
    }
    const double heading_error = std::abs(cross(foot.point.tangent, state.forward));
    const double turn = 2 * limit_ * remaining;
    return heading_error > tolerance.heading + turn ||
           std::abs(foot.offset) > tolerance.position + remaining * (heading_error + turn / 4);
  }

  std::optional<double> stated_share_;
  std::optional<double> transition_;
  std::optional<double> final_straight_;
  double gamma_ = 0.5;
  std::optional<double> width_;
  std::optional<double> max_offset_;
  std::optional<double> margin_;
  double tight_share_ = 0.95;
  std::shared_ptr<const Obstacles> obstacles_;
  double clearance_ = 0;
  double curvature_share_ = 0.8;
  double usual_transition_ = 0.75;  ///< in turning radii
  double max_curvature_ = 1;
  double swing_time_ = 0;
  double settling_time_ = 0;  ///< s

  Goal goal_;
  double limit_ = 1;  ///< 1/m: the tightest turn that this leg allows
  PlanSettings settings_;
  double offset_limit_ = 0;
  Path path_;
  double beyond_ = 0;  ///< as in LinePlan
  double renew_from_ = unlimited;
  PathField field_;
};

}  // namespace vfnav::route

VFNAV_EXPORT(vfnav::plugin<vfnav::route::Route>(
    "route", "A finite-time field about a near-shortest smooth path, or about a given line"))
