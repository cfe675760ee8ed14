#include "protocols/transform_tree.hpp"

#include <gmock/gmock.h>

#include "support/allocations.hpp"

namespace vfnav::protocols {
namespace {

void expect_planar(const TransformTree::Found& found, const Pose& pose) {
  EXPECT_EQ(found.flaw, "");
  EXPECT_LT(norm(found.transform.planar().position - pose.position), 1e-9);
  EXPECT_NEAR(wrap_angle(found.transform.planar().heading - pose.heading), 0, 1e-9);
}

TEST(TransformTree, FollowsAChainUpAndDownAndThroughAFrameThatIsUpsideDown) {
  TransformTree tree(1);
  tree.add({"/map", "odom", Rigid({{10, 0}, pi / 2}), 5}, 0);
  tree.add({"odom", "base", Rigid({{2, 0}, pi / 2}), 5}, 0);
  tree.add({"map", "dock", Rigid({{10, 5}, 0}), 0, true}, 0);
  tree.add({"base", "plate", Rigid::from({1, 0, 1}, {1, 0, 0, 0}), 0, true}, 0);
  tree.add({"plate", "laser", Rigid({{0, 1}, pi / 2}), 0, true}, 0);
  const std::size_t before = test::allocations();
  tree.add({"odom", "base", Rigid({{2, 0}, pi / 2}), 6}, 0);
  const TransformTree::Found laser = tree.find("base", "laser", 0);
  EXPECT_EQ(test::allocations(), before);

  expect_planar(laser, {{1, -1}, -pi / 2});
  EXPECT_NEAR(laser.transform.tilt(), pi, 1e-6);
  EXPECT_TRUE(laser.is_static);
  expect_planar(tree.find("map", "base", 0), {{10, 2}, pi});
  expect_planar(tree.find("dock", "laser", 0), {{-1, -2}, pi / 2});
  expect_planar(tree.find("base", "/dock", 0), {{0, -3}, pi});
  EXPECT_FALSE(tree.find("dock", "odom", 0).is_static);
}

TEST(TransformTree, ALinkGoesStaleUnlessItsStampAdvancesOrItIsStatic) {
  TransformTree tree(1);
  tree.add({"map", "odom", Rigid(), 51}, 100);
  tree.add({"odom", "base", Rigid(), 1, true}, 0);
  tree.add({"map", "odom", Rigid({{9, 9}, 0}), 0, true}, 100.1);
  expect_planar(tree.find("map", "base", 100.9, 50.9), {});
  tree.add({"map", "odom", Rigid(), 51}, 101);
  EXPECT_THAT(tree.find("map", "base", 101.2).flaw, testing::HasSubstr("'map' to 'odom' is stale"));
  tree.add({"map", "odom", Rigid(), 52}, 105);
  EXPECT_EQ(tree.find("map", "base", 105).flaw, "");
  EXPECT_THAT(tree.find("map", "base", 105, 55).flaw, testing::HasSubstr("3.00 s old"));
}

TEST(TransformTree, NamesTheFramesThatItCannotJoin) {
  TransformTree tree(1);
  tree.add({"a", "b", Rigid()}, 0);
  tree.add({"b", "a", Rigid()}, 0);
  tree.add({"odom", "base", Rigid::from({}, {0, 0, 0, 0})}, 0);
  EXPECT_EQ(tree.find("odom", "a", 0).flaw, "no transform leads from 'odom' to 'a'");
  EXPECT_EQ(tree.find("odom", "", 0).flaw, "no transform leads from 'odom' to ''");
  EXPECT_THAT(tree.find("base", "odom", 0).flaw, testing::HasSubstr("'odom' to 'base' has NaN"));
}

}  // namespace
}  // namespace vfnav::protocols
