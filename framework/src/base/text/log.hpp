// Messages for the user, on standard error. SPDLOG_LEVEL sets how much is shown.
#pragma once

#include <functional>
#include <string_view>

namespace vfnav::log {

void debug(std::string_view message);
void info(std::string_view message);
void warning(std::string_view message);
void error(std::string_view message);

/// While it exists, this thread's warnings and errors go to `listener`, and its other messages
/// nowhere. It is for a host program that has its own way to show them.
class Redirect {
 public:
  using Listener = std::function<void(std::string_view message)>;

  explicit Redirect(Listener listener);
  Redirect(const Redirect&) = delete;
  Redirect& operator=(const Redirect&) = delete;
  ~Redirect();

 private:
  Listener listener_;
  const Listener* outer_;
};

}  // namespace vfnav::log
