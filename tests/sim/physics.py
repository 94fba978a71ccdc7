"""The Gazebo world and robot, rebuilt in MuJoCo. Motion and contacts are MuJoCo's own."""

import math

import mujoco
import numpy as np

from .scene import numbers, position, robot_model, robot_plugin, wall_boxes

TIME_STEP = 0.002
PALLET_HEIGHT = 0.4


def words(values):
    return " ".join(str(float(value)) for value in values)


def link_contents(link, body_radius):
    inertial = link.find("inertial")
    moments = [inertial.findtext(f"inertia/{axis}") for axis in ("ixx", "iyy", "izz")]
    xml = f"""<inertial pos="{words(position(inertial))}" mass="{inertial.findtext("mass")}"
                        diaginertia="{words(moments)}"/>"""
    for collision in link.findall("collision"):
        [shape] = collision.find("geometry")
        size = numbers(shape, "radius") + [length / 2 for length in numbers(shape, "length", "")]
        if collision.get("name") == "body":
            size[0] = body_radius or size[0]
        [friction] = numbers(collision, "surface/friction/ode/mu", "1")
        xml += f"""<geom name="{link.get("name")}/{collision.get("name")}" type="{shape.tag}"
                         pos="{words(position(collision))}" size="{words(size)}"
                         priority="1" condim="{3 if friction else 1}" friction="{friction}"/>"""
    return xml


def scene_xml(start, body_radius, pallet_size):
    robot = robot_model()
    wheels = motors = ""
    for side in ("left_joint", "right_joint"):
        joint = robot.find(f"joint[@name='{robot_plugin('DiffDrive').findtext(side)}']")
        wheel = robot.find(f"link[@name='{joint.findtext('child')}']")
        wheels += f"""<body pos="{words(position(wheel))}">
                        <joint name="{side}" axis="{joint.findtext("axis/xyz")}" armature="0.002"/>
                        {link_contents(wheel, None)}
                      </body>"""
        motors += f'<velocity joint="{side}" kv="1"/>'
    walls = "".join(
        f'<geom name="wall {i}" type="box" pos="{words(centre)}" size="{words(size / 2)}"/>'
        for i, (centre, size) in enumerate(wall_boxes())
    )
    half_pallet = np.array([*pallet_size, PALLET_HEIGHT]) / 2
    x, y, yaw = start
    return f"""
        <mujoco>
          <compiler angle="radian"/>
          <option timestep="{TIME_STEP}" integrator="implicitfast" cone="elliptic"/>
          <worldbody>
            <geom name="floor" type="plane" size="0 0 1"/>
            {walls}
            <body mocap="true" pos="0 0 10">
              <geom name="pallet" type="box" size="{words(half_pallet)}"/>
            </body>
            <body name="robot" pos="{x} {y} 0" euler="0 0 {yaw}">
              <freejoint/>
              {link_contents(robot.find("link[@name='base_link']"), body_radius)}
              {wheels}
            </body>
          </worldbody>
          <actuator>{motors}</actuator>
        </mujoco>"""


class Physics:
    def __init__(self, start, body_radius=None, pallet_size=(1, 1)):
        self.model = mujoco.MjModel.from_xml_string(scene_xml(start, body_radius, pallet_size))
        self.data = mujoco.MjData(self.model)
        self.body = self.model.geom("base_link/body").id
        self.floor = self.model.geom("floor").id
        self.collisions = set()
        self.velocity = np.zeros(2)

        drive = robot_plugin("DiffDrive")
        self.acceleration = np.array(
            numbers(drive, "max_linear_acceleration") + numbers(drive, "max_angular_acceleration")
        )
        [separation], [radius] = numbers(drive, "wheel_separation"), numbers(drive, "wheel_radius")
        self.to_wheel_speeds = np.array([[1, -separation / 2], [1, separation / 2]]) / radius

    @property
    def pose(self):
        x, y, _, w, i, j, k = self.data.qpos[:7]
        return x, y, math.atan2(2 * (w * k + i * j), 1 - 2 * (j * j + k * k))

    def drop_pallet(self, x, y):
        self.data.mocap_pos[0] = x, y, PALLET_HEIGHT / 2

    def drive(self, speed, turn_rate, seconds):
        """Follows a command as Gazebo's DiffDrive does, and notes each collision."""
        limit = self.acceleration * TIME_STEP
        for _ in range(round(seconds / TIME_STEP)):
            self.velocity += np.clip((speed, turn_rate) - self.velocity, -limit, limit)
            self.data.ctrl[:] = self.to_wheel_speeds @ self.velocity
            mujoco.mj_step(self.model, self.data)
            for pair in self.data.contact.geom.tolist():
                if self.body in pair or self.floor not in pair:
                    self.collisions.add(tuple(self.model.geom(geom).name for geom in pair))
