// Turns signals that would end the process into a flag, so that a run can stop and keep its
// records.
#pragma once

#include <string>
#include <string_view>

namespace vfnav::process {

/// SIGINT, SIGTERM and SIGHUP. It also makes a closed pipe or a file-size limit an error from
/// `write`, not the end of the process.
void catch_signals();

/// Every other signal that would end or suspend the process and can be caught, unless it has a
/// handler already. Crashes are left to CrashGuard.
void catch_remaining_signals();

/// Sets the flag. A signal handler may call it.
void note_signal(int signal);

/// The first signal's number, or 0. Any thread may ask.
int caught_signal();

/// "stopped by SIGINT". It does not allocate, and is valid until this thread's next call.
std::string_view interruption_text();
inline std::string interruption_reason() { return std::string(interruption_text()); }

}  // namespace vfnav::process
