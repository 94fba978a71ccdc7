#include "messages.hpp"

#include <cmath>

namespace cdt_planner {

double yaw_of(const geometry_msgs::msg::Quaternion& rotation) {
  const double x = rotation.x, y = rotation.y, z = rotation.z, w = rotation.w;
  if (x == 0 && y == 0 && z == 0 && w == 0) return NAN;
  return std::atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
}

CdtPose pose_of(const geometry_msgs::msg::Pose& pose) {
  return {pose.position.x, pose.position.y, yaw_of(pose.orientation)};
}

nav_msgs::msg::Path path_message(const CdtPath& path, const std_msgs::msg::Header& header) {
  nav_msgs::msg::Path message;
  message.header = header;
  message.poses.resize(path.pose_count);
  for (size_t index = 0; index < path.pose_count; ++index) {
    const CdtPose& from = path.poses[index];
    auto& to = message.poses[index];
    to.header = header;
    to.pose.position.x = from.x;
    to.pose.position.y = from.y;
    to.pose.orientation.z = std::sin(from.yaw / 2);
    to.pose.orientation.w = std::cos(from.yaw / 2);
  }
  return message;
}

visualization_msgs::msg::MarkerArray markers_message(const CdtMarkers& markers,
                                                     const std::string& frame) {
  using visualization_msgs::msg::Marker;
  visualization_msgs::msg::MarkerArray message;
  if (markers.deletes_all) {
    Marker& all = message.markers.emplace_back();
    all.header.frame_id = frame;
    all.action = Marker::DELETEALL;
  }
  for (size_t index = 0; index < markers.count; ++index) {
    const CdtMarker& from = markers.markers[index];
    Marker& to = message.markers.emplace_back();
    to.header.frame_id = frame;
    to.ns = from.name;
    to.id = from.id;
    to.type = from.shape;
    to.text = from.text;
    to.action = from.point_count > 0 || *from.text ? Marker::ADD : Marker::DELETE;
    to.pose.position.set__x(from.position[0]).set__y(from.position[1]).set__z(from.position[2]);
    to.scale.set__x(from.scale[0]).set__y(from.scale[1]).set__z(from.scale[2]);
    to.color.set__r(from.color[0])
        .set__g(from.color[1])
        .set__b(from.color[2])
        .set__a(from.color[3]);
    to.points.resize(from.point_count);
    for (size_t point = 0; point < from.point_count; ++point) {
      to.points[point].x = from.points[point].x;
      to.points[point].y = from.points[point].y;
    }
  }
  return message;
}

}  // namespace cdt_planner
