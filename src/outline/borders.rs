//! The outlines of a whole grid.

use std::ops::Range;

use super::bitmap::Bitmap;
use super::memory::Budget;
use super::shapes::{Role, Shapes, too_many_vertices};
use super::simplify::Simplifier;
use super::trace::{Corner, rings};
use crate::geometry::Point;
use crate::limits::MAX_VERTICES;
use crate::map::MapError;
use crate::parallel::both;

/// Traced corners that may wait to be simplified.
const BATCH: usize = 1 << 16;

/// Closed borders, one after another.
#[derive(Default)]
struct Rings {
    corners: Vec<Corner>,
    ends: Vec<usize>,
}

impl Rings {
    fn push(&mut self, ring: impl Iterator<Item = Corner>) {
        self.corners.extend(ring);
        self.ends.push(self.corners.len());
    }

    fn ring(&self, index: usize) -> &[Corner] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.corners[start..self.ends[index]]
    }

    /// Works in two halves, which two threads can share.
    fn simplified(&self, bitmap: &Bitmap, tolerance: f64) -> [Self; 2] {
        let part = |rings: Range<usize>| {
            let (mut simplifier, mut kept) = (Simplifier::new(bitmap, tolerance), Self::default());
            kept.corners.reserve(self.corners.len() / 2);
            rings.for_each(|index| kept.push(simplifier.ring(self.ring(index))));
            kept
        };
        let half = self.corners.len() / 2;
        let middle = self.ends.partition_point(|&end| end <= half).max(1);
        both(half, || part(0..middle), || part(middle..self.ends.len())).into()
    }
}

pub(crate) fn corner_point([x, y]: Corner, resolution: f64) -> Point {
    Point::new(f64::from(x) * resolution, f64::from(y) * resolution)
}

/// The simplified borders of a bitmap as one shape, each corner placed by `place`.
pub(crate) fn outlines(
    bitmap: &Bitmap,
    simplify: f64,
    window: [Point; 2],
    budget: &Budget,
    place: impl Fn(Corner) -> Point,
) -> Result<Shapes, MapError> {
    let mut shapes = Shapes::new(window);
    shapes.begin(Role::Obstacle);
    // Past the budget corners are only counted, so that the refusal can say what the map needs.
    let mut points = 0;
    let mut add = |traced: Rings| {
        for part in traced.simplified(bitmap, simplify) {
            for ring in (0..part.ends.len()).map(|index| part.ring(index)) {
                points += ring.len();
                match budget.check_points(points) {
                    Ok(()) => shapes.add_ring(ring.iter().copied().map(&place))?,
                    Err(_) if points > MAX_VERTICES => return Err(too_many_vertices()),
                    Err(_) => {}
                }
            }
        }
        Ok(())
    };
    let mut traced = Rings::default();
    rings(bitmap, budget, |ring| {
        if traced.corners.len() >= BATCH {
            add(std::mem::take(&mut traced))?;
        }
        traced.push(ring.iter().copied());
        Ok(())
    })?;
    if !traced.ends.is_empty() {
        add(traced)?;
    }
    budget.check_points(points)?;
    Ok(shapes)
}
