#include "support/support.hpp"

#include <cstdlib>

#include "config/overrides.hpp"
#include "config/yaml.hpp"
#include "sim/simulation.hpp"
#include "text/output_file.hpp"

namespace vfnav::test {

namespace fs = std::filesystem;

const plugins::Registry& registry() {
  static const plugins::Registry instance({plugins::default_folders().front(), VFNAV_TEST_PLUGINS});
  return instance;
}

fs::path source_file(const std::string& relative) { return fs::path(VFNAV_SOURCE_DIR) / relative; }

std::optional<fs::path> outside_file(const std::string& relative) {
  const char* folder = std::getenv("VFNAV_TEST_DATA");
  if (folder == nullptr || *folder == '\0') return std::nullopt;
  return fs::path(folder) / relative;
}

const std::string paper_scenario = R"(rate: 100
vehicle:
  type: unicycle
  limits: {max_speed: 1, max_yaw_rate: 1, max_curvature: 1}
field: ft_c2vf
law: saturation_free
start: {x: 6, y: -3, heading: 1}
mission:
  waypoints:
    - {x: 0, y: 4, heading: 180 deg}
  arrival: entry
  tolerance: {position: 0.1, heading: 0.05}
)";

scenario::Scenario load_text(const std::string& yaml, const std::vector<std::string>& assignments) {
  config::Node root = config::parse_yaml(text::decode(yaml, "test.yaml"), "test.yaml");
  config::apply_assignments(root, assignments);
  return scenario::load(root, registry());
}

std::string input_error(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

Drive drive(const scenario::Scenario& scenario) {
  sim::Simulation simulation(scenario);
  Drive result;
  do {
    result.decisions.push_back(simulation.step());
    result.motions.push_back(simulation.truth());
  } while (!result.decisions.back().outcome);
  result.summary = simulation.summary();
  return result;
}

ScratchFolder::ScratchFolder() {
  std::string pattern = fs::temp_directory_path() / "vfnav-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path ScratchFolder::write(const std::string& name, std::string_view content) const {
  text::write_file(path_ / name, content);
  return path_ / name;
}

}  // namespace vfnav::test
