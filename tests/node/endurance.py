"""Long runs and measurements, outside CI. scripts/soak runs them."""

import math
import os
import signal
import sys
import time
from collections import Counter

import numpy as np
from rcl_interfaces.srv import SetParameters

from harness import LATCHED, ROOT

from .actions import Action
from .messages import box, grid, layer, patch, posts, transform
from .planner import DEMO, Status, parameters
from .soak_client import PILLARS, RESOLUTION, check_reply, random_places

SOAK_SECONDS = float(os.environ.get("SOAK_SECONDS", "600"))


def idle_percent(ros, process, seconds=20):
    before = process.cpu_seconds()
    ros.spin_for(seconds)
    return 100 * (process.cpu_seconds() - before) / seconds


def test_after_ten_thousand_goals_memory_is_flat_and_the_node_idles(ros, demo):
    action, megabytes = Action(ros), []
    fresh = idle_percent(ros, demo.process)
    for _ in range(10):
        for _ in range(1000):
            assert action.run((1.5, 2), (2.5, 2)).result.error_code == 0
        megabytes.append(round(demo.process.resident_megabytes(), 1))
    idle = idle_percent(ros, demo.process)
    print(f"\nMB after each 1,000 goals: {megabytes}; idle before {fresh:.2f}%, after {idle:.2f}%")
    assert max(megabytes[3:]) < 1.05 * megabytes[2]
    assert max(fresh, idle) < 1


def test_goals_are_accepted_within_20_ms_during_a_build(ros, demo, slow_map):
    action, waits = Action(ros), []
    action.run(*DEMO)
    for _ in range(5):
        demo.set(map_file=str(ROOT / "maps/demo.yaml"))
        change = SetParameters.Request(parameters=parameters({"map_file": str(slow_map)}))
        built = demo.client(SetParameters, "set_parameters").call_async(change)
        while not built.done():
            sent = time.monotonic()
            handle = action.send((1.5, 2), (2.5, 2))
            waits.append(1e3 * (time.monotonic() - sent))
            action.outcome(handle)
    median, high, most = np.percentile(waits, [50, 99, 100])
    print(f"\n{len(waits)} goals: median {median:.1f} ms, 99% {high:.1f} ms, longest {most:.1f} ms")
    assert high < 20


def disturb(planner, random):
    """One change or one malformed message. None of them takes a pillar away."""
    x, y = random.uniform(0, 19, 2)
    row, column = map(int, random.integers(0, len(PILLARS) - 10, 2))
    noise = random.random(PILLARS.shape) < 0.0005
    cells = np.where(PILLARS | noise, 100, 0)
    lying = grid(cells, RESOLUTION)
    lying.info.width += 1
    grown = np.pad(cells, (0, int(random.integers(0, 20))), constant_values=100)
    name, now = str(random.integers(20)), time.time()
    publications = [
        ("map", grid(cells, RESOLUTION, at=now), LATCHED),
        ("map", grid(grown, RESOLUTION, at=now), LATCHED),
        ("map", lying, LATCHED),
        ("map_updates", patch(column, row, cells[row : row + 10, column : column + 10])),
        ("map_updates", patch(1000, 0, [[100]])),
        ("keepout_filter_mask", grid(np.full((4, 4), 100), 0.25, (x, y, x))),
        ("obstacles", layer(name, box(x, y, x + 1, y + 1), lifetime=random.uniform(0, 5))),
        ("obstacles", layer(name, posts((x, y)), frame="cart")),
        ("obstacles", layer(name)),
        ("obstacles", layer(name, posts((math.nan, y)))),
        ("/tf", transform("map", "cart", x / 10, y / 10, at=now)),
        ("/tf", transform("map", "cart", math.inf, 0, at=now)),
    ]
    settings = [
        ("clearance", random.uniform(0.05, 0.4)),
        ("clearance", -1.0),
        ("preferred_clearance", random.choice([0, 0.6])),
        ("route_switch_gain", random.choice([0, 0.05])),
        ("simplify", random.choice([0, 0.5, 1])),
    ]
    if random.random() < 0.8:
        planner.publish(*publications[random.integers(len(publications))])
    else:
        name, value = settings[random.integers(len(settings))]
        assert planner.try_set(name, float(value)).successful == (value >= 0)


def test_soak(ros, start):
    random = np.random.default_rng(7)
    planner = start(tolerance=0.5)
    planner.publish("map", grid(100 * PILLARS, RESOLUTION), LATCHED)
    planner.plan_until(lambda reply: reply.status != Status.NO_MAP)
    ros.environment["PYTHONPATH"] += f":{ROOT / 'tests'}"

    def client(pause):
        return ros.run(sys.executable, "-m", "node.soak_client", SOAK_SECONDS, pause)

    steady, doomed = [client(0.05), client(0.05)], client(0)
    began, statuses, megabytes, kills = time.monotonic(), Counter(), [], 0
    while (elapsed := time.monotonic() - began) < SOAK_SECONDS:
        disturb(planner, random)
        reply = planner.plan(*random_places(random))
        check_reply(reply)
        statuses[reply.status] += 1
        ros.spin_for(0.05)
        if "asking" in doomed.log() and elapsed > 15 * (kills + 1):
            assert doomed.stop(signal.SIGKILL) == -signal.SIGKILL, doomed.log()
            doomed, kills = client(0), kills + 1
        if elapsed > len(megabytes) * SOAK_SECONDS / 20:
            megabytes.append(round(planner.process.resident_megabytes()))

    for process in steady:
        assert process.popen.wait(120) == 0, process.log()
    report = planner.diagnostics()
    print(
        f"\n{report['queries']} queries, {report['map_revision']} roadmaps, "
        f"{report['refused_inputs']} refused inputs, {kills} clients killed\nMB: {megabytes}"
    )
    assert statuses[Status.OK] > statuses.total() / 3
    assert "nternal error" not in planner.process.log()
    assert max(megabytes[10:]) < 1.1 * max(megabytes[:10])
