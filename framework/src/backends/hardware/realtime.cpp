#include "hardware/realtime.hpp"

#include <fmt/core.h>
#include <sys/mman.h>

#include <cerrno>
#include <cstring>

namespace vfnav::hardware {
namespace {

std::string refusal(int error, std::string_view wish, std::string_view remedy) {
  if (error == 0) return {};
  return fmt::format("continuing without {}: {}; {}", wish, std::strerror(error), remedy);
}

}  // namespace

std::string set_priority(pthread_t thread, int priority) {
  const sched_param level{.sched_priority = priority};
  return refusal(::pthread_setschedparam(thread, priority > 0 ? SCHED_FIFO : SCHED_OTHER, &level),
                 "real-time priority", "raise rtprio in /etc/security/limits.conf");
}

std::string pin_to_cpu(pthread_t thread, int cpu) {
  cpu_set_t set;
  CPU_ZERO(&set);
  CPU_SET(cpu, &set);
  return refusal(::pthread_setaffinity_np(thread, sizeof set, &set),
                 fmt::format("affinity to CPU {}", cpu), "choose one that 'taskset -cp $$' lists");
}

std::string lock_memory() {
  return refusal(::mlockall(MCL_CURRENT) == 0 ? 0 : errno, "locked memory",
                 "raise memlock in /etc/security/limits.conf");
}

}  // namespace vfnav::hardware
