#include "paths/fair.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <array>

#include "motion/frames.hpp"
#include "paths/polyline.hpp"
#include "paths/spline.hpp"

namespace vfnav::paths {
namespace {

/// One Gauss-Newton step. Its unknowns are the nodes' moves along their normals.
class FairingStep {
 public:
  FairingStep(Chain& chain, const Fairing& fairing)
      : chain_(chain),
        fairing_(fairing),
        count_(std::ssize(chain) - (fairing.closed ? 1 : 0)),
        gradient_(Eigen::VectorXd::Zero(count_)),
        band_(Band::Zero(count_, 4)) {
    for (Eigen::Index node = 0; node < count_; ++node) {
      const bool first = !fairing.closed && node == 0;
      const bool last = !fairing.closed && node == count_ - 1;
      const Vec2 in = link(first ? node : node - 1);
      const Vec2 out = link(last ? node - 1 : node);
      const Vec2 middle = in / norm(in) + out / norm(out);
      normals_.push_back(norm(middle) > 1e-6 ? left_of(middle) / norm(middle) : -in / norm(in));
    }
  }

  Vec2 normal(Eigen::Index node) const { return normals_[wrapped(node)]; }
  /// 1/m: the most by which the chain's curvature passed the bound, before the step.
  double excess() const { return excess_; }

  /// `stiffness`, in m⁴, weighs curvature beyond the bound against offset. The nodes'
  /// pressures first move by `gain` times that curvature.
  Eigen::VectorXd solve(const Outline& outline, double stiffness, double gain) {
    for (Eigen::Index node = 0; node < count_; ++node) {
      const Vec2 offset = chain_[node].position - outline.at(chain_[node].origin);
      add({.first = node, .value = dot(normal(node), offset), .slopes = {1}}, 1);
    }
    const Eigen::Index first = fairing_.closed ? 0 : 1;
    const Eigen::Index end = fairing_.closed ? count_ : count_ - 1;
    const double evenness = std::pow(fairing_.smoothing, 6);
    Term here = curvature(first);
    for (Eigen::Index node = first; node < end; ++node) {
      hold_bound(node, here, stiffness, gain);
      if (!fairing_.closed && node + 1 == end) break;
      const Term next = curvature(node + 1);
      Term change{.first = here.first, .value = next.value - here.value};
      for (std::size_t slope = 0; slope < 3; ++slope) {
        change.slopes[slope] -= here.slopes[slope];
        change.slopes[slope + 1] += next.slopes[slope];
      }
      add(change, evenness / dot(link(node), link(node)));
      here = next;
    }
    return solve_normal_equations();
  }

 private:
  using Band = Eigen::Matrix<double, Eigen::Dynamic, 4, Eigen::RowMajor>;

  /// A residual, with its slopes in the moves of the nodes from `first` on.
  struct Term {
    Eigen::Index first = 0;
    double value = 0;
    std::array<double, 4> slopes{};
  };

  Eigen::Index wrapped(Eigen::Index node) const {
    if (node < 0) return node + count_;
    return node < count_ ? node : node - count_;
  }

  Vec2 link(Eigen::Index from) const {
    return chain_[wrapped(from + 1)].position - chain_[wrapped(from)].position;
  }

  /// The turn at a node, over the mean length of its two links.
  Term curvature(Eigen::Index node) const {
    const Vec2 in = link(node - 1);
    const Vec2 out = link(node);
    const double span = (norm(in) + norm(out)) / 2;
    const double value = motion::angle_between(in, out) / span;
    const Vec2 by_in = (-left_of(in) / dot(in, in) - value / 2 * in / norm(in)) / span;
    const Vec2 by_out = (left_of(out) / dot(out, out) - value / 2 * out / norm(out)) / span;
    return {node - 1,
            value,
            {-dot(by_in, normal(node - 1)), dot(by_in - by_out, normal(node)),
             dot(by_out, normal(node + 1))}};
  }

  /// The penalty acts within the bound too, where it only resists change, and a pressed node
  /// resists turning its link. Without these two the steps chatter, or buckle a hairpin.
  void hold_bound(Eigen::Index node, const Term& bend, double stiffness, double gain) {
    const double beyond = std::abs(bend.value) - fairing_.curvature;
    excess_ = std::max(excess_, beyond);
    double& pressure = chain_[node].pressure;
    pressure = std::max(0.0, pressure + gain * std::min(beyond, fairing_.curvature));
    const double push = std::max(0.0, beyond + pressure);
    add({bend.first, std::copysign(push, bend.value), bend.slopes}, stiffness);
    if (push > 0) add({node, 0, {-1, 1}}, 1 / std::pow(fairing_.curvature * norm(link(node)), 2));
  }

  void add(const Term& term, double weight) {
    for (Eigen::Index row = 0; row < 4; ++row) {
      const Eigen::Index node = wrapped(term.first + row);
      gradient_[node] += weight * term.slopes[row] * term.value;
      for (Eigen::Index column = row; column < 4; ++column) {
        band_(node, column - row) += weight * term.slopes[row] * term.slopes[column];
      }
    }
  }

