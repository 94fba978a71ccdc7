//! The whole tangent graph by brute force, and checks of a path against every obstacle.
//! Uses no mesh and none of the planner's geometry.

use std::f64::consts::TAU;

use cdt_planner::{Path, Point, Segment};

use crate::scene::{Scene, apart, nearest_on_side, side_to_side, to_side};

fn on_circle(centre: Point, radius: f64, angle: f64) -> Point {
    Point::new(
        centre.x + radius * angle.cos(),
        centre.y + radius * angle.sin(),
    )
}

fn bearing(from: Point, to: Point) -> f64 {
    (to.y - from.y).atan2(to.x - from.x)
}

/// The closest approach of an anticlockwise arc: at its ends, where it faces an end of a side or
/// the side's nearest point, or where it crosses the side.
fn arc_clearance(scene: &Scene, centre: Point, radius: f64, from: f64, sweep: f64) -> f64 {
    let mut least = f64::INFINITY;
    for &side in &scene.sides {
        let foot = nearest_on_side(centre, side);
        let mut angles = vec![from, from + sweep];
        angles.extend([side[0], side[1], foot].map(|point| bearing(centre, point)));
        if side[0] != side[1] && apart(centre, foot) < radius {
            let along = bearing(side[0], side[1]);
            let height = crate::scene::turn(side[0], side[1], centre) / apart(side[0], side[1]);
            let tilt = (height / radius).asin();
            angles.extend([along - tilt, along + TAU / 2.0 + tilt]);
        }
        for (index, angle) in angles.into_iter().enumerate() {
            if index < 2 || (angle - from).rem_euclid(TAU) <= sweep {
                least = least.min(to_side(on_circle(centre, radius, angle), side));
            }
        }
    }
    least
}

pub fn segment_clearance(scene: &Scene, segment: &Segment) -> f64 {
    match *segment {
        Segment::Line { from, to } => scene
            .sides
            .iter()
            .map(|&side| side_to_side([from, to], side))
            .fold(f64::INFINITY, f64::min),
        Segment::Arc {
            centre,
            radius,
            start_angle,
            sweep,
        } => arc_clearance(
            scene,
            centre,
            radius,
            start_angle + sweep.min(0.0),
            sweep.abs(),
        ),
    }
}

/// The length of the shortest way for a disc that fits at both ends.
pub fn shortest(scene: &Scene, start: Point, goal: Point, clearance: f64) -> Option<f64> {
    let radius = clearance.max(1e-7);
    let safe = radius - 4e-10;
    let mut circles = vec![(start, 0.0), (goal, 0.0)];
    for &vertex in scene.sides.iter().flatten() {
        if !circles[2..].contains(&(vertex, radius)) {
            circles.push((vertex, radius));
        }
    }
    // Node 0 is the start and node 1 the goal; the others are where tangents touch circles.
    let mut links: Vec<Vec<(usize, f64)>> = vec![Vec::new(); 2];
    let mut touches = vec![Vec::new(); circles.len()];
    let link = |links: &mut Vec<Vec<_>>, a: usize, b: usize, length: f64| {
        links[a].push((b, length));
        links[b].push((a, length));
    };
    for (j, &(q, s)) in circles.iter().enumerate() {
        for (i, &(p, r)) in circles[..j].iter().enumerate() {
            for (crossed, sign) in [(false, 1.0), (false, -1.0), (true, 1.0), (true, -1.0)] {
                let reach = if crossed { r + s } else { r - s };
                if reach.abs() > apart(p, q) + 4e-10 {
                    continue;
                }
                let cosine = if reach == 0.0 {
                    0.0
                } else {
                    (reach / apart(p, q)).clamp(-1.0, 1.0)
                };
                let first = bearing(p, q) + sign * cosine.acos();
                let second = if crossed { first + TAU / 2.0 } else { first };
                let line = [on_circle(p, r, first), on_circle(q, s, second)];
                if scene
                    .sides
                    .iter()
                    .all(|&side| side_to_side(line, side) >= safe)
                {
                    let [a, b] = [(i, first), (j, second)].map(|(circle, angle)| {
                        if circle < 2 {
                            return circle;
                        }
                        touches[circle].push((angle.rem_euclid(TAU), links.len()));
                        links.push(Vec::new());
                        links.len() - 1
                    });
                    link(&mut links, a, b, apart(line[0], line[1]));
                }
            }
        }
    }
    for (touches, &(centre, _)) in touches.iter_mut().zip(&circles) {
        touches.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (index, &(from, a)) in touches.iter().enumerate() {
            let (to, b) = touches[(index + 1) % touches.len()];
            let sweep = (to - from).rem_euclid(TAU);
            if arc_clearance(scene, centre, radius, from, sweep) >= safe {
                link(&mut links, a, b, radius * sweep);
            }
        }
    }
    dijkstra(&links)
}

fn dijkstra(links: &[Vec<(usize, f64)>]) -> Option<f64> {
    let mut done = vec![false; links.len()];
    let mut queue = std::collections::BTreeSet::from([(0f64.to_bits(), 0)]);
    while let Some((bits, node)) = queue.pop_first() {
        let cost = f64::from_bits(bits);
        if node == 1 {
            return Some(cost);
        }
        if !std::mem::replace(&mut done[node], true) {
            queue.extend(
                links[node]
                    .iter()
                    .map(|&(other, length)| ((cost + length).to_bits(), other)),
            );
        }
    }
    None
}

/// Checks that the path is unbroken from `start`, that it is safe, and that it tells the truth
/// about its clearance. Returns its last point.
pub fn check_path(scene: &Scene, path: &Path, start: Point, clearance: f64) -> Point {
    let at_start = scene.clearance_at(start);
    let (mut at, mut travelled, mut least) = (start, 0.0, at_start);
    for segment in path.segments() {
        assert!(
            apart(at, segment.point_at(0.0)) < 1e-8,
            "a break before {segment:?}"
        );
        let kept = segment_clearance(scene, segment);
        let is_escape = travelled + segment.length() / 2.0 < path.escape_length();
        let wanted = if is_escape { at_start } else { clearance };
        assert!(
            kept >= wanted - 1e-9 && kept > 0.0,
            "{segment:?} keeps {kept}, not {wanted}"
        );
        (at, travelled, least) = (
            segment.point_at(1.0),
            travelled + segment.length(),
            least.min(kept),
        );
    }
    assert!(
        (least - path.min_clearance()).abs() < 2e-9,
        "reports {}, keeps {least}",
        path.min_clearance()
    );
    at
}
