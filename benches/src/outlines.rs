//! The planner's own simplified outlines, so that the peers work on the same obstacles.

use std::collections::{BTreeMap, HashSet};

use cdt_planner::{Point, Roadmap, internals};

fn key(point: Point) -> [u64; 2] {
    [point.x.to_bits(), point.y.to_bits()]
}

/// Rings with free space on their left, without Steiner points.
pub fn rings(roadmap: &Roadmap) -> Vec<Vec<Point>> {
    let sides =
        || internals::free_triangles(roadmap).flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
    let all: HashSet<_> = sides().map(|side| side.map(key)).collect();
    let mut leaving: BTreeMap<_, Vec<Point>> = BTreeMap::new();
    for [from, to] in sides().filter(|&[from, to]| !all.contains(&[key(to), key(from)])) {
        leaving.entry(key(from)).or_default().push(to);
    }
    let steiner_points: HashSet<_> = internals::steiner_points(roadmap).map(key).collect();
    let mut rings = Vec::new();
    while let Some((&first, _)) = leaving.first_key_value() {
        let (mut ring, mut at) = (Vec::new(), first);
        while let Some(next) = leaving.get_mut(&at).and_then(Vec::pop) {
            at = key(next);
            if !steiner_points.contains(&at) {
                ring.push(next);
            }
        }
        leaving.remove(&at);
        if ring.len() >= 3 {
            rings.push(ring);
        }
    }
    rings
}
