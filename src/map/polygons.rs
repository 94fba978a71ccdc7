//! Maps made of polygons, thin walls and posts.

use std::sync::Arc;

use super::{Annotations, Area, MapError, validate_point};
use crate::geometry::Point;
use crate::limits::MAX_VERTICES;

/// Something to keep away from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Obstacle {
    /// A polygon, filled by the non-zero rule.
    Polygon(Vec<Point>),
    /// A polyline without thickness.
    Wall(Vec<Point>),
    /// Posts without thickness.
    Points(Vec<Point>),
}

impl Obstacle {
    pub(crate) fn points(&self) -> &[Point] {
        let (Self::Polygon(points) | Self::Wall(points) | Self::Points(points)) = self;
        points
    }

    /// A shape without area or length is valid: it blocks as a wall or a post does.
    pub(crate) fn validate(&self) -> Result<(), MapError> {
        if self.points().is_empty() && !matches!(self, Self::Points(_)) {
            return Err(MapError::new("a polygon or wall has no points"));
        }
        validate_vertex_count(self.points().len())?;
        self.points().iter().copied().try_for_each(validate_point)
    }
}

/// A walkable area with obstacles in it.
#[derive(Clone, Debug, PartialEq)]
pub struct PolygonMap {
    /// Their union is walkable.
    pub(crate) areas: Vec<Area>,
    pub(crate) obstacles: Vec<Obstacle>,
    pub(crate) annotations: Arc<Annotations>,
}

impl PolygonMap {
    /// The inside of `boundary`, less the obstacles. Shapes may have either winding, repeat their
    /// first point, overlap, and cross each other or themselves.
    ///
    /// Fails if the boundary has fewer than three points, a polygon or wall has none, a coordinate
    /// is not finite, or there are too many vertices.
    ///
    /// ```
    /// use cdt_planner::{Obstacle, Point, PolygonMap};
    ///
    /// let room = [[0.0, 0.0], [3.0, 0.0], [3.0, 2.0], [0.0, 2.0]].map(Point::from);
    /// let screen = Obstacle::Wall(vec![Point::new(2.0, 0.0), Point::new(2.0, 1.2)]);
    /// let map = PolygonMap::new(room.to_vec(), vec![screen])?;
    /// # Ok::<(), cdt_planner::MapError>(())
    /// ```
    pub fn new(boundary: Vec<Point>, obstacles: Vec<Obstacle>) -> Result<Self, MapError> {
        if boundary.len() < 3 {
            return Err(MapError::new(format!(
                "the boundary needs at least 3 points, but has {}",
                boundary.len()
            )));
        }
        let obstacle_vertices: usize = obstacles.iter().map(|shape| shape.points().len()).sum();
        validate_vertex_count(boundary.len() + obstacle_vertices)?;
        for &point in &boundary {
            validate_point(point).map_err(|error| error.within("the boundary"))?;
        }
        for (index, obstacle) in obstacles.iter().enumerate() {
            obstacle
                .validate()
                .map_err(|error| error.within(format_args!("obstacle {index}")))?;
        }
        Ok(Self {
            areas: vec![Area {
                outer: boundary,
                holes: Vec::new(),
            }],
            obstacles,
            annotations: Arc::default(),
        })
    }
}

pub(crate) fn validate_vertex_count(count: usize) -> Result<(), MapError> {
    if count <= MAX_VERTICES {
        return Ok(());
    }
    Err(MapError::too_large(format!(
        "the map is over the limit of {MAX_VERTICES} vertices"
    )))
}
