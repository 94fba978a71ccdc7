// The robot's shape, the options, and the ways in which a request ends.

#pragma once

#include <fstream>

#include "check.hpp"
#include "costmap.hpp"

inline cdt_planner::Navigator at_the_doors() {
  cdt_planner::Navigator navigator;
  navigator.set({{"max_planning_time", "600"}});
  navigator.set_footprint(nav2_circle(0.22));
  doors().give(navigator);
  return navigator;
}

inline void the_clearance_follows_the_footprint_unless_it_is_set() {
  auto navigator = at_the_doors();
  const auto uses = [&](double clearance) {
    return std::abs(navigator.plan(kWest, {}, kEast)->clearance - clearance) < 1e-9;
  };
  CHECK(uses(0.25) && takes_the_narrow_door(navigator));
  navigator.set_footprint(nav2_circle(0.3, 0.1));
  CHECK(uses(0.42) && !takes_the_narrow_door(navigator));
  navigator.set_footprint(nav2_circle(0.3, 0));
  navigator.set({{"margin", "0.05"}});
  CHECK(uses(0.35));
  navigator.set({{"clearance", "0.1"}});
  CHECK(uses(0.1));

  navigator.set({{"clearance", "-1"}});
  navigator.set_footprint(rectangle(0.8, 0.6));
  CHECK(uses(0.05) && takes_the_narrow_door(navigator));
  navigator.set({{"footprint", "[]"}});
  CHECK(uses(0.55) && !takes_the_narrow_door(navigator));
  navigator.set({{"footprint", "[[0.4, 0.4], [-0.4, 0.4], [-0.4, -0.4], [0.4, -0.4]]"}});
  CHECK(uses(0.05) && !takes_the_narrow_door(navigator));

  navigator.set({{"footprint", ""}});
  const std::vector<CdtPoint> bow_tie{{0, 0}, {1, 1}, {1, 0}, {0, 1}};
  CHECK(is_refused(status_of([&] { navigator.set_footprint(bow_tie); }), "crosses"));
  CHECK(takes_the_narrow_door(navigator));
}

inline void the_preferred_clearance_follows_the_robot_and_the_inflation() {
  Costmap hall(240, 240);
  hall.fill(5.9, 0, 6.1, 6);
  cdt_planner::Navigator navigator;
  navigator.set({{"max_planning_time", "600"}, {"route_switch_gain", "0"}});
  hall.give(navigator);
  const auto keeps = [&](double distance) {
    return std::abs(navigator.plan({3, 3, 1}, {}, {9, 3, -1})->min_clearance - distance) < 0.02;
  };
  for (const double radius : {0.2, 0.5}) {
    navigator.set_footprint(nav2_circle(radius, 0));
    CHECK(keeps(radius + 0.35));
  }
  navigator.set_inflation_radius(1.1);
  CHECK(keeps(1.1));
  navigator.set({{"preferred_clearance", "0.6"}});
  CHECK(keeps(0.6));
  navigator.set({{"preferred_clearance", "-1"}});
  navigator.set_footprint(rectangle(0.8, 0.6));
  // An outline is given a little more, since a follower ignores yaws.
  const double kept = navigator.plan({3, 3, 1}, {}, {9, 3, -1})->min_clearance;
  CHECK(kept > 0.79 && kept < 0.9);
  CHECK(is_refused(status_of([&] { navigator.set_inflation_radius(NAN); }), "inflation radius"));
}

inline void options_are_set_all_or_none() {
  auto navigator = at_the_doors();
  const auto refuses = [&](const char* name, const char* value, const char* words) {
    const cdt_planner::Settings settings{{"clearance", "0.5"}, {name, value}};
    return is_refused(status_of([&] { navigator.check(settings); }), words) &&
           is_refused(status_of([&] { navigator.set(settings); }), words);
  };
  CHECK(refuses("colour", "red", "no option 'colour'"));
  CHECK(refuses("tolerance", "nan", "tolerance must be a number"));
  CHECK(refuses("clearance", "-2", "clearance must be a number"));
  CHECK(refuses("motion_model", "dubins", "minimum_turning_radius"));
  CHECK(refuses("zones_file", "/no/such/zones.yaml", "zones.yaml"));
  navigator.check({{"clearance", "0.5"}});
  CHECK(takes_the_narrow_door(navigator));
  navigator.set({{"motion_model", "DUBINS"}, {"minimum_turning_radius", "0.3"}});

  cdt_planner::Settings defaults;
  for (const CdtOption& option : cdt_planner::Navigator::options()) {
    CHECK(*option.meaning && *option.constraint && option.min <= option.max);
    defaults.emplace_back(option.name, option.default_value);
  }
  navigator.set(defaults);
  for (const auto& expected : cdt_planner::Settings{
           {"margin", "0.02"}, {"allow_reversing", "false"}, {"allow_unknown", "true"}}) {
    CHECK(std::count(defaults.begin(), defaults.end(), expected) == 1);
  }
}

