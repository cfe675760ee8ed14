// How a hardware run ended, and what became of its stop.
#pragma once

#include "hardware/fixed_text.hpp"
#include "metrics/summary.hpp"
#include "vfnav/chassis.hpp"

namespace vfnav::hardware {

/// s for which a stop is repeated. A car that brakes at 3 m/s² needs that from 15 m/s.
inline constexpr double stop_timeout = 5;

/// Only the constructor and `report` allocate.
class RunOutcome {
 public:
  enum class Stop {
    not_needed,  ///< the chassis was never asked for control
    unconfirmed,
    link_failed,
    plugin_failed,  ///< the chassis plugin hung or crashed, so its word is not taken
    confirmed,
  };

  /// `last_resort` is what the user must do when a stop is not confirmed. It is a literal.
  RunOutcome(ChassisTraits chassis, std::string_view last_resort)
      : chassis_(std::move(chassis)), last_resort_(last_resort) {}

  /// The first outcome stays.
  void end(Outcome outcome, const Reason& reason);
  const std::optional<Outcome>& outcome() const { return outcome_; }
  const Reason& reason() const { return reason_; }

  void set_stop(Stop stop) { stop_ = stop; }
  bool needs_stop() const { return stop_ != Stop::not_needed; }
  /// "rest was confirmed", or what the user must know if it was not.
  Reason stop_verdict() const;

  /// Adds both to the score of the records.
  void report(metrics::Summary& summary) const;

 private:
  ChassisTraits chassis_;
  std::string_view last_resort_;
  std::optional<Outcome> outcome_;
  Reason reason_;
  Stop stop_ = Stop::not_needed;
};

}  // namespace vfnav::hardware
