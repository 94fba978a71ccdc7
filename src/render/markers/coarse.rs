//! Shapes too many to send, as cells. Each run of cells in a row is one broad stroke.

use super::canvas::{Canvas, rim};
use super::styles::Style;
use crate::geometry::{Point, Vector, distance};
use crate::outline::clip_segment;

/// The rows in one marker.
const BAND: usize = 32;

pub(super) struct Raster {
    bounds: [Point; 2],
    cell: f64,
    width: usize,
    is_set: Vec<bool>,
}

impl Raster {
    pub(super) fn new(bounds: [Point; 2], cell: f64) -> Self {
        let [width, height] =
            [0, 1].map(|axis| ((bounds[1][axis] - bounds[0][axis]) / cell) as usize + 1);
        Self {
            bounds,
            cell,
            width,
            is_set: vec![false; width * height],
        }
    }

    fn height(&self) -> usize {
        self.is_set.len() / self.width
    }

    fn in_cells(&self, point: Point) -> Point {
        Point::from((point - self.bounds[0]) / self.cell)
    }

    /// Sets the cells that it passes through.
    pub(super) fn add_line(&mut self, ends: [Point; 2]) {
        let Some([from, to]) = clip_segment(ends, self.bounds) else {
            return;
        };
        let (from, to) = (self.in_cells(from), self.in_cells(to));
        let steps = (2.0 * distance(from, to)) as usize + 1;
        for step in 0..=steps {
            let point = from.lerp(&to, step as f64 / steps as f64);
            let (column, row) = (
                (point.x as usize).min(self.width - 1),
                (point.y as usize).min(self.height() - 1),
            );
            self.is_set[row * self.width + column] = true;
        }
    }

    /// Sets the cells whose middles it covers.
    pub(super) fn add_triangle(&mut self, corners: [Point; 3]) {
        let corners = corners.map(|corner| self.in_cells(corner));
        let middles = |values: &mut dyn Iterator<Item = f64>, count: usize| {
            let (low, high) = values.fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
            (low.round() as usize)..(high.round() as usize).min(count)
        };
        for row in middles(&mut corners.iter().map(|corner| corner.y), self.height()) {
            let y = row as f64 + 0.5;
            let crossing = |[a, b]: [Point; 2]| {
                ((a.y < y) != (b.y < y)).then(|| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y))
            };
            for column in middles(&mut rim(&corners).filter_map(crossing), self.width) {
                self.is_set[row * self.width + column] = true;
            }
        }
    }

    fn strokes(&self, row: usize) -> impl Iterator<Item = [Point; 2]> {
        let at = move |column: usize| {
            self.bounds[0] + Vector::new(column as f64, row as f64 + 0.5) * self.cell
        };
        let mut end = 0;
        let runs = self.is_set[row * self.width..][..self.width].chunk_by(|a, b| a == b);
        runs.filter_map(move |run| {
            end += run.len();
            run[0].then(|| [at(end - run.len()), at(end)])
        })
    }

    pub(super) fn stroke_count(&self) -> usize {
        (0..self.height())
            .map(|row| self.strokes(row).count())
            .sum()
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, style: &Style) {
        for first in (0..self.height()).step_by(BAND) {
            let rows = first..(first + BAND).min(self.height());
            let points = rows.flat_map(|row| self.strokes(row)).flatten().collect();
            // A little broader, since RViz turns strokes towards the camera.
            canvas.add(style, (first / BAND) as i32, points).scale = [1.15 * self.cell; 3];
        }
    }
}
