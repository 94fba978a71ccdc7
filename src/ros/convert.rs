//! Between ROS messages and the library's types.

use std::time::Duration;

use nalgebra::{Isometry3, Point3, Quaternion, UnitQuaternion, Vector3};
use r2r::builtin_interfaces::msg as builtin;
use r2r::cdt_planner::msg as ours;
use r2r::geometry_msgs::msg as geometry;
use r2r::map_msgs::msg::OccupancyGridUpdate;
use r2r::nav_msgs::msg as nav;
use r2r::std_msgs::msg::Header;

use crate::navigator::options::frame_name;
use crate::navigator::{self, GridPatch, Layer, flat_pose};
use crate::{Gear, Grid, MapOptions, Motion, Obstacle, Point, PolygonMap, Pose, Roadmap};

/// Messages quote users' text, which may be of any length.
const MAX_TEXT_CHARACTERS: usize = 2_000;

/// Text that is safe to hand to C.
pub(super) fn text(text: &str) -> String {
    text.chars()
        .take(MAX_TEXT_CHARACTERS)
        .map(|c| if c == '\0' { '\u{fffd}' } else { c })
        .collect()
}

pub(super) fn time(stamp: &builtin::Time) -> Duration {
    u64::try_from(stamp.sec).map_or(Duration::ZERO, |seconds| {
        Duration::new(seconds, stamp.nanosec)
    })
}

pub(super) fn stamp(time: Duration) -> builtin::Time {
    let builtin::Duration { sec, nanosec } = duration(time);
    builtin::Time { sec, nanosec }
}

pub(super) fn duration(duration: Duration) -> builtin::Duration {
    builtin::Duration {
        sec: i32::try_from(duration.as_secs()).unwrap_or(i32::MAX),
        nanosec: duration.subsec_nanos(),
    }
}

pub(super) fn header(frame: &str, time: Duration) -> Header {
    Header {
        stamp: stamp(time),
        frame_id: frame.to_owned(),
    }
}

pub(super) fn read_header(header: &Header) -> navigator::Header {
    navigator::Header {
        frame: frame_name(&header.frame_id).to_owned(),
        stamp: time(&header.stamp),
    }
}

pub(super) fn point_message(point: Point) -> geometry::Point {
    geometry::Point {
        x: point.x,
        y: point.y,
        z: 0.0,
    }
}

pub(super) fn position(point: &geometry::Point) -> Point3<f64> {
    Point3::new(point.x, point.y, point.z)
}

pub(super) fn finite_position(point: &geometry::Point) -> Result<Point3<f64>, String> {
    let geometry::Point { x, y, z } = point;
    if [x, y, z].iter().all(|value| value.is_finite()) {
        Ok(position(point))
    } else {
        Err(format!("the position ({x}, {y}, {z}) is not finite"))
    }
}

/// `None` for the zero quaternion, which is what a client that never set it sends.
pub(super) fn rotation(q: &geometry::Quaternion) -> Result<Option<UnitQuaternion<f64>>, String> {
    let quaternion = Quaternion::new(q.w, q.x, q.y, q.z);
    if !quaternion.norm().is_finite() {
        return Err(format!(
            "the orientation ({}, {}, {}, {}) is not finite",
            q.x, q.y, q.z, q.w
        ));
    }
    Ok(UnitQuaternion::try_new(quaternion, 1e-6))
}

pub(super) fn yaw(rotation: &UnitQuaternion<f64>) -> f64 {
    let forwards = rotation * Vector3::x();
    forwards.y.atan2(forwards.x)
}

/// The sender's 0.05, not the 0.050000000745 that its 32 bits widen to.
pub(super) fn widened(number: f32) -> f64 {
    number.to_string().parse().unwrap_or(f64::NAN)
}

pub(super) fn grid(message: nav::OccupancyGrid) -> Result<Grid, String> {
    let nav::MapMetaData {
        resolution,
        width,
        height,
        origin,
        ..
    } = message.info;
    let corner = finite_position(&origin.position)?;
    let turn = rotation(&origin.orientation)?.unwrap_or_default();
    let origin = flat_pose(&Isometry3::from_parts(corner.into(), turn))?;
    Grid::new(
        width as usize,
        height as usize,
        widened(resolution),
        origin,
        message.data,
    )
    .map_err(|error| error.to_string())
}

