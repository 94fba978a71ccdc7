// The keepout mask of mask_topic.

#pragma once

#include <memory>
#include <mutex>
#include <string>

#include "distribution.hpp"
#include "nav_msgs/msg/occupancy_grid.hpp"
#include "navigator.hpp"

namespace cdt_planner {

class Mask {
 public:
  // Forgets the mask of another topic. An empty topic is none.
  void listen(Node& node, const std::string& topic);

  // Gives the navigator the latest mask in `frame`, if it is new or its own frame has drifted.
  // Throws while it cannot be placed.
  void hand_over(Navigator& navigator, tf2_ros::Buffer& transforms, const std::string& frame);

  bool is_awaited() const { return subscription_ && !placed_; }
  const std::string& topic() const { return topic_; }

 private:
  using Grid = nav_msgs::msg::OccupancyGrid;

  // Shared with the subscription, whose callback may outlive it.
  struct Inbox {
    std::mutex mutex;
    Grid::ConstSharedPtr latest;
  };

  std::string topic_;
  std::shared_ptr<Inbox> inbox_ = std::make_shared<Inbox>();
  rclcpp::Subscription<Grid>::SharedPtr subscription_;
  Grid::ConstSharedPtr placed_;
  CdtPose origin_{};
};

}  // namespace cdt_planner
