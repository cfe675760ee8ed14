#include "control/planner.hpp"

#include <fmt/core.h>

#include <utility>

#include "control/reachability.hpp"
#include "metrics/reference_curvature.hpp"

namespace vfnav::control {

Planner::Planner(const scenario::Setup& setup)
    : setup_(&setup), active_(setup.make_field()), spare_(setup.make_field()) {}

void Planner::request(const Leg& leg) {
  result_.leg = leg;
  status_.store(Status::requested, std::memory_order_release);
}

void Planner::finish(bool adopt) {
  if (adopt) active_.swap(spare_);
  status_.store(Status::idle, std::memory_order_release);
}

void Planner::plan() {
  result_.failure.reset();
  try {
    if (!std::exchange(mission_checked_, true)) {
      check_reachable(*setup_, result_.leg.start.pose.position);
    }
    spare_->begin(result_.leg);
    result_.reference_curvature = metrics::reference_curvature(*spare_, result_.leg);
  } catch (const Unreachable& refusal) {
    result_.failure = Outcome::unreachable;
    result_.reason = refusal.what();
  } catch (...) {
    result_.failure = Outcome::fault;
    result_.reason = fmt::format("field '{}' threw while planning: {}", setup_->field.name(),
                                 plugins::current_failure());
  }
  status_.store(Status::ready, std::memory_order_release);
}

}  // namespace vfnav::control
