//! One of many places that trips begin and end at.

use crate::error::PlanError;
use crate::geometry::Point;
use crate::planning::query::Query;

/// Points of a matrix or a route graph. A table of so many takes 200 MB.
const MAX_STATIONS: usize = 5_000;

/// A place for a [`Matrix`](crate::Matrix) or a [`RouteGraph`](crate::RouteGraph).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Station {
    /// Where it is.
    pub position: Point,
    /// The heading that a vehicle has there. `None` leaves it free.
    pub yaw: Option<f64>,
}

impl<P: Into<Point>> From<P> for Station {
    fn from(position: P) -> Self {
        let position = position.into();
        Self {
            position,
            yaw: None,
        }
    }
}

impl Station {
    pub(crate) fn check_count(count: usize) -> Result<(), PlanError> {
        if count <= MAX_STATIONS {
            return Ok(());
        }
        Err(PlanError::invalid(format!(
            "{count} points are more than the limit of {MAX_STATIONS}"
        )))
    }
}

impl Query {
    /// The same options for the direct trip between two stations.
    pub(crate) fn between(&self, from: Station, to: Station) -> Self {
        let mut query = self.without_via().start_yaw(from.yaw).goal_yaw(to.yaw);
        (query.start, query.goal) = (from.position, to.position);
        query
    }

    fn without_via(&self) -> Self {
        Self {
            via: Vec::new(),
            reorder_via: false,
            ..self.clone()
        }
    }
}
