#include "rrt_star.hpp"

#include <ompl/base/objectives/PathLengthOptimizationObjective.h>
#include <ompl/base/spaces/DubinsStateSpace.h>
#include <ompl/base/spaces/ReedsSheppStateSpace.h>
#include <ompl/geometric/planners/informedtrees/BITstar.h>
#include <ompl/geometric/planners/rrt/RRTstar.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <ctime>
#include <stdexcept>

namespace vfnav::bench {
namespace {

namespace ob = ompl::base;

double peer_length(const RrtQuery& query) {
  constexpr double check_spacing = 0.1;  // m along a motion
  ompl::msg::noOutputHandler();
  ompl::RNG::setSeed(query.seed);
  std::shared_ptr<ob::SE2StateSpace> space = std::make_shared<ob::DubinsStateSpace>(query.radius);
  if (query.reverses) space = std::make_shared<ob::ReedsSheppStateSpace>(query.radius);
  const Box& box = query.bounds;
  ob::RealVectorBounds bounds(2);
  bounds.low = {box.low.x, box.low.y};
  bounds.high = {box.high.x, box.high.y};
  space->setBounds(bounds);

  const auto information = std::make_shared<ob::SpaceInformation>(space);
  information->setStateValidityChecker([&](const ob::State* state) {
    const auto* pose = state->as<ob::SE2StateSpace::StateType>();
    const Vec2 position{pose->getX(), pose->getY()};
    if (query.footprint.empty()) return query.obstacles->distance(position) >= query.clearance;
    return query.obstacles->body_distance({position, pose->getYaw()}, query.footprint, 0) > 0;
  });
  information->setStateValidityCheckingResolution(check_spacing / space->getMaximumExtent());
  information->setup();

  const auto state_of = [&](const Pose& pose) {
    ob::ScopedState<> state(space);
    state = std::vector{pose.position.x, pose.position.y, pose.heading};
    return state;
  };
  const auto problem = std::make_shared<ob::ProblemDefinition>(information);
  problem->setStartAndGoalStates(state_of(query.start), state_of(query.goal));
  problem->setOptimizationObjective(
      std::make_shared<ob::PathLengthOptimizationObjective>(information));

  ob::PlannerPtr planner = std::make_shared<ompl::geometric::RRTstar>(information);
  if (query.peer == Peer::bit_star)
    planner = std::make_shared<ompl::geometric::BITstar>(information);
  planner->setProblemDefinition(problem);
  planner->setup();
  const std::clock_t end = std::clock() + static_cast<std::clock_t>(query.seconds * CLOCKS_PER_SEC);
  planner->solve(ob::PlannerTerminationCondition([end] { return std::clock() >= end; }));
  return problem->hasExactSolution() ? problem->getSolutionPath()->length() : unlimited;
}

}  // namespace

RrtResult solve_with_ompl(RrtQuery query) {
  RrtResult result;
  for (; result.aborts < 3; ++result.aborts, query.seed += 1000) {
    std::array<int, 2> ends{};
    const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
    if (child < 0) throw std::runtime_error("cannot start a process for OMPL");
    if (child == 0) {
      const double length = [&]() noexcept { return peer_length(query); }();
      _exit(write(ends[1], &length, sizeof length) == sizeof length ? 0 : 1);
    }
    close(ends[1]);
    const bool answered = read(ends[0], &result.length, sizeof(double)) == sizeof(double);
    close(ends[0]);
    waitpid(child, nullptr, 0);
    if (answered) break;
  }
  return result;
}

}  // namespace vfnav::bench
