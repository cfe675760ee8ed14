#include "paths/spline.hpp"

namespace vfnav::paths {

std::vector<LinePoint> clothoid_spline(const Chain& chain, bool closed) {
  const std::size_t links = chain.size() - 1;
  const auto chord = [&](std::size_t link) {
    return chain[link + 1].position - chain[link].position;
  };
  const auto before = [&](std::size_t node) { return (node + links - 1) % links; };
  std::vector<double> turns(links);
  std::vector<double> lengths(links);
  for (std::size_t node = 0; node < links; ++node) {
    const Vec2 in = chord(before(node));
    turns[node] = std::atan2(cross(in, chord(node)), dot(in, chord(node)));
    lengths[node] = norm(chord(node));
  }

  // A cubic spline's equations, in curvature. Each Gauss-Seidel sweep leaves a third of the error.
  std::vector<double> curvatures(links + 1);
  for (int sweep = 0; sweep < 20; ++sweep) {
    for (std::size_t node = closed ? 0 : 1; node < links; ++node) {
      const double in = lengths[before(node)];
      const double out = lengths[node];
      curvatures[node] =
          (6 * turns[node] - in * curvatures[before(node)] - out * curvatures[node + 1]) /
          (2 * (in + out));
    }
    if (!closed) curvatures.front() = curvatures[1];
    curvatures.back() = closed ? curvatures.front() : curvatures[links - 1];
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
