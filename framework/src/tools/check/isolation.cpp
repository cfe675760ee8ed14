#include "check/isolation.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <memory>
#include <optional>
#include <system_error>
#include <thread>

#include "plugins/choice.hpp"
#include "text/failure.hpp"

namespace vfnav::check {
namespace {

using Text = std::array<char, 4096>;

void store(Text& buffer, std::string_view text) {
  buffer.at(text.copy(buffer.data(), buffer.size() - 1)) = '\0';
}

struct Shared {
  InputLog input_log{};
  std::optional<Verdict::Result> result{};
  Text finding{};
};

std::shared_ptr<Shared> map_shared() {
  void* memory =
      mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::system_error(errno, std::generic_category(), "mmap");
  return {new (memory) Shared, [](Shared* shared) { munmap(shared, sizeof(Shared)); }};
}

[[noreturn]] void run_child(const std::function<std::string(InputLog&)>& test, Shared& shared) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  const auto conclude = [&](Verdict::Result result, std::string_view finding) {
    store(shared.finding, finding);
    shared.result = result;
  };
  try {
    conclude(Verdict::Result::passed, test(shared.input_log));
  } catch (const Skip& skip) {
    conclude(Verdict::Result::skipped, skip.what());
  } catch (const ContractWarning& caveat) {
    conclude(Verdict::Result::warned, caveat.what());
  } catch (const ContractViolation& breach) {
    conclude(Verdict::Result::failed, breach.what());
  } catch (const InputError& error) {
    conclude(Verdict::Result::refused, error.what());
  } catch (...) {
    conclude(Verdict::Result::failed, "it threw: " + text::current_failure());
  }
  _exit(0);
}

/// The child's status, or nothing if it had to be killed.
std::optional<int> wait_for(pid_t child, const InputLog& input_log,
                            std::chrono::duration<double> patience) {
  using Clock = std::chrono::steady_clock;
  unsigned beats = 0;
  auto last_beat = Clock::now();
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    if (input_log.beats() != beats) {
      beats = input_log.beats();
      last_beat = Clock::now();
    } else if (Clock::now() - last_beat > patience) {
      kill(child, SIGKILL);
      waitpid(child, &status, 0);
      return std::nullopt;
    }
  }
  return status;
}

}  // namespace

void InputLog::trying(std::string_view input) {
  store(input_, input);
  heartbeat();
}

Verdict judge(const std::function<std::string(InputLog&)>& test,
              std::chrono::duration<double> patience) {
  const auto shared = map_shared();
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (child == 0) run_child(test, *shared);

  const std::optional<int> status = wait_for(child, shared->input_log, patience);
  Verdict verdict{shared->result.value_or(Verdict::Result::failed), shared->finding.data()};
  if (verdict.result == Verdict::Result::failed || verdict.result == Verdict::Result::warned) {
    verdict.input = shared->input_log.input();
  }
  if (shared->result) return verdict;
  if (!status) {
    verdict.finding = fmt::format("it did not return within {:g} s", patience.count());
  } else if (WIFSIGNALED(*status)) {
    verdict.finding = fmt::format("it crashed: {}", strsignal(WTERMSIG(*status)));
  } else {
    verdict.finding = fmt::format("it ended the process, with status {}", WEXITSTATUS(*status));
  }
  return verdict;
}

}  // namespace vfnav::check
