#include "nodes.hpp"

#include <algorithm>

namespace vfnav::route {
namespace {

class NodeList {
 public:
  NodeList(const Polyline& line, const SteeringRange& range, bool hard, const FreeSpace* space)
      : line_(line),
        range_(range),
        hard_(hard),
        space_(space),
        radius_(1 / range.usual.curvature) {}

  std::vector<Node> list(const PathPoint& start) {
    nodes_ = {{.pose = start, .station = line_.start_station, .next = line_.passed}};
    for (std::size_t index = line_.passed; index < line_.points.size(); ++index) {
      add_on_leg(index);
      if (line_.points[index].key) add_at_point(index);
    }
    return std::move(nodes_);
  }

 private:
  /// Where a turn may begin or end: near enough to round a corner, and far enough to swing wide.
  void add_on_leg(std::size_t index) {
    const Polyline::Point& point = line_.points[index];
    const Vec2 from = line_.start_of_leg(index);
    const double length = norm(point.position - from);
    if (point.weight == 0 || length < radius_) return;
    const double begin = index == 0 ? line_.start_station : 0;
    std::vector<Vec2> places;  // along the leg, and to its left
    for (const double radii : {2.5, 5.0}) {
      if (radii * radius_ * 2.2 > length - begin) break;
      places.push_back({begin + radii * radius_, 0});
      places.push_back({length - radii * radius_, 0});
    }
    if (places.size() < 4 && length - begin >= radius_) places.push_back({(begin + length) / 2, 0});
    for (const Swerve& swerve : point.swerves) add_swerve(swerve, places);
    std::erase_if(places, [&](Vec2 place) { return place.x <= begin || place.x >= length; });
    std::ranges::stable_sort(places, {}, &Vec2::x);
    const Vec2 direction = (point.position - from) / length;
    for (const Vec2 place : places) {
      nodes_.push_back(
          {.kind = Node::Kind::on_leg,
           .pose = {from + place.x * direction + place.y * left_of(direction), direction},
           .station = point.station - length + place.x,
           .next = index});
    }
  }

  /// Where a swerve may leave the leg, pass the obstacle, and return.
  void add_swerve(const Swerve& swerve, std::vector<Vec2>& places) const {
    for (const double radii : {2.5, 5.0}) {
      places.push_back({swerve.begin - radii * radius_, 0});
      places.push_back({swerve.end + radii * radius_, 0});
    }
    for (const double offset : swerve.offsets) {
      for (const double along : {swerve.begin, (swerve.begin + swerve.end) / 2, swerve.end})
        places.push_back({along, offset});
    }
  }

  void add_at_point(std::size_t index) {
    const Polyline::Point& point = line_.points[index];
    const bool last = index + 1 == line_.points.size();
    first_at_point_ = nodes_.size();
    if (point.tangent) {
      add(index, {point.position, *point.tangent});
      if (!last) add(index, point.on_curve);
      return;
    }
    add(index, {point.position, point.entry});
    if (last) return add_at_last_place(index);

    const double turn = angle_between(point.entry, point.exit);
    const Vec2 halfway = unit_vector(angle_of(point.entry) + turn / 2);
    add(index, point.on_curve);
    if (point.widening > 0 && point.widening <= point.allowed.position && !point.stop) {
      const Vec2 tangent = point.on_curve.tangent;
      add(index, {point.position - std::copysign(point.widening, turn) * left_of(tangent), tangent,
                  std::copysign(1 / (wide_circle * radius_), turn)});
    }
    if (std::abs(turn) > 10 * degree) {
      add(index, {point.position, point.exit});
      add(index, {point.position, halfway});
    }
    // In the middle of the turn: through the point, and inside the corner as far as is allowed.
    const double curvature = std::copysign(range_.usual.curvature, turn);
    if (std::abs(turn) > 45 * degree) {
      add(index, {point.position, halfway, curvature});
      // Before or after a leg too short for a whole turn, the corner takes more of the turning.
      const auto is_short = [&](std::size_t leg) {
        return norm(line_.points[leg].position - line_.start_of_leg(leg)) < 4 * radius_;
      };
      if (is_short(index))
        add(index, {point.position, unit_vector(angle_of(point.entry) + turn / 4), curvature / 2});
      if (is_short(index + 1))
        add(index, {point.position, unit_vector(angle_of(point.exit) - turn / 4), curvature / 2});
      const double cut =
          std::min(0.8 * point.allowed.position, radius_ * (1 / std::cos(turn / 2) - 1));
      if (!point.stop)
        add(index,
            {point.position + std::copysign(cut, turn) * left_of(halfway), halfway, curvature});
    }
    if (std::abs(turn) > 150 * degree) add(index, {point.position, -halfway, -curvature});
  }

