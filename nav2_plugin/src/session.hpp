// What the plugin holds from configure to cleanup.

#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "distribution.hpp"
#include "mask.hpp"
#include "navigator.hpp"
#include "visualization_msgs/msg/marker_array.hpp"

namespace cdt_planner {

// Requests, parameters and the timer come on different threads, and take turns.
class Session {
 public:
  Session(const std::shared_ptr<Node>& node, const std::string& name,
          std::shared_ptr<tf2_ros::Buffer> transforms, std::shared_ptr<Costmap> costmap);

  Path plan(const Pose& start, const std::vector<Pose>& via, const Pose& goal,
            const std::function<bool()>& is_cancelled);

  rcl_interfaces::msg::SetParametersResult check(const std::vector<rclcpp::Parameter>& changes);
  void apply(const std::vector<rclcpp::Parameter>& changes);

  // Begins the first build, once the costmap has its map. Call it until then.
  void prepare();

  // Publishes the markers while someone listens.
  void show();

 private:
  using Markers = visualization_msgs::msg::MarkerArray;

  void use(const Settings& settings);
  void follow_costmap();
  void report_warnings();

  const std::weak_ptr<Node> node_;
  const std::string name_;
  const rclcpp::Logger logger_;
  const rclcpp::Clock::SharedPtr clock_;
  const std::shared_ptr<tf2_ros::Buffer> transforms_;
  const std::shared_ptr<Costmap> costmap_;
  const rclcpp::Publisher<Markers>::SharedPtr publisher_;

  // Taken before the costmap's lock, so that the costmap never waits for one of our turns.
  std::mutex turn_;
  Navigator navigator_;
  Mask mask_;
  bool is_prepared_ = false;
};

}  // namespace cdt_planner
