// Uses the C interface as the Nav2 plugin does. Arguments: a folder to write in, and the demo map.

#include <iostream>

#include "changes.hpp"
#include "misuse.hpp"
#include "requests.hpp"

#define RUN(test) failures += fails(#test, [&] { test; })

template <class Test>
bool fails(const char* name, Test test) {
  std::cout << name << std::endl;
  try {
    test();
    return false;
  } catch (const std::exception& error) {
    std::cout << "  FAILED: " << error.what() << "\n  last error: " << cdt_last_error()
              << std::endl;
    return true;
  }
}

int main(int count, char** arguments) {
  if (count != 3) return 2;
  int failures = 0;
  RUN(bad_pointers_and_sizes_are_errors_that_change_nothing());
  RUN(answers_outlive_their_navigator(arguments[2]));
  RUN(options_are_set_all_or_none());
  RUN(each_refusal_has_its_status());
  RUN(answers_have_motions_times_and_partial_paths());
  RUN(an_edited_roadmap_answers_as_a_new_one());
  RUN(no_pose_after_the_escape_is_inscribed());
  RUN(threads_share_a_navigator());
  RUN(the_clearance_follows_the_footprint_unless_it_is_set());
  RUN(the_preferred_clearance_follows_the_robot_and_the_inflation());
  RUN(no_outline_is_drawn_over_a_lethal_cell());
  RUN(a_request_ends_during_a_build_which_the_next_one_finds_done());
  RUN(a_costmap_that_is_refused_is_not_replaced_by_an_older_one());
  RUN(masks_zones_and_unknown_cells_steer(arguments[1]));
  return failures > 0;
}
