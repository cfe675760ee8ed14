#include "connect.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "find_zero.hpp"
#include "turns.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::route {
namespace {

/// A first turn, a straight or a middle turn, and a last turn. The outer angles are EndTurn's.
struct Shape {
  double first = 0;
  double straight = 0;
  double middle = 0;
  double last = 0;
};

/// Finds the shortest Shape between two points whose curvatures are within the turns'.
class ShapeSearch {
 public:
  ShapeSearch(const Turns& turns, const PathPoint& from, const PathPoint& to)
      : turns_(turns),
        leaving_(turns, from, +1),
        meeting_(turns, to, -1),
        from_curvature_(from.curvature),
        to_curvature_(to.curvature),
        precision_(1e-12 * (norm(to.position - from.position) + 1 / turns.curvature())) {}

  std::optional<Shape> shortest() {
    const double total = wrap_angle(meeting_.heading() - leaving_.heading());
    for (const double laps : {0, -1, 1}) try_straights(total + 2 * pi * laps);
    for (const double side : {1, -1}) try_three_turns(side);
    return best_;
  }

  /// Only near `guide`, by the secant method.
  std::optional<Shape> like(const motion::DubinsPath& guide) {
    if (guide.middle_turn != 0) {
      try_three_turns(std::copysign(1, -guide.middle_turn));
      return best_;
    }
    const double turned = guide.first_turn + guide.last_turn;
    const double total = turned + wrap_angle(meeting_.heading() - leaving_.heading() - turned);
    const double first = guide.first_turn - leaving_.ramp_angle();
    Gap now = gap(first, total - first);
    double slope = -std::max(now.ahead, 0.1 / turns_.curvature());
    for (int round = 0; round < 10 && std::abs(now.aside) > 1000 * precision_; ++round) {
      const double step = std::clamp(-now.aside / slope, -0.5, 0.5);
      const Gap next = gap(now.first + step, total - now.first - step);
      slope = (next.aside - now.aside) / step;
      if (!(slope < 0)) return std::nullopt;
      now = next;
    }
    if (std::abs(now.aside) > 1000 * precision_ || now.ahead < 0) return std::nullopt;
    return Shape{.first = now.first, .straight = now.ahead, .last = total - now.first};
  }

  void write(const Shape& shape, Connection& way) const {
    double curvature = from_curvature_;
    const auto steer_to = [&](double wanted) {
      way.add({std::abs(wanted - curvature) / turns_.sharpness(), wanted});
      curvature = wanted;
    };
    const auto turn = [&](double angle, double then) {
      steer_to(turns_.peak_curvature(angle));
      way.add({turns_.arc_length(angle), curvature});
      steer_to(then);
    };
    turn(leaving_.whole_angle(shape.first), 0);
    way.add({shape.straight, 0});
    turn(shape.middle, 0);
    turn(meeting_.whole_angle(shape.last), to_curvature_);
  }

 private:
  /// What lies between the two outer turns, in the frame of the first one's end.
  struct Gap {
    double first = 0;
    double ahead = 0;
    double aside = 0;
  };

  Gap gap(double first, double last) const {
    const Vec2 between = meeting_.straight_end(last) - leaving_.straight_end(first);
    const Vec2 forward = unit_vector(leaving_.heading() + first);
    return {first, dot(forward, between), cross(forward, between)};
  }

  void offer(const Shape& shape) {
    Connection way;
    write(shape, way);
    if (way.length() >= best_length_) return;
    best_ = shape;
    best_length_ = way.length();
  }

  /// The two turns share `total`, which leaves one unknown. It is scanned in cells that end
  /// wherever a turn changes side, since the smallest ways are found beside those places.
  void try_straights(double total) {
    constexpr double widest_cell = pi / 6;
    const double low = std::min(0.0, total);
    const double high = std::max(0.0, total);
    const double spare = std::max(0.0, 2 * pi + widest_cell - std::abs(total));
    for (const auto& [begin, end] :
         {std::pair(low, high), std::pair(low, low - spare), std::pair(high, high + spare)}) {
      const int cells = 1 + static_cast<int>(std::abs(end - begin) / widest_cell);
      Gap before = gap(begin, total - begin);
      for (int cell = 1; cell <= cells; ++cell) {
        const double turned = std::abs(before.first) + std::abs(total - before.first);
        if (turned > best_length_ * turns_.curvature()) break;
        const double first = cell == cells ? end : begin + (end - begin) * cell / cells;
        const Gap after = gap(first, total - first);
        try_cell(total, before, after);
        before = after;
      }
    }
  }

  /// While there is room for a straight, `aside` falls as the first turn grows, so a cell that is
  /// cut down to where there is room holds a way exactly if `aside` changes sign in it.
  void try_cell(double total, Gap roomy, Gap other) {
    const auto at = [&](double first) { return gap(first, total - first); };
    if (roomy.ahead < other.ahead) std::swap(roomy, other);
    if (roomy.ahead < -precision_) return;
    if (std::abs(roomy.aside) > precision_) {
      if (roomy.aside * (other.first - roomy.first) <= 0) return;
      if (other.ahead < 0) {
        other = at(find_zero([&](double first) { return at(first).ahead; }, other.first,
                             other.ahead, roomy.first, roomy.ahead, 1000 * precision_));
      }
      if (roomy.aside * other.aside > 0 && std::abs(other.aside) > precision_) return;
      roomy = at(find_zero([&](double first) { return at(first).aside; }, roomy.first, roomy.aside,
                           other.first, other.aside, precision_));
    }
    if (std::abs(roomy.aside) > precision_ || roomy.ahead < -1000 * precision_) return;
    offer({.first = roomy.first, .straight = roomy.ahead, .last = total - roomy.first});
  }

