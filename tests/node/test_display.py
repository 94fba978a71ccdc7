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


class Rviz:
    """Holds markers as RViz does."""

    def __init__(self, ros):
        self.ros, self.markers, self.points_received = ros, {}, 0
        ros.node.create_subscription(MarkerArray, "/cdt_planner/markers", self.apply, LATCHED)

    def apply(self, array):
        for marker in array.markers:
            self.points_received += len(marker.points)
            if marker.action == Marker.ADD:
                self.markers[marker.ns, marker.id] = marker
            elif marker.action == Marker.DELETE:
                self.markers.pop((marker.ns, marker.id), None)
            else:
                self.markers.clear()

    def layer(self, namespace):
        return [marker for marker in self.markers.values() if marker.ns == namespace]

    def places(self, namespace):
        return [(point.x, point.y) for marker in self.layer(namespace) for point in marker.points]

    def wait_for_reason(self, words):
        def says():
            return any(words in " ".join(m.text.split()) for m in self.layer("reason"))

        self.ros.wait(says, f"the reason {words!r}")


def initial_pose(x, y):
    initial = PoseWithCovarianceStamped()
    initial.pose.pose = pose(x, y).pose
    return initial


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
    planner.publish("initialpose", initial_pose(2, 1))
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
    assert sum(len(marker.points) for marker in markers[0].markers) < 110_000
    walls = [point for m in markers[0].markers if m.ns == "obstacles" for point in m.points]
    squares = {(point.x // 15, point.y // 15) for point in walls}
    assert squares >= {(x, y) for x in range(5) for y in range(5)}, "a part of the map is blank"


def test_a_second_subscriber_that_is_not_latched_gets_markers_too(ros, demo):
    for qos in (LATCHED, VOLATILE):
        shown(ros, ros.record(MarkerArray, "/cdt_planner/markers", qos), drawn)


def test_each_click_shows_and_a_refusal_says_why(ros, start):
    planner = start(clearance=0.4).use_map(room(wall((5, 0), (5, 1)), wall((5, 1.6), (5, 6))))
    rviz = Rviz(ros)
    planner.publish("initialpose", initial_pose(2, 1))
    ros.wait(lambda: rviz.places("start") == [(2, 1)] and rviz.places("robot"), "the start")

    planner.publish("goal_pose", pose(8, 5, frame="map"))
    rviz.wait_for_reason("0.3 m would fit")
    assert rviz.places("goal") == [(8, 5)]
    planner.set(clearance=0.3)
    ros.wait(lambda: rviz.places("path") and not rviz.layer("reason"), "the path")


def test_a_goal_without_a_start_says_what_to_click(ros, empty_room):
    rviz = Rviz(ros)
    empty_room.publish("goal_pose", pose(8, 5, frame="map"))
    rviz.wait_for_reason("click 2D Pose Estimate")
    assert rviz.places("goal") == [(8, 5)]


def test_what_rviz_clears_comes_back(ros, demo):
    rviz, plans = Rviz(ros), ros.record(Path, "/cdt_planner/plan", LATCHED)
    ros.wait(lambda: rviz.places("path") and plans, "the drawing")
    before = set(rviz.markers)
    rviz.markers.clear()
    plans.clear()
    ros.wait(lambda: set(rviz.markers) == before and plans, "the drawing to come back")
