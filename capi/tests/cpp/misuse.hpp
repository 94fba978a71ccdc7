// Bad pointers and sizes, and who owns what.

#pragma once

#include "check.hpp"
#include "costmap.hpp"

inline void bad_pointers_and_sizes_are_errors_that_change_nothing() {
  CdtNavigator* navigator = nullptr;
  CHECK(is_refused(cdt_navigator_new(nullptr), "navigator is null"));
  CHECK(cdt_navigator_new(&navigator) == CDT_STATUS_OK);
  const Costmap costmap = doors();
  const uint8_t* costs = costmap.costs.data();
  const size_t count = costmap.costs.size();
  const CdtSetting good[] = {{"clearance", "0.2"}, {"max_planning_time", "600"}};
  CHECK(cdt_set_options(navigator, good, 2) == CDT_STATUS_OK);
  CHECK(cdt_set_costmap(navigator, &costmap.layout, costs, count) == CDT_STATUS_OK);
  CdtRequest request{kWest, kEast, nullptr, 0, nullptr, nullptr};
  CdtPath* path = nullptr;

  // Before the first roadmap, and after it.
  for (int round = 0; round < 2; ++round) {
    CHECK(is_refused(cdt_set_costmap(nullptr, &costmap.layout, costs, count), "navigator is null"));
    CHECK(is_refused(cdt_set_costmap(navigator, nullptr, costs, count), "layout is null"));
    CHECK(is_refused(cdt_set_costmap(navigator, &costmap.layout, nullptr, count), "costs is null"));
    CHECK(is_refused(cdt_set_costmap(navigator, &costmap.layout, costs, count - 1), "cells"));
    CHECK(is_refused(cdt_set_options(navigator, good, SIZE_MAX), "cannot have"));
    CHECK(is_refused(cdt_set_costmap(navigator, &costmap.layout, costs, size_t(1) << 50), "cells"));
    for (const CdtLayout& layout :
         {CdtLayout{0, 0, 0.05, {}}, CdtLayout{SIZE_MAX, 2, 0.05, {}}, CdtLayout{160, 120, 0, {}},
          CdtLayout{160, 120, NAN, {}}, CdtLayout{160, 120, 0.05, {INFINITY, 0, 0}}}) {
      CHECK(is_refused(cdt_set_costmap(navigator, &layout, costs, count), ""));
      CHECK(is_refused(cdt_set_mask(navigator, &layout, (const int8_t*)costs, count), ""));
    }
    CHECK(is_refused(cdt_set_mask(navigator, nullptr, (const int8_t*)costs, 1), "layout is null"));
    CHECK(is_refused(
        cdt_set_mask(navigator, &costmap.layout, (const int8_t*)costs, size_t(1) << 50), "cells"));
    CHECK(is_refused(cdt_set_footprint(navigator, nullptr, 0), "at least 3"));
    CHECK(is_refused(cdt_set_footprint(navigator, (const CdtPoint*)(costs + 1), 3), "not aligned"));
    CHECK(is_refused(cdt_load_map(navigator, nullptr), "path is null"));
    CHECK(is_refused(cdt_load_map(navigator, "/no/such/map.yaml"), "map.yaml"));

    const CdtSetting unnamed{nullptr, "1"}, garbled{"search", "\xff"};
    CHECK(is_refused(cdt_set_options(navigator, nullptr, 1), "settings is null"));
    CHECK(is_refused(cdt_set_options(navigator, &unnamed, 1), "name is null"));
    CHECK(is_refused(cdt_check_options(navigator, &garbled, 1), "not UTF-8"));
    CdtOption option;
    CHECK(is_refused(cdt_option_at(cdt_option_count(), &option), "no option"));
    CHECK(is_refused(cdt_option_at(0, nullptr), "option is null"));

    CHECK(is_refused(cdt_plan(navigator, &request, nullptr), "path is null"));
    path = (CdtPath*)&option;
    CHECK(is_refused(cdt_plan(navigator, nullptr, &path), "request is null") && !path);
    request.via_count = 2;
    CHECK(is_refused(cdt_plan(navigator, &request, &path), "via is null"));
    request.via_count = 0;
    CHECK(is_refused(cdt_draw(navigator, 1, nullptr), "markers is null"));
    CHECK(!cdt_take_warning(nullptr));

    CHECK(cdt_plan(navigator, &request, &path) == CDT_STATUS_OK && path->length < 6);
    cdt_path_free(path);
  }
  cdt_navigator_free(navigator);
  cdt_navigator_free(nullptr);
  cdt_path_free(nullptr);
  cdt_markers_free(nullptr);
}

inline void answers_outlive_their_navigator(const char* demo_map) {
  CdtNavigator* navigator = nullptr;
  const CdtSetting settings[] = {{"clearance", "0.2"}, {"max_planning_time", "600"}};
  const CdtRequest request{{1.5, 2, NAN}, {10.5, 2, 1}, nullptr, 0, nullptr, nullptr};
  CdtPath* path = nullptr;
  CdtMarkers* markers = nullptr;
  CHECK(cdt_navigator_new(&navigator) == CDT_STATUS_OK);
  CHECK(cdt_set_options(navigator, settings, 2) == CDT_STATUS_OK);
  CHECK(cdt_load_map(navigator, demo_map) == CDT_STATUS_OK);
  CHECK(cdt_plan(navigator, &request, &path) == CDT_STATUS_OK);
  CHECK(cdt_draw(navigator, 1, &markers) == CDT_STATUS_OK);
  cdt_navigator_free(navigator);

  const CdtPose last = path->poses[path->pose_count - 1];
  CHECK(std::hypot(last.x - 10.5, last.y - 2) < 1e-9 && std::abs(last.yaw - 1) < 1e-9);
  std::string drawn;
  for (size_t index = 0; index < markers->count; ++index) {
    const CdtMarker& marker = markers->markers[index];
    if (marker.point_count == 0) continue;
    CHECK(std::isfinite(marker.points[marker.point_count - 1].x));
    drawn += marker.name;
  }
  CHECK(drawn.find("obstacles") != drawn.npos && drawn.find("path") != drawn.npos);
  cdt_path_free(path);
  cdt_markers_free(markers);
}
