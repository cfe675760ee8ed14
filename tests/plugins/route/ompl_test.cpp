#include <gtest/gtest.h>
#include <ompl/base/spaces/DubinsStateSpace.h>

#include "motion/dubins.hpp"
#include "support/support.hpp"

namespace vfnav {
namespace {

double ompl_length(const Pose& from, const Pose& to, double radius) {
  const ompl::base::DubinsStateSpace space(radius);
  const auto state_at = [&](const Pose& pose) {
    auto* state = space.allocState()->as<ompl::base::SE2StateSpace::StateType>();
    state->setXY(pose.position.x, pose.position.y);
    state->setYaw(pose.heading);
    return state;
  };
  auto* start = state_at(from);
  auto* end = state_at(to);
  const double length = space.distance(start, end);
  space.freeState(start);
  space.freeState(end);
  return length;
}

TEST(DubinsLength, AgreesWithOmpl) {
  test::Random random(1);
  for (int trial = 0; trial < 20'000; ++trial) {
    const double radius = random.log_uniform(0.5, 500);
    const double reach = radius * random.log_uniform(0.01, 20);
    const Pose from = random.pose(reach);
    const Pose to = random.pose(reach);
    ASSERT_NEAR(motion::dubins_length(from, to, radius), ompl_length(from, to, radius),
                1e-9 * radius)
        << trial;
  }
}

}  // namespace
}  // namespace vfnav
