// The circles and polygons of `obstacles:`, and the exact distance to the nearest of them.
#pragma once

#include <span>
#include <vector>

#include "map/placed_body.hpp"
#include "vfnav/motion.hpp"
#include "vfnav/obstacles.hpp"

namespace vfnav::map {

/// A circle has one corner, its centre. A polygon has three or more, in either direction.
struct Shape {
  std::vector<Vec2> corners{};
  double radius = 0;  ///< m, a circle's

  /// m from its outline; negative inside, which is wherever the outline winds round.
  double distance(Vec2 position) const;
  Box bounds() const;

  friend bool operator==(const Shape&, const Shape&) = default;
};

/// Keeps the shapes in a tree of boxes, so that a query looks at the near ones only.
class Shapes {
 public:
  explicit Shapes(std::vector<Shape> shapes);

  /// The least of `limit` and each shape's distance.
  double distance(Vec2 position, double limit = unlimited) const {
    return nodes_.empty() ? limit : search(0, position, limit);
  }

  /// The same for a body. It is 0 where the body overlaps a shape.
  double distance(const PlacedBody& body, double limit) const {
    return nodes_.empty() ? limit : search(0, body, limit);
  }

  const std::vector<Shape>& list() const { return shapes_; }
  /// Only if there is a shape.
  Box bounds() const { return nodes_.front().box; }

 private:
  /// An inner node's first child follows it.
  struct Node {
    Box box{};
    std::size_t shape = 0;
    std::size_t second_child = 0;  ///< 0 in a leaf
  };

  void build(std::span<Node> leaves);
  double search(std::size_t index, Vec2 position, double least) const;
  double search(std::size_t index, const PlacedBody& body, double least) const;

  std::vector<Shape> shapes_;
  std::vector<Node> nodes_;
};

}  // namespace vfnav::map
