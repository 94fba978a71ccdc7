//! Points and poses.

use cdt_planner::navigator::Place;
use cdt_planner::{Point, Pose};

/// A place in the plane.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
#[allow(missing_docs)]
pub struct CdtPoint {
    pub x: f64,
    pub y: f64,
}

/// A place and a heading.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
#[allow(missing_docs)]
pub struct CdtPose {
    pub x: f64,
    pub y: f64,
    /// In a request, NaN leaves it free.
    pub yaw: f64,
}

impl From<&CdtPoint> for Point {
    fn from(point: &CdtPoint) -> Self {
        Self::new(point.x, point.y)
    }
}

impl From<&Point> for CdtPoint {
    fn from(point: &Point) -> Self {
        let (x, y) = (point.x, point.y);
        Self { x, y }
    }
}

impl From<CdtPose> for Place {
    fn from(pose: CdtPose) -> Self {
        Self {
            position: Point::new(pose.x, pose.y),
            yaw: (!pose.yaw.is_nan()).then_some(pose.yaw),
        }
    }
}

impl From<&Pose> for CdtPose {
    fn from(pose: &Pose) -> Self {
        let (x, y, yaw) = (pose.position.x, pose.position.y, pose.heading);
        Self { x, y, yaw }
    }
}
