// What many tests need.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "metrics/motion.hpp"
#include "metrics/summary.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::test {

/// The bundled plugins and the misbehaving ones.
const plugins::Registry& registry();

std::filesystem::path source_file(const std::string& relative);

/// A file of VFNAV_TEST_DATA. A test skips itself if there is none.
std::optional<std::filesystem::path> outside_file(const std::string& relative);

/// The paper's simulated vehicle, field and law, and the goal of its comparison.
extern const std::string paper_scenario;

/// Loads `yaml` as the file "test.yaml", with each "KEY=VALUE" applied.
scenario::Scenario load_text(const std::string& yaml,
                             const std::vector<std::string>& assignments = {});

/// The message of the InputError that `action` throws, or "no error".
std::string input_error(const std::function<void()>& action);

struct Drive {
  std::vector<metrics::Motion> motions;
  std::vector<control::Decision> decisions;
  metrics::Summary summary;
};

/// Simulates to the end, keeping every tick.
Drive drive(const scenario::Scenario& scenario);

/// Seeded, so that a property test meets the same cases every time.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return std::uniform_real_distribution(low, high)(engine_);
  }
  double log_uniform(double low, double high) { return low * std::pow(high / low, uniform(0, 1)); }
  Pose pose(double reach) {
    return {{uniform(-reach, reach), uniform(-reach, reach)}, uniform(-pi, pi)};
  }

 private:
  std::mt19937_64 engine_;
};

/// An empty folder, removed with its contents at the end of the scope.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path write(const std::string& name, std::string_view content) const;

 private:
  std::filesystem::path path_;
};

}  // namespace vfnav::test
