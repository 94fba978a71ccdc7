"""Runs this package's part of a launch file in a test's own ROS domain."""

import time

from rcl_interfaces.srv import GetParameters, SetParameters
from rclpy.parameter import parameter_value_to_python

from harness import Ros
from node.planner import parameters

from .launch_files import PACKAGE, Launch


class Session(Ros):
    def __init__(self):
        super().__init__()
        self.running, self.clients = {}, {}

    def launch(self, name, **arguments):
        """Starts this package's processes; those of other packages are only described."""
        launch = Launch(name, **arguments)
        for process in launch.processes:
            if process.package == PACKAGE:
                self.running[process.name] = self.run(*process.command(self.folder))
        return launch

    def until(self, condition, what, repeat, delay=0):
        """Like `wait`, and calls `repeat` after `delay` and then each second.

        A message sent while DDS discovery is half done can be lost, hence the repeats.
        """
        due = time.monotonic() + delay

        def check():
            nonlocal due
            if not (result := condition()) and time.monotonic() >= due:
                repeat()
                due = time.monotonic() + 1
            return result

        return self.wait(check, what)

    def first_reply(self, send, what):
        futures = []
        done = self.until(
            lambda: [future for future in futures if future.done()],
            f"a reply from {what}",
            repeat=lambda: futures.append(send()),
        )
        return done[0].result()

    def call(self, kind, service, **fields):
        if service not in self.clients:
            self.clients[service] = self.client(kind, service)
        request = kind.Request(**fields)
        return self.first_reply(lambda: self.clients[service].call_async(request), service)

    def get_parameters(self, node, names):
        values = self.call(GetParameters, f"{node}/get_parameters", names=names).values
        return dict(zip(names, map(parameter_value_to_python, values), strict=True))

    def set_parameters(self, node, **values):
        reply = self.call(SetParameters, f"{node}/set_parameters", parameters=parameters(values))
        assert [result.reason for result in reply.results if not result.successful] == []