  Eigen::VectorXd solve_normal_equations() const {
    using Matrix = Eigen::SparseMatrix<double>;
    Matrix upper(count_, count_);
    upper.reserve(Eigen::VectorXi::Constant(count_, 7));
    for (Eigen::Index node = 0; node < count_; ++node) {
      for (Eigen::Index apart = 0; apart < 4; ++apart) {
        const Eigen::Index other = wrapped(node + apart);
        upper.insert(std::min(node, other), std::max(node, other)) = band_(node, apart);
      }
    }
    const Eigen::SimplicialLDLT<Matrix, Eigen::Upper, Eigen::NaturalOrdering<int>> factors(upper);
    if (factors.info() != Eigen::Success) return Eigen::VectorXd::Zero(count_);
    return -factors.solve(gradient_);
  }

  Chain& chain_;
  const Fairing& fairing_;
  Eigen::Index count_;
  std::vector<Vec2> normals_;
  Eigen::VectorXd gradient_;
  Band band_;  ///< of the normal equations: row i holds the entries (i, i) to (i, i + 3)
  double excess_ = 0;
};

Chain fair_stretch(const Outline& outline, Stretch stretch, const Fairing& fairing) {
  Chain chain = chain_along(outline, stretch, fairing.spacing);
  Fairing aim = fairing;
  aim.curvature *= 0.97;  // the penalty and the spline each let the curvature pass a little
  const double radius = 1 / aim.curvature;
  constexpr double full_stiffness = 5;  // in radius⁴
  double stiffness = 1e-3;
  for (int round = 0; round < 300; ++round) {
    if (is_uneven(chain, fairing.spacing)) chain = respaced(chain, fairing.spacing);
    FairingStep step(chain, aim);
    const double gain = stiffness < full_stiffness ? 0 : 0.6;
    const Eigen::VectorXd moves = step.solve(outline, stiffness * std::pow(radius, 4), gain);
    if (!moves.allFinite()) break;
    const double largest = moves.cwiseAbs().maxCoeff();
    const bool settled = round > 1 && (largest < 2e-3 * radius || round > 60);
    if (settled && step.excess() < (fairing.curvature - aim.curvature) / 2) {
      const auto points = clothoid_spline(relaxed(chain, fairing.closed), fairing.closed);
      if (first_too_sharp(points, fairing.curvature) == points.size()) break;
      chain = respaced(chain, fairing.spacing);
      continue;
    }

    // The curvature is near linear only in moves that are small beside the nodes' spacing.
    const double share = std::min(1.0, 0.5 * fairing.spacing / largest);
    for (Eigen::Index node = 0; node < moves.size(); ++node) {
      chain[node].position = chain[node].position + share * moves[node] * step.normal(node);
    }
    if (fairing.closed) chain.back().position = chain.front().position;
    stiffness = std::min(1.4 * stiffness, full_stiffness);
  }
  return relaxed(chain, fairing.closed);
}

/// `chain` goes once round from a negative origin. The result begins at the node nearest to origin
/// 0, which slides there along the parabola through it and its neighbours. In a tight bend that
/// could pass the bound on curvature, so there the node stays.
Chain closed_at_origin(Chain chain, double length, const Fairing& fairing) {
  const auto seam = std::ranges::min_element(
      chain, {}, [](const ChainNode& node) { return std::abs(node.origin); });
  const ChainNode before = seam[-1];
  const ChainNode after = seam[+1];
  const auto weight = [](const ChainNode& of, const ChainNode& a, const ChainNode& b) {
    return a.origin * b.origin / ((of.origin - a.origin) * (of.origin - b.origin));
  };
  const Vec2 in = seam->position - before.position;
  const Vec2 out = after.position - seam->position;
  if (std::abs(motion::angle_between(in, out)) < fairing.curvature * norm(in) / 2) {
    seam->position =
        seam->position - weight(before, *seam, after) * in + weight(after, *seam, before) * out;
  }
  seam->origin = 0;
  for (auto node = chain.begin(); node != seam; ++node) node->origin += length;
  std::rotate(chain.begin(), seam, chain.end());
  chain.push_back({chain.front().position, length});
  return chain;
}

}  // namespace

/// A bend moves the chain only near itself, so the middle of a long straight needs no solving, and
/// the bends between such straights are solved one by one.
Chain fair(const Outline& outline, const Fairing& fairing) {
  const double radius = 1 / fairing.curvature;
  const double influence = std::max(14 * radius, 24 * fairing.smoothing);  // m from a bend
  // Only a very long path saves memory by longer links on its straights.
  constexpr double ample_nodes = 1e5;
  const double wide_spacing =
      std::max(fairing.spacing, std::min(outline.length() / ample_nodes, radius));
  const std::vector<Stretch> straights = outline.straights(2 * influence + 8 * wide_spacing);
  if (straights.empty()) return fair_stretch(outline, {0, outline.length()}, fairing);

  Fairing open = fairing;
  open.closed = false;
  Chain chain;
  const auto append = [&](const Chain& part, std::ptrdiff_t trimmed) {
    chain.insert(chain.end(), part.begin() + trimmed, part.end() - trimmed);
  };
  double from = fairing.closed ? straights.back().to - influence - outline.length() : 0;
  for (const Stretch& straight : straights) {
    const Stretch middle{straight.from + influence, straight.to - influence};
    append(fair_stretch(outline, {from, middle.from}, open), 0);
    append(chain_along(outline, middle, wide_spacing), 1);
    from = middle.to;
  }
  if (fairing.closed) return closed_at_origin(std::move(chain), outline.length(), fairing);
  append(fair_stretch(outline, {from, outline.length()}, open), 0);
  return chain;
}

}  // namespace vfnav::paths
