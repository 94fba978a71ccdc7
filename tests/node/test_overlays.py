"""Obstacle layers and the keepout mask."""

import math

import numpy as np
import pytest

from harness import LATCHED

from .messages import box, floor, grid, layer, posts, room, transform, wall
from .oracle import SLACK, distance_to_box
from .planner import Status

BARRIER = wall((5, -1), (5, 7))


def straight(reply):
    return reply.length == pytest.approx(8)


def bent(reply):
    return reply.length > 8.001


def test_layers_come_move_and_go_by_name(empty_room):
    planner = empty_room
    planner.publish("obstacles", layer("pallet", box(4, 2, 5, 4)))
    assert distance_to_box(planner.plan_until(bent).path, 4, 2, 5, 4) >= 0.25 - SLACK
    planner.publish("obstacles", layer("gate", BARRIER))
    planner.plan_until(Status.NO_PATH)
    planner.publish("obstacles", layer("gate"))
    planner.plan_until(bent)
    planner.publish("obstacles", layer("pallet", box(4, 4, 5, 5), posts((2, 1))))
    planner.plan_until(straight)


def test_a_query_never_sees_half_an_edit(ros, empty_room):
    """Both layers bar the way, with halves that leave it open if mixed or applied one by one."""
    planner = empty_room
    layers = [layer("gate", wall((x, 0), (x, 3)), wall((x, 3), (x, 6))) for x in (3, 7)]
    planner.publish("obstacles", layers[0])
    planner.plan_until(Status.NO_PATH)
    for turn in range(200):
        planner.publish("obstacles", layers[turn % 2])
        assert planner.plan().status == Status.NO_PATH


def test_a_lifetime_runs_on_the_ros_clock_and_survives_a_jump_back(ros, start):
    planner = start(use_sim_time=True).use_map(room())
    planner.set_clock(100)
    planner.publish("obstacles", layer("gate", BARRIER, lifetime=10))
    planner.plan_until(Status.NO_PATH)
    for seconds in (106, 20, 23):
        planner.set_clock(seconds)
    ros.spin_for(0.3)
    assert planner.plan().status == Status.NO_PATH, "nine of its ten seconds have passed"
    planner.set_clock(25)
    planner.plan_until(Status.OK)


def test_a_lifetime_also_ends_on_the_system_clock(empty_room):
    planner = empty_room
    planner.publish("obstacles", layer("gate", BARRIER))
    planner.plan_until(Status.NO_PATH)
    planner.publish("obstacles", layer("gate", BARRIER, lifetime=0.3))
    planner.plan_until(Status.OK)


def test_a_layer_is_transformed_once(start):
    planner = start(transform_tolerance=60).use_map(room())
    planner.publish("/tf_static", transform("map", "cart", 5, 3, yaw=math.pi / 2), LATCHED)
    planner.publish("obstacles", layer("gate", wall((-4, 0), (4, 0)), frame="cart"))
    planner.plan_until(Status.NO_PATH)
    planner.publish("/tf_static", transform("map", "cart", 50, 3), LATCHED)
    planner.set(robot_base_frame="cart")
    planner.plan_until(Status.START_OUTSIDE_MAP, from_robot=True)
    planner.publish("map", grid(np.zeros((60, 200))))
    planner.plan_until(Status.NO_PATH, goal=(19, 3))


def test_a_bad_layer_stops_requests_until_it_is_replaced(empty_room):
    planner = empty_room
    for message, cause, status in [
        (layer("gate", posts((math.nan, 0))), "NaN", Status.NO_MAP),
        (layer("gate", posts((1, 1)), lifetime=-1), "negative", Status.NO_MAP),
        (layer("gate", posts((1, 1)), frame="moon"), "'moon' to 'map'", Status.TF_ERROR),
    ]:
        planner.publish("obstacles", message)
        reply = planner.plan_until(status)
        assert "'gate'" in reply.message and cause in reply.message
        assert straight(planner.plan(ignore_layers=["gate"]))
        planner.publish("obstacles", layer("gate", BARRIER))
        planner.plan_until(Status.NO_PATH)


def test_a_layer_too_tangled_to_build_stops_requests_and_takes_no_other_with_it(empty_room):
    planner = empty_room
    # Each wall passes the ends of all the shorter ones: more overlaps than the limit.
    tangle = [wall((5 - reach, 5), (5 + reach, 5)) for reach in np.linspace(0.01, 4, 1500)]
    planner.publish("obstacles", layer("tangle", *tangle))
    planner.publish("obstacles", layer("pallet", box(6, 2, 7, 4)))
    assert "'tangle'" in planner.plan_until(Status.NO_MAP).message
    planner.publish("obstacles", layer("tangle"))
    planner.plan_until(bent)
    assert planner.diagnostics()["layers"] == "1"


def test_a_request_brings_obstacles_and_ignores_layers_for_itself_alone(empty_room):
    planner = empty_room
    assert planner.plan(obstacles=[BARRIER]).status == Status.NO_PATH
    assert straight(planner.plan())
    assert planner.plan(obstacles=[posts((math.inf, 0))]).status == Status.INVALID_REQUEST
    planner.publish("obstacles", layer("me", box(0.5, 2.5, 1.5, 3.5)))
    planner.plan_until(Status.START_BLOCKED)
    assert straight(planner.plan(ignore_layers=["me", "absent"]))
    reply = planner.plan(ignore_layers=["me"], obstacles=[box(4, 2, 5, 4)])
    assert distance_to_box(reply.path, 4, 2, 5, 4) >= 0.25 - SLACK


def test_layers_past_the_limit_are_refused(empty_room):
    planner = empty_room
    for index in range(1001):
        planner.publish("obstacles", layer(str(index), posts((1 + index / 200, 5))))
    planner.expect_output("limit of 1000 layers")
    planner.diagnostics(lambda report: report["layers"] == "1000")
    assert "limit of 1000 layers" in planner.plan().message


def test_the_mask_has_its_own_geometry_and_keeps_the_full_clearance(empty_room):
    planner = empty_room
    zone = np.full((4, 6), -1)
    zone[:, :2] = 100
    planner.publish("keepout_filter_mask", grid(zone, resolution=0.5, origin=(4, 2, 0)))
    assert distance_to_box(planner.plan_until(bent).path, 4, 2, 5, 4) >= 0.25 - SLACK
    assert planner.plan(goal=(6, 3)).status == Status.OK, "unknown cells forbid nothing"
    planner.publish("keepout_filter_mask", grid(np.zeros((0, 0))))
    planner.plan_until(straight)


def test_layers_and_the_mask_precede_and_outlive_a_base_map(start):
    planner = start()
    planner.publish("obstacles", layer("south", wall((5, -1), (5, 3))))
    planner.publish("keepout_filter_mask", grid(floor(100, rows=slice(29, 60))))
    planner.use_map(room()).plan_until(Status.NO_PATH)
    planner.publish("map", grid(np.zeros((60, 200))))
    planner.plan_until(Status.NO_PATH, goal=(19, 3))

    # In another frame they stop requests until TF says where they are.
    planner.publish("map", grid(floor(), frame="site"))
    planner.diagnostics(lambda report: "cannot be used" in report["message"])
    planner.publish("/tf_static", transform("site", "map", 2, 0), LATCHED)
    planner.plan_until(Status.NO_PATH)
    assert planner.plan(goal=(6, 3)).status == Status.OK
