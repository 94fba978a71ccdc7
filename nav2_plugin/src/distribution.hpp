// All that differs between the Nav2 of Humble, of Jazzy and Kilted, and of Lyrical.

#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "cdt_planner/cdt_planner.h"
#include "nav2_core/global_planner.hpp"

#if __has_include("nav2_ros_common/lifecycle_node.hpp")
#define CDT_PLANNER_LYRICAL
#elif !__has_include("nav2_core/planner_exceptions.hpp")
#define CDT_PLANNER_HUMBLE
#endif

#ifdef CDT_PLANNER_HUMBLE
#include "nav2_core/exceptions.hpp"
#else
#include "nav2_core/planner_exceptions.hpp"
#endif

namespace cdt_planner {

using Node = rclcpp_lifecycle::LifecycleNode;
using Costmap = nav2_costmap_2d::Costmap2DROS;
using Path = nav_msgs::msg::Path;
using Pose = geometry_msgs::msg::PoseStamped;

#ifdef CDT_PLANNER_LYRICAL
using Parent = nav2::LifecycleNode::WeakPtr;
#else
using Parent = Node::WeakPtr;
#endif

// A GlobalPlanner whose createPlan has one signature.
class GlobalPlanner : public nav2_core::GlobalPlanner {
 public:
#if defined(CDT_PLANNER_HUMBLE)
  Path createPlan(const Pose& start, const Pose& goal) final { return plan(start, {}, goal, {}); }
#elif defined(CDT_PLANNER_LYRICAL)
  Path createPlan(const Pose& start, const Pose& goal, const std::vector<Pose>& via,
                  std::function<bool()> is_cancelled) final {
    return plan(start, via, goal, is_cancelled);
  }
#else
  Path createPlan(const Pose& start, const Pose& goal, std::function<bool()> is_cancelled) final {
    return plan(start, {}, goal, is_cancelled);
  }
#endif

 private:
  virtual Path plan(const Pose& start, const std::vector<Pose>& via, const Pose& goal,
                    const std::function<bool()>& is_cancelled) = 0;
};

#ifdef CDT_PLANNER_HUMBLE

using TransformError = nav2_core::PlannerException;

[[noreturn]] inline void throw_for_nav2(CdtStatus, const std::string& message) {
  throw nav2_core::PlannerException(message);
}

// Humble has no call for after a change, so `apply` runs once `check` has agreed.
template <class Check, class Apply>
std::vector<std::shared_ptr<void>> watch_parameters(Node& node, Check check, Apply apply) {
  return {node.add_on_set_parameters_callback([=](const std::vector<rclcpp::Parameter>& changes) {
    const auto result = check(changes);
    if (result.successful) apply(changes);
    return result;
  })};
}

#else

using TransformError = nav2_core::PlannerTFError;

[[noreturn]] inline void throw_for_nav2(CdtStatus status, const std::string& message) {
  switch (status) {
    case CDT_STATUS_NO_PATH:
    case CDT_STATUS_NOT_FOUND:
      throw nav2_core::NoValidPathCouldBeFound(message);
    case CDT_STATUS_START_BLOCKED:
      throw nav2_core::StartOccupied(message);
    case CDT_STATUS_GOAL_BLOCKED:
      throw nav2_core::GoalOccupied(message);
    case CDT_STATUS_START_OUTSIDE_MAP:
      throw nav2_core::StartOutsideMapBounds(message);
    case CDT_STATUS_GOAL_OUTSIDE_MAP:
      throw nav2_core::GoalOutsideMapBounds(message);
    case CDT_STATUS_TIMEOUT:
      throw nav2_core::PlannerTimedOut(message);
    case CDT_STATUS_CANCELLED:
      throw nav2_core::PlannerCancelled(message);
    default:
      throw nav2_core::PlannerException(message);
  }
}

// The calls end with the handles.
template <class Check, class Apply>
std::vector<std::shared_ptr<void>> watch_parameters(Node& node, Check check, Apply apply) {
  return {node.add_on_set_parameters_callback(std::move(check)),
          node.add_post_set_parameters_callback(std::move(apply))};
}

#endif

}  // namespace cdt_planner
