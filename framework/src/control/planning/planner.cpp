#include "control/planning/planner.hpp"

#include <fmt/core.h>

#include <array>
#include <chrono>
#include <mutex>
#include <utility>

#include "control/planning/fenced_obstacles.hpp"
#include "control/planning/path_review.hpp"
#include "control/planning/plan_schedule.hpp"
#include "control/planning/reachability.hpp"
#include "control/planning/reference_curvature.hpp"
#include "map/obstacle_layer.hpp"
#include "text/failure.hpp"

namespace vfnav::control {
namespace {

/// Why the vehicle cannot drive `segment`; empty if it can.
std::string_view flaw_of(const PathSegment& segment, const Limits& limits) {
  const Pose& end = segment.end;
  if (!std::isfinite(end.position.x + end.position.y + end.heading + segment.start_curvature +
                     segment.progress + segment.turn)) {
    return "a segment with a number that is not finite";
  }
  if (segment.gear == Gear::reverse && limits.max_reverse_speed == 0) {
    return "a segment in reverse, but vehicle.limits.max_reverse_speed is 0";
  }
  if (segment.gear == Gear::turn_in_place && !limits.turn_in_place) {
    return "a turn in place, but vehicle.turn_in_place is not set";
  }
  return {};
}

constexpr double soon = 3;  // s at the present speed

/// By a fifth, and by more than `least` m.
bool is_much_shorter(double length, double other, double least) {
  return length < 0.8 * other && length < other - least;
}

}  // namespace

/// All that the planner's thread does. The tick calls only `active` and `swap`.
class Planner::Worker {
 public:
  Worker(Settings settings, const View& view)
      : instances_{{{std::move(settings.field)}, {std::move(settings.spare_field)}}},
        field_name_(std::move(settings.field_name)),
        geofence_(std::move(settings.geofence)),
        view_(view),
        reviews_(view.layer != nullptr && view.traces_paths && active().field->traits().has_path) {}

  /// A field may point into its mission and its obstacles, so it keeps them alive until it is
  /// planned again. They are thus freed while planning, and never in the tick.
  struct Instance {
    std::shared_ptr<Field> field{};
    std::shared_ptr<const MissionSpec> mission{};
    std::vector<Goal> onward{};
    std::shared_ptr<const map::Snapshot> obstacles{};
    std::unique_ptr<const FencedObstacles> fenced{};
    std::shared_ptr<const PlannedPath> path{};  ///< under `mutex_`
    std::optional<PathReview> review{};
    std::int64_t last_leg = 0;  ///< that the plan leads through
  };

  Instance& active() { return instances_.at(active_); }
  void swap() { active_ ^= 1U; }

  Result work(const Request& request) {
    Result result{.number = request.number, .leg = request.leg};
    try {
      if (view_.layer != nullptr) obstacles_ = view_.layer->newest();
      if (std::exchange(mission_, request.mission) != request.mission) begin_mission(request);
      request.purpose == Purpose::new_plan ? make_new_plan(request, result)
                                           : review(request, result);
      if (result.has_plan) schedule_.note_plan(request.time);
      had_no_way_ = result.has_no_way;
    } catch (const Unreachable& refusal) {
      result.failure = {Outcome::unreachable, refusal.what()};
    } catch (...) {
      result.failure = {Outcome::fault, fmt::format("field '{}' threw while planning: {}",
                                                    field_name_, text::current_failure())};
    }
    return result;
  }

  std::shared_ptr<const PlannedPath> path() {
    const std::lock_guard lock(mutex_);
    return active().path;
  }
  std::string why_no_way() {
    const std::lock_guard lock(mutex_);
    return why_no_way_;
  }

 private:
  Instance& spare() { return instances_.at(active_ ^ 1U); }

  void begin_mission(const Request& request) {
    schedule_ = {};
    const Pose& start = request.leg.start.pose;
    if (!home_) home_ = start.position;
    if (geofence_) {
      if (const auto why = geofence_->check_mission(*mission_, start.position, *home_))
        throw Unreachable(*why);
    }
    if (obstacles_ && obstacles_->mapped() != nullptr)
      check_reachable(*mission_, *obstacles_->mapped(), start);
  }

  /// What a lidar shows may move away. Without one, a goal with no way to it is unreachable.
  void make_new_plan(const Request& request, Result& result) {
    if (view_.lidar_range == 0) return plan(request, result);
    if (!plan_if_due(request, result)) result.has_no_way = true;
  }

