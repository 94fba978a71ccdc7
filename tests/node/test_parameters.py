"""The parameter services, and the reference that describes them."""

import math
import re

import pytest
import yaml
from rcl_interfaces.msg import ParameterEvent, ParameterType
from rcl_interfaces.srv import (
    DescribeParameters,
    GetParameterTypes,
    ListParameters,
    SetParametersAtomically,
)

from harness import DEMO_MAP, ROOT

from .messages import floor, grid
from .planner import DEMO, Planner, Status, parameters

REFERENCE = (ROOT / "docs/reference.md").read_text()


def table(heading):
    """The rows of the table under a heading of the reference, without code marks."""
    section = REFERENCE.split(f"## {heading}\n")[1].split("\n#")[0]
    rows = [line for line in section.splitlines() if line.startswith("| `")]
    return [[cell.strip() for cell in row.replace("`", "").split("|")[1:-1]] for row in rows]


def test_the_reference_lists_the_real_parameters(ros):
    planner = Planner(ros, ros.start_node(**{"profiles.NAME.clearance": 0}))
    names = planner.call(ListParameters, "list_parameters").result.names
    real = {
        item.name: (planner.get(item.name), item.additional_constraints, item.description)
        for item in planner.call(DescribeParameters, "describe_parameters", names=names).descriptors
    }
    documented = {
        name: (yaml.safe_load(default), values, meaning)
        for name, default, values, meaning in table("Parameters")
    }
    documented["profiles.NAME.clearance"] = (0, *documented["clearance"][1:])
    assert documented == real


def test_the_reference_lists_the_real_topics_and_services(ros, start):
    start(use_sim_time=True, use_scan=True)
    pytest.importorskip("nav2_msgs")
    documented = {
        ("/" + name.replace("~", "cdt_planner").lstrip("/"), kind)
        for heading in ("Topics in", "Topics out", "Services and actions")
        for name, kind, *_ in table(heading)
    }

    def real():
        node = ros.node
        if "cdt_planner" not in node.get_node_names():
            return set()
        found = [
            *node.get_subscriber_names_and_types_by_node("cdt_planner", "/"),
            *node.get_publisher_names_and_types_by_node("cdt_planner", "/"),
            *node.get_service_names_and_types_by_node("cdt_planner", "/"),
        ]
        return {
            (name.split("/_action/")[0], re.sub(r"/\w+/|_SendGoal", "/", kind).rstrip("/"))
            for name, (kind,) in found
            if ("/_action/" not in name or name.endswith("send_goal"))
            and not kind.startswith("rcl_interfaces/srv")
        }

    try:
        ros.wait(lambda: real() == documented)
    finally:
        assert real() == documented


def test_numbers_have_ranges_and_names_have_types_and_prefixes(start):
    planner = start(**{"profiles.a.clearance": 1})
    names = ["simplify", "occupied_threshold", "nothing"]
    real, integer, _ = planner.call(
        DescribeParameters, "describe_parameters", names=names
    ).descriptors
    assert [(r.from_value, r.to_value) for r in real.floating_point_range] == [(0, 10)]
    assert [(r.from_value, r.to_value) for r in integer.integer_range] == [(1, 100)]
    assert list(planner.call(GetParameterTypes, "get_parameter_types", names=names).types) == [
        ParameterType.PARAMETER_DOUBLE,
        ParameterType.PARAMETER_INTEGER,
        ParameterType.PARAMETER_NOT_SET,
    ]
    listed = planner.call(ListParameters, "list_parameters", prefixes=["profiles"]).result
    assert (listed.names, listed.prefixes) == (["profiles.a.clearance"], ["profiles.a"])
    top = planner.call(ListParameters, "list_parameters", depth=1).result.names
    assert "clearance" in top
    assert "profiles.a.clearance" not in top


def test_clearance_takes_effect_at_once_and_rebuilds_nothing(demo):
    before = demo.plan(*DEMO)
    demo.set(clearance=0.45)
    after = demo.plan(*DEMO)
    assert after.clearance == 0.45
    assert after.length > before.length + 2
    assert demo.diagnostics()["map_revision"] == "1"


def test_a_bad_value_is_refused_with_a_reason_and_changes_nothing(demo):
    for name, value in [
        ("clearance", -0.1),
        ("clearance", math.nan),
        ("clearance", math.inf),
        ("clearance", "wide"),
        ("clearance", [0.1]),
        ("clearance", None),
        ("search", "best"),
        ("occupied_threshold", 101),
        ("occupied_threshold", 50.5),
        ("allow_unknown", 1),
        ("pose_spacing", 0.0),
        ("global_frame", ""),
        ("profiles.big.clearance", -1.0),
        ("clearence", 0.3),
    ]:
        before = demo.get(name)
        result = demo.try_set(name, value)
        assert not result.successful
        assert name in result.reason
        assert demo.get(name) == before

    assert "/no/such.yaml" in demo.try_set("map_file", "/no/such.yaml").reason
    assert demo.get("map_file") == str(DEMO_MAP)

    both = parameters({"clearance": 0.4, "tolerance": -1.0})
    reply = demo.call(SetParametersAtomically, "set_parameters_atomically", parameters=both)
    assert not reply.result.successful
    assert demo.plan(*DEMO).clearance == 0.25


def test_an_integer_is_accepted_for_a_real(demo):
    demo.set(tolerance=2)
    assert repr(demo.get("tolerance")) == "2.0"


def test_map_options_are_in_force_when_the_reply_comes(start):
    cells = floor(-1)
    cells[:, 70] = 80
    planner = start().use_map(grid(cells))
    assert planner.plan(goal=(6, 3)).status == Status.NO_PATH
    planner.set(allow_unknown=True)
    assert [planner.plan(goal=(x, 3)).status for x in (6, 9)] == [Status.OK, Status.NO_PATH]
    planner.set(occupied_threshold=100)
    assert planner.plan().status == Status.OK


def test_global_frame_names_the_frame_of_a_file(demo):
    demo.set(global_frame="site")
    assert demo.plan(*DEMO).path.header.frame_id == "site"


def test_changes_reach_parameter_events(ros, demo):
    events = ros.record(ParameterEvent, "/parameter_events")

    def changes():
        ours = [event for event in events if event.node == "/cdt_planner"]
        return [change for event in ours for change in event.changed_parameters]

    # Until discovery has joined both ends.
    ros.wait(lambda: demo.set(tolerance=demo.get("tolerance") + 1) or changes())
    demo.try_set("clearance", -1.0)
    demo.set(clearance=0.3, **{"profiles.big.clearance": 1.0})
    ros.wait(lambda: [p.name for p in events[-1].new_parameters] == ["profiles.big.clearance"])
    assert [c.value.double_value for c in changes() if c.name == "clearance"] == [0.3]
