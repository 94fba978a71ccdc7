"""The command line, names and signals."""

import signal
import subprocess

import pytest
from nav_msgs.msg import Path
from rcl_interfaces.msg import Log

from harness import DEADLINE, DEMO_MAP, LATCHED, ROOT

from .messages import layer, room
from .planner import DEMO, Planner, Status


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it_with_0_even_during_a_build(start, slow_map, how):
    assert start(map_file=slow_map).process.stop(how) == 0


def test_help_and_version():
    for flag, text in [("--help", "--params-file"), ("--version", "cdt_planner_node 0.")]:
        assert text in subprocess.check_output(["cdt_planner_node", flag], text=True)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["map.yaml"], "unexpected argument 'map.yaml'"),
        (["--ros-args", "-p", "clearance:=-1"], "clearance must be a number from 0"),
        (["--ros-args", "-p", "search:=best"], "shortest or fast"),
        (["--ros-args", "--params-file", "/no/such/file.yaml"], "/no/such/file.yaml"),
        (["--ros-args", "-r", "nonsense"], "nonsense"),
    ],
)
def test_bad_arguments_stop_the_start_and_name_the_cause(ros, arguments, cause):
    process = ros.run("cdt_planner_node", *arguments)
    assert process.popen.wait(DEADLINE) == 2
    assert cause in process.log()
    assert "panicked" not in process.log()


def test_namespace_name_and_remapping(ros, start):
    remaps = ["__ns:=/robot1", "__node:=planner", "polygon_map:=site", "~/plan:=shown"]
    planner = start(*(word for rule in remaps for word in ("-r", rule)), name="/robot1/planner")
    plans = ros.record(Path, "/robot1/shown", LATCHED)
    planner.publish("/robot1/site", room())
    planner.plan_until(Status.OK)
    ros.wait(lambda: plans and plans[-1].poses)
    assert planner.get("clearance") == 0.25
    assert planner.diagnostics()["name"] == "robot1/planner: planner"


def test_parameter_files_take_wildcards_and_the_later_value_wins(start, tmp_path):
    (tmp_path / "a.yaml").write_text(
        "/**: {ros__parameters: {clearance: 0.1, tolerance: 1, pose_spacing: 0.2, typo: 1}}\n"
        "/other: {ros__parameters: {simplify: 3.0}}\n"
        "robot1: {cdt_planner: {ros__parameters: {profiles: {big: {clearance: 0.9}}}}}\n"
    )
    (tmp_path / "b.yaml").write_text(
        "/**/cdt_planner: {ros__parameters: {clearance: 0.2, allow_unknown: yes}}\n"
    )
    files = ["--params-file", tmp_path / "a.yaml", "--params-file", tmp_path / "b.yaml"]
    planner = start("-r", "__ns:=/robot1", *files, name="/robot1/cdt_planner", pose_spacing=0.3)
    expected = {
        "clearance": 0.2,
        "tolerance": 1.0,
        "pose_spacing": 0.3,
        "simplify": 0.5,
        "allow_unknown": True,
        "profiles.big.clearance": 0.9,
    }
    assert {name: planner.get(name) for name in expected} == expected
    planner.expect_output("unknown parameter 'typo'")


def test_the_shipped_configuration_loads_without_a_warning_and_plans(start):
    planner = start("--params-file", ROOT / "config/cdt_planner.yaml", map_file=DEMO_MAP)
    assert planner.plan_until(Status.OK, *DEMO).clearance == 0.22
    assert planner.plan(*DEMO, profile="wide").status == Status.OK
    assert "WARN" not in planner.process.log()


@pytest.mark.parametrize(
    ("files", "clearance", "warning"),
    [
        (["/**/cdt_planner: {P: {clearance: 0.6}}\namcl: {P: {a: 0.2, a: 0.3}}"], 0.6, None),
        (["/**: {P: {clearance: 0.5, clearance: 0.6}}\n/**: {P: {tolerance: 1}}"], 0.6, None),
        (["/**: {P: {clearance: 0.5}}\n---\n/robot1/*: {P: {clearance: 6e-1}}"], 0.6, None),
        (["/**: {P: {clearance: 0.6}}\ncdt_planner: {P: {clearance: 0.1}}"], 0.6, "root namespace"),
        (
            ["/**: {P: {simplify: 1}}\n/*/*: {P: {clearance: 0.6}}", "/**: {P: {clearance: 0.1}}"],
            0.6,
            "Ignoring clearance under '/**'",
        ),
    ],
)
def test_parameter_files_are_read_as_rcl_reads_them(ros, files, clearance, warning, tmp_path):
    arguments = ["-r", "__ns:=/robot1"]
    for index, text in enumerate(files):
        (tmp_path / f"{index}.yaml").write_text(text.replace("P:", "ros__parameters:"))
        arguments += ["--params-file", tmp_path / f"{index}.yaml"]
    planner = Planner(ros, ros.start_node(*arguments), "/robot1/cdt_planner")
    assert planner.get("clearance") == clearance
    log = planner.process.log()
    assert warning in log if warning else "WARN" not in log


@pytest.mark.parametrize(
    ("levels", "heard"),
    [([], {"INFO", "WARN"}), (["warn"], {"WARN"}), (["error", "cdt_planner:=WARN"], {"WARN"})],
)
def test_rosout_obeys_the_log_level(start, levels, heard):
    planner = start(*(word for level in levels for word in ("--log-level", level)))
    planner.use_map(room()).publish("obstacles", layer("late", lifetime=-1))
    planner.expect_log("Refused obstacles")
    assert {log.level for log in planner.logs} == {getattr(Log, name) for name in heard}
