// inputs.csv: the commanded and the measured inputs at 1000 Hz, as the paper records them. A row
// holds the last value of each, and when that was sent or arrived.
#pragma once

#include "text/output_file.hpp"
#include "vfnav/chassis.hpp"

namespace vfnav::hardware {

struct Inputs {
  struct Commanded {
    double time = 0;
    double speed = 0;
    double yaw_rate = 0;
    double steering = 0;
  };

  double time = 0;  ///< from when these hold; all times are on the monotonic clock
  std::optional<Commanded> commanded{};
  std::optional<Reading> speed{};
  std::optional<Reading> yaw_rate{};
  std::optional<Reading> steering{};
};

/// Every function throws text::OutputError.
class InputWriter {
 public:
  explicit InputWriter(const std::filesystem::path& file);

  /// Rows begin at `epoch`, which becomes t = 0.
  void start(double epoch);
  /// Writes the rows before `inputs.time`.
  void add(const Inputs& inputs);
  text::OutputFile& file() { return file_; }

 private:
  std::string held_cells() const;

  text::OutputFile file_;
  std::optional<double> epoch_;
  std::int64_t rows_ = 0;
  Inputs held_;
  Inputs held_before_;
};

}  // namespace vfnav::hardware
