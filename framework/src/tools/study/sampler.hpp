// Where each trial's values come from: a distribution, or the rows of a file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "config/section.hpp"

namespace vfnav::study {

/// FNV-1a, which unlike std::hash is the same on every machine.
std::uint64_t hash_text(std::string_view text);

/// SplitMix64. Each key of each trial has a stream of its own, so that no draw depends on the
/// thread that makes it, on the number of trials or on the other keys.
class Stream {
 public:
  Stream(std::int64_t seed, std::int64_t trial, std::string_view key);

  std::uint64_t bits();
  /// In [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }
  double normal();

 private:
  std::uint64_t state_;
};

struct Draw {
  std::int64_t trial;
  Stream& random;
  const config::Node& scenario;  ///< with the variant, the sweep and the earlier samplers applied
};

struct Sampler {
  std::vector<std::string> keys{};
  Location where{};
  /// A value for each key. Threads call it at the same time. It may throw InputError.
  std::function<std::vector<config::Node>(const Draw&)> draw{};
};

/// The keys that an entry of `sample` may have, each with a line of help.
struct SampleKey {
  std::string_view name;
  std::string_view help;
};
std::vector<SampleKey> sample_keys();

/// From one entry of `sample`, such as `start.x: {uniform: [-11, 11]}`. Throws InputError.
Sampler read_sampler(const config::Section& entry);

struct Cases {
  Sampler sampler{};
  std::int64_t count = 0;
  std::uint64_t hash = 0;  ///< of the values
  config::Warnings warnings{};
};

/// From a table whose header names keys, with a row for each trial. Throws InputError.
Cases read_cases(const std::filesystem::path& file);

}  // namespace vfnav::study
