"""~/plan_path and ~/get_plan."""

import math

import numpy as np
import pytest
from nav_msgs.srv import GetPlan
from rcl_interfaces.srv import SetParameters

from harness import DEMO_MAP, LATCHED

from .messages import box, layer, pose, positions, room, transform, wall, yaw_of
from .oracle import SLACK, distance_to_box
from .planner import DEMO, EAST, WEST, Status, parameters

TABLE = (4, 2, 6, 4.5)


def test_a_path_round_a_box_is_the_shortest_and_drivable(start):
    planner = start().use_map(room(box(*TABLE)))
    reply = planner.plan(WEST, pose(*EAST, yaw=1.0), clearance=0.5)
    # Two tangents, two arcs and the box's side.
    tangent, angle = math.sqrt(10 - 0.25), math.atan2(1, 3) + math.asin(0.5 / math.sqrt(10))
    assert reply.length == pytest.approx(2 * (tangent + 0.5 * angle) + 2)
    assert (reply.status, reply.message, reply.failed_via) == (Status.OK, "", -1)
    assert (reply.clearance, reply.min_clearance) == pytest.approx((0.5, 0.5), abs=1e-5)
    assert reply.planning_time.nanosec > 0
    assert distance_to_box(reply.path, *TABLE) >= 0.5 - SLACK

    at = positions(reply.path)
    steps = np.linalg.norm(np.diff(at, axis=0), axis=1)
    assert at[[0, -1]] == pytest.approx(np.array([WEST, EAST]))
    assert 0 < steps.min() <= steps.max() <= 0.05 + 1e-9
    assert {p.header.frame_id for p in [reply.path, *reply.path.poses]} == {"map"}
    assert yaw_of(reply.path.poses[0]) == pytest.approx(-angle, abs=1e-3)
    assert yaw_of(reply.path.poses[-1]) == pytest.approx(1.0)

    planner.set(use_final_approach_orientation=True, pose_spacing=0.5)
    sparse = planner.plan(WEST, pose(*EAST, yaw=1.0), clearance=0.5).path
    assert yaw_of(sparse.poses[-1]) == pytest.approx(angle, abs=1e-3)
    assert len(sparse.poses) < len(at) / 3
    assert planner.plan(clearance=0.5, search="fast").length >= reply.length - 1e-9


def test_each_refusal_has_its_status_and_a_message(start):
    planner = start()
    assert planner.plan().status == Status.NO_MAP
    assert "map_file" in planner.plan().message
    planner.use_map(room(box(*TABLE)))
    nan, inf = math.nan, math.inf
    for fields, status, words in [
        ({"start": (5, 3)}, Status.START_BLOCKED, "start"),
        ({"goal": (5, 3)}, Status.GOAL_BLOCKED, "goal"),
        ({"start": (-5, 3)}, Status.START_OUTSIDE_MAP, "start"),
        ({"goal": (50, 3)}, Status.GOAL_OUTSIDE_MAP, "goal"),
        ({"start": (nan, 3)}, Status.INVALID_REQUEST, "start"),
        ({"goal": (1, inf)}, Status.INVALID_REQUEST, "goal"),
        ({"goal": (1e300, 1)}, Status.GOAL_OUTSIDE_MAP, "goal"),
        ({"goal": pose(9, 3, nan)}, Status.INVALID_REQUEST, "orientation"),
        ({"clearance": nan}, Status.INVALID_REQUEST, "clearance"),
        ({"tolerance": inf}, Status.INVALID_REQUEST, "tolerance"),
        ({"escape_distance": -inf}, Status.INVALID_REQUEST, "escape_distance"),
        ({"search": "best"}, Status.INVALID_REQUEST, "best"),
        ({"profile": "huge"}, Status.INVALID_REQUEST, "profiles.huge.clearance"),
        ({"via": [WEST] * 1001}, Status.INVALID_REQUEST, "limit"),
        ({"goal": pose(1, 1, frame="moon")}, Status.TF_ERROR, "moon"),
    ]:
        reply = planner.plan(**fields)
        assert (reply.status, reply.path.poses) == (status, []), reply.message
        assert words in reply.message


