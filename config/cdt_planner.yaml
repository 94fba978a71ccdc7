# Values for a small indoor robot, about 0.35 m across. The launch files load this file.
# Lengths are metres, times seconds. docs/reference.md lists every parameter with its range.
/**:
  ros__parameters:
    # The robot's radius plus a margin. Gaps under twice this are closed.
    clearance: 0.22
    # Kept wherever there is room; doors are passed in the middle. It never closes a gap.
    preferred_clearance: 0.5
    # A path may be this much longer to avoid gaps in which preferred_clearance cannot be kept.
    margin_detour: 0.2
    # Bends are this wide wherever there is room.
    preferred_turning_radius: 1.0
    # A robot that one-way zones shut in may go this far against them.
    wrong_way_distance: 1.5
    # A goal beside a table moves up to this far, to the nearest point the robot can reach.
    tolerance: 0.3
    # The same for via points.
    via_tolerance: 0.3
    # A vehicle may miss a yaw by this many radians, if that spares a manoeuvre.
    yaw_tolerance: 0.25
    # A robot that stands too near a wall may drive this far to regain its clearance.
    escape_distance: 0.5
    # One that seems to be this deep in a wall or a keepout zone leaves by the nearest edge.
    escape_depth: 0.1
    # Replanning keeps its way round an obstacle unless another is 5% shorter.
    route_switch_gain: 0.05

    # "fast" is as safe and as complete as "shortest", and slightly longer.
    search: shortest
    max_planning_time: 2.0

    # Plan through unknown cells only while exploring.
    allow_unknown: false
    # A metre through them then costs this much, so that mapped space wins.
    unknown_weight: 2.0
    # Frees patches of unknown cells of up to this many square metres, which may hide a chair's leg.
    unknown_speck_area: 0.0
    # Use 100 with a Nav2 costmap, where lower values are inflation.
    occupied_threshold: 65
    # Cells of clearance that straightening a grid's outlines may cost.
    simplify: 0.5

    # With a map that is sent again and again, set this to stop planning once it goes silent.
    max_map_age: 0.0

    global_frame: map
    robot_base_frame: base_link
    # An older robot pose is refused.
    transform_tolerance: 0.5

    pose_spacing: 0.05
    # true: end headed along the path, and ignore the goal's heading.
    use_final_approach_orientation: false

    # Other sizes of robot or load, picked by Nav2's planner_id or by PlanPath's profile.
    # A profile takes any option of a query, such as footprint.
    profiles:
      wide:
        clearance: 0.45
