#include "parameters.hpp"

#include <charconv>
#include <cstring>

namespace cdt_planner {
namespace {

// Not std::stod or std::to_string, which follow the locale and round.
template <class Number>
Number number_in(const char* text) {
  Number number{};
  std::from_chars(text, text + std::strlen(text), number);
  return number;
}

std::string text_of(const rclcpp::Parameter& parameter) {
  if (parameter.get_type() != rclcpp::PARAMETER_DOUBLE) return parameter.value_to_string();
  char text[32];
  return {text, std::to_chars(text, text + sizeof text, parameter.as_double()).ptr};
}

rclcpp::ParameterValue default_of(const CdtOption& option) {
  switch (option.kind) {
    case CDT_KIND_FLAG:
      return rclcpp::ParameterValue(std::strcmp(option.default_value, "true") == 0);
    case CDT_KIND_INTEGER:
      return rclcpp::ParameterValue(number_in<int64_t>(option.default_value));
    case CDT_KIND_REAL:
      return rclcpp::ParameterValue(number_in<double>(option.default_value));
    default:
      return rclcpp::ParameterValue(option.default_value);
  }
}

rcl_interfaces::msg::ParameterDescriptor descriptor_of(const CdtOption& option) {
  rcl_interfaces::msg::ParameterDescriptor descriptor;
  descriptor.description = option.meaning;
  descriptor.additional_constraints = option.constraint;
  if (option.kind == CDT_KIND_REAL) {
    // So that an integer is accepted too.
    descriptor.dynamic_typing = true;
    auto& range = descriptor.floating_point_range.emplace_back();
    range.from_value = option.min;
    range.to_value = option.max;
  } else if (option.kind == CDT_KIND_INTEGER) {
    auto& range = descriptor.integer_range.emplace_back();
    range.from_value = static_cast<int64_t>(option.min);
    range.to_value = static_cast<int64_t>(option.max);
  }
  return descriptor;
}

}  // namespace

Settings declare_options(Node& node, const std::string& plugin) {
  Settings settings;
  for (const CdtOption& option : Navigator::options()) {
    const std::string name = plugin + "." + option.name;
    if (!node.has_parameter(name)) {
      node.declare_parameter(name, default_of(option), descriptor_of(option));
    }
    settings.emplace_back(option.name, text_of(node.get_parameter(name)));
  }
  return settings;
}

Settings settings_among(const std::vector<rclcpp::Parameter>& parameters,
                        const std::string& plugin) {
  Settings settings;
  for (const CdtOption& option : Navigator::options()) {
    for (const rclcpp::Parameter& parameter : parameters) {
      if (parameter.get_name() == plugin + "." + option.name) {
        settings.emplace_back(option.name, text_of(parameter));
      }
    }
  }
  return settings;
}

std::vector<std::string> unknown_parameters(Node& node, const std::string& plugin) {
  std::vector<std::string> unknown;
  for (const auto& given : node.get_node_parameters_interface()->get_parameter_overrides()) {
    const std::string& name = given.first;
    if (name.rfind(plugin + ".", 0) == 0 && !node.has_parameter(name)) unknown.push_back(name);
  }
  return unknown;
}

}  // namespace cdt_planner