def test_no_path_names_the_bottleneck(start):
    planner = start().use_map(room(wall((5, 0), (5, 1)), wall((5, 1.6), (5, 6))))
    reply = planner.plan(clearance=0.4)
    assert reply.status == Status.NO_PATH
    assert (reply.max_clearance, reply.bottleneck.x, reply.bottleneck.y) == pytest.approx(
        (0.3, 5, 1.3)
    )
    assert planner.plan(clearance=reply.max_clearance).status == Status.OK

    planner.publish("polygon_map", room(wall((5, 0), (5, 6))))
    sealed = planner.plan_until(Status.NO_PATH)
    assert sealed.max_clearance == 0
    assert math.isnan(sealed.bottleneck.x)


def test_via_points_are_visited_and_a_bad_one_is_named(start):
    planner = start().use_map(room(box(*TABLE)))
    at = positions(planner.plan(via=[(5, 5.5), (5, 5.5), (8, 1)]).path)
    visits = [np.linalg.norm(at - point, axis=1) for point in [(5, 5.5), (8, 1)]]
    assert [visit.min() for visit in visits] == pytest.approx([0, 0], abs=1e-9)
    assert visits[0].argmin() < visits[1].argmin()
    for bad in [(5, 3), (math.nan, 0), pose(1, 1, frame="moon")]:
        assert planner.plan(via=[(2, 1), bad]).failed_via == 1


def test_options_come_from_the_request_or_else_the_parameters(start):
    planner = start().use_map(room(box(*TABLE)))
    cases = [
        ("tolerance", 0.6, {"goal": (4.1, 3)}, lambda reply: reply.goal_offset, 0.35),
        ("escape_distance", 0.6, {"start": (3.9, 3)}, lambda r: 0.14 < r.escape_length <= 0.6, 1),
        ("preferred_clearance", 0.7, {}, lambda reply: round(reply.min_clearance, 2), 0.7),
    ]
    for name, value, places, measure, expected in cases:
        assert measure(planner.plan(**places, **{name: value})) == pytest.approx(expected, abs=2e-3)
        planner.set(**{name: value})
        assert measure(planner.plan(**places)) == pytest.approx(expected, abs=2e-3)
        assert measure(planner.plan(**places, **{name: 0.0})) != pytest.approx(expected, abs=2e-3)
        planner.set(**{name: 0})


def test_a_profile_picks_the_clearance_unless_the_request_has_one(demo):
    demo.set(**{"profiles.wide.clearance": 0.45})
    narrow, wide = demo.plan(*DEMO), demo.plan(*DEMO, profile="wide")
    assert (narrow.clearance, wide.clearance) == (0.25, 0.45)
    assert wide.length > narrow.length + 2
    assert demo.plan(*DEMO, profile="wide", clearance=0.0).clearance == 0
    demo.set(**{"profiles.wide.clearance": None})
    assert demo.plan(*DEMO, profile="wide").status == Status.INVALID_REQUEST


def test_get_plan_gives_the_same_path_or_an_empty_one(start):
    planner = start().use_map(room(box(*TABLE)))

    def get_plan(goal, tolerance=0.0):
        fields = {"start": pose(*WEST), "goal": pose(*goal), "tolerance": tolerance}
        return planner.call(GetPlan, "get_plan", **fields).plan

    assert positions(get_plan(EAST)) == pytest.approx(positions(planner.plan().path))
    assert get_plan((4.1, 3)).poses == []
    assert positions(get_plan((4.1, 3), 0.5))[-1] == pytest.approx((3.75, 3), abs=2e-3)


def test_200_requests_at_once_each_get_their_own_reply(ros, demo):
    clearances = [0.1 + index / 500 for index in range(200)]
    futures = [demo.ask(*DEMO, clearance=clearance) for clearance in clearances]
    replies = [ros.result(future) for future in futures]
    assert [(reply.status, reply.clearance) for reply in replies] == [
        (Status.OK, clearance) for clearance in clearances
    ]


