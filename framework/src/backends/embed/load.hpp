// The scenario of a Navigator, from a document or from its typed settings.
#pragma once

#include "scenario/scenario.hpp"
#include "vfnav/navigator.hpp"

namespace vfnav::embed {

/// Throws InputError.
scenario::Scenario load(config::Node root, const Navigator::Options& options);

/// The document that a user would write for `settings`.
config::Node written(const Navigator::Settings& settings);

}  // namespace vfnav::embed
