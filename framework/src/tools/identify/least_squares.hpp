// Small nonlinear least-squares problems with bounds, which Eigen's own solver does not take.
#pragma once

#include <functional>
#include <vector>

namespace vfnav::identify {

using Numbers = std::vector<double>;
using Residuals = std::function<Numbers(const Numbers& unknowns)>;

/// One whose bounds are equal is held fixed.
struct Unknown {
  double low = 0;
  double high = 0;
  double scale = 1;  ///< a change that is small, but that the model can show
};

double sum_of_squares(const Numbers& numbers);

/// The nearest minimum to `start`, by Levenberg and Marquardt's method.
Numbers minimise(const Residuals& residuals, const std::vector<Unknown>& unknowns, Numbers start);

/// The standard error of each unknown, for residuals of unit variance. It is huge for one that
/// they do not depend on, or that others can stand in for.
Numbers standard_errors(const Residuals& residuals, const std::vector<Unknown>& unknowns,
                        const Numbers& solution);

}  // namespace vfnav::identify
