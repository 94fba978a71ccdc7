// Plans round a wall, and again after a second one has appeared.

#include <cdt_planner/cdt_planner.h>
#include <math.h>
#include <stdio.h>

enum { WIDTH = 100, HEIGHT = 60, LETHAL = 254 };
static uint8_t costs[HEIGHT][WIDTH];

static bool plan(CdtNavigator* navigator) {
  const CdtLayout layout = {.width = WIDTH, .height = HEIGHT, .resolution = 0.1};
  const CdtRequest request = {.start = {1, 1, NAN}, .goal = {9, 1, NAN}};
  CdtPath* path;
  if (cdt_set_costmap(navigator, &layout, &costs[0][0], sizeof costs) != CDT_STATUS_OK ||
      cdt_plan(navigator, &request, &path) != CDT_STATUS_OK) {
    return false;
  }
  printf("%.1f m in %zu poses\n", path->length, path->pose_count);
  cdt_path_free(path);
  return true;
}

int main(void) {
  const CdtSetting clearance = {"clearance", "0.3"};
  CdtNavigator* navigator;
  bool ok = cdt_navigator_new(&navigator) == CDT_STATUS_OK &&
            cdt_set_options(navigator, &clearance, 1) == CDT_STATUS_OK;

  for (int y = 0; y < 30; ++y) costs[y][50] = LETHAL;
  ok = ok && plan(navigator);
  for (int y = 0; y < 45; ++y) costs[y][70] = LETHAL;
  ok = ok && plan(navigator);

  if (!ok) fprintf(stderr, "%s\n", cdt_last_error());
  cdt_navigator_free(navigator);
  return !ok;
}
