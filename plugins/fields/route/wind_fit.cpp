#include "wind_fit.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>

#include "motion/wind_triangle.hpp"

namespace vfnav::route {
namespace {

using Matrix = Eigen::SparseMatrix<double>;

/// The unknowns are the points' offsets y to the left. It minimises the sum of y² and of the
/// squared change in the curvature that they add, while the curvature κ(y) stays within the bound,
/// by the alternating direction method of multipliers. Each step uses κ(y) ≈ κ + y'' + κ² y, so one
/// matrix serves them all.
class WindFit {
 public:
  WindFit(std::span<const LinePoint> points, const PathPoint& start, const WindBound& bound)
      : points_(points),
        bound_(bound),
        count_(std::ssize(points)),
        offsets_(Eigen::VectorXd::Zero(count_)),
        moved_(points.begin(), points.end()) {
    for (Eigen::Index index = 0; index < held; ++index) {
      const LinePoint& point = points_[index];
      const PathPoint abreast =
          advance(start, 0, dot(start.tangent, point.position - start.position));
      offsets_[index] = cross(abreast.tangent, abreast.position - point.position) /
                        dot(abreast.tangent, point.tangent);
    }
    // The start's offset fades out, so that the first step sees no kink.
    for (Eigen::Index index = held; index + held < count_; ++index) {
      const double radii =
          (points_[index].station - points_[held - 1].station) * bound.calm_curvature;
      const double slope = (offsets_[held - 1] - offsets_[held - 2]) / link(held - 2);
      const double to_the_end =
          1 - static_cast<double>(index - held + 1) / static_cast<double>(count_ - 2 * held + 1);
      offsets_[index] = (offsets_[held - 1] * (1 + radii) + slope * radii / bound.calm_curvature) *
                        std::exp(-radii) * to_the_end;
    }
  }

  std::vector<LinePoint> solve() {
    constexpr int rounds = 400;
    constexpr double damping = 0.6;  // inside a turn, κ(y) is steeper than its linear form
    // In calm turning radii. The second keeps the roll gentle; the first only sets the pace.
    const double stiffness = std::pow(1.2 / bound_.calm_curvature, 4);
    const double evenness = std::pow(0.6 / bound_.calm_curvature, 6);

    const Matrix bend = curvature_per_offset();
    const Matrix change = difference();
    const Matrix weighted = evenness * change.transpose() * change;
    Matrix identity(count_, count_);
    identity.setIdentity();
    const Eigen::Index free = count_ - 2 * held;
    const Matrix normal =
        identity + Matrix(bend.transpose() * (stiffness * identity + weighted) * bend);
    const Eigen::SimplicialLDLT<Matrix, Eigen::Lower, Eigen::NaturalOrdering<int>> factors(
        normal.block(held, held, free, free));

    Eigen::VectorXd multipliers = Eigen::VectorXd::Zero(count_);
    Eigen::VectorXd excess = multipliers;
    Eigen::VectorXd added = multipliers;
    for (int round = 0; round < rounds; ++round) {
      move_points();
      for (Eigen::Index index = 1; index + 1 < count_; ++index) {
        const LinePoint& point = moved_[index];
        const double limit = bound_.on_course(point.tangent);
        const double allowed = std::clamp(point.curvature + multipliers[index], -limit, limit);
        multipliers[index] += damping * (point.curvature - allowed);
        excess[index] = point.curvature - allowed + multipliers[index];
        added[index] = point.curvature - points_[index].curvature;
      }
      const Eigen::VectorXd gradient =
          offsets_ + bend.transpose() * (stiffness * excess + weighted * added);
      offsets_.segment(held, free) -= damping * factors.solve(gradient.segment(held, free));
    }
    move_points();
    return std::move(moved_);
  }

  static constexpr Eigen::Index held =
      3;  ///< points at each end: they fix place, course and curvature

 private:
  double link(Eigen::Index from) const { return points_[from + 1].station - points_[from].station; }

