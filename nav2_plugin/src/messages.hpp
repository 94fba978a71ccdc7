// Between ROS messages and the C interface's types.

#pragma once

#include "cdt_planner/cdt_planner.h"
#include "nav_msgs/msg/path.hpp"
#include "visualization_msgs/msg/marker_array.hpp"

namespace cdt_planner {

// NaN, which leaves a yaw free, for a quaternion of zeros.
double yaw_of(const geometry_msgs::msg::Quaternion& rotation);

CdtPose pose_of(const geometry_msgs::msg::Pose& pose);

nav_msgs::msg::Path path_message(const CdtPath& path, const std_msgs::msg::Header& header);

// Without stamps, so that RViz places them with the latest transform.
visualization_msgs::msg::MarkerArray markers_message(const CdtMarkers& markers,
                                                     const std::string& frame);

}  // namespace cdt_planner
