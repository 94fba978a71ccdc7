"""Short ways to write the messages that the tests send."""

import array
import math

import numpy as np
from builtin_interfaces.msg import Duration, Time
from cdt_planner.msg import Obstacle, ObstacleLayer, PolygonMap
from geometry_msgs.msg import Point, PoseStamped, Quaternion, TransformStamped, Vector3
from map_msgs.msg import OccupancyGridUpdate
from nav_msgs.msg import OccupancyGrid
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage


def split(seconds):
    sec, nanosec = divmod(round(seconds * 1e9), 10**9)
    return {"sec": sec, "nanosec": nanosec}


def header(frame="map", at=0.0):
    return Header(frame_id=frame, stamp=Time(**split(at)))


def seconds_of(stamp):
    return stamp.sec + stamp.nanosec * 1e-9


def turn(yaw):
    return Quaternion(z=math.sin(yaw / 2), w=math.cos(yaw / 2))


def yaw_of(stamped):
    return 2 * math.atan2(stamped.pose.orientation.z, stamped.pose.orientation.w)


def points(pairs):
    return [Point(x=float(x), y=float(y)) for x, y in pairs]


def pose(x, y, yaw=0.0, frame="", at=0.0):
    message = PoseStamped(header=header(frame, at))
    message.pose.position, message.pose.orientation = points([(x, y)])[0], turn(yaw)
    return message


def positions(path):
    return np.array([(p.pose.position.x, p.pose.position.y) for p in path.poses])


def rectangle(left, bottom, right, top):
    return points([(left, bottom), (right, bottom), (right, top), (left, top)])


def box(*sides):
    return Obstacle(kind=Obstacle.POLYGON, points=rectangle(*sides))


def wall(*pairs):
    return Obstacle(kind=Obstacle.WALL, points=points(pairs))


def posts(*pairs):
    return Obstacle(kind=Obstacle.POINTS, points=points(pairs))


def room(*obstacles, frame="map", size=(10, 6)):
    return PolygonMap(header=header(frame), boundary=rectangle(0, 0, *size), obstacles=obstacles)


def layer(name, *obstacles, frame="map", lifetime=0.0, at=0.0):
    duration = Duration(**split(lifetime))
    return ObstacleLayer(
        header=header(frame, at), name=name, obstacles=obstacles, lifetime=duration
    )


def signed_bytes(cells):
    return array.array("b", np.asarray(cells, np.int8).tobytes())


def grid(cells, resolution=0.1, origin=(0, 0, 0), frame="map", at=0.0):
    """`cells[row, column]`, with row 0 at the bottom."""
    message = OccupancyGrid(header=header(frame, at), data=signed_bytes(cells))
    message.info.height, message.info.width = np.shape(cells)
    message.info.resolution = resolution
    message.info.origin = pose(*origin).pose
    return message


def floor(value=None, rows=slice(None), columns=slice(49, 51)):
    """The cells of a 10 m x 6 m room, by default with `value` in a wall across its middle."""
    cells = np.zeros((60, 100), np.int8)
    cells[rows, columns] = value or 0
    return cells


def patch(x, y, cells, at=0.0):
    height, width = np.shape(cells)
    return OccupancyGridUpdate(
        header=header(at=at), x=x, y=y, width=width, height=height, data=signed_bytes(cells)
    )


def transform(parent, child, x, y, yaw=0.0, at=0.0):
    link = TransformStamped(header=header(parent, at), child_frame_id=child)
    link.transform.translation = Vector3(x=float(x), y=float(y))
    link.transform.rotation = turn(yaw)
    return TFMessage(transforms=[link])