inline void each_refusal_has_its_status() {
  auto navigator = at_the_doors();
  const auto status = [&](CdtPose start, CdtPose goal) {
    return status_of([&] { navigator.plan(start, {}, goal); });
  };
  const CdtPose in_the_wall{4, 3, 0};
  CHECK(status({-5, 1, 0}, kEast) == CDT_STATUS_START_OUTSIDE_MAP);
  CHECK(status(kWest, {20, 1, 0}) == CDT_STATUS_GOAL_OUTSIDE_MAP);
  CHECK(status(kWest, {NAN, 1, 0}) == CDT_STATUS_INVALID_ARGUMENT);
  navigator.set({{"tolerance", "0.05"}, {"escape_distance", "0.01"}, {"escape_depth", "0"}});
  CHECK(status(kWest, in_the_wall) == CDT_STATUS_NO_PATH);
  CHECK(status(in_the_wall, kEast) == CDT_STATUS_NO_PATH);
  navigator.set({{"tolerance", "0"}, {"escape_distance", "0"}});
  CHECK(status(kWest, in_the_wall) == CDT_STATUS_GOAL_BLOCKED);
  CHECK(status(in_the_wall, kEast) == CDT_STATUS_START_BLOCKED);
  CHECK(navigator.plan(kWest, {{1.5, 4.4}}, kEast)->length > 8);

  cdt_planner::Navigator blank;
  CHECK(is_refused(status_of([&] { blank.plan(kWest, {}, kEast); }), "size is unknown"));
  blank.set({{"clearance", "0.2"}});
  CHECK(status_of([&] { blank.plan(kWest, {}, kEast); }) == CDT_STATUS_NO_MAP);
}

inline void answers_have_motions_times_and_partial_paths() {
  auto navigator = at_the_doors();
  CHECK(!navigator.plan(kWest, {}, kEast)->speeds);
  navigator.set({{"max_speed", "1"}});
  const auto path = navigator.plan({1, 3, 0}, {}, {3, 3, 0});
  CHECK(path->motion_count == 1 && std::abs(path->motions[0].travel - 2) < 1e-9);
  // At 0.5 m/s² it takes a metre and 2 s to reach full speed, and as much to stop.
  CHECK(std::abs(path->duration - 4) < 0.01 && path->speeds[path->pose_count - 1] < 1e-6);
  CHECK(std::abs(path->speeds[path->pose_count / 2] - 1) < 0.05);

  CdtNavigator* bare = nullptr;
  CHECK(cdt_navigator_new(&bare) == CDT_STATUS_OK);
  const cdt_planner::Owned<CdtNavigator> owner(bare, cdt_navigator_free);
  Costmap shut = doors();
  shut.fill(3.9, 0, 4.1, 6);
  const CdtSetting settings[] = {{"clearance", "0.2"}, {"max_planning_time", "600"}};
  const CdtPoint via{2, 4};
  const CdtRequest request{kWest, kEast, &via, 1, nullptr, nullptr};
  CdtPath* none = nullptr;
  CHECK(cdt_set_options(bare, settings, 2) == CDT_STATUS_OK);
  CHECK(cdt_set_costmap(bare, &shut.layout, shut.costs.data(), shut.costs.size()) == CDT_STATUS_OK);
  CHECK(cdt_plan(bare, &request, &none) == CDT_STATUS_NO_PATH);
  size_t count = 0;
  CHECK(cdt_partial_path(bare, nullptr, 0, &count) == CDT_STATUS_OK && count > 40);
  std::vector<CdtPose> poses(count);
  CHECK(cdt_partial_path(bare, poses.data(), count, &count) == CDT_STATUS_OK);
  CHECK(std::hypot(poses.back().x - via.x, poses.back().y - via.y) < 1e-6);
}

