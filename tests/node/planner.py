"""A client of one running planner node."""

from cdt_planner.msg import PolygonMap
from cdt_planner.srv import PlanPath
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseStamped
from rcl_interfaces.msg import Log
from rcl_interfaces.srv import GetParameters, SetParameters
from rclpy.parameter import Parameter, parameter_value_to_python
from rclpy.qos import ReliabilityPolicy
from rosgraph_msgs.msg import Clock

from harness import LATCHED, VOLATILE

from .messages import header, pose

Status = PlanPath.Response
# Across the room of `messages`, and across the demo map.
WEST, EAST = (1, 3), (9, 3)
DEMO = (1.5, 2), (10.5, 2)
BEST_EFFORT_TOPICS = ("obstacles",)


def stamped(place):
    return place if isinstance(place, PoseStamped) else pose(*place)


def request(start=WEST, goal=EAST, via=(), **fields):
    return PlanPath.Request(
        start=stamped(start), goal=stamped(goal), via=[stamped(point) for point in via], **fields
    )


def parameters(values):
    return [Parameter(name, value=value).to_parameter_msg() for name, value in values.items()]


class Planner:
    def __init__(self, ros, process=None, name="/cdt_planner"):
        self.ros, self.process, self.name = ros, process, name
        self.clients, self.publishers = {}, {}
        self.reports = self.logs = None
        self.client(PlanPath, "plan_path")

    def client(self, service_type, name):
        if name not in self.clients:
            self.clients[name] = self.ros.client(service_type, f"{self.name}/{name}")
        return self.clients[name]

    def call(self, service_type, name, **fields):
        message = service_type.Request(**fields)
        return self.ros.result(self.client(service_type, name).call_async(message))

    def ask(self, *places, **fields):
        return self.clients["plan_path"].call_async(request(*places, **fields))

    def plan(self, *places, **fields):
        return self.ros.result(self.ask(*places, **fields))

    def plan_until(self, wanted, *places, **fields):
        """Plans until the reply has this status, or satisfies this function."""
        accept = wanted if callable(wanted) else lambda reply: reply.status == wanted
        last = None

        def attempt():
            nonlocal last
            last = self.plan(*places, **fields)
            return accept(last)

        try:
            self.ros.wait(attempt, "the expected plan")
        except AssertionError as error:
            raise AssertionError(last and (last.status, last.message, last.length)) from error
        return last

    def publish(self, topic, message, qos=VOLATILE):
        if topic not in self.publishers:
            # The node subscribes once for each kind of publisher that the topic takes.
            reliable = qos.reliability == ReliabilityPolicy.RELIABLE
            count = (topic in BEST_EFFORT_TOPICS) + reliable + (qos is LATCHED)
            self.publishers[topic] = self.ros.publisher(type(message), topic, qos, max(count, 1))
        self.publishers[topic].publish(message)

    def use_map(self, message):
        """Publishes the first map, and waits for it."""
        self.publish("polygon_map" if isinstance(message, PolygonMap) else "map", message)
        self.plan_until(lambda reply: reply.status != Status.NO_MAP)
        return self

    def set_clock(self, seconds):
        stamp = header(at=seconds).stamp
        self.plan_until(
            lambda r: self.publish("/clock", Clock(clock=stamp)) or r.path.header.stamp == stamp
        )

    def try_set(self, name, value):
        reply = self.call(SetParameters, "set_parameters", parameters=parameters({name: value}))
        return reply.results[0]

    def set(self, **values):
        for name, value in values.items():
            result = self.try_set(name, value)
            assert result.successful, result.reason

    def get(self, name):
        (value,) = self.call(GetParameters, "get_parameters", names=[name]).values
        return parameter_value_to_python(value)

    def diagnostics(self, wanted=lambda report: True):
        """The first report from now on that satisfies `wanted`, as a dictionary."""
        if self.reports is None:
            self.reports = self.ros.record(DiagnosticArray, "/diagnostics")
        since = self.ros.node.get_clock().now().nanoseconds

        def newest():
            if not self.reports:
                return None
            stamp, (status,) = self.reports[-1].header.stamp, self.reports[-1].status
            report = {item.key: item.value for item in status.values}
            report |= {"level": status.level, "name": status.name, "message": status.message}
            return stamp.sec * 10**9 + stamp.nanosec > since and wanted(report) and report

        return self.ros.wait(newest, "a diagnostics report")

    def expect_log(self, *words):
        """The first entry on /rosout that has all these words."""
        if self.logs is None:
            self.logs = self.ros.record(Log, "/rosout", LATCHED)
        return self.ros.wait(
            lambda: next((log for log in self.logs if all(w in log.msg for w in words)), None),
            f"a log with {words}",
        )

    def expect_output(self, *words):
        """Waits for a line of the node's own output that has all these words."""
        self.ros.wait(
            lambda: any(all(w in line for w in words) for line in self.process.log().splitlines()),
            f"a line with {words}",
        )
