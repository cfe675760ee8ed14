// How far a study has got, on one line of a terminal. Elsewhere it shows nothing.
#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <string>

namespace vfnav::cli {

class ProgressBar {
 public:
  ProgressBar(std::size_t done, std::size_t total) : earlier_(done), done_(done), total_(total) {}
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() {
    if (visible_) std::fputs("\r\x1b[K", stderr);
  }

  void count(bool arrived) {
    ++done_;
    if (!arrived) ++failed_;
    if (!visible_ || Clock::now() < next_drawing_) return;
    next_drawing_ = Clock::now() + std::chrono::milliseconds(100);

    constexpr std::size_t width = 30;
    const auto left = std::chrono::ceil<std::chrono::seconds>(
        (Clock::now() - began_) / (done_ - earlier_) * (total_ - done_));
    const std::string line = fmt::format(
        "\r[{:<{}}] {} of {} runs, {}{}:{:02} left\x1b[K", std::string(width * done_ / total_, '='),
        width, done_, total_, failed_ > 0 ? fmt::format("{} failed, ", failed_) : "",
        left.count() / 60, left.count() % 60);
    std::fputs(line.c_str(), stderr);
  }

 private:
  using Clock = std::chrono::steady_clock;

  bool visible_ = isatty(STDERR_FILENO) != 0;
  Clock::time_point began_ = Clock::now();
  Clock::time_point next_drawing_ = began_;
  std::size_t earlier_;
  std::size_t done_;
  std::size_t total_;
  std::size_t failed_ = 0;
};

}  // namespace vfnav::cli