inline Costmap many_posts() {
  Costmap costmap(1500, 1500);
  for (size_t y = 60; y < 1500; y += 16) {
    for (size_t x = y % 7; x < 1500; x += 16) costmap.costs[y * 1500 + x] = kLethal;
  }
  return costmap;
}

inline void a_request_ends_during_a_build_which_the_next_one_finds_done() {
  cdt_planner::Navigator navigator;
  navigator.set({{"clearance", "0.2"}, {"max_planning_time", "0.001"}});
  Costmap costmap = many_posts();
  costmap.give(navigator);
  const auto status = [&](std::function<bool()> is_cancelled) {
    return status_of([&] { navigator.plan(kWest, {}, kEast, is_cancelled); });
  };
  CHECK(status({}) == CDT_STATUS_TIMEOUT && error_says("building the roadmap"));
  navigator.set({{"max_planning_time", "600"}});
  CHECK(status([] { return true; }) == CDT_STATUS_CANCELLED);
  CHECK(status([]() -> bool { throw 1; }) == CDT_STATUS_CANCELLED);
  costmap.fill(4, 0, 4.1, 2);
  costmap.give(navigator);
  CHECK(navigator.plan(kWest, {}, kEast, [] { return false; })->length > 5.2);

  // Now the search is what takes time, and the checker's first answer lets it begin.
  int asked = 0;
  navigator.set({{"footprint", "[[0.9, 0.2], [-0.9, 0.2], [-0.9, -0.2], [0.9, -0.2]]"}});
  CHECK(status_of([&] { navigator.plan(kWest, {}, {70, 70.2, 0}, [&] { return ++asked > 1; }); }) ==
        CDT_STATUS_CANCELLED);

  // It is freed while it builds.
  costmap.layout.origin.x = 1;
  costmap.give(navigator);
  navigator.prepare();
}

inline void a_costmap_that_is_refused_is_not_replaced_by_an_older_one() {
  auto navigator = at_the_doors();
  navigator.set({{"max_memory", "3"}});
  CHECK(takes_the_narrow_door(navigator));
  for (int attempt = 0; attempt < 2; ++attempt) {
    many_posts().give(navigator);
    for (int request = 0; request < 2; ++request) {
      CHECK(status_of([&] { navigator.plan(kWest, {}, kEast); }) == CDT_STATUS_NO_MAP);
      CHECK(error_says("max_memory"));
    }
  }
  doors().give(navigator);
  CHECK(takes_the_narrow_door(navigator));
}

inline void masks_zones_and_unknown_cells_steer(const std::string& scratch) {
  auto navigator = at_the_doors();
  const CdtLayout over_the_door{20, 30, 0.1, {3, 0, 0}};
  navigator.set_mask(over_the_door, std::vector<int8_t>(600, 100));
  CHECK(!takes_the_narrow_door(navigator));
  navigator.set_mask(over_the_door, std::vector<int8_t>(600, 50));
  navigator.set({{"mask_weight", "40"}});
  CHECK(!takes_the_narrow_door(navigator));
  navigator.remove_mask();
  CHECK(takes_the_narrow_door(navigator));

  const std::string file = scratch + "/zones.yaml";
  std::ofstream(file) << "zones: [{polygon: [[3, 0], [5, 0], [5, 3], [3, 3]], keepout: true}]";
  navigator.set({{"zones_file", file}});
  CHECK(!takes_the_narrow_door(navigator));
  std::ofstream(file) << "zones: [{weight: 2}]";
  CHECK(!takes_the_narrow_door(navigator));
  CHECK(navigator.take_warning().value().find("last good zones") != std::string::npos);
  CHECK(!navigator.take_warning());
  std::ofstream(file) << "zones: []";
  CHECK(takes_the_narrow_door(navigator));

  Costmap costmap = doors();
  costmap.fill(3, 0, 3.9, 3, kUnknown);
  costmap.give(navigator);
  CHECK(takes_the_narrow_door(navigator));
  navigator.set({{"unknown_weight", "50"}});
  CHECK(!takes_the_narrow_door(navigator));
  CHECK(navigator.plan(kWest, {}, {3.4, 1.4, 0})->goal_offset == 0);
}
