//! Unites polygons, on a lattice of integers.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::Overlay;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use crate::geometry::region::Region;
use crate::geometry::{Point, orientation};
use crate::limits::MAX_CROSSINGS;
use crate::map::MapError;

/// Lattice points in a metre.
const SCALE: f64 = 1e8;
/// Faces that are united at once. More at a time would cross each other where nothing shows.
const BATCH: usize = 64;
/// One in this many pairs of sides is tried, to estimate how many cross.
const SAMPLING: usize = 20_011;
/// The most pairs that are tried.
const MAX_SAMPLES: usize = 10_000_000;

pub(super) type Contour = Vec<IntPoint<i64>>;
/// An anticlockwise ring, and then its clockwise holes.
type Shape = Vec<Vec<Point>>;

pub(super) fn contour(points: impl IntoIterator<Item = Point>) -> Contour {
    let round = |value: f64| (value * SCALE).round() as i64;
    (points.into_iter())
        .map(|point| IntPoint::new(round(point.x), round(point.y)))
        .collect()
}

fn point(lattice: &IntPoint<i64>) -> Point {
    Point::new(lattice.x as f64 / SCALE, lattice.y as f64 / SCALE)
}

/// All that is in one of the anticlockwise `faces`, or that `loops` wind round anticlockwise.
pub(super) fn unite(mut faces: Vec<Contour>, loops: Vec<Contour>) -> Result<Vec<Shape>, MapError> {
    let mut contours = unite_halves(&mut faces)?;
    contours.extend(fill(&loops, FillRule::Positive)?.into_iter().flatten());
    fill(&contours, FillRule::NonZero).map(in_metres)
}

/// The union of footprints.
pub(crate) fn region_of(rings: &[Vec<Point>]) -> Result<Region, MapError> {
    let with_area = rings.iter().filter(|ring| ring.len() > 2);
    let faces = with_area.map(|ring| contour(ring.iter().copied()));
    let shapes = unite(faces.collect(), Vec::new())?;
    Ok(Region::of_rings(shapes.iter().flatten().map(Vec::as_slice)))
}

/// What is inside an odd number of rings.
pub(crate) fn even_odd(rings: &[Vec<Point>]) -> Result<Vec<Shape>, MapError> {
    let contours: Vec<Contour> = rings
        .iter()
        .map(|ring| contour(ring.iter().copied()))
        .collect();
    fill(&contours, FillRule::EvenOdd).map(in_metres)
}

fn unite_halves(faces: &mut [Contour]) -> Result<Vec<Contour>, MapError> {
    let shapes = if faces.len() <= BATCH {
        fill(faces, FillRule::NonZero)?
    } else {
        let spread = |axis: fn(&Contour) -> i64| {
            let values = || faces.iter().map(axis);
            values().max().unwrap_or(0) - values().min().unwrap_or(0)
        };
        let axes: [fn(&Contour) -> i64; 2] = [|face| face[0].x, |face| face[0].y];
        let axis = axes[usize::from(spread(axes[1]) > spread(axes[0]))];
        let middle = faces.len() / 2;
        faces.select_nth_unstable_by_key(middle, axis);
        let (first, second) = faces.split_at_mut(middle);
        let mut contours = unite_halves(first)?;
        contours.extend(unite_halves(second)?);
        fill(&contours, FillRule::NonZero)?
    };
    Ok(shapes.into_iter().flatten().collect())
}

fn fill(contours: &[Contour], rule: FillRule) -> Result<Vec<Vec<Contour>>, MapError> {
    if estimated_crossings(contours) > MAX_CROSSINGS {
        return Err(MapError::too_large(format!(
            "seen from above, its sides cross in more than the limit of {MAX_CROSSINGS} places"
        )));
    }
    Ok(Overlay::from_subj(contours).overlay(OverlayRule::Subject, rule))
}

/// The overlay cannot be stopped once it has begun, and n sides can cross n² / 2 times.
fn estimated_crossings(contours: &[Contour]) -> usize {
    let count: usize = contours.iter().map(Vec::len).sum();
    if count * count / 2 <= MAX_CROSSINGS {
        return 0;
    }
    let sides: Vec<[Point; 2]> = (contours.iter())
        .flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)))
        .map(|(from, to)| [point(from), point(to)])
        .collect();
    let parts =
        |[a, b]: [Point; 2], [c, d]: [Point; 2]| orientation(a, b, c) * orientation(a, b, d) < 0.0;
    let cross = |pair: &usize| {
        let (one, other) = (sides[pair / count], sides[pair % count]);
        parts(one, other) && parts(other, one)
    };
    let step = SAMPLING.max(count * count / MAX_SAMPLES);
    (0..count * count).step_by(step).filter(cross).count() * step / 2
}

fn in_metres(shapes: Vec<Vec<Contour>>) -> Vec<Shape> {
    let ring = |contour: &Contour| contour.iter().map(point).collect();
    shapes
        .iter()
        .map(|shape| shape.iter().map(ring).collect())
        .collect()
}
