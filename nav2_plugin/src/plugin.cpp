// The class that planner_server loads, and its life cycle.

#include <chrono>

#include "distribution.hpp"
#include "pluginlib/class_list_macros.hpp"
#include "session.hpp"

namespace cdt_planner {

class CdtPlanner : public GlobalPlanner {
 public:
  void configure(const Parent& parent, std::string name,
                 std::shared_ptr<tf2_ros::Buffer> transforms,
                 std::shared_ptr<Costmap> costmap) override {
    const std::shared_ptr<Node> node = parent.lock();
    node_ = node;
    session_ = std::make_shared<Session>(node, name, std::move(transforms), std::move(costmap));
    // Each callback owns the session, since one may still be running at cleanup.
    using Changes = const std::vector<rclcpp::Parameter>&;
    parameter_watch_ = watch_parameters(
        *node, [session = session_](Changes changes) { return session->check(changes); },
        [session = session_](Changes changes) { session->apply(changes); });
  }

  void activate() override {
    session_->prepare();
    timer_ = node_.lock()->create_wall_timer(std::chrono::milliseconds(200), [session = session_] {
      session->prepare();
      session->show();
    });
  }

  void deactivate() override { timer_ = nullptr; }

  void cleanup() override {
    timer_ = nullptr;
    parameter_watch_.clear();
    session_ = nullptr;
  }

 private:
  Path plan(const Pose& start, const std::vector<Pose>& via, const Pose& goal,
            const std::function<bool()>& is_cancelled) override {
    return session_->plan(start, via, goal, is_cancelled);
  }

  std::weak_ptr<Node> node_;
  std::shared_ptr<Session> session_;
  std::vector<std::shared_ptr<void>> parameter_watch_;
  rclcpp::TimerBase::SharedPtr timer_;
};

}  // namespace cdt_planner

PLUGINLIB_EXPORT_CLASS(cdt_planner::CdtPlanner, nav2_core::GlobalPlanner)
