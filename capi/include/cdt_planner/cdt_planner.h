// The C interface to cdt_planner. Lengths are metres, and angles radians.
//
// No function keeps a pointer that it is given. What a function hands out is freed with the
// function that its description names. Threads may share a navigator; their calls take turns.
//
// Generated from capi/src by `UPDATE_HEADER=1 cargo test -p cdt_planner_c`. Do not edit.

#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// How a call ended. After any but the first, `cdt_last_error` gives the cause in words.
typedef enum CdtStatus {
  // It did what was asked.
  CDT_STATUS_OK = 0,
  // There is no way, or an end is blocked although `tolerance` or an escape was tried.
  CDT_STATUS_NO_PATH = 1,
  // The start is in an obstacle or too near one.
  CDT_STATUS_START_BLOCKED = 2,
  // The goal or a via point is in an obstacle or too near one.
  CDT_STATUS_GOAL_BLOCKED = 3,
  // The start is beyond the map's edge.
  CDT_STATUS_START_OUTSIDE_MAP = 4,
  // The goal or a via point is beyond the map's edge.
  CDT_STATUS_GOAL_OUTSIDE_MAP = 5,
  // A pointer, a size or a value is wrong. Nothing has changed.
  CDT_STATUS_INVALID_ARGUMENT = 6,
  // There is no map yet, or no roadmap can be made of it.
  CDT_STATUS_NO_MAP = 7,
  // `max_planning_time` has passed.
  CDT_STATUS_TIMEOUT = 8,
  // The search gave up, though a way may exist.
  CDT_STATUS_NOT_FOUND = 9,
  // The request's `is_cancelled` said so.
  CDT_STATUS_CANCELLED = 10,
  // A fault in the planner; please report it.
  CDT_STATUS_INTERNAL_ERROR = 11,
} CdtStatus;

// The type of an option's values.
typedef enum CdtKind {
  CDT_KIND_FLAG,
  CDT_KIND_INTEGER,
  CDT_KIND_REAL,
  CDT_KIND_TEXT,
} CdtKind;

// One robot's planner: its options, its map and the routes that it has given.
typedef struct CdtNavigator CdtNavigator;

// A place and a heading.
typedef struct CdtPose {
  double x;
  double y;
  // In a request, NaN leaves it free.
  double yaw;
} CdtPose;

// Where a grid's cells lie. They run row by row from the bottom.
typedef struct CdtLayout {
  // Cells in a row.
  size_t width;
  // Rows.
  size_t height;
  // A cell's side.
  double resolution;
  // The lower-left corner.
  struct CdtPose origin;
} CdtLayout;

// A place in the plane.
typedef struct CdtPoint {
  double x;
  double y;
} CdtPoint;

// A `visualization_msgs/Marker` in the map's frame. One with neither points nor text stands for
// deleting the marker of its name and id.
typedef struct CdtMarker {
  // Its namespace, such as "obstacles".
  const char *name;
  // No two markers share one.
  int32_t id;
  // The message's `type`: 5 lines, 7 spheres, 8 squares, 9 text, 11 triangles.
  int32_t shape;
  // As in the message.
  double scale[3];
  // Red, green, blue and opacity.
  float color[4];
  // The points are relative to this.
  double position[3];
  // Two for each line, and three for each triangle.
  const struct CdtPoint *points;
  // How many.
  size_t point_count;
  // Never null.
  const char *text;
} CdtMarker;

// A change to the drawing.
typedef struct CdtMarkers {
  // All earlier markers are to be deleted first.
  bool deletes_all;
  // Those to add, replace or delete.
  const struct CdtMarker *markers;
  // None if there is nothing to send.
  size_t count;
} CdtMarkers;

// An option. Its texts last as long as the program.
typedef struct CdtOption {
  // As in the reference.
  const char *name;
  // One line for users.
  const char *meaning;
  // Completes "must be".
  const char *constraint;
  // As a user would type it.
  const char *default_value;
  // The type of its values.
  enum CdtKind kind;
  // The least value of a number.
  double min;
  // The greatest value of a number.
  double max;
} CdtOption;

// A value for an option.
typedef struct CdtSetting {
  // The option's.
  const char *name;
  // As a user would type it: "0.3", "true", "reeds_shepp".
  const char *value;
} CdtSetting;

// What is asked for, in the map's frame.
typedef struct CdtRequest {
  // Where the robot is.
  struct CdtPose start;
  // Where it is to go.
  struct CdtPose goal;
  // Points to pass through, in order.
  const struct CdtPoint *via;
  // How many.
  size_t via_count;
  // Null, or asked about once a millisecond until `cdt_plan` returns. It may be called on any
  // thread, and must neither throw nor use the navigator.
  bool (*is_cancelled)(void *context);
  // For `is_cancelled`.
  void *context;
} CdtRequest;

