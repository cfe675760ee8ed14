#include "identify/least_squares.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace vfnav::identify {
namespace {

double inner(const Numbers& a, const Numbers& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// JᵀJ and Jᵀr, with each unknown in units of its scale.
struct NormalEquations {
  Eigen::MatrixXd matrix;
  Eigen::VectorXd gradient;

  NormalEquations(const Residuals& residuals, const std::vector<Unknown>& unknowns,
                  const Numbers& at, double step)
      : matrix(std::ssize(at), std::ssize(at)), gradient(std::ssize(at)) {
    const Numbers here = residuals(at);
    std::vector<Numbers> columns;
    for (Eigen::Index index = 0; index < gradient.size(); ++index) {
      Numbers moved = at;
      moved[index] += step * unknowns[index].scale;
      const bool fixed = unknowns[index].low == unknowns[index].high;
      Numbers& column = columns.emplace_back(fixed ? here : residuals(moved));
      for (std::size_t row = 0; row < here.size(); ++row) {
        column[row] = (column[row] - here[row]) / step;
      }
      gradient[index] = inner(column, here);
      for (Eigen::Index other = 0; other <= index; ++other) {
        matrix(index, other) = matrix(other, index) = inner(column, columns[other]);
      }
    }
    matrix.diagonal().array() += 1e-9 + 1e-13 * matrix.trace();
  }
};

Eigen::VectorXd solve(const Eigen::MatrixXd& matrix, const Eigen::VectorXd& right) {
  return matrix.ldlt().solve(right);
}

}  // namespace

double sum_of_squares(const Numbers& numbers) { return inner(numbers, numbers); }

Numbers minimise(const Residuals& residuals, const std::vector<Unknown>& unknowns, Numbers start) {
  double cost = sum_of_squares(residuals(start));
  double damping = 0.01;
  for (int round = 0; round < 60; ++round) {
    NormalEquations normal(residuals, unknowns, start, 0.02);
    for (Eigen::Index index = 0; index < normal.gradient.size(); ++index) {
      const bool held = start[index] <= unknowns[index].low && normal.gradient[index] > 0;
      if (held) normal.matrix(index, index) *= 1e12;
    }
    const double before = cost;
    for (int attempt = 0; attempt < 10 && cost == before; ++attempt) {
      Eigen::MatrixXd damped = normal.matrix;
      damped.diagonal() *= 1 + damping;
      const Eigen::VectorXd step = solve(damped, normal.gradient);
      Numbers next = start;
      for (Eigen::Index index = 0; index < step.size(); ++index) {
        const Unknown& unknown = unknowns[index];
        next[index] =
            std::clamp(next[index] - step[index] * unknown.scale, unknown.low, unknown.high);
      }
      const double next_cost = sum_of_squares(residuals(next));
      damping *= next_cost < cost ? 0.2 : 5;
      if (next_cost < cost) {
        start = next;
        cost = next_cost;
      }
    }
    if (!(cost < before * (1 - 1e-5) - 1e-6)) break;
  }
  return start;
}

Numbers standard_errors(const Residuals& residuals, const std::vector<Unknown>& unknowns,
                        const Numbers& solution) {
  const NormalEquations normal(residuals, unknowns, solution, 1);
  Numbers errors;
  for (Eigen::Index index = 0; index < normal.gradient.size(); ++index) {
    Eigen::VectorXd unit = Eigen::VectorXd::Zero(normal.gradient.size());
    unit[index] = 1;
    errors.push_back(unknowns[index].scale *
                     std::sqrt(std::abs(solve(normal.matrix, unit)[index])));
  }
  return errors;
}

}  // namespace vfnav::identify
