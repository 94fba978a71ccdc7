"""Adds to a world the robot, the systems that it needs, and a camera that shows the scene.

Worlds are edited as text: many that Gazebo reads are not well-formed XML.
"""

import math
import re
from pathlib import Path
from xml.sax.saxutils import escape

from survey import Point, Survey

SYSTEMS = {
    "Physics": "physics",
    "UserCommands": "user-commands",
    "SceneBroadcaster": "scene-broadcaster",
    "Sensors": "sensors",
}
START_FRAME = "robot_start"
DROP_HEIGHT = 0.02
CAMERA_PITCH = 1.0
FLOOR = "<geometry><plane><normal>0 0 1</normal><size>200 200</size></plane></geometry>"
GROUND = f"""<model name="ground_plane"><static>true</static><link name="link">
  <collision name="collision">{FLOOR}</collision>
  <visual name="visual">{FLOOR}<material><diffuse>0.8 0.8 0.8 1</diffuse></material></visual>
</link></model>"""
SUN = '<light name="sun" type="directional"><direction>0.3 0.4 -1</direction></light>'


def stage(world: Path, robot: Path, survey: Survey, x: float | None, y: float | None) -> str:
    text = world.read_text(encoding="utf-8-sig", errors="replace")
    text = re.sub(r"<!--.*?-->|<xacro:macro\b.*?</xacro:macro>", "", text, flags=re.DOTALL)
    text = re.sub(r"</?xacro:[^>]*>", "", text)
    text = re.sub(r"<include>.*?</include>", without_classic_scenery, text, flags=re.DOTALL)
    text = re.sub(r"<uri>\s*(?:file://)?([^<]*?)\s*</uri>", lambda uri: anchored(uri, world), text)
    if "</world>" not in text:
        raise ValueError(f"{world} holds no <world>")

    additions = [
        f'<plugin filename="gz-sim-{file}-system" name="gz::sim::systems::{name}"/>'
        for name, file in SYSTEMS.items()
        if not re.search(rf"::systems::{name}\b", text)
    ]
    if not re.search(r"<plane\b|ground.plane\s*</uri>", text, re.IGNORECASE):
        additions.append(
            re.sub("<visual.*</visual>", "", GROUND.replace("ground_plane", "support"))
        )
    if not re.search(r"<(gz|ignition)-gui\b", text):
        text = re.sub(r"<gui\b[^>]*/>|<gui\b.*?</gui>", "", text, flags=re.DOTALL)
        additions.append(window(survey))
    name = "cdt_robot" if re.search(r"""["'>]robot["'<]""", text) else "robot"
    pose = start(text, survey, x, y)
    additions.append(f"<include><uri>{escape(str(robot))}</uri><name>{name}</name>{pose}</include>")
    return text.replace("</world>", "\n".join([*additions, "</world>"]), 1)


def without_classic_scenery(include: re.Match[str]) -> str:
    """Gazebo Classic came with these two models, and Harmonic stops for lack of them."""
    uri = re.search(r"model://(ground_plane|sun)\s*<", include[0])
    if not uri:
        return include[0]
    pose = re.search(r"<pose\b.*?</pose>", include[0], re.DOTALL)
    ground = GROUND.replace("</static>", "</static>" + pose[0]) if pose else GROUND
    return {"ground_plane": ground, "sun": SUN}[uri[1]]


def anchored(uri: re.Match[str], world: Path) -> str:
    """The copy lies elsewhere, so a path from the world's folder is written in full."""
    path = world.parent / uri[1]
    return f"<uri>{escape(str(path))}</uri>" if uri[1] and path.exists() else uri[0]


def start(text: str, survey: Survey, x: float | None, y: float | None) -> str:
    if x is None or y is None:
        frame = re.search(rf"""<frame\s+name=.{START_FRAME}.\s*>\s*<pose>(\S+)\s+(\S+)""", text)
        usual: Point = (float(frame[1]), float(frame[2])) if frame else survey.free_place()
        x, y = usual[0] if x is None else x, usual[1] if y is None else y
    print(f"The robot starts at x={x:.2f} y={y:.2f}", flush=True)
    return f"<pose>{x} {y} {DROP_HEIGHT} 0 0 0</pose>"


def window(survey: Survey) -> str:
    """The camera looks north and down, from far enough to see all obstacles."""
    try:
        (left, bottom), (right, top) = survey.bounds
    except ValueError:  # The planner reports what it cannot read.
        (left, bottom), (right, top) = (-5.0, -5.0), (5.0, 5.0)
    distance = 0.75 * max(right - left, 1.4 * (top - bottom), 6.0)
    x, y = (left + right) / 2, (bottom + top) / 2 - distance * math.cos(CAMERA_PITCH)
    pose = f"{x} {y} {distance * math.sin(CAMERA_PITCH)} 0 {CAMERA_PITCH} {math.pi / 2}"
    return Path(__file__).with_name("window.xml").read_text().replace("CAMERA_POSE", pose)
