"""What RViz sends and shows."""

import pytest
from geometry_msgs.msg import PoseWithCovarianceStamped
from nav_msgs.msg import Path
from visualization_msgs.msg import Marker, MarkerArray

from harness import LATCHED, VOLATILE

from .messages import layer, pose, positions, room, transform, wall
from .planner import DEMO, Status


def shown(ros, topic, wanted):
    return ros.wait(lambda: topic and wanted(topic[-1]) and topic[-1], "the display to follow")


def drawn(markers):
    return {m.ns: m.points for m in markers.markers if m.action == Marker.ADD}


def test_the_latest_plan_is_latched_and_follows_parameters_and_the_map(ros, demo):
    reply = demo.plan(*DEMO)
    plans = ros.record(Path, "/cdt_planner/plan", LATCHED)
    assert positions(shown(ros, plans, lambda p: p.poses)) == pytest.approx(positions(reply.path))
    demo.set(clearance=0.45)
    shown(ros, plans, lambda path: positions(path)[:, 1].max() > 5)
    demo.publish("obstacles", layer("gate", wall((6, -1), (6, 9))))
    assert shown(ros, plans, lambda path: not path.poses).header.frame_id == "map"
    demo.publish("obstacles", layer("gate"))
    shown(ros, plans, lambda path: path.poses)


def test_a_clicked_goal_is_planned_from_the_initial_pose_until_there_is_a_robot(ros, start):
    planner = start().use_map(room())
    plans = ros.record(Path, "/cdt_planner/plan", LATCHED)

    def runs(first, last):
        return lambda p: p.poses and [*positions(p)[0], *positions(p)[-1]] == [*first, *last]

    planner.publish("goal_pose", pose(8, 5, frame="map"))
    planner.expect_output("No plan to goal_pose", "base_link")
    initial = PoseWithCovarianceStamped()
    initial.pose.pose = pose(2, 1).pose
    planner.publish("initialpose", initial)
    shown(ros, plans, runs((2, 1), (8, 5)))

    planner.publish("/tf_static", transform("map", "base_link", 3, 3))
    planner.plan_until(Status.OK, from_robot=True)
    planner.publish("goal_pose", pose(7, 5, frame="map"))
    shown(ros, plans, runs((3, 3), (7, 5)))


def test_markers_show_each_layer_and_delete_what_is_stale(ros, demo):
    markers = ros.record(MarkerArray, "/cdt_planner/markers", LATCHED)
    first = drawn(shown(ros, markers, lambda array: "corridor" in drawn(array)))
    assert {"obstacles", "mesh", "steiner_points", "corridor"} <= first.keys()
    assert "bottleneck" not in first

    demo.publish("polygon_map", room(wall((5, 0), (5, 1)), wall((5, 1.6), (5, 6))))
    demo.plan_until(lambda reply: reply.status == Status.GOAL_OUTSIDE_MAP, *DEMO)
    demo.plan()
    assert "closed_gaps" not in drawn(
        shown(ros, markers, lambda a: len(drawn(a)["obstacles"]) < 40)
    )
    demo.set(clearance=0.4)
    refusal = demo.plan()
    assert refusal.status == Status.NO_PATH
    latest = shown(ros, markers, lambda array: "bottleneck" in drawn(array))
    assert drawn(latest)["bottleneck"] == [refusal.bottleneck]
    assert sorted(point.y for point in drawn(latest)["closed_gaps"]) == pytest.approx([1, 1.6])
    assert "corridor" in [m.ns for m in latest.markers if m.action == Marker.DELETE]
    assert {m.header.frame_id for m in latest.markers} == {"map"}


def test_markers_are_made_only_for_a_subscriber_and_stay_small_on_a_large_map(ros, start, slow_map):
    planner = start(map_file=slow_map)
    planner.plan_until(Status.OK)
    planner.diagnostics()
    subscribed = ros.node.get_clock().now().to_msg()
    markers = ros.record(MarkerArray, "/cdt_planner/markers", LATCHED)
    ros.wait(lambda: markers)
    stamp = markers[0].markers[0].header.stamp
    assert (stamp.sec, stamp.nanosec) > (subscribed.sec, subscribed.nanosec)
    walls = drawn(markers[0])["obstacles"]
    assert len(walls) == 2 * 20_000
    assert sum(point.x < 40 and point.y < 40 for point in walls) > 0.99 * len(walls)


def test_a_second_subscriber_that_is_not_latched_gets_markers_too(ros, demo):
    for qos in (LATCHED, VOLATILE):
        shown(ros, ros.record(MarkerArray, "/cdt_planner/markers", qos), drawn)
