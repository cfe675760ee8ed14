// The covariance steps that every Kalman filter here shares.
#pragma once

#include <Eigen/Core>

namespace vfnav::control::kalman {

template <int Size>
using Vector = Eigen::Matrix<double, Size, 1>;
template <int Size>
using Matrix = Eigen::Matrix<double, Size, Size>;

/// The update for one scalar measurement z = hᵀx + v, where v has the variance r:
///   K = P h / (hᵀP h + r),   P ← P - (P h)(P h)ᵀ / (hᵀP h + r).
/// It returns the gain K. Measurements are taken one at a time, so no matrix is inverted.
template <int Size>
Vector<Size> update(Matrix<Size>& covariance, const Vector<Size>& h, double r) {
  const Vector<Size> cross_covariance = covariance * h;
  const double innovation_variance = h.dot(cross_covariance) + r;
  // The product is formed before it is scaled, which keeps the covariance exactly symmetric.
  const Matrix<Size> outer = cross_covariance * cross_covariance.transpose();
  covariance -= outer * (1 / innovation_variance);
  return cross_covariance / innovation_variance;
}

/// The same for a measurement of one element of the state.
template <int Size>
Vector<Size> update(Matrix<Size>& covariance, Eigen::Index element, double r) {
  const double scale = 1 / std::sqrt(covariance(element, element) + r);
  const Vector<Size> root = scale * covariance.col(element);
  covariance.noalias() -= root.lazyProduct(root.transpose());
  return scale * root;
}

/// Makes one element of the state independent of the others, with this variance.
template <int Size>
void reset(Matrix<Size>& covariance, Eigen::Index element, double variance) {
  covariance.row(element).setZero();
  covariance.col(element).setZero();
  covariance(element, element) = variance;
}

}  // namespace vfnav::control::kalman
