#include "map/shapes.hpp"

#include <algorithm>

#include "map/polygon.hpp"

namespace vfnav::map {
namespace {

double distance_to_box(const Box& box, Vec2 position) {
  return norm(position - Vec2{std::clamp(position.x, box.low.x, box.high.x),
                              std::clamp(position.y, box.low.y, box.high.y)});
}

}  // namespace

double Shape::distance(Vec2 position) const {
  if (corners.size() == 1) return norm(position - corners.front()) - radius;
  return signed_distance(corners, position);
}

Box Shape::bounds() const {
  Box box{corners.front() - Vec2{radius, radius}, corners.front() + Vec2{radius, radius}};
  for (const Vec2 corner : corners) box = box.with(corner);
  return box;
}

Shapes::Shapes(std::vector<Shape> shapes) : shapes_(std::move(shapes)) {
  std::vector<Node> leaves;
  for (const Shape& shape : shapes_) leaves.push_back({shape.bounds(), leaves.size()});
  if (!leaves.empty()) build(leaves);
}

void Shapes::build(std::span<Node> leaves) {
  const std::size_t index = nodes_.size();
  nodes_.push_back(leaves.front());
  if (leaves.size() == 1) return;
  Box& box = nodes_.back().box;
  for (const Node& leaf : leaves) box = box.with(leaf.box.low).with(leaf.box.high);
  const Vec2 size = box.high - box.low;
  const Vec2 axis = size.x > size.y ? Vec2{1, 0} : Vec2{0, 1};
  std::sort(leaves.begin(), leaves.end(), [&](const Node& a, const Node& b) {
    return dot(axis, a.box.low + a.box.high) < dot(axis, b.box.low + b.box.high);
  });
  build(leaves.first(leaves.size() / 2));
  nodes_[index].second_child = nodes_.size();
  build(leaves.subspan(leaves.size() / 2));
}

double Shapes::search(std::size_t index, Vec2 position, double least) const {
  const Node& node = nodes_[index];
  if (distance_to_box(node.box, position) > std::max(least, 0.0)) return least;
  if (node.second_child == 0) return std::min(least, shapes_[node.shape].distance(position));
  std::size_t near = index + 1;
  std::size_t far = node.second_child;
  if (distance_to_box(nodes_[far].box, position) < distance_to_box(nodes_[near].box, position)) {
    std::swap(near, far);
  }
  return search(far, position, search(near, position, least));
}

double Shapes::search(std::size_t index, const PlacedBody& body, double least) const {
  const Node& node = nodes_[index];
  if (node.second_child == 0) {
    const Shape& shape = shapes_[node.shape];
    return shape.corners.size() == 1
               ? body.distance_to_circle(shape.corners.front(), shape.radius, least)
               : body.distance_to_polygon(shape.corners, least);
  }
  std::pair near{body.squared_gap_at_least(nodes_[index + 1].box), index + 1};
  std::pair far{body.squared_gap_at_least(nodes_[node.second_child].box), node.second_child};
  if (far.first < near.first) std::swap(near, far);
  if (near.first < least * least) least = search(near.second, body, least);
  return far.first < least * least ? search(far.second, body, least) : least;
}

}  // namespace vfnav::map
