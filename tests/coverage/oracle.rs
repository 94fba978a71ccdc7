//! The floor that a tool can reach and the floor that it passes over, on a lattice of points.

use std::collections::HashSet;

use cdt_planner::{Coverage, CoverageQuery, Point, Query};

use crate::scene::{Scene, apart, side_to_side, to_side};

const STEP: f64 = 0.05;

pub fn job(start: impl Into<Point> + Copy, clearance: f64, tool_width: f64) -> CoverageQuery {
    CoverageQuery::new(Query::new(start, start).clearance(clearance), tool_width)
}

/// The free lattice points within half the tool's width of those that a disc gets to.
pub fn reachable_floor(scene: &Scene, start: Point, clearance: f64, tool_width: f64) -> Vec<Point> {
    let at =
        |[x, y]: [i32; 2]| Point::new(start.x + f64::from(x) * STEP, start.y + f64::from(y) * STEP);
    let (mut waiting, mut seen, mut floor) =
        (vec![[0, 0]], HashSet::from([[0, 0]]), HashSet::new());
    let reach = (tool_width / 2.0 / STEP) as i32;
    while let Some([x, y]) = waiting.pop() {
        let square =
            (-reach..=reach).flat_map(|dx| (-reach..=reach).map(move |dy| [x + dx, y + dy]));
        floor.extend(square.filter(|&cell| apart(at(cell), at([x, y])) <= tool_width / 2.0));
        for next in [[x + 1, y], [x - 1, y], [x, y + 1], [x, y - 1]] {
            if seen.insert(next) && scene.clearance_at(at(next)) >= clearance + 0.6 * STEP {
                waiting.push(next);
            }
        }
    }
    // A wide tool reaches over thin walls, but floor that is walled off does not count.
    let is_beside = |cell: &[i32; 2]| tool_width <= 2.0 * clearance || seen.contains(cell);
    let mut cells = Vec::from_iter(floor.into_iter().filter(is_beside));
    cells.sort_unstable();
    cells.into_iter().step_by(7).map(at).collect()
}

/// The steps along which the tool is on.
pub fn working_steps(coverage: &Coverage) -> Vec<[Point; 2]> {
    let ranges = coverage.working().iter();
    let pairs = ranges.flat_map(|range| coverage.points()[range.clone()].windows(2));
    pairs.map(|pair| [pair[0], pair[1]]).collect()
}

pub fn share_covered(floor: &[Point], steps: &[[Point; 2]], tool_width: f64) -> f64 {
    let is_covered = |point: &&Point| {
        steps
            .iter()
            .any(|&step| to_side(**point, step) <= tool_width / 2.0)
    };
    floor.iter().filter(is_covered).count() as f64 / floor.len() as f64
}

#[track_caller]
pub fn assert_safe(scene: &Scene, points: &[Point], clearance: f64) {
    assert!(scene.clearance_at(points[0]) > 0.0);
    for pair in points.windows(2) {
        let room = |&side| side_to_side([pair[0], pair[1]], side);
        let least = scene.sides.iter().map(room).fold(f64::MAX, f64::min);
        assert!(least >= clearance - 1e-3, "{least} m at {pair:?}");
    }
}
