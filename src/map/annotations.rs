//! What a map's file says about its parts, beyond where the robot may drive.

use super::area::Area;
use crate::geometry::Point;
use crate::geometry::polygon::contains;

/// A roadmap keeps those of its map.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Annotations {
    /// The first that holds a point explains it.
    pub(crate) remarks: Vec<Remark>,
    /// The areas that are marked for mowing.
    pub(crate) work_areas: Vec<Area>,
}

/// Explains an obstacle that a user may have taken for floor.
#[derive(Debug, PartialEq)]
pub(crate) struct Remark {
    pub(crate) ring: Vec<Point>,
    pub(crate) text: String,
}

impl Annotations {
    pub(crate) fn remark_at(&self, point: Point) -> Option<&str> {
        let found = (self.remarks.iter()).find(|remark| contains(&remark.ring, point));
        found.map(|remark| remark.text.as_str())
    }
}
