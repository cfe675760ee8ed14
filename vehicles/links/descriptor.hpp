// An open file descriptor, and how a link fails.
#pragma once

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <string>
#include <utility>

namespace vfnav::links {

/// The message starts with the link's name.
class LinkError : public std::runtime_error {
 public:
  LinkError(const std::string& link, const std::string& problem)
      : std::runtime_error(link + ": " + problem) {}
};

inline std::string last_error() { return std::strerror(errno); }

/// Whether the last call failed only because it would have had to wait.
inline bool would_wait() { return errno == EAGAIN || errno == EINTR; }

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (is_open()) ::close(number_);
  }

  int get() const { return number_; }
  bool is_open() const { return number_ >= 0; }

 private:
  int number_;
};

}  // namespace vfnav::links
