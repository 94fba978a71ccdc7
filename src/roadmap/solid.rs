//! One source of obstacles, with its exact edges. Points are in the world's frame.

use nalgebra::Isometry2;

use crate::geometry::polygon::winds_round;
use crate::geometry::{Point, TOUCHING, distance, orientation, side_distance_squared};
use crate::map::Obstacle;
use crate::mesh::{Mesh, Neighbourhood};
use crate::outline::{Cell, Cells, grow};

/// How far a step gets before it is clear of an edge that it begins on.
const SETTING_OFF: f64 = TOUCHING / 10.0;

#[derive(Clone, Copy)]
pub(super) enum Solid<'a> {
    /// The blocked cells, and all outside them.
    Grid(&'a Cells),
    Mask(&'a Cells),
    /// What a polygon map's mesh, in its frame, does not leave free.
    Polygons(&'a Mesh, &'a Isometry2<f64>),
    Shape(&'a Obstacle),
}

impl Solid<'_> {
    /// Thin walls and posts contain nothing.
    pub(super) fn contains(self, point: Point) -> bool {
        match self {
            Self::Grid(cells) => cells.at(point) != Cell::Free,
            Self::Mask(cells) => cells.at(point) == Cell::Occupied,
            Self::Polygons(mesh, frame) => (mesh.locate(frame.inverse_transform_point(&point)))
                .is_none_or(|triangle| !mesh.free[triangle as usize]),
            Self::Shape(Obstacle::Polygon(ring)) => winds_round(ring, point),
            Self::Shape(_) => false,
        }
    }

    pub(super) fn edges_near(self, point: Point, radius: f64) -> Vec<[Point; 2]> {
        match self {
            Self::Grid(cells) => cells.edges_near(point, radius, true),
            Self::Mask(cells) => cells.edges_near(point, radius, false),
            Self::Polygons(mesh, frame) => {
                let (zone, mut walls) = (
                    grow([frame.inverse_transform_point(&point); 2], radius),
                    Vec::new(),
                );
                Neighbourhood::default().walls(mesh, zone, &mut walls);
                walls
                    .into_iter()
                    .map(|ends| ends.map(|end| frame * end))
                    .collect()
            }
            Self::Shape(shape) => edges(shape)
                .filter(|&edge| is_near(point, edge, radius))
                .collect(),
        }
    }

    pub(super) fn is_within(self, point: Point, radius: f64) -> bool {
        match self {
            Self::Grid(cells) => cells.blocks_within(point, radius),
            _ => {
                self.contains(point)
                    || self
                        .edges_near(point, radius)
                        .into_iter()
                        .any(|edge| is_near(point, edge, radius))
            }
        }
    }

    /// Whether a straight step crosses more edges than it takes to get out.
    pub(super) fn is_entered(self, from: Point, to: Point) -> bool {
        let length = distance(from, to);
        let start = from.lerp(&to, (SETTING_OFF / length).min(1.0));
        let is_inside = self.contains(start);
        let parts = |[a, b]: [Point; 2], [c, d]: [Point; 2]| {
            (orientation(a, b, c) > 0.0) != (orientation(a, b, d) > 0.0)
        };
        let edges = self.edges_near(from, length).into_iter();
        let crossed = edges.filter(|&edge| parts(edge, [start, to]) && parts([start, to], edge));
        (is_inside && !self.contains(from)) || crossed.count() > usize::from(is_inside)
    }
}

fn is_near(point: Point, [a, b]: [Point; 2], radius: f64) -> bool {
    side_distance_squared(point, a, b) <= radius * radius
}

fn ring_edges(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    ring.iter()
        .zip(ring.iter().cycle().skip(1))
        .map(|(&from, &to)| [from, to])
}

fn edges(shape: &Obstacle) -> impl Iterator<Item = [Point; 2]> {
    let count = shape.points().len();
    ring_edges(shape.points())
        .enumerate()
        .filter_map(move |(index, edge)| match shape {
            Obstacle::Points(_) => Some([edge[0]; 2]),
            Obstacle::Wall(_) if index > 0 && index + 1 == count => None,
            _ => Some(edge),
        })
}

pub(super) fn touches(shape: &Obstacle, point: Point) -> bool {
    edges(shape).any(|edge| is_near(point, edge, TOUCHING))
}

/// Whether the point is on the ring, or inside it.
pub(super) fn fills(ring: &[Point], point: Point) -> bool {
    winds_round(ring, point) || ring_edges(ring).any(|edge| is_near(point, edge, TOUCHING))
}
