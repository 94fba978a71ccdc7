//! Checks a path against every side of every shape. Shares no geometry with the planner.

use cdt_planner::{Map, Obstacle, Path, Point, Segment};

use crate::scene::Scene;

/// Obstacles within a micrometre touch, so the planner may move a vertex about that far.
pub const SLACK: f64 = 3e-6;
const ARC_SAMPLES: u8 = 24;

pub struct Oracle<'a> {
    scene: &'a Scene,
    sides: Vec<[Point; 2]>,
}

impl<'a> Oracle<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let mut sides: Vec<_> = ring(&scene.boundary).collect();
        for obstacle in &scene.obstacles {
            match obstacle {
                Obstacle::Polygon(points) => sides.extend(ring(points)),
                Obstacle::Wall(points) if points.len() > 1 => {
                    sides.extend(ring(points).take(points.len() - 1));
                }
                Obstacle::Wall(points) | Obstacle::Points(points) => {
                    sides.extend(points.iter().map(|&point| [point, point]));
                }
                _ => unreachable!("scenes have no other kind"),
            }
        }
        Self { scene, sides }
    }

    /// The distance from a line, or a point, to the nearest side.
    pub fn room(&self, [from, to]: [Point; 2]) -> f64 {
        let gaps = self.sides.iter().flat_map(|&[a, b]| {
            [
                gap(from, [a, b]),
                gap(to, [a, b]),
                gap(a, [from, to]),
                gap(b, [from, to]),
            ]
        });
        gaps.fold(f64::INFINITY, f64::min)
    }

    /// Panics unless the path is in one piece, stays in free space and keeps its distance.
    pub fn check(&self, path: &Path, start: Point, clearance: f64) {
        let at_start = self.room([start; 2]);
        // A start may be a millimetre short without an escape.
        let kept = if at_start >= clearance - 1e-3 - SLACK {
            clearance.min(at_start)
        } else {
            clearance
        };
        // An escape keeps the start's distance to the simplified outlines, which stand in free space.
        let simplified = match self.scene.map {
            Map::Grid(_) => self.scene.simplify * self.scene.placement.step,
            _ => 0.0,
        };
        let escaping = (at_start - simplified).min(kept);
        let (mut at, mut travelled) = (start, 0.0);
        for segment in path.segments() {
            let (points, is_line) = samples(segment);
            assert!((points[0] - at).norm() <= SLACK, "a break at {at}");
            for pair in points.windows(2) {
                let piece = [pair[0], if is_line { pair[1] } else { pair[0] }];
                let is_escape = travelled < path.escape_length();
                let wanted = if is_escape { escaping } else { kept };
                let room = self.room(piece);
                assert!(room >= wanted - SLACK, "{piece:?} has {room}, not {wanted}");
                assert!(
                    room >= path.min_clearance() - SLACK,
                    "min_clearance is over {room}"
                );
                assert!(!self.crosses(piece), "{piece:?} crosses a wall");
                assert!(
                    self.is_free(piece[0] + (piece[1] - piece[0]) / 2.0),
                    "{piece:?} is inside"
                );
                travelled += segment.length() / (points.len() - 1) as f64;
            }
            at = points[points.len() - 1];
        }
    }

    fn crosses(&self, line: [Point; 2]) -> bool {
        let splits = |[a, b]: [Point; 2], ends: [Point; 2]| {
            let [first, second] = ends.map(|end| (b - a).perp(&(end - a)) / (b - a).norm());
            first.min(second) < -SLACK && first.max(second) > SLACK
        };
        (self.sides.iter()).any(|&side| splits(side, line) && splits(line, side))
    }

    fn is_free(&self, point: Point) -> bool {
        let covers = |obstacle: &Obstacle| matches!(obstacle, Obstacle::Polygon(corners) if winding(corners, point) != 0);
        self.room([point; 2]) <= SLACK
            || winding(&self.scene.boundary, point) != 0 && !self.scene.obstacles.iter().any(covers)
    }
}

fn samples(segment: &Segment) -> (Vec<Point>, bool) {
    match *segment {
        Segment::Line { from, to } => (vec![from, to], true),
        Segment::Arc {
            centre,
            radius,
            start_angle,
            sweep,
        } => {
            let points = (0..=ARC_SAMPLES).map(|step| {
                let angle = start_angle + sweep * f64::from(step) / f64::from(ARC_SAMPLES);
                Point::new(
                    centre.x + radius * angle.cos(),
                    centre.y + radius * angle.sin(),
                )
            });
            (points.collect(), false)
        }
    }
}

fn ring(points: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    let next = points.iter().cycle().skip(1);
    points.iter().zip(next).map(|(&a, &b)| [a, b])
}

fn gap(point: Point, [a, b]: [Point; 2]) -> f64 {
    let share = (point - a).dot(&(b - a)) / (b - a).norm_squared().max(f64::MIN_POSITIVE);
    ((point - a) - (b - a) * share.clamp(0.0, 1.0)).norm()
}

fn winding(corners: &[Point], point: Point) -> i32 {
    let turns = ring(corners).map(|[a, b]| {
        let is_left = (b - a).perp(&(point - a)) > 0.0;
        match (a.y <= point.y, b.y <= point.y) {
            (true, false) if is_left => 1,
            (false, true) if !is_left => -1,
            _ => 0,
        }
    });
    turns.sum()
}
