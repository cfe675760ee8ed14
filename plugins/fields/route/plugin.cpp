#include <algorithm>

#include "../../swing_time.hpp"
#include "connect.hpp"
#include "detour/detour.hpp"
#include "line_plan.hpp"
#include "path_field.hpp"
#include "route_keys.hpp"
#include "series/series_plan.hpp"

namespace vfnav::route {

class Route final : public Field {
 public:
  Parameters parameters() override { return keys_.declare(); }

  void configure(const Context& context) override {
    max_curvature_ = context.limits.max_curvature;
    mapped_ = context.obstacles;
    const bool among_obstacles = mapped_ || context.live_obstacles;
    footprint_ = context.footprint;
    body_ = Body(context.clearance, footprint_);
    exact_ = context.response.ideal();
    live_ = context.live_obstacles;
    if (among_obstacles) choose_margins();
    const Limits& limits = context.limits;
    // A differential drive may have almost any curvature, but crawls through the tight ones.
    if (limits.turn_in_place && among_obstacles)
      cruising_curvature_ = limits.curvature_at(limits.max_speed / 2);
    const double radius = 1 / std::min(max_curvature_, cruising_curvature_);
    if (limits.max_reverse_speed > 0) costs_.reverse = keys_.reverse_cost;
    if (limits.turn_in_place) costs_.turn = keys_.turn_cost * radius;
    if (costs_.changes_gear()) costs_.cusp = keys_.cusp_cost * radius;
    all_costs_ = costs_;
    // No harder than `precise` brakes by default, so that a plan leaves it enough room.
    braking_ = std::min({limits.max_speed / 2, 0.8 * limits.max_acceleration,
                         0.8 * context.response.max_acceleration});
    speed_lag_ = context.response.speed_lag;
    // Room is scarce in a manoeuvre, and steering that answers at once needs less in reserve.
    const bool compact = exact_ && (among_obstacles || costs_.has_cusps());
    curvature_share_ = keys_.curvature_share.value_or(compact ? 0.9 : 0.8);
    keys_.curvature_share = curvature_share_;
    usual_transition_ = compact ? 0.3 : (exact_ ? 0.5 : 0.75);
    swing_time_ = swing_time(context);
    settling_time_ = 2 * (context.response.delay + context.response.steering_lag + swing_time_);
  }

  FieldTraits traits() const override {
    return {.gamma = keys_.gamma,
            .max_curvature = max_curvature_,
            .previews = true,
            .line_share = curvature_share_,
            .plans_ahead = true,
            .has_path = true,
            .turns_at_corners = true,
            .needs_goal = true};
  }

  void begin(const Leg& leg) override {
    obstacles_ = leg.obstacles != nullptr ? leg.obstacles : mapped_.get();
    costs_ = all_costs_;
    if (leg.limits.max_reverse_speed == 0) costs_.reverse = GearCosts().reverse;
    goal_ = leg.goal;
    fastest_ = goal_.speed;
    double slowest = goal_.speed;
    for (std::size_t next = 0; goal_.speed > 0 && next < leg.onward.size(); ++next) {
      goal_ = leg.onward[next];
      fastest_ = std::max(fastest_, goal_.speed);
      slowest = std::min(slowest, goal_.speed);
    }
    // A leg that is driven fast has a wider turning circle than the steering alone allows.
    limit_ = leg.limits.curvature_at(fastest_);
    // As in the paper's Theorem 3, feedback's gain times the width must be 2 or more.
    const double reserve = (1 - curvature_share_) * limit_;
    field_ = PathField(keys_.gamma, keys_.width.value_or(2 / reserve), limit_ - reserve / 2);
    settings_ = settings_for(leg);
    offset_limit_ = keys_.max_offset.value_or(0.5 / limit_);
    const SteeringRange range = steering_range(leg, slowest);
    Outset start = start_of(leg);
    plan(leg, start, range);
    if (const std::optional<Step> braking = missing_room_to_brake(leg, start.state)) {
      start.path.append({&*braking, 1});
      start.state.point = start.path.end();
      plan(leg, start, range);
    }
    segments_ = costs_.changes_gear() ? path_.describe() : std::vector<PathSegment>();
  }

