#include "record/scenario_record.hpp"

#include "config/yaml.hpp"
#include "map/obstacle_map.hpp"
#include "map_files/ros_map.hpp"
#include "record/folder.hpp"
#include "text/output_file.hpp"

namespace vfnav::record {

void write_scenario(const scenario::Scenario& scenario, const std::filesystem::path& folder) {
  config::Node document = describe(scenario);
  if (scenario.obstacles && scenario.obstacles->map()) {
    map::write_occupancy(scenario.obstacles->map()->occupancy(), folder / map_file);
    document.ensure("map.file").assign(config::Node::scalar(std::string(map_file)));
  }
  text::write_file(folder / scenario_file, config::to_yaml(document));
}

}  // namespace vfnav::record