  Matrix curvature_per_offset() const {
    std::vector<Eigen::Triplet<double>> entries;
    for (int index = 1; index + 1 < count_; ++index) {
      const double span = (link(index - 1) + link(index)) / 2;
      const double before = 1 / (link(index - 1) * span);
      const double after = 1 / (link(index) * span);
      entries.emplace_back(index, index - 1, before);
      entries.emplace_back(index, index, std::pow(points_[index].curvature, 2) - before - after);
      entries.emplace_back(index, index + 1, after);
    }
    return matrix_of(entries);
  }

  Matrix difference() const {
    std::vector<Eigen::Triplet<double>> entries;
    for (int index = 1; index + 2 < count_; ++index) {
      entries.emplace_back(index, index, -1 / link(index));
      entries.emplace_back(index, index + 1, 1 / link(index));
    }
    return matrix_of(entries);
  }

  Matrix matrix_of(const std::vector<Eigen::Triplet<double>>& entries) const {
    Matrix matrix(count_, count_);
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
  }

  void move_points() {
    constexpr double most_inward =
        0.6;  // of the turn's radius; at its centre the points would meet
    for (Eigen::Index index = 0; index < count_; ++index) {
      const LinePoint& point = points_[index];
      if (offsets_[index] * point.curvature > most_inward)
        offsets_[index] = most_inward / point.curvature;
      moved_[index].position = point.position + offsets_[index] * left_of(point.tangent);
    }
    for (Eigen::Index index = 1; index + 1 < count_; ++index) {
      LinePoint& point = moved_[index];
      const Vec2 in = point.position - moved_[index - 1].position;
      const Vec2 out = moved_[index + 1].position - point.position;
      const Vec2 tangent = norm(out) / norm(in) * in + norm(in) / norm(out) * out;
      point.tangent = tangent / norm(tangent);
      point.curvature = 2 * cross(in, out) / (norm(in) * norm(out) * norm(in + out));
    }
    const Vec2 first = moved_[1].position - moved_[0].position;
    moved_[0].tangent =
        2 * dot(first, moved_[1].tangent) / dot(first, first) * first - moved_[1].tangent;
    moved_[0].curvature = moved_[1].curvature;
    for (Eigen::Index index = 1; index < count_; ++index) {
      const double chord = norm(moved_[index].position - moved_[index - 1].position);
      const double turn = chord * moved_[index].curvature;
      moved_[index].station = moved_[index - 1].station + chord * (1 + turn * turn / 24);
    }
  }

  std::span<const LinePoint> points_;
  WindBound bound_;
  Eigen::Index count_;
  Eigen::VectorXd offsets_;
  std::vector<LinePoint> moved_;
};

/// rad of turning that the bound does not allow.
double excess_turn(std::span<const LinePoint> points, const WindBound& bound) {
  double excess = 0;
  for (std::size_t index = 1; index + 1 < points.size(); ++index) {
    const LinePoint& point = points[index];
    excess += std::max(0.0, std::abs(point.curvature) - bound.on_course(point.tangent)) *
              (point.station - points[index - 1].station);
  }
  return excess;
}

}  // namespace

double WindBound::on_course(Vec2 course) const {
  return calm_curvature *
         std::min(1.0, motion::over_ground(airspeed, course, wind).curvature_ratio);
}

std::optional<std::vector<LinePoint>> fit_to_wind(std::span<const LinePoint> points,
                                                  const PathPoint& start, const WindBound& bound) {
  constexpr std::size_t fewest_points = 12;
  constexpr double negligible_turn = 0.01;  // rad; the reserve for feedback covers it
  if (bound.wind == Vec2{} || points.size() < fewest_points) return std::nullopt;
  const double excess = excess_turn(points, bound);
  if (excess < negligible_turn) return std::nullopt;
  std::vector<LinePoint> fitted = WindFit(points, start, bound).solve();
  const bool helps = std::isfinite(fitted.back().station) && excess_turn(fitted, bound) < excess;
  return helps ? std::optional(std::move(fitted)) : std::nullopt;
}

}  // namespace vfnav::route
