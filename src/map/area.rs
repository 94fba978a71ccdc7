//! A polygon with holes.

use crate::geometry::Point;
use crate::geometry::region::Region;

/// What is inside `outer` and inside none of `holes`, each filled by the non-zero rule.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Area {
    pub(crate) outer: Vec<Point>,
    pub(crate) holes: Vec<Vec<Point>>,
}

impl Area {
    /// Rings that the non-zero rule fills as this area is filled.
    pub(crate) fn single_rings(self) -> Vec<Vec<Point>> {
        match self.holes.is_empty() {
            true => vec![self.outer],
            false => self.region().single_rings().collect(),
        }
    }

    pub(crate) fn region(&self) -> Region {
        let holes = self.holes.iter().map(|hole| Region::inside(hole));
        Region::inside(&self.outer).minus(&Region::union_of(holes))
    }
}
