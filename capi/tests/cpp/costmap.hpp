// A cost array, and what Nav2 would make of a path on it, by brute force.

#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "navigator.hpp"

constexpr uint8_t kLethal = 254, kUnknown = 255;

struct Costmap {
  Costmap(size_t width, size_t height, double cell = 0.05, double x = 0, double y = 0)
      : layout{width, height, cell, {x, y, 0}}, costs(width * height) {}

  int column(double x) const { return std::floor((x - layout.origin.x) / layout.resolution); }
  int row(double y) const { return std::floor((y - layout.origin.y) / layout.resolution); }

  CdtPoint centre(int x, int y) const {
    return {layout.origin.x + (x + 0.5) * layout.resolution,
            layout.origin.y + (y + 0.5) * layout.resolution};
  }

  bool holds(int x, int y) const {
    return x >= 0 && y >= 0 && size_t(x) < layout.width && size_t(y) < layout.height;
  }

  bool is_lethal(int x, int y) const {
    return !holds(x, y) || costs[y * layout.width + x] == kLethal;
  }

  void fill(double left, double bottom, double right, double top, uint8_t cost = kLethal) {
    for (int y = row(bottom + 1e-9); y <= row(top - 1e-9); ++y) {
      for (int x = column(left + 1e-9); x <= column(right - 1e-9); ++x) {
        if (holds(x, y)) costs[y * layout.width + x] = cost;
      }
    }
  }

  // From a point to the nearest square of this half side about a lethal cell's centre, up to 0.6 m.
  double distance(CdtPoint from, double half_side) const {
    double nearest = 0.6;
    for (int y = row(from.y - 0.7); y <= row(from.y + 0.7); ++y) {
      for (int x = column(from.x - 0.7); x <= column(from.x + 0.7); ++x) {
        if (!is_lethal(x, y)) continue;
        const CdtPoint to = centre(x, y);
        nearest = std::min(nearest, std::hypot(std::fdim(std::abs(to.x - from.x), half_side),
                                               std::fdim(std::abs(to.y - from.y), half_side)));
      }
    }
    return nearest;
  }

  double clearance(CdtPose at) const { return distance({at.x, at.y}, layout.resolution / 2); }

  // Inflation measures from centre to centre.
  bool is_inscribed(CdtPose at, double radius) const {
    return distance(centre(column(at.x), row(at.y)), 0) <= radius;
  }

  // Nav2 draws each side as a line between the cells of its ends. Ties are tried both ways.
  bool is_under_outline(CdtPose at, const std::vector<CdtPoint>& outline) const {
    const auto cell = [&](CdtPoint corner) {
      return std::pair(column(at.x + corner.x * std::cos(at.yaw) - corner.y * std::sin(at.yaw)),
                       row(at.y + corner.x * std::sin(at.yaw) + corner.y * std::cos(at.yaw)));
    };
    for (size_t side = 0; side < outline.size(); ++side) {
      const auto [x0, y0] = cell(outline[side]);
      const auto [x1, y1] = cell(outline[(side + 1) % outline.size()]);
      const int steps = std::max({std::abs(x1 - x0), std::abs(y1 - y0), 1});
      for (int step = 0; step <= steps; ++step) {
        for (const double tie : {-1e-9, 1e-9}) {
          const auto along = [&](int a, int b) {
            return int(std::lround(a + double(b - a) * step / steps + tie));
          };
          if (is_lethal(along(x0, x1), along(y0, y1))) return true;
        }
      }
    }
    return false;
  }

  // From a copy that is freed at once, so that the sanitizer would see a kept pointer.
  void give(cdt_planner::Navigator& navigator) const {
    navigator.set_costmap(layout, std::vector(costs).data());
  }

  CdtLayout layout;
  std::vector<uint8_t> costs;
};

// The polygon that Nav2 makes of a robot_radius.
inline std::vector<CdtPoint> nav2_circle(double radius, double padding = 0.01) {
  const auto padded = [&](double value) { return value + padding * ((value > 0) - (value < 0)); };
  std::vector<CdtPoint> corners;
  for (int corner = 0; corner < 16; ++corner) {
    const double angle = corner * 2 * M_PI / 16;
    corners.push_back({padded(radius * std::cos(angle)), padded(radius * std::sin(angle))});
  }
  return corners;
}

inline std::vector<CdtPoint> rectangle(double length, double width) {
  const double x = length / 2, y = width / 2;
  return {{x, y}, {-x, y}, {-x, -y}, {x, -y}};
}

// A room with a wall across it, whose door of 0.8 m lies between kWest and kEast. The other is 1.4
// m.
inline Costmap doors() {
  Costmap costmap(160, 120);
  costmap.fill(3.9, 0, 4.1, 1);
  costmap.fill(3.9, 1.8, 4.1, 4);
  costmap.fill(3.9, 5.4, 4.1, 6);
  return costmap;
}

constexpr CdtPose kWest{1.5, 1.4, 0}, kEast{6.5, 1.4, 0};

inline bool takes_the_narrow_door(cdt_planner::Navigator& navigator) {
  return navigator.plan(kWest, {}, kEast)->length < 6;
}
