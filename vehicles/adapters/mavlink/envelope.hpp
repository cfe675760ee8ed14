// What ArduPlane's parameters allow, and whether a scenario's limits fit into that.
#pragma once

#include "adapters/mavlink/link.hpp"

namespace vfnav::mavlink {

struct Envelope {
  double max_bank = 0;      ///< rad
  double min_airspeed = 0;  ///< m/s
  double max_airspeed = 0;
  double stall_airspeed =
      0;  ///< m/s with wings level, as stall prevention takes it; 0 if it is off
  bool is_quadplane = false;

  /// rad: the steepest bank that stall prevention allows at `airspeed`.
  double stall_bank(double airspeed) const;

  /// Why the autopilot would not fly what `limits` allow, with the remedy; empty if it would.
  std::string conflict_with(const Limits& limits) const;
};

/// A name that the autopilot does not know gets no answer, just like a request that is lost. So
/// each round of requests ends with the roll limit, which every ArduPlane has. A parameter counts
/// as absent when several rounds have been answered without it.
class EnvelopeReader {
 public:
  explicit EnvelopeReader(Link& link) : link_(&link) {}

  void take(const ParamValue& parameter);

  /// Sends the next round, when it is due.
  void ask(double now);

  /// Known once every parameter has been read, or found to be absent.
  std::optional<Envelope> envelope() const;

 private:
  Link* link_;
  std::array<std::optional<double>, 6> values_{};  ///< in SI
  int rounds_answered_ = 0;
  std::optional<double> asked_at_;  ///< while the end of a round is awaited
};

}  // namespace vfnav::mavlink
