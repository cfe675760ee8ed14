// The ways in which a test plugin can take its thread, or the whole process, down.
#pragma once

#include <sys/resource.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <stdexcept>
#include <string_view>
#include <thread>

namespace vfnav::test {

inline void sleep_for(double seconds) {
  std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

/// Each frame is larger than a page, and only its far end is touched.
[[gnu::noinline]] inline int overflow_stack(int depth) {
  std::array<volatile char, 100'000> frame;
  frame[0] = 1;
  return depth < 0 ? 0 : overflow_stack(depth + 1) + frame[0];
}

inline void exhaust_memory() {
  const rlimit nothing{};
  ::setrlimit(RLIMIT_DATA, &nothing);
  ::setrlimit(RLIMIT_AS, &nothing);
  for (;;) {
    [[maybe_unused]] void* volatile leaked = ::operator new(8);
  }
}

/// Does nothing if `how` names none of these.
inline void misbehave(std::string_view how) {
  constexpr std::string_view elsewhere = "thread_";
  if (how.starts_with(elsewhere)) std::thread(misbehave, how.substr(elsewhere.size())).detach();
  if (const char* said = std::getenv("VFNAV_TEST_MISBEHAVIOUR");
      said != nullptr && how == "as_the_environment_says")
    how = said;
  if (how == "throw") throw std::logic_error("broken on purpose");
  if (how == "throw_int") throw 7;
  if (how == "crash") std::raise(SIGSEGV);
  if (how == "abort") std::abort();
  if (how == "overflow") overflow_stack(0);
  if (how == "terminate") std::terminate();
  if (how == "exit") std::exit(0);
  if (how == "quick_exit") std::quick_exit(0);
  if (how == "no_memory") exhaust_memory();
  if (how == "hang") sleep_for(3600);
  if (how == "nap") sleep_for(1);
}

}  // namespace vfnav::test
