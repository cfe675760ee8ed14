// Copies the signals of the field and the law out of their instances.
#pragma once

#include <vector>

#include "control/decision.hpp"

namespace vfnav::control {

/// Each `read` must follow the tick's own call at once. A later call into the plugin, as for a
/// preview or a metric, may set its signals for another position.
class SignalReader {
 public:
  /// The plugins must outlive it. The two fields are the planner's instances.
  SignalReader(const Field& field, const Field& spare_field, const Plugin& law)
      : field_(&field),
        of_field_(field.signals()),
        of_spare_field_(spare_field.signals()),
        of_law_(law.signals()) {
    of_field_.resize(std::min({of_field_.size(), of_spare_field_.size(), max_signals}));
    of_spare_field_.resize(of_field_.size());
    of_law_.resize(std::min(of_law_.size(), max_signals - of_field_.size()));
  }

  void read_field(const Field& followed, SignalValues& values) const {
    if (!of_field_.empty()) copy(&followed == field_ ? of_field_ : of_spare_field_, values.data());
  }

  void read_law(SignalValues& values) const {
    if (!of_law_.empty()) copy(of_law_, values.data() + of_field_.size());
  }

 private:
  static void copy(const std::vector<Signal>& signals, double* values) {
    for (const Signal& signal : signals) *values++ = *signal.value;
  }

  const Field* field_;
  std::vector<Signal> of_field_;
  std::vector<Signal> of_spare_field_;
  std::vector<Signal> of_law_;
};

}  // namespace vfnav::control