def test_a_request_past_the_queue_limit_is_refused_and_the_rest_are_answered(ros, start):
    planner = start(transform_tolerance=600).use_map(room())
    futures = [planner.ask(WEST, pose(1.01, 3, frame="late")) for _ in range(2010)]
    ros.wait(lambda: sum(future.done() for future in futures) >= 10)
    planner.publish("/tf_static", transform("map", "late", 0, 0), LATCHED)
    replies = [ros.result(future) for future in futures]
    refused = [reply for reply in replies if reply.status != Status.OK]
    assert [(r.status, "limit of 2000" in r.message) for r in refused] == [(Status.TIMEOUT, 1)] * 10


def test_a_long_search_holds_up_no_other_and_ends_at_max_planning_time(ros, start, slow_map):
    planner = start(map_file=slow_map, clearance=0.02, pose_spacing=100)
    planner.plan_until(Status.OK)
    far = planner.plan(WEST, (70, 70), tolerance=2.0).path.poses[-1]
    long_request = {"via": [far, WEST] * 500}
    slow = planner.ask(**long_request)
    assert planner.plan().status == Status.OK
    assert not slow.done()
    planner.set(max_planning_time=0.01)
    reply = planner.plan(**long_request)
    assert (reply.status, reply.path.poses) == (Status.TIMEOUT, [])


def test_queries_are_answered_on_the_old_map_during_a_build(ros, start, slow_map):
    planner = start(map_file=DEMO_MAP)
    before = planner.plan_until(Status.OK, *DEMO).length
    change = SetParameters.Request(parameters=parameters({"map_file": str(slow_map)}))
    built = planner.client(SetParameters, "set_parameters").call_async(change)
    lengths = []
    while not built.done():
        lengths.append(planner.plan(*DEMO).length)
    assert lengths[:3] == [before] * 3
    assert planner.plan(*DEMO).length == pytest.approx(9)


def test_route_switch_gain_keeps_each_client_on_its_way_round(start):
    planner = start(route_switch_gain=0.05).use_map(room(box(4, 2, 6, 4)))

    def goes_above(y, route_id, goal=EAST):
        reply = planner.plan((1, y), goal, route_id=route_id)
        return positions(reply.path)[len(reply.path.poses) // 2, 1] > 3

    assert goes_above(3.1, "a")
    assert not goes_above(2.9, "b")
    assert goes_above(2.9, "a")
    assert not goes_above(3.1, "b")
    assert not goes_above(2.9, "a", goal=(8, 3)), "another goal is another route"
    assert goes_above(5.5, "b"), "much shorter"

    planner.publish("obstacles", layer("gate", wall((5, 4), (5, 6))))
    planner.ros.wait(lambda: not goes_above(3.1, "a"), "the blocked way to be given up")


def test_a_reply_has_motions_and_times_and_a_refusal_the_way_so_far(start):
    planner = start().use_map(room(box(4, 2, 6, 4)))
    reply = planner.plan()
    assert [motion.kind for motion in reply.motions] == [0, 1, 0, 1, 0]
    assert sum(motion.length for motion in reply.motions) == pytest.approx(reply.length)
    assert abs(reply.motions[1].curvature) == pytest.approx(4)
    assert (reply.duration, list(reply.speeds)) == (0, [])

    planner.set(max_speed=1.0)
    reply = planner.plan((1, 1), (9, 1))
    assert reply.duration == pytest.approx(10, abs=0.01)
    assert len(reply.speeds) == len(reply.path.poses) and max(reply.speeds) == pytest.approx(1)

    planner.publish("obstacles", layer("gate", wall((7, -1), (7, 7))))
    reply = planner.plan_until(Status.NO_PATH, via=[(3, 5)])
    assert positions(reply.partial_path)[-1] == pytest.approx((3, 5))