  void review(const Request& request, Result& result) {
    if (!reviews_) return;
    PathReview& present = *active().review;
    present.advance_to(request.leg.start.pose.position, request.gear);
    const PathReview::Finding finding = present.check(*obstacles_);
    const bool is_held =
        request.purpose == Purpose::held_review && schedule_.may_try_another(request.time);
    const bool has_lasted = schedule_.note_narrowed(request.time, finding.narrowed);
    const bool is_near = finding.distance < soon * std::abs(request.leg.start.speed);
    if (is_held || (finding.narrowed && (has_lasted || is_near || view_.lidar_range == 0))) {
      plan_again(request, finding, result);
    } else if (finding.narrowed) {
      result.has_no_way = finding.blocked && had_no_way_;
    } else if (request.purpose == Purpose::review && !mission_->path) {
      !obstacles_->moving().empty() && schedule_.should_look_again(request.time)
          ? straighten(request, result)
          : look_for_shortcut(request, result);
    }
  }

  void plan_again(const Request& request, const PathReview::Finding& finding, Result& result) {
    PathReview& present = *active().review;
    // The user's own path stays where it is, however often it is planned.
    if (mission_->path) {
      if (!must_wait_on_path(request, finding)) return;
      note_blocked_at(*finding.blocked);
    } else if (plan_if_due(request, result)) {
      const bool is_detour =
          is_much_shorter(cost_of(present), cost_of(*spare().review), stop_cost());
      if (is_detour) schedule_.note_detour();
      if (!is_detour || finding.blocked || request.purpose == Purpose::held_review) return;
      if (finding.too_tight && schedule_.confirm_detour()) return;
      finding.too_tight ? schedule_.note_failure(request.time) : present.accept(*obstacles_);
    }
    result.has_plan = false;
    result.has_no_way = finding.blocked.has_value();
  }

  /// On the user's path the vehicle drives up to the obstacle, which may be gone by then.
  bool must_wait_on_path(const Request& request, const PathReview::Finding& finding) const {
    const double near = soon * std::abs(request.leg.start.speed) + stop_cost();
    return finding.blocked &&
           (finding.distance < near || (had_no_way_ && request.purpose != Purpose::new_plan));
  }

  /// False unless the new plan leads through the same goals, so that the two costs compare.
  bool plan_alternative(const Request& request, Result& result) {
    return try_to_plan(request, result) && spare().last_leg == active().last_leg;
  }

  void straighten(const Request& request, Result& result) {
    const double gain = obstacles_->body().clearance / 10;  // m
    result.has_plan = plan_alternative(request, result) &&
                      cost_of(*spare().review) < cost_of(*active().review) - gain;
  }

  void look_for_shortcut(const Request& request, Result& result) {
    if (!schedule_.may_look_for_shortcut(request.time)) return;
    const double present = cost_of(*active().review);
    const double straight = straight_length(request, active().last_leg);
    const bool is_open = is_much_shorter(straight, present, 2 * stop_cost()) &&
                         plan_alternative(request, result) &&
                         is_much_shorter(cost_of(*spare().review), present, 2 * stop_cost());
    result.has_plan = schedule_.note_shortcut(request.time, is_open);
  }

  /// m from the vehicle through the goals up to that of `last_leg`, as if nothing were in the way.
  double straight_length(const Request& request, std::int64_t last_leg) const {
    double length = 0;
    Vec2 from = request.leg.start.pose.position;
    for (std::int64_t leg = request.number; leg <= last_leg; ++leg) {
      const Vec2 to = mission_->end_of(leg).pose.position;
      length += norm(to - std::exchange(from, to));
    }
    return length;
  }

  double stop_cost() const { return 2 * obstacles_->body().clearance; }  // m
  double cost_of(const PathReview& path) const { return path.cost_to_go(stop_cost()); }

  /// As `try_to_plan`, for a vehicle that needs a plan. After a failure, the next try must wait.
  bool plan_if_due(const Request& request, Result& result) {
    if (!schedule_.may_retry(request.time, std::abs(request.leg.start.speed) >= rest_speed))
      return false;
    if (try_to_plan(request, result)) return true;
    schedule_.note_failure(request.time);
    return false;
  }

  /// False if there is no way at present. A field that knows nothing of new obstacles, or that
  /// follows the user's path, may still give a plan, which is then followed once it is clear.
  bool try_to_plan(const Request& request, Result& result) {
    try {
      plan(request, result);
      if (!reviews_ || result.failure) return true;
      if (spare().review->reverses_into_unseen(*obstacles_, view_.lidar_range / 2))
        plan_without_reverse(request, result);
      const PathReview::Finding finding = spare().review->check(*obstacles_);
      if (!finding.blocked || (mission_->path && !must_wait_on_path(request, finding))) return true;
      note_blocked_at(*finding.blocked);
    } catch (const Unreachable& refusal) {
      result.has_plan = false;
      note_no_way(refusal.what());
    }
    return false;
  }

