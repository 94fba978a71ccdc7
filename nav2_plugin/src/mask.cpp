#include "mask.hpp"

#include <cmath>

#include "messages.hpp"

namespace cdt_planner {
namespace {

// Metres that a cell may drift before the mask is placed again.
constexpr double kDrift = 0.01;

CdtPose origin_in(const std::string& frame, const nav_msgs::msg::OccupancyGrid& mask,
                  tf2_ros::Buffer& transforms) {
  // Nav2's keepout filter ignores the yaw of the origin.
  const CdtPose origin{mask.info.origin.position.x, mask.info.origin.position.y, 0};
  if (mask.header.frame_id.empty() || mask.header.frame_id == frame) return origin;
  try {
    const auto move =
        transforms.lookupTransform(frame, mask.header.frame_id, tf2::TimePointZero).transform;
    const double turn = yaw_of(move.rotation), cos = std::cos(turn), sin = std::sin(turn);
    return {move.translation.x + cos * origin.x - sin * origin.y,
            move.translation.y + sin * origin.x + cos * origin.y, turn};
  } catch (const tf2::TransformException& error) {
    throw TransformError(std::string("the keepout mask cannot be placed: ") + error.what());
  }
}

double drift(const CdtLayout& layout, const CdtPose& before) {
  const double diagonal = layout.resolution * std::hypot(layout.width, layout.height);
  const double turn = std::remainder(layout.origin.yaw - before.yaw, 2 * M_PI);
  return std::hypot(layout.origin.x - before.x, layout.origin.y - before.y) +
         diagonal * std::abs(turn);
}

}  // namespace

void Mask::listen(Node& node, const std::string& topic) {
  if (topic == topic_) return;
  auto inbox = std::make_shared<Inbox>();
  auto receive = [inbox](Grid::ConstSharedPtr mask) {
    const std::lock_guard lock(inbox->mutex);
    inbox->latest = std::move(mask);
  };
  const auto latched = rclcpp::QoS(1).transient_local();
  subscription_ = topic.empty() ? nullptr : node.create_subscription<Grid>(topic, latched, receive);
  topic_ = topic;
  inbox_ = inbox;
}

void Mask::hand_over(Navigator& navigator, tf2_ros::Buffer& transforms, const std::string& frame) {
  std::unique_lock lock(inbox_->mutex);
  const Grid::ConstSharedPtr latest = inbox_->latest;
  lock.unlock();
  if (!latest) {
    if (placed_) navigator.remove_mask();
    placed_ = nullptr;
    return;
  }
  const CdtLayout layout{latest->info.width, latest->info.height, latest->info.resolution,
                         origin_in(frame, *latest, transforms)};
  if (latest == placed_ && drift(layout, origin_) < kDrift) return;
  navigator.set_mask(layout, latest->data);
  placed_ = latest;
  origin_ = layout.origin;
}

}  // namespace cdt_planner