  std::span<const PathSegment> segments() const override { return segments_; }

  FieldSample sample(Vec2 position, double progress) const override {
    const auto& [segment, foot] = place_of(position, progress);
    const double station = segment.station + foot.station;
    FieldSample here = field_.sample(foot);
    here.progress += static_cast<double>(segment.first_index);
    here.remaining = given_left_.empty()
                         ? path_.length() - station + beyond_
                         : given_left_[foot.index] -
                               (station - segment.path.bends_from(foot.index).front().station);
    if (stations_.empty()) return here;
    // A goal is behind once it is passed by a margin, or the path has all but ended.
    const double behind = goal_.speed == 0 && here.remaining < goal_.tolerance.position
                              ? unlimited
                              : station - 0.25 / limit_;
    here.goals_passed =
        static_cast<int>(std::ranges::lower_bound(stations_, behind) - stations_.begin());
    return here;
  }

  Preview preview(Vec2 position, const FieldSample& here, double lead) const override {
    const Segment& segment = path_.segment_at(static_cast<std::size_t>(here.progress));
    const Path& path = segment.path;
    const std::size_t index = static_cast<std::size_t>(here.progress) - segment.first_index;
    const double later = path_.length() - (segment.station + path.length());
    const double to_go = here.remaining - beyond_ - later;
    const double station =
        given_left_.empty() ? path.length() - to_go : path.project(position, index).station;
    return {.distance_to_go = std::max(0.0, to_go),
            .curvature_change =
                path.curvature_at(station + lead, index) - path.curvature_at(station, index),
            .station = station,
            .bends = path.bends_from(index)};
  }

  LinePoint point_ahead(Vec2 position, const FieldSample& here, double lead) const override {
    const auto& [segment, foot] = place_of(position, here.progress);
    return segment.path.point_ahead(foot, lead);
  }

  bool needs_new_plan(const State& state, const FieldSample& here) const override {
    if (dot(here.direction, state.forward) < 0.5) return true;
    if (std::abs(here.offset) > offset_limit_) return true;
    if (renew_from_ < unlimited) {
      const auto& [segment, foot] = place_of(state.pose.position, here.progress);
      if (segment.station + foot.station > renew_from_) return true;
    }
    const Segment& segment = path_.segment_at(static_cast<std::size_t>(here.progress));
    return &segment == &path_.segments().back() && must_miss(state, segment.gear, here);
  }

 private:
  using Segment = SegmentedPath::Segment;

  struct Place {
    const Segment& segment;
    Projection foot;
  };

  Place place_of(Vec2 position, double progress) const {
    const auto index = static_cast<std::size_t>(progress);
    const Segment& segment = path_.segment_at(index);
    return {segment, segment.path.project(position, index - segment.first_index)};
  }

  void choose_margins() {
    const double scale = body_.scale(1 / max_curvature_);
    // With less than this, a lidar's noise would keep narrowing the gap, and the guard would stop.
    const double for_noise = live_ ? 0.025 : 0;  // m
    if (!keys_.least_margin)
      keys_.least_margin =
          keys_.margin.value_or(std::max(for_noise, (exact_ ? 0.004 : 0.03) * scale));
    if (!keys_.margin) keys_.margin = std::max({*keys_.least_margin, 3 * for_noise, 0.1 * scale});
    if (keys_.least_margin > keys_.margin) {
      throw Refusal("least_margin", "least_margin is above margin; lower it, or leave it out");
    }
  }

  void plan(const Leg& leg, const Outset& start, const SteeringRange& range) {
    const DetourSettings detour = detour_settings(leg);
    stations_.clear();
    LinePlan part{start.path};
    if (!leg.line.points.empty()) {
      part = plan_line(leg, start, range, detour, wind_bound(leg), offset_limit_);
    } else if (leg.onward.empty() && goal_.tolerance.heading < pi) {
      const Target target{.point = {goal_.pose.position, unit_vector(goal_.pose.heading)},
                          .stop = goal_.speed == 0,
                          .tolerance = goal_.tolerance,
                          .run_up = goal_.speed == 0 ? 0 : 0.5 / limit_};
      Manoeuvre open = plan_on_open_ground(start.state, target, range, costs_).steps;
      part.path.append(avoid_obstacles(start.state, std::move(open), target, detour));
    } else {
      SeriesPlan series = plan_series(leg, start, range, detour);
      part.path = std::move(series.path);
      stations_ = std::move(series.stations);
    }
    path_ = std::move(part.path);
    beyond_ = part.beyond;
    given_left_ = std::move(part.given_left);
    renew_from_ = part.renew_from;
  }

