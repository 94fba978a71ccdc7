"""Runs the real node in a ROS domain of its own and talks to it with rclpy."""

import fcntl
import os
import random
import signal
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile

ROOT = Path(__file__).resolve().parent.parent
DEMO_MAP = ROOT / "maps/demo.yaml"
# Only a failing test waits this long.
DEADLINE = float(os.environ.get("TEST_DEADLINE", "60"))
LATCHED = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
VOLATILE = QoSProfile(depth=4000)
# Their ports lie below Linux's ephemeral range. scripts/with-ros uses 73.
DOMAINS = [domain for domain in range(30, 101) if domain != 73]


def claim_domain(cleanup):
    """A domain that no other test on this machine uses until `cleanup` closes."""
    for domain in random.sample(DOMAINS, len(DOMAINS)):
        # Not in TMPDIR, which may differ between runs. scripts/lib/ros.sh takes the same locks.
        path = Path(f"/tmp/cdt_planner_domain_{domain}.lock")
        lock = os.open(path, os.O_RDONLY | (0 if path.exists() else os.O_CREAT), 0o644)
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(lock)
            continue
        cleanup.callback(os.close, lock)
        return domain
    raise RuntimeError("every ROS domain for tests is in use")


class Process:
    """A child process whose output is kept."""

    def __init__(self, command, environment, output):
        self.command = [str(word) for word in command]
        self.output = output
        with output.open("w") as file:
            self.popen = subprocess.Popen(
                self.command, env=environment, stdin=subprocess.DEVNULL, stdout=file, stderr=file
            )

    def log(self):
        return self.output.read_text(errors="replace")

    def stop(self, how=signal.SIGINT):
        self.popen.send_signal(how)
        try:
            return self.popen.wait(DEADLINE)
        finally:
            self.popen.kill()

    def cpu_seconds(self):
        fields = Path(f"/proc/{self.popen.pid}/stat").read_text().rsplit(")", 1)[1].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def resident_megabytes(self):
        pages = int(Path(f"/proc/{self.popen.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


class Ros(ExitStack):
    """A private domain with one rclpy node, which spins only while a method here waits."""

    def __init__(self, domain=None):
        super().__init__()
        os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
        os.environ.pop("ROS_STATIC_PEERS", None)
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory()))
        self.domain = domain or claim_domain(self)
        self.environment = os.environ | {
            "ROS_DOMAIN_ID": str(self.domain),
            "ROS_LOG_DIR": str(self.folder),
        }
        context = rclpy.Context()
        context.init(["--ros-args", "--disable-external-lib-logs"], domain_id=self.domain)
        self.callback(context.shutdown)
        self.node = rclpy.create_node(f"test_client_{os.getpid()}", context=context)
        self.callback(self.node.destroy_node)
        self.executor = SingleThreadedExecutor(context=context)
        self.executor.add_node(self.node)
        self.callback(self.executor.shutdown)
        self.processes = []

    def run(self, *command):
        """Starts a process in this domain. It is stopped, and its output printed, at the end."""
        process = Process(command, self.environment, self.folder / f"{len(self.processes)}.out")
        self.processes.append(process)
        self.callback(lambda: print(f"$ {' '.join(process.command)}\n{process.log()[-4000:]}"))
        self.callback(process.stop)
        return process

    def start_node(self, *ros_args, **parameters):
        flags = [word for item in parameters.items() for word in ("-p", "{}:={}".format(*item))]
        return self.run("cdt_planner_node", "--ros-args", *ros_args, *flags)

    def wait(self, condition, what="a condition", deadline=DEADLINE):
        """Spins until `condition()` is true, and returns its value."""
        end = time.monotonic() + deadline
        while not (value := condition()):
            assert time.monotonic() < end, f"gave up waiting for {what}"
            self.executor.spin_once(timeout_sec=0.02)
        return value

    def spin_for(self, seconds):
        end = time.monotonic() + seconds
        self.wait(lambda: time.monotonic() >= end, deadline=seconds + DEADLINE)

    def result(self, future):
        self.wait(future.done, "a reply")
        return future.result()

    def client(self, service_type, name):
        client = self.node.create_client(service_type, name, qos_profile=VOLATILE)
        self.wait(client.service_is_ready, f"the service {name}")
        return client

    def publisher(self, message_type, topic, qos=VOLATILE, subscriptions=1):
        """A publisher that has found this many subscriptions."""
        publisher = self.node.create_publisher(message_type, topic, qos)
        self.wait(
            lambda: publisher.get_subscription_count() >= subscriptions, f"a subscriber to {topic}"
        )
        return publisher

    def record(self, message_type, topic, qos=VOLATILE):
        """A list that grows by each message on the topic."""
        messages = []
        self.node.create_subscription(message_type, topic, messages.append, qos)
        return messages
