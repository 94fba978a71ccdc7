"""~/plan_coverage, and opennav_coverage's action."""

import numpy as np
import pytest
from action_msgs.msg import GoalStatus
from cdt_planner.srv import PlanCoverage
from nav_msgs.msg import Path
from rclpy.action import ActionClient
from visualization_msgs.msg import MarkerArray

from harness import LATCHED

from .messages import box, header, points, pose, positions, room, transform
from .planner import Status


def cover(planner, **fields):
    return planner.call(PlanCoverage, "plan_coverage", **{"start": pose(1, 1)} | fields)


def worked(reply):
    at = positions(reply.path)
    ranges = zip(reply.working_first, reply.working_last, strict=True)
    return np.concatenate([at[first : last + 1] for first, last in ranges])


def test_the_floor_is_covered_shown_and_resumed(ros, start):
    planner = start(tool_width=0.5).use_map(room(box(4, 2, 6, 4)))
    reply = cover(planner)
    assert (reply.status, reply.message) == (Status.OK, "")
    assert reply.covered > 0.99
    assert reply.floor_area == pytest.approx(56, abs=0.5)
    at = positions(reply.path)
    assert at[0] == pytest.approx((1, 1))
    assert np.linalg.norm(np.diff(at, axis=0), axis=1).max() < 0.0501
    assert np.linalg.norm(np.maximum(abs(at - (5, 3)) - 1, 0), axis=1).min() > 0.249
    floor = np.mgrid[0.2:9.9:0.3, 0.2:1.9:0.3].reshape(2, -1).T
    assert np.linalg.norm(floor[:, None] - worked(reply), axis=2).min(axis=1).max() < 0.28

    drawings = ros.record(MarkerArray, "/cdt_planner/coverage", LATCHED)
    ros.wait(lambda: drawings, "the drawing")
    assert {"working", "links"} <= {marker.ns for marker in drawings[-1].markers}

    half = Path(header=header(), poses=reply.path.poses[: len(at) // 2])
    rest = cover(planner, done=[half])
    assert rest.covered > 0.99
    assert rest.length < 0.7 * reply.length


def test_an_area_is_placed_by_its_frame_and_bad_requests_are_named(ros, empty_room):
    empty_room.set(transform_tolerance=60)
    empty_room.publish("/tf_static", transform("map", "bed", 6, 2))
    reply = cover(empty_room, tool_width=0.4, area=room(frame="bed", size=(2, 2)))
    assert reply.floor_area == pytest.approx(4, abs=0.01)
    assert abs(worked(reply) - (7, 3)).max() < 0.801

    far = room()
    far.boundary = points([(20, 20), (21, 20), (21, 21)])
    for fields, status, cause in [
        ({"tool_width": -1.0}, Status.INVALID_REQUEST, "tool_width"),
        ({"tool_overlap": 2.0}, Status.INVALID_REQUEST, "tool_overlap"),
        ({"area": far}, Status.INVALID_REQUEST, "work area"),
        ({"obstacles": [box(0.5, 0.5, 1.5, 1.5)]}, Status.START_BLOCKED, "start"),
    ]:
        refusal = cover(empty_room, **{"tool_width": 0.4} | fields)
        assert refusal.status == status
        assert cause in refusal.message
    empty_room.set(max_coverage_time=1e-6)
    assert cover(empty_room, tool_width=0.4).status == Status.TIMEOUT


def test_opennav_coverages_action_covers_a_field_and_keeps_out_of_its_voids(ros, start):
    actions = pytest.importorskip("opennav_coverage_msgs.action")
    messages = pytest.importorskip("opennav_coverage_msgs.msg")
    kind = actions.ComputeCoveragePath
    planner = start(tool_width=0.5, transform_tolerance=60).use_map(room())
    planner.publish("/tf_static", transform("map", "base_link", 1, 1))
    client = ActionClient(ros.node, kind, "/cdt_planner/compute_coverage_path")
    ros.callback(client.destroy)
    ros.wait(client.server_is_ready, "the action server")

    def send(*rectangles, **fields):
        corners = [np.array([(p.x, p.y) for p in box(*sides).points]) for sides in rectangles]
        rings = [[messages.Coordinate(axis1=x, axis2=y) for x, y in ring] for ring in corners]
        polygons = [messages.Coordinates(coordinates=ring + ring[:1]) for ring in rings]
        return ros.result(client.send_goal_async(kind.Goal(polygons=polygons, **fields)))

    north = messages.SwathMode(mode="SET_ANGLE", best_angle=np.pi / 2)
    done = ros.result(send((2, 1, 9, 5), (4, 2, 6, 4), swath_mode=north).get_result_async())
    assert (done.status, done.result.error_code) == (GoalStatus.STATUS_SUCCEEDED, kind.Result.NONE)
    at, parts = positions(done.result.nav_path), done.result.coverage_path
    assert at[0] == pytest.approx((1, 1))
    assert abs(at - (5, 3)).max(axis=1).min() > 1.17
    assert len(parts.turns) == len(parts.swaths) - 1
    assert sum(abs(swath.start.x - swath.end.x) < 1e-4 for swath in parts.swaths) >= 10
    for swath, turn in zip(parts.swaths, parts.turns, strict=False):
        assert positions(turn)[0] == pytest.approx((swath.end.x, swath.end.y), abs=1e-5)

    for handle, code in [
        (send(), kind.Result.INVALID_REQUEST),
        (send((2, 1, 9, 5), use_gml_file=True), kind.Result.INVALID_REQUEST),
        (send((2, 1, 9, 5), route_mode=messages.RouteMode(mode="CUSTOM")), 802),
    ]:
        failed = ros.result(handle.get_result_async())
        assert (failed.status, failed.result.error_code) == (GoalStatus.STATUS_ABORTED, code)
