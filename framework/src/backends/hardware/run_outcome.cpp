#include "hardware/run_outcome.hpp"

namespace vfnav::hardware {

void RunOutcome::end(Outcome outcome, const Reason& reason) {
  if (outcome_) return;
  outcome_ = outcome;
  reason_ = reason;
}

Reason RunOutcome::stop_verdict() const {
  if (stop_ == Stop::confirmed) return Reason::format("{} was confirmed", chassis_.safe_state);
  if (stop_ == Stop::plugin_failed) {
    return Reason::format(
        "{} was NOT confirmed: a stop was tried, but the chassis plugin has failed, so {} now; "
        "with no more commands, {}",
        chassis_.safe_state, last_resort_, chassis_.without_commands);
  }
  if (stop_ == Stop::link_failed) {
    return Reason::format("{} was NOT confirmed: with the link gone, {}", chassis_.safe_state,
                          chassis_.without_commands);
  }
  return Reason::format("{} was NOT confirmed within {:g} s: {} now; with no more commands, {}",
                        chassis_.safe_state, stop_timeout, last_resort_, chassis_.without_commands);
}

void RunOutcome::report(metrics::Summary& summary) const {
  // The score may have turned an arrival into a miss, and then has the reason.
  if (outcome_ != Outcome::arrived) {
    summary.outcome = outcome_.value_or(Outcome::fault);
    summary.reason = reason_.view();
  }
  if (!needs_stop()) {
    if (outcome_ != Outcome::dry_run) summary.reason += "; no motion was sent";
    return;
  }
  summary.stop_confirmed = stop_ == Stop::confirmed;
  if (stop_ != Stop::confirmed && outcome_ != Outcome::interrupted) {
    if (summary.reason.empty()) summary.reason = "the mission was completed";
    summary.outcome = Outcome::fault;
  }
  if (!summary.reason.empty()) summary.reason.append("; ").append(stop_verdict().view());
}

}  // namespace vfnav::hardware
