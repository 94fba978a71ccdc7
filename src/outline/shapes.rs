//! Rings, polylines and posts in the local frame, and what each of them means.

use std::ops::Range;

use nalgebra::Isometry2;

use super::boxes::{contains, enclose};
use super::clip;
use crate::geometry::Point;
use crate::limits::MAX_VERTICES;
use crate::map::{Area, MapError, Obstacle};

/// What the inside of a shape, by the non-zero rule, stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Walkable,
    /// Taken out of the walkable shape with this number.
    HoleIn(u32),
    /// Blocked, and so are its lines where they enclose nothing.
    Obstacle,
}

/// Consecutive points joined by sides. A single point is a post.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) points: Range<usize>,
    pub(crate) closed: bool,
    pub(crate) shape: u32,
}

impl Line {
    /// The indices of each side's ends.
    pub(crate) fn sides(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let Range { start, end } = self.points;
        let closing = self.closed.then_some([end - 1, start]);
        (start + 1..end).map(|to| [to - 1, to]).chain(closing)
    }
}

/// Shapes that may still cross each other, cut to a window.
#[derive(Clone, Debug)]
pub(crate) struct Shapes {
    pub(crate) points: Vec<Point>,
    pub(crate) lines: Vec<Line>,
    /// By shape.
    pub(crate) roles: Vec<Role>,
    window: [Point; 2],
}

pub(super) fn too_many_vertices() -> MapError {
    MapError::too_large(format!(
        "the outlines have more than the limit of {MAX_VERTICES} vertices; \
         remove speckle from the grid, crop it, or raise `simplify`"
    ))
}

impl Shapes {
    pub(crate) fn new(window: [Point; 2]) -> Self {
        Self {
            points: Vec::new(),
            lines: Vec::new(),
            roles: Vec::new(),
            window,
        }
    }

    pub(crate) fn of_obstacle(
        obstacle: &Obstacle,
        frame: &Isometry2<f64>,
        window: [Point; 2],
    ) -> Result<Self, MapError> {
        let mut shapes = Self::new(window);
        shapes.add_obstacle(obstacle, frame)?;
        Ok(shapes)
    }

    /// The box round each line.
    pub(crate) fn boxes(&self) -> impl Iterator<Item = [Point; 2]> {
        let lines = self
            .lines
            .iter()
            .map(|line| &self.points[line.points.clone()]);
        lines.filter_map(|points| enclose(points.iter().copied()))
    }

    /// Begins the shape that the following lines belong to.
    pub(crate) fn begin(&mut self, role: Role) {
        self.roles.push(role);
    }

    pub(crate) fn add_area(&mut self, area: &Area, frame: &Isometry2<f64>) -> Result<(), MapError> {
        let outer = self.roles.len() as u32;
        self.begin(Role::Walkable);
        self.add_ring(local(&area.outer, frame))?;
        area.holes.iter().try_for_each(|hole| {
            self.begin(Role::HoleIn(outer));
            self.add_ring(local(hole, frame))
        })
    }

    pub(crate) fn add_obstacle(
        &mut self,
        obstacle: &Obstacle,
        frame: &Isometry2<f64>,
    ) -> Result<(), MapError> {
        self.begin(Role::Obstacle);
        let (points, window) = (local(obstacle.points(), frame), self.window);
        match obstacle {
            Obstacle::Polygon(_) => self.add_ring(points),
            Obstacle::Wall(_) if points.clone().all(|point| contains(window, point)) => {
                self.add_line(points, false)
            }
            Obstacle::Wall(_) => (points.clone().zip(points.skip(1)))
                .filter_map(|(from, to)| clip::segment([from, to], window))
                .try_for_each(|ends| self.add_line(ends.into_iter(), false)),
            Obstacle::Points(_) => points
                .filter(|&point| contains(window, point))
                .try_for_each(|point| self.add_line([point].into_iter(), false)),
        }
    }

    pub(crate) fn add_ring(&mut self, points: impl Iterator<Item = Point>) -> Result<(), MapError> {
        let start = self.points.len();
        self.points.extend(points);
        if !(self.points[start..].iter()).all(|&point| contains(self.window, point)) {
            let clipped = clip::ring(self.points.split_off(start), self.window);
            self.points.extend(clipped);
        }
        self.end_line(start, true)
    }

    fn add_line(
        &mut self,
        points: impl Iterator<Item = Point>,
        closed: bool,
    ) -> Result<(), MapError> {
        let start = self.points.len();
        self.points.extend(points);
        self.end_line(start, closed)
    }

    fn end_line(&mut self, start: usize, closed: bool) -> Result<(), MapError> {
        let points = start..self.points.len();
        if points.end > MAX_VERTICES {
            return Err(too_many_vertices());
        }
        // Exact predicates underflow on such values, and -0 would not sort with 0.
        let flush = |value: f64| if value.abs() < 1e-30 { 0.0 } else { value };
        for point in &mut self.points[start..] {
            *point = Point::new(flush(point.x), flush(point.y));
        }
        if !points.is_empty() {
            let shape = self.roles.len() as u32 - 1;
            self.lines.push(Line {
                points,
                closed,
                shape,
            });
        }
        Ok(())
    }
}

fn local(points: &[Point], frame: &Isometry2<f64>) -> impl Iterator<Item = Point> + Clone {
    points
        .iter()
        .map(|point| frame.inverse_transform_point(point))
}
