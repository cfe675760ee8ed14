#include "protocols/transform_tree.hpp"

#include <fmt/core.h>

namespace vfnav::protocols {
namespace {

constexpr int most_links_in_chain = 100;  // which also ends the walk round a cycle
constexpr std::size_t most_frames = 10'000;

}  // namespace

Rigid::Rigid(const Pose& pose) : translation_{pose.position.x, pose.position.y, 0} {
  const Vec2 forward = unit_vector(pose.heading);
  axes_[0] = {forward.x, forward.y, 0};
  axes_[1] = {-forward.y, forward.x, 0};
}

std::optional<Rigid> Rigid::from(const Vec3& translation, const std::array<double, 4>& rotation) {
  const auto [x, y, z, w] = rotation;
  const double square = x * x + y * y + z * z + w * w;
  if (!(std::abs(square - 1) < 0.1) ||
      !std::isfinite(translation[0] + translation[1] + translation[2]))
    return std::nullopt;
  const double s = 2 / square;
  Rigid rigid;
  rigid.translation_ = translation;
  rigid.axes_ = {{{1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)},
                  {s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w)},
                  {s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y)}}};
  return rigid;
}

Rigid::Vec3 Rigid::rotated(const Vec3& vector) const {
  Vec3 result{};
  for (std::size_t row = 0; row < 3; ++row)
    result[row] = axes_[0][row] * vector[0] + axes_[1][row] * vector[1] + axes_[2][row] * vector[2];
  return result;
}

Rigid Rigid::operator*(const Rigid& inner) const {
  Rigid result;
  const Vec3 offset = rotated(inner.translation_);
  for (std::size_t index = 0; index < 3; ++index) {
    result.translation_[index] = translation_[index] + offset[index];
    result.axes_[index] = rotated(inner.axes_[index]);
  }
  return result;
}

Rigid Rigid::inverse() const {
  Rigid result;
  for (std::size_t index = 0; index < 3; ++index)
    result.axes_[index] = {axes_[0][index], axes_[1][index], axes_[2][index]};
  result.translation_ = result.rotated({-translation_[0], -translation_[1], -translation_[2]});
  return result;
}

Pose Rigid::planar() const {
  return {{translation_[0], translation_[1]}, std::atan2(axes_[0][1], axes_[0][0])};
}

double Rigid::tilt() const { return std::acos(std::clamp(axes_[2][2], -1.0, 1.0)); }

void TransformTree::add(const Link& link, double now) {
  const std::string_view parent = frame_name(link.parent);
  const std::string_view child = frame_name(link.child);
  if (parent.empty() || child.empty() || parent == child) return;
  auto found = nodes_.find(child);
  if (found == nodes_.end()) {
    if (nodes_.size() == most_frames) return;
    found = nodes_.emplace(child, Node{.is_static = true}).first;
  }
  Node& node = found->second;
  // A placeholder on /tf_static must not overrule the localiser that publishes the same link.
  if (!node.is_static && (link.is_static || (link.stamp != 0 && link.stamp <= node.stamp))) return;
  node.parent = parent;
  node.transform = link.transform;
  node.stamp = link.stamp;
  node.arrival = now;
  node.is_static = link.is_static;
}

std::string_view TransformTree::parent_of(std::string_view frame) const {
  const auto found = nodes_.find(frame);
  return found == nodes_.end() ? std::string_view() : found->second.parent;
}

std::optional<std::string_view> TransformTree::common_ancestor(std::string_view a,
                                                               std::string_view b) const {
  for (int depth = 0; !a.empty() && depth < most_links_in_chain; ++depth, a = parent_of(a)) {
    std::string_view other = b;
    for (int up = 0; !other.empty() && up < most_links_in_chain; ++up, other = parent_of(other)) {
      if (other == a) return a;
    }
  }
  return std::nullopt;
}

TransformTree::Found TransformTree::climb(std::string_view frame, std::string_view ancestor,
                                          double now, double stamp) const {
  Found found;
  while (frame != ancestor) {
    const Node& node = nodes_.find(frame)->second;
    if (!node.transform) {
      return {
          .flaw = fmt::format(
              "the transform from '{}' to '{}' has NaN, or its rotation is not a unit quaternion",
              node.parent, frame)};
    }
    const double age = std::max(now - node.arrival, node.stamp != 0 ? stamp - node.stamp : 0);
    if (!node.is_static && age > timeout_) {
      return {.flaw = fmt::format("the transform from '{}' to '{}' is stale, at {:.2f} s old",
                                  node.parent, frame, age)};
    }
    found.transform = *node.transform * found.transform;
    found.is_static = found.is_static && node.is_static;
    frame = node.parent;
  }
  return found;
}

TransformTree::Found TransformTree::find(std::string_view outer, std::string_view inner, double now,
                                         double stamp) const {
  outer = frame_name(outer);
  inner = frame_name(inner);
  const std::optional<std::string_view> ancestor = common_ancestor(outer, inner);
  if (!ancestor) return {.flaw = fmt::format("no transform leads from '{}' to '{}'", outer, inner)};
  Found up = climb(outer, *ancestor, now, stamp);
  if (!up.flaw.empty()) return up;
  Found down = climb(inner, *ancestor, now, stamp);
  down.transform = up.transform.inverse() * down.transform;
  down.is_static = down.is_static && up.is_static;
  return down;
}

}  // namespace vfnav::protocols
