// Scheduling wishes. Each gives a warning if the system refuses it, and otherwise an empty string.
#pragma once

#include <pthread.h>

#include <string>

namespace vfnav::hardware {

/// SCHED_FIFO, or ordinary scheduling for 0.
std::string set_priority(pthread_t thread, int priority);

std::string pin_to_cpu(pthread_t thread, int cpu);

/// What is mapped now. Later allocations are left alone, so that a limit cannot make them fail.
std::string lock_memory();

}  // namespace vfnav::hardware
