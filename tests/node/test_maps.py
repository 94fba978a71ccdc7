"""Base maps and their patches."""

import math

import numpy as np
import pytest
from cdt_planner.msg import Obstacle
from diagnostic_msgs.msg import DiagnosticStatus
from nav_msgs.msg import OccupancyGrid
from rcl_interfaces.msg import Log

from harness import DEMO_MAP, LATCHED

from .messages import box, floor, grid, layer, patch, posts, room, wall
from .planner import DEMO, Status

ACROSS = np.full((60, 2), 100)


def test_a_map_and_a_mask_latched_before_the_start_are_picked_up(ros, start):
    ros.node.create_publisher(OccupancyGrid, "map", LATCHED).publish(grid(floor()))
    ros.node.create_publisher(OccupancyGrid, "keepout_filter_mask", LATCHED).publish(
        grid(floor(100))
    )
    start().plan_until(Status.NO_PATH)


def test_whichever_map_arrives_later_counts(start):
    planner = start(map_file=DEMO_MAP)
    planner.plan_until(Status.OK, *DEMO)
    planner.publish("map", grid(floor(100)))
    planner.plan_until(Status.NO_PATH)
    planner.publish("polygon_map", room(posts((5, 3))), LATCHED)
    assert planner.plan_until(Status.OK).length > 8
    planner.publish("map", grid(floor(100)))
    planner.plan_until(Status.NO_PATH)


def test_a_new_size_origin_resolution_or_frame_replaces_the_grid(start):
    planner = start().use_map(grid(floor()))
    for changed, start_at, goal in [
        (grid(np.zeros((60, 200))), (1, 3), (19, 3)),
        (grid(floor(), origin=(-20, 0, 0)), (-19, 3), (-11, 3)),
        (grid(floor(), resolution=0.5), (1, 3), (49, 29)),
        (grid(floor(), origin=(0, 0, math.pi / 2)), (-3, 1), (-3, 9)),
    ]:
        planner.publish("map", changed)
        reply = planner.plan_until(Status.OK, start_at, goal)
        assert reply.length == pytest.approx(math.dist(start_at, goal))
    planner.publish("map", grid(floor(), origin=(0, 0, math.pi / 2), frame="/odom"))
    planner.plan_until(lambda reply: reply.path.header.frame_id == "odom")


def test_a_malformed_map_is_refused_with_a_reason_and_the_last_good_one_stays(start):
    planner = start().use_map(grid(floor(100, rows=slice(0, 40))))
    length = planner.plan().length
    lying, huge, tilted = grid(floor()), grid(floor()), grid(floor())
    lying.info.width = 101
    huge.info.width = huge.info.height = 2**32 - 1
    tilted.info.origin.orientation.x = 0.5
    for topic, message, cause in [
        ("map", lying, "101 x 60"),
        ("map", huge, "4294967295"),
        ("map", tilted, "tilted"),
        ("map", grid(floor(), resolution=0.0), "resolution"),
        ("map", grid(floor(), origin=(math.nan, 0, 0)), "NaN"),
        ("polygon_map", room(wall((0, 0), (math.inf, 1))), "obstacles[0]"),
        ("polygon_map", room(box(1, 1, 2, 2), Obstacle(kind=7)), "obstacles[1]: kind 7"),
    ]:
        planner.publish(topic, message)
        log = planner.expect_log(f"Refused {topic}", cause)
        assert (log.level, log.name) == (Log.WARN, "cdt_planner")
        assert planner.plan().length == length
    report = planner.diagnostics()
    assert (report["refused_inputs"], report["map_revision"]) == ("7", "1")
    assert "kind 7" in report["last_refusal"]


def test_an_unreadable_map_file_is_reported_and_a_topic_still_serves(start):
    planner = start(map_file="/no/such.yaml")
    planner.plan_until(lambda r: r.status == Status.NO_MAP and "/no/such.yaml" in r.message)
    assert planner.diagnostics()["level"] == DiagnosticStatus.WARN
    assert planner.use_map(room()).plan().status == Status.OK


def test_diagnostics_describe_the_map_the_index_and_the_queries(demo):
    demo.plan((-5, 0))
    report = demo.diagnostics(lambda report: report["indexed"] == "true")
    assert (report["level"], report["map_source"]) == (DiagnosticStatus.OK, "map_file")
    assert report["map_size_m"] == "12.00 x 8.00"
    for key in ("obstacle_vertices", "triangles", "build_ms", "failed_queries", "max_query_ms"):
        assert float(report[key]) > 0
    assert float(demo.diagnostics()["map_age_s"]) > float(report["map_age_s"])


def test_an_unchanged_grid_changes_nothing(start):
    planner = start().use_map(grid(floor(100), at=1))
    planner.publish("map", grid(floor(100), at=2))
    # Messages of one topic are handled in order.
    planner.publish("map", grid(floor(), resolution=-1.0))
    planner.expect_output("Refused map")
    assert planner.diagnostics()["map_revision"] == "1"


def test_a_patch_outlives_the_second_copy_of_its_grid_but_not_a_new_grid(start):
    planner = start()
    for stamp in (1, 1, 2):
        planner.publish("map", grid(floor(), at=stamp), LATCHED)
        planner.plan_until(Status.OK)
        planner.publish("map_updates", patch(49, 0, ACROSS))
        planner.plan_until(Status.NO_PATH)
    revision = planner.diagnostics()["map_revision"]
    assert (revision, planner.plan().status) == ("6", Status.NO_PATH)


def test_a_patch_that_does_not_fit_is_refused_with_a_reason(start):
    planner = start()
    planner.publish("map_updates", patch(0, 0, ACROSS))
    planner.expect_output("map_updates", "no map")
    planner.use_map(grid(floor()))
    short, elsewhere = patch(49, 0, ACROSS), patch(49, 0, ACROSS)
    short.width = 3
    elsewhere.header.frame_id = "odom"
    for message, cause in [
        (patch(49, 1, ACROSS), "(49, 1) reaches outside"),
        (patch(-1, 0, ACROSS), "(-1, 0) reaches outside"),
        (short, "3 x 60 has 120 cells"),
        (elsewhere, "'odom'"),
    ]:
        planner.publish("map_updates", message)
        planner.expect_output("map_updates", cause)
    assert planner.plan().length == pytest.approx(8)

    planner.publish("polygon_map", room(wall((5, 0), (5, 6))))
    planner.plan_until(Status.NO_PATH)
    planner.publish("map_updates", patch(0, 0, ACROSS))
    planner.expect_output("map_updates", "polygons")


def test_no_patch_or_layer_of_a_burst_is_lost(start):
    """Each one closes a part of a wall, and with any of them missing a point gets through."""
    planner = start(clearance=0.0).use_map(grid(np.zeros((600, 100)), resolution=0.1))
    for row in range(300):
        planner.publish("map_updates", patch(50, row, [[100]]))
        bottom = 30 + row / 10
        planner.publish(
            "obstacles", layer(f"part {row}", box(5, bottom - 0.01, 5.1, bottom + 0.11))
        )
    planner.plan_until(Status.NO_PATH)
    assert planner.diagnostics()["layers"] == "300"
