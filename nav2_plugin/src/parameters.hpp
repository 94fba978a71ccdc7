// The planner's options as parameters of planner_server, under the plugin's name.

#pragma once

#include <string>
#include <vector>

#include "distribution.hpp"
#include "navigator.hpp"

namespace cdt_planner {

// Declares those that an earlier configure has not, and returns the values of all.
Settings declare_options(Node& node, const std::string& plugin);

// Those of the parameters that are this plugin's options.
Settings settings_among(const std::vector<rclcpp::Parameter>& parameters,
                        const std::string& plugin);

// Parameters that were given under the plugin's name and are no options, such as NavFn's.
std::vector<std::string> unknown_parameters(Node& node, const std::string& plugin);

}  // namespace cdt_planner
