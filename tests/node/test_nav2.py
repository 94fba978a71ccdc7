"""Nav2's actions and ~/is_path_valid."""

import math

import pytest

pytest.importorskip("nav2_msgs")

from action_msgs.msg import GoalStatus, GoalStatusArray
from action_msgs.srv import CancelGoal
from nav2_msgs.srv import IsPathValid
from nav_msgs.msg import Path

from harness import LATCHED

from .actions import Action
from .messages import box, header, layer, pose, positions, posts, room, transform, wall
from .planner import DEMO, EAST, WEST, Status


@pytest.mark.parametrize("through", [False, True])
def test_a_goal_succeeds_or_is_aborted_with_nav2s_code(ros, start, through):
    planner, action = start(), Action(ros, through)
    codes = action.type.Result
    assert action.run().result.error_code == codes.UNKNOWN
    planner.use_map(room(box(4, 2, 6, 4), wall((9.2, 0), (9.2, 6))))

    done = action.run(goal=(8, 3))
    assert (done.status, done.result.error_code) == (GoalStatus.STATUS_SUCCEEDED, codes.NONE)
    assert positions(done.result.path) == pytest.approx(positions(planner.plan(goal=(8, 3)).path))

    for fields, code in [
        ({"planner_id": "Smac"}, codes.INVALID_PLANNER),
        ({"start": None}, codes.TF_ERROR),
        ({"start": (-1, 3)}, codes.START_OUTSIDE_MAP),
        ({"goal": (11, 3)}, codes.GOAL_OUTSIDE_MAP),
        ({"start": (5, 3)}, codes.START_OCCUPIED),
        ({"goal": (5, 3)}, codes.GOAL_OCCUPIED),
        ({"goal": (9.6, 3)}, codes.NO_VALID_PATH),
        ({"goal": (math.nan, 3)}, codes.UNKNOWN),
    ]:
        failed = action.run(**fields)
        assert (failed.status, failed.result.error_code) == (GoalStatus.STATUS_ABORTED, code)
        assert failed.result.error_msg


def test_an_occupied_end_gets_the_code_that_nav2_recovers_from_if_it_could_move(ros, start):
    start(tolerance=0.1, escape_distance=0.1).use_map(room(box(4, 2, 6, 4)))
    action = Action(ros)
    for fields in ({"goal": (5, 3)}, {"start": (5, 3)}):
        assert action.run(**fields).result.error_code == action.type.Result.NO_VALID_PATH


def test_through_poses_visits_each_needs_one_and_times_out(ros, empty_room):
    action = Action(ros, through=True)
    assert positions(action.run(via=[(5, 5)]).result.path)[:, 1].max() == pytest.approx(5)
    assert action.run(goal=None).result.error_code == action.type.Result.NO_VIAPOINTS_GIVEN
    empty_room.set(max_planning_time=1e-6)
    assert action.run(via=[EAST, WEST] * 400).result.error_code == action.type.Result.TIMEOUT


def test_planner_id_picks_a_profile_and_the_robot_is_the_default_start(ros, demo):
    demo.set(transform_tolerance=60, **{"profiles.wide.clearance": 0.45})
    demo.publish("/tf_static", transform("map", "base_link", *DEMO[0]))
    action = Action(ros)
    for planner_id, goes_round in [("", False), ("GridBased", False), ("wide", True)]:
        at = positions(action.run(None, DEMO[1], planner_id=planner_id).result.path)
        assert at[0] == pytest.approx(DEMO[0])
        assert (at[:, 1].max() > 5) == goes_round


def test_goals_are_cancelled_one_by_one_or_all_at_once(ros, start):
    planner = start(transform_tolerance=600).use_map(room())
    action = Action(ros)
    statuses = ros.record(GoalStatusArray, f"{action.name}/_action/status", LATCHED)

    def listed():
        return sorted(item.status for item in statuses[-1].status_list) if statuses else []

    first, *others = [action.send(None) for _ in range(3)]
    assert len(ros.result(first.cancel_goal_async()).goals_canceling) == 1
    assert action.outcome(first).status == GoalStatus.STATUS_CANCELED
    ros.wait(lambda: listed() == [*[GoalStatus.STATUS_EXECUTING] * 2, GoalStatus.STATUS_CANCELED])

    everything = planner.call(CancelGoal, "compute_path_to_pose/_action/cancel_goal")
    assert len(everything.goals_canceling) == 2
    assert [action.outcome(other).status for other in others] == [GoalStatus.STATUS_CANCELED] * 2


def test_a_result_is_kept_for_a_while_and_then_expires(ros, empty_room):
    action = Action(ros)
    handle = action.send()
    assert [action.outcome(handle).status for _ in range(2)] == [GoalStatus.STATUS_SUCCEEDED] * 2
    late = ros.result(handle.cancel_goal_async())
    assert late.return_code == CancelGoal.Response.ERROR_GOAL_TERMINATED
    statuses = ros.record(GoalStatusArray, f"{action.name}/_action/status", LATCHED)
    ros.wait(lambda: statuses and not statuses[-1].status_list, "the result to expire")
    assert action.outcome(handle).status == GoalStatus.STATUS_UNKNOWN


def test_is_path_valid_follows_the_map_and_the_clearance(start):
    planner = start(escape_distance=0.5).use_map(room(box(4, 2, 6, 4.5)))

    def check(path):
        return planner.call(IsPathValid, "is_path_valid", path=path)

    assert not check(Path()).is_valid
    path = planner.plan().path
    assert check(path).is_valid
    assert check(planner.plan(start=(3.9, 3)).path).is_valid, "a leading escape is allowed"
    assert not check(Path(poses=[pose(*WEST), pose(*EAST)])).is_valid, "the line between counts"
    assert not check(Path(poses=[pose(math.nan, 1)])).is_valid
    planner.set(clearance=0.26)
    assert not check(path).is_valid
    planner.set(clearance=0.25)

    planner.publish("obstacles", layer("post", posts(positions(path)[40])))
    planner.ros.wait(lambda: not check(path).is_valid)
    assert 40 in check(path).invalid_pose_indices
    assert all(33 <= index <= 47 for index in check(path).invalid_pose_indices)

    planner.publish("/tf_static", transform("map", "odom", 0, 4))
    planner.plan_until(Status.OK, pose(1, 1, frame="odom"))
    for y, valid in [(1.2, True), (-1, False)]:
        moved = Path(header=header("odom"), poses=[pose(1, y), pose(9, y)])
        assert check(moved).is_valid == valid
