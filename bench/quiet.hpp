// Keeps what is not a result out of the benchmarks' table.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <iostream>
#include <string>

namespace vfnav::bench {

/// Discards the process's standard error for as long as it lives.
class MutedStandardError {
 public:
  MutedStandardError() : saved_(fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0)) {
    const int sink = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (sink < 0) return;
    if (saved_ >= 0) dup2(sink, STDERR_FILENO);
    close(sink);
  }
  MutedStandardError(const MutedStandardError&) = delete;
  MutedStandardError& operator=(const MutedStandardError&) = delete;
  ~MutedStandardError() {
    if (saved_ < 0) return;
    dup2(saved_, STDERR_FILENO);
    close(saved_);
  }

 private:
  int saved_;
};

/// Debian builds Google Benchmark with its assertions on, so it warns on std::cerr that it "was
/// built as DEBUG". That says nothing about the timed code, so this drops that one line.
class DebugWarningFilter final : public std::streambuf {
 public:
  DebugWarningFilter() : target_(std::cerr.rdbuf(this)) {}
  DebugWarningFilter(const DebugWarningFilter&) = delete;
  DebugWarningFilter& operator=(const DebugWarningFilter&) = delete;
  ~DebugWarningFilter() override {
    pass_line_on();
    std::cerr.rdbuf(target_);
  }

 private:
  int_type overflow(int_type letter) override {
    if (letter != traits_type::eof()) line_ += traits_type::to_char_type(letter);
    if (letter == '\n') pass_line_on();
    return traits_type::not_eof(letter);
  }

  void pass_line_on() {
    if (line_.find("Library was built as DEBUG") == std::string::npos) {
      target_->sputn(line_.data(), std::ssize(line_));
    }
    line_.clear();
  }

  std::streambuf* target_;
  std::string line_;
};

}  // namespace vfnav::bench
