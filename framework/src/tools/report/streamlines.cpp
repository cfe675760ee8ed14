// After Jobard and Lefer (1997): a curve ends when it comes near another, here judged on a grid.
#include "report/streamlines.hpp"

#include <algorithm>

namespace vfnav::report {
namespace {

constexpr int cells_across = 44;
constexpr int steps_per_cell = 6;

struct Seed {
  Vec2 position{};
  double progress = 0;
};

class Tracer {
 public:
  Tracer(const Field& field, const Box& box, const Obstacles* obstacles, double time)
      : field_(&field),
        time_(time),
        obstacles_(obstacles),
        box_(box),
        cell_size_(std::max(box.high.x - box.low.x, box.high.y - box.low.y) / cells_across),
        owners_(std::size_t{cells_across} * cells_across) {}

  double cell_size() const { return cell_size_; }

  /// By the midpoint rule; `sense` is -1 to go against the field. False where it has no direction.
  bool step(Seed& at, double sense) const {
    const double length = sense * cell_size_ / steps_per_cell;
    const FieldSample here = field_->sample_at(at.position, at.progress, time_);
    const FieldSample midway =
        field_->sample_at(at.position + length / 2 * here.direction, here.progress, time_);
    if (here.singular || !(dot(here.direction, midway.direction) > 0.5)) return false;
    at = {at.position + length * midway.direction, midway.progress};
    return true;
  }

  /// Empty if the seed's cell is taken, or the curve too short to be worth drawing.
  Polyline trace(const Seed& seed) {
    if (const int* owner = cell(seed.position); owner == nullptr || *owner != 0) return {};
    ++curve_;
    const Polyline ahead = follow(seed, +1);
    Polyline line = follow(seed, -1);
    std::ranges::reverse(line);
    line.insert(line.end(), ahead.begin() + 1, ahead.end());
    if (line.size() >= 8) return line;
    std::ranges::replace(owners_, curve_, 0);
    return {};
  }

 private:
  /// Null outside the box, and so near an obstacle that a drawn piece of a curve could cross it.
  int* cell(Vec2 position) {
    if (obstacles_ != nullptr && obstacles_->distance(position) < cell_size_ / 4) return nullptr;
    const bool inside = position.x >= box_.low.x && position.x <= box_.high.x &&
                        position.y >= box_.low.y && position.y <= box_.high.y;
    if (!inside) return nullptr;
    const auto index = [&](double offset) {
      return std::min(static_cast<int>(offset / cell_size_), cells_across - 1);
    };
    return &owners_[index(position.y - box_.low.y) * cells_across + index(position.x - box_.low.x)];
  }

  Polyline follow(Seed at, double sense) {
    Polyline line{at.position};
    const int* present = cell(at.position);
    for (int steps = 1; steps < 4 * cells_across * steps_per_cell && step(at, sense); ++steps) {
      int* owner = cell(at.position);
      if (owner == nullptr || (owner != present && *owner != 0)) break;
      *owner = curve_;
      present = owner;
      if (steps % (steps_per_cell / 2) == 0) line.push_back(at.position);
    }
    return line;
  }

  const Field* field_;
  double time_;
  const Obstacles* obstacles_;
  Box box_;
  double cell_size_;
  std::vector<int> owners_;  ///< the curve that has each cell, or 0
  int curve_ = 0;
};

}  // namespace

std::vector<Polyline> streamlines(const Field& field, const Leg& leg, const Box& box,
                                  const Obstacles* obstacles, double time) {
  const std::span<const PathSegment> segments = field.segments();
  const PathSegment first = segments.empty() ? PathSegment() : segments.front();
  if (segments.size() > 1 || first.gear == Gear::turn_in_place) return {};
  Tracer tracer(field, box, obstacles, time);

  // A field about a path needs to know its place: a seed takes it from the curve from the start.
  std::vector<Seed> reference{{leg.start.pose.position, first.progress}};
  for (Seed at = reference.back(); reference.size() < 3000 && tracer.step(at, +1);)
    reference.push_back(at);

  std::vector<Polyline> lines;
  const auto trace_from = [&](Vec2 position) {
    const auto nearest = std::ranges::min_element(reference, {}, [&](const Seed& seed) {
      return dot(seed.position - position, seed.position - position);
    });
    Polyline line = tracer.trace({position, nearest->progress});
    if (!line.empty()) lines.push_back(std::move(line));
  };
  trace_from(leg.goal.pose.position);
  for (int row = 1; row < cells_across; row += 2) {
    for (int column = 1; column < cells_across; column += 2) {
      trace_from(box.low + tracer.cell_size() * Vec2{column + 0.5, row + 0.5});
    }
  }
  return lines;
}

}  // namespace vfnav::report