  /// Fixed headings serve where no single turn leads to the place, and where a detour must.
  void add_at_last_place(std::size_t index) {
    const Polyline::Point& point = line_.points[index];
    add(index, {point.position, point.entry}, Node::Kind::any_heading);
    if (!hard_ && space_ == nullptr) return;
    if (index > 0 && point.weight > 0) {
      // A curve of close points may end in the middle of its turn.
      const PathPoint& before = line_.points[index - 1].on_curve;
      PathPoint end = advance(before, 0, std::min(norm(point.position - before.position), radius_));
      end.position = point.position;
      add(index, end);
    }
    for (int eighth = 1; eighth < 8; ++eighth) {
      add(index, {point.position, unit_vector(angle_of(point.entry) + eighth * pi / 4)});
    }
  }

  void add(std::size_t index, const PathPoint& pose, Node::Kind kind = Node::Kind::at_point) {
    const Polyline::Point& point = line_.points[index];
    const auto same = [&](const Node& other) {
      return other.kind == kind && other.pose.position == pose.position &&
             norm(other.pose.tangent - pose.tangent) +
                     radius_ * std::abs(other.pose.curvature - pose.curvature) <
                 1e-6;
    };
    if (std::ranges::any_of(std::span(nodes_).subspan(first_at_point_), same)) return;

    Node node{.kind = kind, .pose = pose, .station = point.station, .next = index + 1};
    if (kind == Node::Kind::at_point)
      node.penalty = cramped_penalty(pose, index + 1 == line_.points.size());
    const double straight = point.stop ? range_.usual.final_straight : 0;
    if (straight == range_.hardest.final_straight || straight == 0) {
      node.final_straight = straight;
      return nodes_.push_back(node);
    }
    // A pose needs its straight for the heading to settle. A place has no heading to get right.
    const double loss = (point.tangent ? 5 : 1) * radius_;
    for (const double share : {1.0, 0.4, 0.0}) {
      if (share < 1 && point.tangent && !hard_) break;
      if (share > 0 && pose.curvature != 0) continue;
      nodes_.push_back(node);
      nodes_.back().final_straight = share * straight;
      nodes_.back().penalty += (1 - share) * loss;
    }
  }

  /// A pose with an obstacle close behind it or ahead of it is seldom on a good way.
  double cramped_penalty(const PathPoint& pose, bool last) const {
    if (space_ == nullptr) return 0;
    const auto blocked = [&](double side) { return !space_->is_free_ahead(pose, side * radius_); };
    return 5 * radius_ * ((blocked(-1) ? 1 : 0) + (!last && blocked(+1) ? 1 : 0));
  }

  const Polyline& line_;
  const SteeringRange& range_;
  bool hard_;
  const FreeSpace* space_;
  double radius_;
  std::vector<Node> nodes_;
  std::size_t first_at_point_ = 0;
};

}  // namespace

std::vector<Node> list_nodes(const Polyline& line, const PathPoint& start,
                             const SteeringRange& range, bool hard, const FreeSpace* space) {
  return NodeList(line, range, hard, space).list(start);
}

}  // namespace vfnav::route
