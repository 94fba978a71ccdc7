"""gazebo.launch.xml with real Gazebo, in lock step with the follower.

Simulated time advances by one odometry period for each velocity command, and the follower answers
an odometry message only after any plan it has asked for. So a busy machine only makes a run slower.
At worst, a planner that stalls leaves the robot on its old path for the follower's PATIENCE.
"""

from cdt_planner.msg import ObstacleLayer
from cdt_planner.srv import PlanPath
from geometry_msgs.msg import PoseStamped, Twist
from tf2_msgs.msg import TFMessage

from harness import LATCHED
from node.messages import box, layer, pose, transform

from .bridge import ODOM_IN_MAP, Bridge, about, planar
from .gazebo import Gazebo, require_gazebo
from .scene import position, robot_model, robot_plugin

TIME_LIMIT = 120.0


class Simulation:
    def __init__(self, ros, radius=0.15, lidar=False, **arguments):
        require_gazebo()
        self.ros, self.track = ros, []
        use_scan = "true" if lidar else "false"
        launch = ros.launch("gazebo.launch.xml", rviz="false", use_scan=use_scan, **arguments)
        self.gazebo = Gazebo(ros, launch, radius, lidar)
        self.bridge = Bridge(ros, self.gazebo, lidar)
        self.commands, self.collisions = self.bridge.commands, self.gazebo.collisions
        self.goals = ros.publisher(PoseStamped, "goal_pose", subscriptions=2)
        self.layers = ros.publisher(ObstacleLayer, "obstacles")

        odometry, sensor = robot_plugin("OdometryPublisher"), robot_model().find(".//sensor")
        self.odometry_topic = odometry.findtext("odom_topic")
        links = transform("map", odometry.findtext("odom_frame"), *ODOM_IN_MAP)
        laser = transform(
            odometry.findtext("robot_base_frame"), sensor.findtext("gz_frame_id"), 0, 0
        )
        laser.transforms[0].transform.translation.z = position(sensor)[2]
        links.transforms += laser.transforms
        self.tf_static = ros.publisher(TFMessage, "/tf_static", LATCHED)
        self.tf_static.publish(links)
        self.settle({self.odometry_topic} | ({sensor.findtext("topic")} if lidar else set()))

    def settle(self, topics):
        """Lets the robot land, Gazebo's topics connect and the planner learn of the robot."""
        self.drive(Twist(), 0.3)
        self.ros.wait(
            lambda: self.advance() or topics <= set(self.bridge.latest), "Gazebo's topics"
        )
        self.ros.until(
            lambda: (
                self.plan(goal=pose(*self.pose), from_robot=True).status == PlanPath.Response.OK
            ),
            "the planner to know the map and the robot",
            repeat=self.advance,
        )

    @property
    def pose(self):
        return planar(self.bridge.latest[self.odometry_topic]["pose"])

    @property
    def pose_time(self):
        """When the pose was measured, which on a busy machine can be a step before the clock."""
        return about(self.bridge.latest[self.odometry_topic])[2]

    def plan(self, **request):
        return self.ros.call(PlanPath, "cdt_planner/plan_path", **request)

    def advance(self):
        self.gazebo.step()
        if self.odometry_topic in self.bridge.latest:
            self.gazebo.wait(lambda: self.gazebo.inbox[self.odometry_topic], "odometry")
        self.bridge.forward()
        assert self.gazebo.time < TIME_LIMIT, f"out of time at {self.pose}"

    def drive(self, command, seconds):
        end = self.gazebo.time + seconds
        while self.gazebo.time < end:
            self.bridge.drive(command)
            self.advance()

    def reset(self):
        self.gazebo.reset()
        self.gazebo.take(self.odometry_topic)
        self.bridge.latest.clear()
        self.settle({self.odometry_topic})

    def repeat_state(self):
        self.bridge.forward(again=True)

    def send_goal(self, goal):
        def send():
            self.goals.publish(pose(*goal, frame="map"))
            self.repeat_state()

        self.commands.clear()
        self.arrivals = self.ros.running["path_follower"].log().count("Arrived")
        self.ros.until(lambda: self.commands, "the follower to take the goal", repeat=send)

    def step(self):
        """Applies the follower's next command, and says whether it was one to move."""
        self.ros.until(lambda: self.commands, "a velocity command", self.repeat_state, delay=1)
        command = self.commands[-1]
        self.commands.clear()
        self.bridge.drive(command)
        self.advance()
        self.track.append(self.pose[:2])
        return command != Twist()

    def drive_until(self, condition):
        while not (condition() or self.collisions):
            self.step()

    def drive_to_the_end(self):
        """Runs until the follower stops the robot and says that it has arrived, or a collision."""
        follower = self.ros.running["path_follower"]
        while not self.collisions:
            if not self.step() and follower.log().count("Arrived") > self.arrivals:
                self.drive(Twist(), 0.5)
                return

    def report_obstacle(self, centre, size):
        """Tells the planner of a box, as perception would, and holds time until it has heard."""
        (x, y), (dx, dy) = centre, (side / 2 for side in size)
        seen = layer("seen", box(x - dx, y - dy, x + dx, y + dy))
        inside = pose(x, y)
        self.ros.until(
            lambda: self.plan(start=inside, goal=inside).status == PlanPath.Response.START_BLOCKED,
            "the planner to take the obstacle",
            repeat=lambda: self.layers.publish(seen),
        )