  /// Three full turns have centres at a known spacing, which gives the way in closed form.
  void try_three_turns(double side) {
    const Vec2 between = meeting_.centre(side) - leaving_.centre(side);
    const double reach = 4 * norm(turns_.centre());
    if (norm(between) > reach) return;
    const double slant = side * angle_of(turns_.centre());
    // A turn just short of nothing may yet be one, as small turns take less room than full ones.
    const auto swept = [&](double angle) {
      const double size = wrap_angle(angle);
      return size < -turns_.least_full_turn() ? size + 2 * pi : size;
    };
    for (const double sign : {1, -1}) {
      const double splay = sign * std::acos(norm(between) / reach);
      const double enter = angle_of(between) + splay + slant;
      const double leave = angle_of(between) - splay - slant;
      settle({.first = side * swept(side * (enter - leaving_.heading())),
              .middle = -side * swept(side * (enter - leave)),
              .last = side * swept(side * (meeting_.heading() - leave))});
    }
  }

  /// Newton's method closes what small turns leave open. It works on the signed square roots of the
  /// outer angles, to which a small turn's length is proportional.
  void settle(const Shape& guess) {
    const double turned = std::abs(guess.first) + std::abs(guess.middle) + std::abs(guess.last);
    if (turned > best_length_ * turns_.curvature()) return;
    const double total = guess.first + guess.middle + guess.last;
    const auto shape_at = [&](Vec2 roots) {
      const double first = roots.x * std::abs(roots.x);
      const double last = roots.y * std::abs(roots.y);
      return Shape{.first = first, .middle = total - first - last, .last = last};
    };
    const auto miss_at = [&](Vec2 roots) {
      const Shape shape = shape_at(roots);
      const Gap open = gap(shape.first, shape.last);
      return Vec2{open.ahead, open.aside} -
             turns_.chord(shape.middle) * unit_vector(shape.middle / 2);
    };
    const auto root = [](double angle) { return std::copysign(std::sqrt(std::abs(angle)), angle); };

    Vec2 roots{root(guess.first), root(guess.last)};
    for (int round = 0; round < 10; ++round) {
      const Vec2 miss = miss_at(roots);
      if (norm(miss) <= 100 * precision_) return offer(shape_at(roots));
      const Vec2 step = newton_step(miss_at, roots, miss);
      if (!std::isfinite(norm(step))) return;
      roots = roots + std::min(1.0, 0.4 / norm(step)) * step;
    }
  }

  const Turns& turns_;
  EndTurn leaving_;
  EndTurn meeting_;
  double from_curvature_;
  double to_curvature_;
  double precision_;  ///< m
  std::optional<Shape> best_;
  double best_length_ = unlimited;
};

}  // namespace

std::optional<Connection> connect_like(const motion::DubinsPath& guide, const PathPoint& from,
                                       const PathPoint& to, const PlanSettings& settings) {
  const Turns turns(settings.curvature, settings.sharpness);
  if (std::max(std::abs(from.curvature), std::abs(to.curvature)) > turns.curvature()) {
    return connect(from, to, {settings.curvature, settings.sharpness});
  }
  ShapeSearch search(turns, {{}, from.tangent, from.curvature},
                     {to.position - from.position, to.tangent, to.curvature});
  const std::optional<Shape> shape = search.like(guide);
  if (!shape) return std::nullopt;
  Connection way;
  search.write(*shape, way);
  return way;
}

Connection connect(const PathPoint& from, const PathPoint& to, const PlanSettings& settings) {
  const Turns turns(settings.curvature, settings.sharpness);
  const auto allowed = [&](const PathPoint& point) {
    return std::clamp(point.curvature, -turns.curvature(), turns.curvature());
  };
  // About the first point, which keeps the precision of UTM-sized coordinates.
  PathPoint first{{}, from.tangent, from.curvature};
  PathPoint last{to.position - from.position, to.tangent, to.curvature};
  const double run_in = to.curvature == 0 ? settings.final_straight : 0;
  last.position = last.position - run_in * last.tangent;
  const double last_piece = run_in + ramp_curvature(last, allowed(last), settings.sharpness, -1);

  Connection lead;
  lead.add({ramp_curvature(first, allowed(first), settings.sharpness, +1), first.curvature});
  // Should the ends be too close for any shape, driving straight on soon makes room for one.
  double run_out = 0;
  for (int attempt = 0; attempt < 20; ++attempt) {
    const PathPoint start{first.position + run_out * first.tangent, first.tangent, first.curvature};
    ShapeSearch search(turns, start, last);
    if (const std::optional<Shape> shape = search.shortest()) {
      lead.add({run_out, 0});
      search.write(*shape, lead);
      lead.add({last_piece, to.curvature});
      return lead;
    }
    lead.add({ramp_curvature(first, 0, settings.sharpness, +1), 0});
    run_out = 2 * run_out + 0.25 / turns.curvature();
  }
  throw std::invalid_argument("no route can be planned between poses that are not finite");
}

}  // namespace vfnav::route
