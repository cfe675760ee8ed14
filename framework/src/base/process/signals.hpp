// Turns SIGINT, SIGTERM and SIGHUP into a flag, so that a run can stop and keep its records.
#pragma once

#include <string>

namespace vfnav::process {

/// Also makes a closed pipe or a file-size limit an error from `write`, not the end of the process.
void catch_signals();

/// One more, besides those three.
void catch_signal(int signal);

/// The first signal's number, or 0. Any thread may ask.
int caught_signal();

/// "stopped by SIGINT"
std::string interruption_reason();

}  // namespace vfnav::process
