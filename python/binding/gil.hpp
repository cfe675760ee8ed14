// Releasing the interpreter's lock, the GIL, in a way that survives the end of the program.
//
// While Python exits, it kills any daemon thread that asks for the GIL. Inside C++, that aborts the
// process. So before Python exits, other threads are made to leave vfnav, and may not enter again.
#pragma once

#include <functional>

namespace vfnav::python {

/// Does `work` without the GIL, which must be held. It first calls `end_thread_if_exiting`.
void without_gil(const std::function<void()>& work);

/// For `atexit`. Waits a few seconds at the most for other threads to leave `without_gil`.
void prepare_for_exit();

/// Whether `prepare_for_exit` has been called. It needs no GIL.
bool is_exiting();

/// Raises SystemExit, which ends a thread silently, if another thread has called
/// `prepare_for_exit`.
void end_thread_if_exiting();

}  // namespace vfnav::python
