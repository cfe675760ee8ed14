// Words a fit for the user.
#pragma once

#include <string>
#include <vector>

#include "identify/fit.hpp"

namespace vfnav::identify {

struct Advice {
  std::string block{};  ///< YAML, to paste under `vehicle:`; what is not known is a comment
  std::vector<std::string> warnings{};
  bool complete = true;  ///< the drive told the delay, the lags and the bias
};

Advice advise(const Fit& fit, const Drive& drive);

}  // namespace vfnav::identify
