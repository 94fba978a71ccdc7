#include "session.hpp"

#include <algorithm>

#include "messages.hpp"
#include "parameters.hpp"

namespace cdt_planner {
namespace {

// The largest among the costmap's enabled layers. Their parameters are alike in every distribution.
double inflation_radius(Costmap& costmap) {
  double largest = 0;
  for (const auto& layer : *costmap.getLayeredCostmap()->getPlugins()) {
    double radius = 0;
    bool is_enabled = true;
    costmap.get_parameter(layer->getName() + ".inflation_radius", radius);
    costmap.get_parameter(layer->getName() + ".enabled", is_enabled);
    if (is_enabled) largest = std::max(largest, radius);
  }
  return largest;
}

}  // namespace

Session::Session(const std::shared_ptr<Node>& node, const std::string& name,
                 std::shared_ptr<tf2_ros::Buffer> transforms, std::shared_ptr<Costmap> costmap)
    : node_(node),
      name_(name),
      logger_(node->get_logger().get_child(name)),
      clock_(node->get_clock()),
      transforms_(std::move(transforms)),
      costmap_(std::move(costmap)),
      publisher_(rclcpp::create_publisher<Markers>(*node, "~/" + name + "/markers",
                                                   rclcpp::QoS(5).transient_local())) {
  use(declare_options(*node, name));
  for (const std::string& unknown : unknown_parameters(*node, name)) {
    RCLCPP_WARN(logger_, "%s is not an option of cdt_planner, and is ignored", unknown.c_str());
  }
}

// Must not read the node's parameters: planner_server holds a lock here that a change waits for.
Path Session::plan(const Pose& start, const std::vector<Pose>& via, const Pose& goal,
                   const std::function<bool()>& is_cancelled) {
  std::vector<CdtPoint> stops;
  // planner_server transforms the start and the goal, but not these.
  for (const Pose& stop : via) {
    Pose placed = stop;
    if (!stop.header.frame_id.empty() && !costmap_->transformPoseToGlobalFrame(stop, placed)) {
      throw TransformError("via point " + std::to_string(stops.size()) + ": TF cannot place '" +
                           stop.header.frame_id + "' in the costmap's frame");
    }
    stops.push_back({placed.pose.position.x, placed.pose.position.y});
  }

  const std::lock_guard turn(turn_);
  try {
    follow_costmap();
    if (mask_.is_awaited()) {
      throw_for_nav2(CDT_STATUS_NO_MAP, "no keepout mask has been latched on " + mask_.topic());
    }
    const auto path = navigator_.plan(pose_of(start.pose), stops, pose_of(goal.pose), is_cancelled);
    report_warnings();
    std_msgs::msg::Header header;
    header.frame_id = costmap_->getGlobalFrameID();
    header.stamp = clock_->now();
    return path_message(*path, header);
  } catch (const Refusal& refusal) {
    report_warnings();
    throw_for_nav2(refusal.status, refusal.what());
  }
}

rcl_interfaces::msg::SetParametersResult Session::check(
    const std::vector<rclcpp::Parameter>& changes) {
  rcl_interfaces::msg::SetParametersResult result;
  try {
    const Settings settings = settings_among(changes, name_);
    for (const auto& [option, value] : settings) {
      if (option == "mask_topic" && !value.empty()) {
        rclcpp::expand_topic_or_service_name(value, "node", "/");
      }
    }
    if (!settings.empty()) {
      const std::lock_guard turn(turn_);
      navigator_.check(settings);
    }
    result.successful = true;
  } catch (const std::exception& refusal) {
    result.reason = refusal.what();
  }
  return result;
}

void Session::apply(const std::vector<rclcpp::Parameter>& changes) {
  try {
    const Settings settings = settings_among(changes, name_);
    if (!settings.empty()) use(settings);
  } catch (const std::exception& refusal) {
    RCLCPP_ERROR(logger_, "The change of parameters has no effect: %s", refusal.what());
  }
}

void Session::prepare() {
  const std::unique_lock turn(turn_, std::try_to_lock);
  if (!turn || is_prepared_ || !costmap_->isCurrent()) return;
  try {
    follow_costmap();
    navigator_.prepare();
    is_prepared_ = true;
  } catch (const std::exception& refusal) {
    RCLCPP_DEBUG(logger_, "The roadmap cannot be built yet: %s", refusal.what());
  }
}

void Session::show() {
  // The server's other callbacks must not wait for a request.
  const std::unique_lock turn(turn_, std::try_to_lock);
  if (!turn) return;
  try {
    const size_t viewers = publisher_->get_subscription_count();
    if (viewers > 0) follow_costmap();
    const auto markers = navigator_.draw(viewers);
    if (markers->count > 0) {
      publisher_->publish(markers_message(*markers, costmap_->getGlobalFrameID()));
    }
  } catch (const std::exception& refusal) {
    RCLCPP_DEBUG(logger_, "There is nothing to show: %s", refusal.what());
  }
}

void Session::use(const Settings& settings) {
  const std::lock_guard turn(turn_);
  navigator_.set(settings);
  const auto node = node_.lock();
  for (const auto& [option, value] : settings) {
    if (node && option == "mask_topic") mask_.listen(*node, value);
  }
}

void Session::follow_costmap() {
  std::vector<CdtPoint> footprint;
  for (const auto& corner : costmap_->getRobotFootprint()) {
    footprint.push_back({corner.x, corner.y});
  }
  navigator_.set_footprint(footprint);
  navigator_.set_inflation_radius(inflation_radius(*costmap_));
  mask_.hand_over(navigator_, *transforms_, costmap_->getGlobalFrameID());

  nav2_costmap_2d::Costmap2D& cells = *costmap_->getCostmap();
  const std::lock_guard lock(*cells.getMutex());
  const CdtLayout layout{cells.getSizeInCellsX(), cells.getSizeInCellsY(), cells.getResolution(),
                         CdtPose{cells.getOriginX(), cells.getOriginY(), 0}};
  navigator_.set_costmap(layout, cells.getCharMap());
}

void Session::report_warnings() {
  while (const auto warning = navigator_.take_warning()) {
    RCLCPP_WARN(logger_, "%s", warning->c_str());
  }
}

}  // namespace cdt_planner