pub(super) fn patch(message: OccupancyGridUpdate) -> GridPatch {
    GridPatch {
        header: read_header(&message.header),
        x: message.x,
        y: message.y,
        width: message.width,
        height: message.height,
        cells: message.data,
    }
}

fn points(points: &[geometry::Point]) -> Result<Vec<Point>, String> {
    points
        .iter()
        .map(|point| Ok(finite_position(point)?.xy()))
        .collect()
}

/// A negative number leaves the choice to the parameter. What is not finite is refused later.
pub(super) fn given(value: f64) -> Option<f64> {
    (value >= 0.0 || !value.is_finite()).then_some(value)
}

pub(super) fn obstacles(messages: &[ours::Obstacle]) -> Result<Vec<Obstacle>, String> {
    let convert = |message: &ours::Obstacle| {
        let points = points(&message.points)?;
        let obstacle = match message.kind {
            kind if kind == ours::Obstacle::POLYGON as u8 => Obstacle::Polygon(points),
            kind if kind == ours::Obstacle::WALL as u8 => Obstacle::Wall(points),
            kind if kind == ours::Obstacle::POINTS as u8 => Obstacle::Points(points),
            kind => return Err(format!("kind {kind} is not POLYGON, WALL or POINTS")),
        };
        obstacle.validate().map_err(|error| error.to_string())?;
        Ok(obstacle)
    };
    let numbered = messages.iter().enumerate();
    numbered
        .map(|(index, message)| {
            convert(message).map_err(|cause| format!("obstacles[{index}]: {cause}"))
        })
        .collect()
}

pub(super) fn lifetime(message: &ours::ObstacleLayer) -> Result<Duration, String> {
    let seconds = u64::try_from(message.lifetime.sec).map_err(|_| "the lifetime is negative")?;
    Ok(Duration::new(seconds, message.lifetime.nanosec))
}

pub(super) fn layer(message: &ours::ObstacleLayer) -> Result<Layer, String> {
    let points = message.obstacles.iter().flat_map(|shape| &shape.points);
    Ok(Layer {
        header: read_header(&message.header),
        obstacles: obstacles(&message.obstacles)?,
        heights: points.map(|point| point.z).collect(),
        lifetime: lifetime(message)?,
    })
}

pub(super) fn polygon_map(message: &ours::PolygonMap) -> Result<PolygonMap, String> {
    let boundary = points(&message.boundary).map_err(|cause| format!("boundary: {cause}"))?;
    let bare = PolygonMap::new(boundary.clone(), Vec::new());
    let floor = bare.and_then(|bare| Roadmap::build(&bare.into(), &MapOptions::default()));
    // The signed area would not tell: it is zero for a bow tie too.
    if floor.map_err(|error| error.to_string())?.stats().triangles == 0 {
        return Err("the boundary encloses no area".into());
    }
    PolygonMap::new(boundary, obstacles(&message.obstacles)?).map_err(|error| error.to_string())
}

pub(super) fn pose_message(header: &Header, pose: &Pose) -> geometry::PoseStamped {
    let (z, w) = (pose.heading / 2.0).sin_cos();
    geometry::PoseStamped {
        header: header.clone(),
        pose: geometry::Pose {
            position: point_message(pose.position),
            orientation: geometry::Quaternion {
                x: 0.0,
                y: 0.0,
                z,
                w,
            },
        },
    }
}

pub(super) fn path_message(header: &Header, poses: &[Pose]) -> nav::Path {
    let poses = poses
        .iter()
        .map(|pose| pose_message(header, pose))
        .collect();
    nav::Path {
        header: header.clone(),
        poses,
    }
}

pub(super) fn motion_message(motion: &Motion) -> ours::Motion {
    use ours::Motion as Message;
    let bent = match motion.turn {
        0.0 => Message::LINE as u8,
        _ => Message::ARC as u8,
    };
    let (kind, gear) = match motion.gear() {
        None => (Message::TURN as u8, Message::NONE as u8),
        Some(Gear::Forward) => (bent, Message::FORWARD as u8),
        Some(Gear::Reverse) => (bent, Message::REVERSE as u8),
    };
    Message {
        kind,
        gear,
        length: motion.travel.abs(),
        curvature: motion.curvature(),
        turn: motion.turn,
        start: pose_message(&Header::default(), &motion.from).pose,
    }
}