  /// If only the way in reverse exists, the guard decides how far it is driven.
  void plan_without_reverse(const Request& request, Result& result) {
    Request forward_only = request;
    forward_only.leg.limits.max_reverse_speed = 0;
    try {
      plan(forward_only, result);
      if (!result.failure) return;
    } catch (const Unreachable&) {  // NOLINT(bugprone-empty-catch)
    }
    plan(request, result);
  }

  void note_blocked_at(Vec2 place) {
    note_no_way(fmt::format("an obstacle blocks the path at ({:.2f}, {:.2f})", place.x, place.y));
  }
  void note_no_way(std::string reason) {
    const std::lock_guard lock(mutex_);
    why_no_way_ = std::move(reason);
  }

  /// Plans the spare instance. Throws what the field throws.
  void plan(const Request& request, Result& result) {
    const auto began = std::chrono::steady_clock::now();
    Instance& instance = spare();
    instance.mission = mission_;
    result = {.number = request.number, .leg = request.leg};
    result.leg.obstacles = obstacles_for(instance);
    mission_->look_ahead(result.leg, request.number, request.origin, instance.onward);
    instance.field->begin(result.leg);
    if (*request.leg.cancelled) throw Unreachable("the planning was cancelled");
    result.planning_time =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    result.segments = instance.field->segments();
    for (const PathSegment& segment : result.segments) {
      if (const std::string_view flaw = flaw_of(segment, result.leg.limits); !flaw.empty()) {
        result.failure = {Outcome::fault, fmt::format("field '{}' planned {}", field_name_, flaw)};
        return;
      }
    }
    result.reference_curvature =
        reference_curvature(*instance.field, result.leg, mission_->has_goal());
    instance.last_leg = request.number + Series(result.leg).count - 1;
    if (view_.traces_paths) trace(instance, result.leg);
    result.has_plan = true;
  }

  /// Null if there are none.
  const Obstacles* obstacles_for(Instance& instance) const {
    instance.obstacles = obstacles_;
    if (view_.lidar_range == 0)
      return obstacles_ && obstacles_->mapped() != nullptr ? obstacles_.get() : nullptr;
    if (!geofence_) return obstacles_.get();
    instance.fenced =
        std::make_unique<const FencedObstacles>(*obstacles_, *geofence_, home_.value());
    return instance.fenced.get();
  }

  void trace(Instance& instance, const Leg& leg) {
    const double radius = obstacles_ ? obstacles_->body().clearance : 0;
    const double step =
        std::max(0.02, radius > 0 ? std::min(radius / 6, 0.25) : 0.1 / leg.limits.max_curvature);
    auto path = std::make_shared<const PlannedPath>(
        PlannedPath{++serial_, trace_plan(*instance.field, leg, step, radius)});
    if (reviews_) instance.review.emplace(path, *obstacles_);
    const std::lock_guard lock(mutex_);
    instance.path = std::move(path);
  }

  std::array<Instance, 2> instances_;
  std::atomic<unsigned> active_ = 0;
  std::string field_name_;
  std::shared_ptr<const Geofence> geofence_;
  View view_;
  bool reviews_;  ///< the field has a path, among obstacles that may change

  std::shared_ptr<const MissionSpec> mission_;      ///< of the last request
  std::shared_ptr<const map::Snapshot> obstacles_;  ///< likewise
  std::optional<Vec2> home_;                        ///< the start of the first plan
  PlanSchedule schedule_;
  bool had_no_way_ = false;  ///< as the last result said
  std::int64_t serial_ = 0;

  std::mutex mutex_;
  std::string why_no_way_;
};

Planner::Planner(Settings settings, const View& view)
    : field_(settings.field.get()),
      field_name_(settings.field_name),
      worker_(std::make_unique<Worker>(std::move(settings), view)) {}

Planner::~Planner() = default;

void Planner::request(Request request) {
  request_ = std::move(request);
  request_.leg.cancelled = &cancelled_;
  cancelled_ = false;
  status_.store(Status::requested, std::memory_order_release);
}

void Planner::finish(bool adopt) {
  if (adopt) worker_->swap();
  field_ = worker_->active().field.get();
  status_.store(Status::idle, std::memory_order_release);
}

void Planner::plan() {
  result_ = cancelled_ ? Result() : worker_->work(request_);
  // A field may give up by throwing anything.
  if (cancelled_) result_ = {};
  request_.mission.reset();
  status_.store(Status::ready, std::memory_order_release);
}

std::shared_ptr<const PlannedPath> Planner::path() const { return worker_->path(); }
std::string Planner::why_no_way() const { return worker_->why_no_way(); }

}  // namespace vfnav::control
