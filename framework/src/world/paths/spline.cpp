#include "paths/spline.hpp"

#include <Eigen/SparseCholesky>

#include "motion/frames.hpp"

namespace vfnav::paths {
namespace {

/// A cubic spline's equations in the curvatures κ at the nodes, where a and b are the lengths of
/// the links before and after node i:  a κ[i-1] + 2 (a + b) κ[i] + b κ[i+1] = 6 turn[i].
/// Each end of an open chain has its neighbour's curvature.
class SplineEquations {
 public:
  /// `turns` has the angle at the start of each link.
  SplineEquations(const std::vector<double>& turns, bool closed)
      : closed_(closed),
        count_(std::ssize(turns) - (closed ? 0 : 1)),
        right_side_(6 * Eigen::Map<const Eigen::VectorXd>(&turns[closed ? 0 : 1], count_)),
        upper_(count_, count_) {
    upper_.reserve(2 * count_);
    for (Eigen::Index column = 0; column < count_; ++column) {
      upper_.startVec(column);
      if (closed && column + 1 == count_) upper_.insertBack(0, column);
      if (column > 0) upper_.insertBack(column - 1, column);
      upper_.insertBack(column, column);
    }
    upper_.finalize();
    factors_.analyzePattern(upper_);
  }

  /// The curvature at every node, both ends included.
  std::vector<double> solve(const std::vector<double>& lengths) {
    double* entry = upper_.valuePtr();  // in the order of their insertion
    const Eigen::Index first = closed_ ? 0 : 1;
    for (Eigen::Index column = 0; column < count_; ++column) {
      const double before = column + first > 0 ? lengths[column + first - 1] : lengths.back();
      const double after = lengths[column + first];
      const bool last = column + 1 == count_;
      if (closed_ && last) *entry++ = after;
      if (column > 0) *entry++ = before;
      const double open_ends = closed_ ? 0 : (column == 0 ? before : 0) + (last ? after : 0);
      *entry++ = 2 * (before + after) + open_ends;
    }
    factors_.factorize(upper_);
    std::vector<double> curvatures(lengths.size() + 1);
    Eigen::Map<Eigen::VectorXd>(&curvatures[first], count_) = factors_.solve(right_side_);
    if (!closed_) curvatures.front() = curvatures[1];
    curvatures.back() = closed_ ? curvatures.front() : curvatures[lengths.size() - 1];
    return curvatures;
  }

 private:
  using Matrix = Eigen::SparseMatrix<double>;

  bool closed_;
  Eigen::Index count_;
  Eigen::VectorXd right_side_;
  Matrix upper_;
  Eigen::SimplicialLDLT<Matrix, Eigen::Upper, Eigen::NaturalOrdering<int>> factors_;
};

}  // namespace

std::vector<LinePoint> clothoid_spline(const Chain& chain, bool closed) {
  const std::size_t links = chain.size() - 1;
  const auto chord = [&](std::size_t link) {
    return chain[link + 1].position - chain[link].position;
  };
  std::vector<double> turns(links);
  std::vector<double> lengths(links);
  for (std::size_t node = 0; node < links; ++node) {
    const Vec2 in = chord((node + links - 1) % links);
    turns[node] = motion::angle_between(in, chord(node));
    lengths[node] = norm(chord(node));
  }

  // A link is longer than its chord, by an amount that depends on the curvatures. For turns of
  // 0.15 rad a link, each round leaves 0.2% of the error.
  constexpr int rounds = 3;
  SplineEquations equations(turns, closed);
  std::vector<double> curvatures;
  for (int round = 0; round < rounds; ++round) {
    curvatures = equations.solve(lengths);
    for (std::size_t link = 0; link < links; ++link) {
      const double turn = lengths[link] * (curvatures[link] + curvatures[link + 1]) / 2;
      lengths[link] = norm(chord(link)) * (1 + std::min(turn * turn, 1.0) / 24);
    }
  }

  std::vector<LinePoint> points;
  double station = 0;
  for (std::size_t node = 0; node <= links; ++node) {
    const bool last = node == links;
    const std::size_t link = last ? node - 1 : node;
    const double far_curvature = curvatures[last ? link : link + 1];
    const double bow = lengths[link] * (2 * curvatures[node] + far_curvature) / 6;
    const Vec2 along = chord(link) / norm(chord(link));
    const Vec2 tangent = std::cos(bow) * along + (last ? 1 : -1) * std::sin(bow) * left_of(along);
    points.push_back({chain[node].position, tangent, curvatures[node], station});
    station += lengths[link];
  }
  return points;
}

std::size_t first_too_sharp(const std::vector<LinePoint>& points, double curvature) {
  std::size_t index = 0;
  while (index < points.size() && std::abs(points[index].curvature) <= curvature) ++index;
  return index;
}

}  // namespace vfnav::paths
