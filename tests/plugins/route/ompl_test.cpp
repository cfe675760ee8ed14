#include <gtest/gtest.h>
#include <ompl/base/spaces/DubinsStateSpace.h>
#include <ompl/base/spaces/ReedsSheppStateSpace.h>

#include "motion/arc.hpp"
#include "motion/dubins.hpp"
#include "motion/reeds_shepp.hpp"
#include "support/support.hpp"

namespace vfnav {
namespace {

template <class Space>
double ompl_length(const Pose& from, const Pose& to, double radius) {
  const Space space(radius);
  const auto state_at = [&](const Pose& pose) {
    auto* state = space.allocState()->template as<ompl::base::SE2StateSpace::StateType>();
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

TEST(ShortestLengths, AgreeWithOmpl) {
  test::Random random(1);
  for (int trial = 0; trial < 20'000; ++trial) {
    const double radius = random.log_uniform(0.5, 500);
    const double reach = radius * random.log_uniform(0.01, 20);
    const Pose from = random.pose(reach);
    const Pose to = random.pose(reach);
    ASSERT_NEAR(motion::dubins_length(from, to, radius),
                ompl_length<ompl::base::DubinsStateSpace>(from, to, radius), 1e-9 * radius)
        << trial;
    ASSERT_NEAR(motion::reeds_shepp_length(from, to, radius),
                ompl_length<ompl::base::ReedsSheppStateSpace>(from, to, radius), 1e-9 * radius)
        << trial;
  }
}

/// On a grid, where circles coincide and touch.
TEST(ReedsSheppPaths, AllEndOnTheGoalAndTheShortestIsOmpls) {
  for (int index = 0; index < 9 * 9 * 8; ++index) {
    const int row = index / 9 % 9;
    const int eighth = index / 81;
    const Pose to{{index % 9 - 4.0, row - 4.0}, wrap_angle(eighth * pi / 4)};
    ASSERT_NEAR(motion::reeds_shepp_length({}, to, 1),
                ompl_length<ompl::base::ReedsSheppStateSpace>({}, to, 1), 1e-6)
        << index;
    for (const motion::ReedsSheppPath& path : motion::reeds_shepp_paths({}, to, 1)) {
      Pose end;
      for (const auto& piece : path.pieces) {
        end = motion::along_arc(end, piece.length, piece.steering * piece.length);
      }
      ASSERT_LT(norm(end.position - to.position), 1e-6) << index;
      ASSERT_NEAR(wrap_angle(end.heading - to.heading), 0, 1e-6) << index;
    }
  }
}

}  // namespace
}  // namespace vfnav
