// Costmaps that change, roll and are resized.

#pragma once

#include <random>
#include <thread>

#include "check.hpp"
#include "costmap.hpp"

// A floor on which things come and go, seen through a window that sometimes moves or is resized.
class History {
 public:
  explicit History(unsigned seed) : random_(seed) {
    for (int thing = 0; thing < 60; ++thing) drop(kLethal);
  }

  Costmap next() {
    for (int change = 0; change < 3; ++change) drop(between(0, 1) < 0.3 ? kLethal : 0);
    drop(uint8_t(between(1, 254)));
    if (between(0, 1) < 0.2) drop(kUnknown);
    if (between(0, 1) < 0.2) corner_ = {std::floor(between(0, 40)), std::floor(between(0, 40))};
    if (between(0, 1) < 0.1) size_ = {between(100, 160), between(100, 160)};
    Costmap window(size_.x, size_.y, 0.05, corner_.x * 0.05 - 3, corner_.y * 0.05 - 3);
    for (size_t y = 0; y < window.layout.height; ++y) {
      std::copy_n(&floor_.costs[size_t((y + corner_.y) * 200 + corner_.x)], window.layout.width,
                  &window.costs[y * window.layout.width]);
    }
    return window;
  }

  CdtPose place(const Costmap& window, double room) {
    for (;;) {
      const CdtPoint low = window.centre(0, 0), high = window.centre(size_.x - 1, size_.y - 1);
      const CdtPose pose{between(low.x, high.x), between(low.y, high.y), between(-3, 3)};
      if (window.clearance(pose) >= room) return pose;
    }
  }

 private:
  double between(double low, double high) { return low + (high - low) * (random_() / 0x1p32); }

  void drop(uint8_t cost) {
    const double x = between(0, 10), y = between(0, 10);
    floor_.fill(x, y, x + between(0.02, 0.7), y + between(0.02, 0.7), cost);
  }

  std::mt19937 random_;
  Costmap floor_{200, 200};
  CdtPoint corner_{0, 0}, size_{160, 120};
};

inline void an_edited_roadmap_answers_as_a_new_one() {
  const cdt_planner::Settings exact = {{"clearance", "0.2"},        {"preferred_clearance", "0"},
                                       {"tolerance", "0"},          {"route_switch_gain", "0"},
                                       {"unknown_speck_area", "0"}, {"simplify", "0"},
                                       {"unknown_weight", "1"},     {"max_planning_time", "600"}};
  History history(1);
  cdt_planner::Navigator edited;
  edited.set(exact);
  edited.set({{"cost_weight", "1"}});
  int planned = 0;
  for (int step = 0; step < 150; ++step) {
    const Costmap costmap = history.next();
    const CdtPose start = history.place(costmap, 0.2), goal = history.place(costmap, 0.2);
    cdt_planner::Navigator fresh;
    fresh.set(exact);
    fresh.set({{"cost_weight", "1"}});
    const auto length = [&](cdt_planner::Navigator& navigator) {
      double found = -1;
      costmap.give(navigator);
      status_of([&] { found = navigator.plan(start, {}, goal)->length; });
      return found;
    };
    const double expected = length(fresh);
    CHECK(std::abs(length(edited) - expected) < 1e-6);
    planned += expected > 0;
  }
  CHECK(planned > 100);
}

inline void no_pose_after_the_escape_is_inscribed() {
  constexpr double kInscribed = 0.2256;
  History history(2);
  cdt_planner::Navigator navigator;
  navigator.set({{"max_planning_time", "600"}});
  navigator.set_footprint(nav2_circle(0.22));
  int planned = 0, escapes = 0;
  for (int step = 0; step < 200; ++step) {
    const Costmap costmap = history.next();
    const CdtPose start = history.place(costmap, 0.05), goal = history.place(costmap, 0.1);
    costmap.give(navigator);
    const CdtStatus status = status_of([&] {
      const auto path = navigator.plan(start, {}, goal);
      CHECK(std::hypot(path->poses[0].x - start.x, path->poses[0].y - start.y) < 1e-9);
      double travelled = 0;
      for (size_t index = 1; index < path->pose_count; ++index) {
        const CdtPose last = path->poses[index - 1], pose = path->poses[index];
        travelled += std::hypot(pose.x - last.x, pose.y - last.y);
        if (travelled < path->escape_length) continue;
        CHECK(costmap.clearance(pose) > 0.249);
        CHECK(!costmap.is_inscribed(pose, kInscribed));
      }
      ++planned;
      escapes += path->escape_length > 0;
    });
    CHECK(status == CDT_STATUS_OK || status == CDT_STATUS_NO_PATH);
  }
  CHECK(planned > 120 && escapes > 20);
}

inline void no_outline_is_drawn_over_a_lethal_cell() {
  const auto outline = rectangle(0.6, 0.34);
  History history(3);
  cdt_planner::Navigator navigator;
  // With no room to spare from shaping or simplifying.
  navigator.set({{"preferred_clearance", "0"}, {"simplify", "0"}, {"max_planning_time", "600"}});
  navigator.set_footprint(outline);
  int planned = 0;
  for (int step = 0; step < 40; ++step) {
    const Costmap costmap = history.next();
    const CdtPose start = history.place(costmap, 0.4), goal = history.place(costmap, 0.4);
    costmap.give(navigator);
    planned += CDT_STATUS_OK == status_of([&] {
                 const auto path = navigator.plan(start, {}, goal);
                 for (size_t index = 0; index < path->pose_count; ++index) {
                   CHECK(!costmap.is_under_outline(path->poses[index], outline));
                 }
               });
  }
  CHECK(planned > 25);
}

inline void threads_share_a_navigator() {
  cdt_planner::Navigator navigator;
  navigator.set({{"clearance", "0.2"}, {"max_planning_time", "600"}});
  doors().give(navigator);
  std::thread editor([&] {
    Costmap costmap = doors();
    for (int step = 0; step < 100; ++step) {
      costmap.fill(3.9, 1, 4.1, 1.8, step % 2 ? 0 : kLethal);
      costmap.give(navigator);
      navigator.set({{"simplify", step % 10 ? "0.5" : "0"}});
    }
  });
  for (int step = 0; step < 100; ++step) CHECK(navigator.plan(kWest, {}, kEast)->length >= 5);
  editor.join();
  CHECK(takes_the_narrow_door(navigator));
}