// A line, an arc or a turn on the spot.
typedef struct CdtMotion {
  // Where it begins.
  struct CdtPose from;
  // How far the robot's origin goes: negative in reverse, and 0 on the spot.
  double travel;
  // The change of yaw, anticlockwise, and 0 on a line.
  double turn;
  // Yaw for each metre forwards, and 0 on the spot.
  double curvature;
} CdtMotion;

// A way from the start to the goal.
typedef struct CdtPath {
  // At most `pose_spacing` apart.
  const struct CdtPose *poses;
  // At least one.
  size_t pose_count;
  // Of the lines and arcs that the poses follow.
  double length;
  // The one that was used.
  double clearance;
  // The closest approach to an obstacle.
  double min_clearance;
  // The leading part that is under the clearance.
  double escape_length;
  // How far `tolerance` moved the goal.
  double goal_offset;
  // The path, exactly.
  const struct CdtMotion *motions;
  // None if the robot is there already.
  size_t motion_count;
  // With `max_speed`, the seconds from rest to rest. Otherwise 0.
  double duration;
  // With `max_speed`, the speed at each pose. Otherwise null.
  const double *speeds;
} CdtPath;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Why this thread's latest failed call failed. The text lasts until its next one.
const char *cdt_last_error(void);

// Makes a navigator with the default options and no map. Free it with `cdt_navigator_free`.
enum CdtStatus cdt_navigator_new(struct CdtNavigator **navigator);

// Frees a navigator that no other thread is using, once its own threads have ended. Null is fine.
void cdt_navigator_free(struct CdtNavigator *navigator);

// The oldest warning that has not been taken, such as that time ran short for a path, or null. The
// text lasts until this thread calls this function again.
const char *cdt_take_warning(struct CdtNavigator *navigator);

// Makes these Nav2 costs the map: 254 blocks, 255 is unknown, and what lower costs add to the
// inflation weighs by `cost_weight`. It only compares and copies them, so call it before every
// request, under whatever lock guards the array. `count` is width times height.
enum CdtStatus cdt_set_costmap(struct CdtNavigator *navigator,
                               const struct CdtLayout *layout,
                               const uint8_t *costs,
                               size_t count);

// Makes a map file the map.
enum CdtStatus cdt_load_map(struct CdtNavigator *navigator, const char *path);

// Replaces the keepout mask. Its cells block at 100, weigh by `mask_weight` from 1 to 99, and say
// nothing where they are negative. A null layout removes it.
enum CdtStatus cdt_set_mask(struct CdtNavigator *navigator,
                            const struct CdtLayout *layout,
                            const int8_t *cells,
                            size_t count);

// Gives the robot's outline in its own frame, which the options `footprint` and `clearance` follow
// by default. The polygon that Nav2 makes of a `robot_radius` counts as that circle.
enum CdtStatus cdt_set_footprint(struct CdtNavigator *navigator,
                                 const struct CdtPoint *corners,
                                 size_t count);

// Gives the radius of the costmap's inflation, to which `preferred_clearance` rises by default.
enum CdtStatus cdt_set_inflation_radius(struct CdtNavigator *navigator, double metres);

// Begins to build the roadmap on another thread, so that the first request need not wait for it.
enum CdtStatus cdt_prepare(struct CdtNavigator *navigator);

// What to send now to this many viewers: the whole drawing when there is a new one, and otherwise
// what has changed, with slow repeats. Call it a few times a second. It does not wait for a
// roadmap's build. Free the markers with `cdt_markers_free`; after a failure they are null.
enum CdtStatus cdt_draw(struct CdtNavigator *navigator,
                        size_t viewers,
                        struct CdtMarkers **markers);

// Frees markers, which may outlive their navigator. Null is fine.
void cdt_markers_free(struct CdtMarkers *markers);

// How many options there are.
size_t cdt_option_count(void);

// Describes the option at an index under `cdt_option_count()`.
enum CdtStatus cdt_option_at(size_t index, struct CdtOption *option);

// Sets all of these options, or none. It returns once the roadmap follows them.
enum CdtStatus cdt_set_options(struct CdtNavigator *navigator,
                               const struct CdtSetting *settings,
                               size_t count);

// Checks the options as `cdt_set_options` does, but builds nothing and changes nothing.
enum CdtStatus cdt_check_options(const struct CdtNavigator *navigator,
                                 const struct CdtSetting *settings,
                                 size_t count);

// Plans on the map as it was last given. Free the path with `cdt_path_free`; after a failure it
// is null.
enum CdtStatus cdt_plan(struct CdtNavigator *navigator,
                        const struct CdtRequest *request,
                        struct CdtPath **path);

// Frees a path, which may outlive its navigator. Null is fine.
void cdt_path_free(struct CdtPath *path);

// After a refusal, gives the way to the last via point that was reached. It writes up to
// `capacity` poses, and sets `count` to how many there are.
enum CdtStatus cdt_partial_path(struct CdtNavigator *navigator,
                                struct CdtPose *poses,
                                size_t capacity,
                                size_t *count);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus
