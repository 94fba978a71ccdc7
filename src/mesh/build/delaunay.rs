//! The Delaunay triangulation of points, from spade.

use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::geometry::{Point, Vector, advance, distance_squared, orientation};
use crate::mesh::{NONE, VertexId};

pub(super) struct Numbered {
    position: Point2<f64>,
    pub(super) vertex: VertexId,
}

impl Numbered {
    fn new(point: Point, vertex: VertexId) -> Self {
        let position = spade::mitigate_underflow(Point2::new(point.x, point.y));
        Self { position, vertex }
    }
}

impl HasPosition for Numbered {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

pub(super) type Delaunay = DelaunayTriangulation<Numbered>;

/// The points must differ, and the last four must be the corners of a box round the others.
pub(super) fn delaunay(points: &[Point]) -> Option<Delaunay> {
    // Among points that all but coincide, the bulk load may return a hull that overlaps itself.
    let is_valid = |delaunay: &Delaunay| {
        delaunay.convex_hull_size() == 4 && delaunay.num_vertices() == points.len()
    };
    (bulk_load(points).filter(is_valid)).or_else(|| insert_each(points).filter(is_valid))
}

fn bulk_load(points: &[Point]) -> Option<Delaunay> {
    let helper = off_line_point(points);
    let numbered = (points.iter().copied().zip(0..)).chain(helper.map(|point| (point, NONE)));
    let numbered = numbered.map(|(point, vertex)| Numbered::new(point, vertex));
    let mut delaunay = Delaunay::bulk_load(numbered.collect()).ok()?;
    if let Some(helper) = helper {
        let position = Numbered::new(helper, NONE).position;
        delaunay.remove(delaunay.locate_vertex(position)?.fix());
    }
    Some(delaunay)
}

/// The corners of the box go in first.
fn insert_each(points: &[Point]) -> Option<Delaunay> {
    let mut delaunay = Delaunay::new();
    for (vertex, &point) in points.iter().enumerate().rev() {
        (delaunay.insert(Numbered::new(point, vertex as VertexId))).ok()?;
    }
    Some(delaunay)
}

/// The bulk load works outwards from the mean, and takes quadratic time for as long as its points are
/// collinear, as in a row of posts. If the first are, this is a temporary point beside them.
fn off_line_point(points: &[Point]) -> Option<Point> {
    let sum: Vector = points.iter().map(|point| point.coords).sum();
    let mean = Point::from(sum / points.len() as f64);
    let mut nearest = [(f64::INFINITY, mean); 4];
    for &point in points {
        let range = distance_squared(mean, point);
        if range < nearest[3].0 {
            nearest[3] = (range, point);
            nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
    }
    let [a, b, c, d] = nearest.map(|(_, point)| point);
    let (aside, towards_mean) = (Vector::new(a.y - b.y, b.x - a.x), orientation(a, b, mean));
    let helper = advance(a.lerp(&b, 0.5), aside, 0.137_f64.copysign(towards_mean));
    let are_collinear = orientation(a, b, c) == 0.0 && orientation(a, b, d) == 0.0;
    (are_collinear && !points.contains(&helper)).then_some(helper)
}
