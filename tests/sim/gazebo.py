"""Real Gazebo, headless and paused, as gazebo.launch.xml starts it. A test steps it."""

import json
import math
import os
import shutil
import subprocess
import sys
import threading
from collections import defaultdict, deque
from pathlib import Path
from xml.etree import ElementTree

import pytest

from harness import DEADLINE

from .launch_files import share
from .scene import robot_plugin

HEADLESS = "-s --headless-rendering"
CONTACTS = "/robot/contacts"
BUMPER = f"""<sensor name="bumper" type="contact">
  <contact><collision>body</collision><topic>{CONTACTS}</topic></contact>
</sensor>"""
SPEED_UP = 4


def require_gazebo():
    if not shutil.which("gz_relay"):
        give_up = pytest.fail if os.environ.get("CDT_PLANNER_REQUIRE_GAZEBO") else pytest.skip
        give_up("Gazebo Harmonic is not set up; scripts/test does that if it can")


def write_robot(file, radius, lidar):
    """The shipped robot with a contact sensor. Rendering for the lidar is the dearest part."""
    sdf = ElementTree.parse(share() / "gazebo/robot.sdf")
    body = sdf.find(".//link[@name='base_link']")
    body.find("collision[@name='body']/geometry/cylinder/radius").text = str(radius)
    if not lidar:
        body.remove(body.find("sensor"))
    body.append(ElementTree.fromstring(BUMPER))
    contact = {"filename": "gz-sim-contact-system", "name": "gz::sim::systems::Contact"}
    ElementTree.SubElement(sdf.find("model"), "plugin", contact)
    sdf.write(file)
    return file


def seconds(time):
    return int(time.get("sec", 0)) + time.get("nsec", 0) * 1e-9


class Gazebo:
    def __init__(self, ros, launch, radius=0.15, lidar=False):
        require_gazebo()
        self.inbox, self.arrival = defaultdict(lambda: deque(maxlen=50)), threading.Condition()
        command = launch.executables["gazebo"]
        robot = write_robot(ros.folder / "robot.sdf", radius, lidar)
        self.output = ros.folder / "gazebo.out"
        enclosure = [sys.executable, Path(__file__).with_name("enclosure.py")]
        with self.output.open("w") as output:
            self.relay = subprocess.Popen(
                [*enclosure, *command, f"--options={HEADLESS}", f"--robot={robot}"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=output,
                text=True,
                env=os.environ | {"GZ_HOMEDIR": str(ros.folder)},
            )
        ros.callback(self.close)
        threading.Thread(target=self.listen, daemon=True).start()

        [file] = (word for word in command if word.endswith((".sdf", ".world")))
        world = ElementTree.parse(file).find("world")
        self.world = f"/world/{world.get('name')}"
        step = float(world.findtext("physics/max_step_size", "0.001"))
        odometry = robot_plugin("OdometryPublisher")
        self.steps = math.floor(1 / float(odometry.findtext("odom_publish_frequency")) / step) + 1
        self.period, self.time, self.collisions = self.steps * step, 0.0, set()
        self.subscribe(CONTACTS, "gz.msgs.Contacts")
        self.subscribe(f"{self.world}/clock", "gz.msgs.Clock")
        self.wait(lambda: self.inbox[f"{self.world}/clock"], "Gazebo to start")
        self.call("set_physics", "Physics", realTimeFactor=SPEED_UP, maxStepSize=step)

    def close(self):
        self.relay.stdin.close()
        self.relay.wait(DEADLINE)
        print(f"$ gz sim\n{self.output.read_text(errors='replace')[-4000:]}")

    def listen(self):
        for line in self.relay.stdout:
            name, text = line.split(" ", 1)
            with self.arrival:
                self.inbox[name].append(text)
                self.arrival.notify()

    def wait(self, condition, what):
        with self.arrival:
            assert self.arrival.wait_for(condition, DEADLINE), f"gave up waiting for {what}"

    def send(self, *words):
        print(*words, file=self.relay.stdin, flush=True)

    def subscribe(self, topic, kind):
        self.send("subscribe", topic, kind)

    def publish(self, topic, kind, message):
        self.send("publish", topic, kind, json.dumps(message))

    def take(self, topic, most=None):
        """The messages since the last time, or the latest `most` of them."""
        with self.arrival:
            texts = list(self.inbox.pop(topic, []))
        return [json.loads(text) for text in texts[-(most or 0) :]]

    def ask(self, service, kind, **request):
        """Whether Gazebo agreed within the relay's time limit."""
        service = f"{self.world}/{service}"
        self.send("call", service, f"gz.msgs.{kind}", json.dumps(request))
        self.wait(lambda: self.inbox[service], service)
        return self.take(service) == [True]

    def call(self, service, kind, **request):
        assert self.ask(service, kind, **request), f"{service} refused {request}"

    def wait_for_time(self, is_due):
        def has_come():
            ticks = self.inbox[f"{self.world}/clock"]
            self.time = seconds(json.loads(ticks[-1]).get("sim", {}))
            return is_due(self.time)

        self.wait(has_come, "simulated time")

    def step(self):
        """Simulates just enough for one more odometry message, and notes each collision."""
        due = self.time + self.period - 1e-6
        request = {"pause": True, "multiStep": self.steps}
        # A request or its reply can get lost. The clock tells which.
        if not self.ask("control", "WorldControl", **request):
            self.wait_for_time(lambda _: True)
            if self.time < due:
                self.call("control", "WorldControl", **request)
        self.wait_for_time(lambda time: time >= due)
        for contacts in self.take(CONTACTS):
            for contact in contacts.get("contact", []):
                self.collisions.add((contact["collision1"]["name"], contact["collision2"]["name"]))

    def reset(self):
        """As the window's Reset button does."""
        self.call("control", "WorldControl", pause=True, reset={"all": True})
        self.wait_for_time(lambda time: time == 0)

    def drop_box(self, centre, size, height=0.4):
        shape = f"<geometry><box><size>{size[0]} {size[1]} {height}</size></box></geometry>"
        model = f"""<sdf version="1.9"><model name="box">
          <static>true</static><pose>{centre[0]} {centre[1]} {height / 2} 0 0 0</pose>
          <link name="box">
            <collision name="box">{shape}</collision><visual name="look">{shape}</visual>
          </link>
        </model></sdf>"""
        self.call("create", "EntityFactory", sdf=model)
