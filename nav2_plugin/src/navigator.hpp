// The C interface with owners and exceptions. Knows no ROS.

#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "cdt_planner/cdt_planner.h"

namespace cdt_planner {

struct Refusal : std::runtime_error {
  explicit Refusal(CdtStatus cause) : std::runtime_error(cdt_last_error()), status(cause) {}
  CdtStatus status;
};

template <class T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

// Names of options, each with its value as a user would type it.
using Settings = std::vector<std::pair<std::string, std::string>>;

class Navigator {
 public:
  Navigator() {
    CdtNavigator* made = nullptr;
    require(cdt_navigator_new(&made));
    handle_.reset(made);
  }

  static std::vector<CdtOption> options() {
    std::vector<CdtOption> all(cdt_option_count());
    for (size_t index = 0; index < all.size(); ++index) require(cdt_option_at(index, &all[index]));
    return all;
  }

  void check(const Settings& settings) const {
    require(cdt_check_options(handle_.get(), view_of(settings).data(), settings.size()));
  }

  void set(const Settings& settings) {
    require(cdt_set_options(handle_.get(), view_of(settings).data(), settings.size()));
  }

  void set_footprint(const std::vector<CdtPoint>& corners) {
    require(cdt_set_footprint(handle_.get(), corners.data(), corners.size()));
  }

  void set_inflation_radius(double metres) {
    require(cdt_set_inflation_radius(handle_.get(), metres));
  }

  void set_costmap(const CdtLayout& layout, const uint8_t* costs) {
    require(cdt_set_costmap(handle_.get(), &layout, costs, layout.width * layout.height));
  }

  void set_mask(const CdtLayout& layout, const std::vector<int8_t>& cells) {
    require(cdt_set_mask(handle_.get(), &layout, cells.data(), cells.size()));
  }

  void remove_mask() { require(cdt_set_mask(handle_.get(), nullptr, nullptr, 0)); }

  void prepare() { require(cdt_prepare(handle_.get())); }

  Owned<CdtPath> plan(CdtPose start, const std::vector<CdtPoint>& via, CdtPose goal,
                      std::function<bool()> is_cancelled = {}) {
    CdtRequest request{start, goal, via.data(), via.size(), nullptr, &is_cancelled};
    if (is_cancelled) request.is_cancelled = ask;
    CdtPath* path = nullptr;
    require(cdt_plan(handle_.get(), &request, &path));
    return {path, cdt_path_free};
  }

  Owned<CdtMarkers> draw(size_t viewers) {
    CdtMarkers* markers = nullptr;
    require(cdt_draw(handle_.get(), viewers, &markers));
    return {markers, cdt_markers_free};
  }

  std::optional<std::string> take_warning() {
    const char* warning = cdt_take_warning(handle_.get());
    return warning ? std::optional<std::string>(warning) : std::nullopt;
  }

 private:
  static void require(CdtStatus status) {
    if (status != CDT_STATUS_OK) throw Refusal(status);
  }

  static std::vector<CdtSetting> view_of(const Settings& settings) {
    std::vector<CdtSetting> view;
    for (const auto& [name, value] : settings) view.push_back({name.c_str(), value.c_str()});
    return view;
  }

  // No exception may pass through the planner, so one that the checker throws cancels.
  static bool ask(void* is_cancelled) noexcept {
    try {
      return (*static_cast<std::function<bool()>*>(is_cancelled))();
    } catch (...) {
      return true;
    }
  }

  Owned<CdtNavigator> handle_{nullptr, cdt_navigator_free};
};

}  // namespace cdt_planner