  /// The way that a moving vehicle needs in order to stop, if the plan's first stop comes sooner.
  std::optional<Step> missing_room_to_brake(const Leg& leg, const DriveState& start) const {
    const double speed = std::abs(leg.start.speed);
    const double distance = speed * (speed / (2 * braking_) + speed_lag_);
    const Segment& first = path_.segments().front();
    const bool too_soon = path_.segments().size() > 1 && first.path.length() < distance;
    // From a low speed the controller stops by itself, and then asks for a new plan.
    const bool brakes = start.gear == first.gear ? too_soon : distance * limit_ > 0.25;
    if (!start.gear || !brakes) return std::nullopt;
    const Step braking{*start.gear, distance, start.point.curvature, start.point.curvature};
    if (obstacles_ == nullptr) return braking;
    const FreeSpace space(detour_settings(leg).space, start.point, start.point);
    return space.cost(start.point, {&braking, 1}) < unlimited ? std::optional(braking)
                                                              : std::nullopt;
  }

  PlanSettings settings_for(const Leg& leg) const {
    // A law can slow down for the steering, but not below the goal's speed.
    const double wind = norm(leg.start.wind);
    const double slowest = fastest_ + wind;
    const double swing = slowest * swing_time_ / steering_share;
    const double in_turn = std::min(leg.limits.max_speed, leg.limits.speed_at(limit_)) + wind;
    const double settling = std::max((goal_.speed + wind) * settling_time_,
                                     std::min(in_turn * settling_time_, 1.5 / limit_));
    const double usual = std::min(limit_, cruising_curvature_);
    return {.curvature = curvature_share_ * usual,
            .sharpness = usual / keys_.transition.value_or(
                                     std::max(usual_transition_ / usual, swing * (usual / limit_))),
            .final_straight = keys_.final_straight.value_or(settling)};
  }

  /// Of what the user has set, only curvature_share is ever given up.
  DetourSettings detour_settings(const Leg& leg) const {
    const double speed = std::max(std::abs(leg.start.speed), leg.goal.speed) + norm(leg.start.wind);
    const double quickest = std::max(0.12 / limit_, speed * swing_time_ / steering_share);
    const Effort effort =
        live_ && std::abs(leg.start.speed) >= rest_speed ? Effort::urgent() : Effort();
    return {
        .space = {obstacles_, body_, keys_.margin.value_or(0), settings_, leg.cancelled, effort},
        .hardest = {.curvature = std::max(keys_.tight_share, curvature_share_) * limit_,
                    .sharpness =
                        std::max(settings_.sharpness, limit_ / keys_.transition.value_or(quickest)),
                    .final_straight = keys_.final_straight.value_or(0)},
        .least_margin = keys_.least_margin.value_or(0),
        .costs = costs_,
        .narrows_to_save_detour = live_};
  }

  /// Over open ground, a law that plans its speed slows down for a sharp transition.
  SteeringRange steering_range(const Leg& leg, double slowest_goal) const {
    constexpr double shortest_transition = 0.04;  // turning radii; about one tick's travel
    const auto sharpness_at = [&](double speed) {
      const double swing = (speed + norm(leg.start.wind)) * swing_time_ / steering_share;
      return std::max(settings_.sharpness, limit_ / keys_.transition.value_or(std::max(
                                                        shortest_transition / limit_, swing)));
    };
    // An aircraft cannot slow down to let its steering settle in a shorter distance.
    const double settling = leg.limits.min_speed * settling_time_;
    return {.usual = settings_,
            .hardest = {.curvature = std::max(keys_.tight_share, curvature_share_) *
                                     leg.limits.curvature_at(slowest_goal),
                        .sharpness = sharpness_at(leg.limits.min_speed),
                        .final_straight = keys_.final_straight.value_or(settling)},
            .sharpness_from_start =
                sharpness_at(std::max(std::abs(leg.start.speed), leg.limits.min_speed)),
            .exact = exact_};
  }

  /// The leg's own limit is that of the downwind course.
  WindBound wind_bound(const Leg& leg) const {
    const double airspeed = std::max(leg.goal.speed, leg.limits.min_speed);
    const double wind = norm(leg.start.wind);
    const double widening = wind > 0 ? std::pow(1 + wind / airspeed, 2) : 1;
    const double share = std::max(keys_.tight_share, curvature_share_);
    return {share * limit_ * widening, airspeed, leg.start.wind};
  }

  Outset start_of(const Leg& leg) const {
    const double steerable = (1 - 1e-9) * leg.limits.max_curvature;
    const PathPoint point{leg.start.pose.position, leg.start.forward,
                          std::clamp(leg.start.curvature, -steerable, steerable)};
    std::optional<Gear> gear = Gear::forward;
    if (costs_.changes_gear() && leg.start.speed < rest_speed) gear.reset();
    if (costs_.has_cusps() && leg.start.speed <= -rest_speed) gear = Gear::reverse;
    return {{point, gear}, SegmentedPath(point)};
  }

  /// Whether even the hardest steering over what remains would end outside the tolerance.
  bool must_miss(const State& state, Gear gear, const FieldSample& here) const {
    const double remaining = here.remaining;
    const Tolerance& tolerance = goal_.tolerance;
    if (remaining * limit_ > 2) return false;
    if (remaining <= 1e-6 * tolerance.position) {
      const double heading = state.pose.heading + (gear == Gear::reverse ? pi : 0);
      return norm(state.pose.position - goal_.pose.position) > tolerance.position ||
             std::abs(wrap_angle(heading - goal_.pose.heading)) > tolerance.heading;
    }
    const Vec2 tangent = std::sqrt(1 - here.approach * here.approach) * here.direction -
                         here.approach * left_of(here.direction);
    const double heading_error = std::abs(cross(tangent, state.forward));
    const double turn = 2 * limit_ * remaining;
    return heading_error > tolerance.heading + turn ||
           std::abs(here.offset) > tolerance.position + remaining * (heading_error + turn / 4);
  }

  RouteKeys keys_;
  std::shared_ptr<const Obstacles> mapped_;
  std::vector<Vec2> footprint_;
  Body body_;
  GearCosts all_costs_;   ///< with every gear that the vehicle has
  double braking_ = 1;    ///< m/s²
  double speed_lag_ = 0;  ///< s
  double curvature_share_ = 0.8;
  double usual_transition_ = 0.75;  ///< in turning radii
  double max_curvature_ = 1;
  double swing_time_ = 0;
  double settling_time_ = 0;  ///< s

  bool exact_ = true;                      ///< the vehicle is ideal
  bool live_ = false;                      ///< the obstacles may change
  double cruising_curvature_ = unlimited;  ///< 1/m: tighter turns are made only where they must be

  const Obstacles* obstacles_ = nullptr;
  GearCosts costs_;               ///< with the gears that this leg allows
  Goal goal_;                     ///< where the path ends
  double fastest_ = 0;            ///< m/s: the highest speed of the goals on the path
  std::vector<double> stations_;  ///< of the goals before it
  double limit_ = 1;              ///< 1/m: the tightest turn that this leg allows
  PlanSettings settings_;
  double offset_limit_ = 0;
  SegmentedPath path_;
  std::vector<PathSegment> segments_;  ///< none for a vehicle with one gear
  double beyond_ = 0;                  ///< as in LinePlan
  std::vector<double> given_left_;
  double renew_from_ = unlimited;
  PathField field_;
};

}  // namespace vfnav::route

VFNAV_EXPORT(
    vfnav::plugin<vfnav::route::Route>("route",
                                       "Plans a near-shortest smooth path, or takes a reference "
                                       "path, and converges to it in finite time"))
