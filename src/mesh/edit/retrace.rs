//! Finds which sides of a grid's outlines go, and which come, when some cells change.
//!
//! The mesh itself holds the old outlines. Every side near a change is given up, and the border is
//! traced again from the end of each stretch that stays to the beginning of the next.

use crate::geometry::Point;
use crate::limits::MAX_VERTICES;
use crate::mesh::hashing::{HashMap, HashSet};
use crate::mesh::outlines::{following_side, pieces, preceding_side, side_of};
use crate::mesh::slot_set::SlotSet;
use crate::mesh::{EdgeId, Mesh, Neighbourhood};
use crate::outline::{Bitmap, Corner, Simplifier, Step, corner_point, grow};

/// The lower-left and upper-right corners of a box of cells.
pub(crate) type Window = [Corner; 2];

/// Walls, each with free space on its left.
pub(crate) struct WallChange {
    pub(crate) removed: Vec<EdgeId>,
    pub(crate) added: Vec<[Point; 2]>,
}

/// `None` if so much has changed that a full build is quicker.
pub(crate) fn retrace(
    mesh: &Mesh,
    bitmap: &Bitmap,
    resolution: f64,
    simplify: f64,
    windows: &[Window],
) -> Option<WallChange> {
    let vertices = mesh.vertices.len();
    let budget = (vertices / 4 + 1000).min(MAX_VERTICES.saturating_sub(vertices));
    let mut simplifier = Simplifier::new(bitmap, simplify);
    let zones = windows.iter().map(|window| {
        let window = window.map(|corner| corner_point(corner, resolution));
        grow(window, simplifier.reach() * resolution)
    });
    let doomed = outline_sides_in(mesh, zones, budget)?;

    let corners = |side: EdgeId| {
        let ends = [mesh.tail(side), mesh.tail(following_side(mesh, side))];
        ends.map(|end| [end.x, end.y].map(|value| (value / resolution).round() as i32))
    };
    let first_step = |side: EdgeId| Step::along(bitmap, corners(side));
    let (mut starts, mut seeds, mut ends) = (Vec::new(), Vec::new(), HashSet::default());
    for &side in doomed.iter() {
        match doomed.has(preceding_side(mesh, side)) {
            true => seeds.extend(first_step(side)),
            false => starts.push(first_step(side)?),
        }
        let following = following_side(mesh, side);
        if !doomed.has(following) {
            ends.insert(first_step(following)?);
        }
    }
    let in_windows = windows
        .iter()
        .flat_map(|&window| Step::all_in(bitmap, window));

    let (mut walked, mut traced, mut added) = (HashSet::default(), Vec::new(), Vec::new());
    walked.reserve(256 * windows.len().min(64));
    for (index, first) in starts
        .iter()
        .copied()
        .chain(seeds)
        .chain(in_windows)
        .enumerate()
    {
        if !walked.insert(first) {
            continue;
        }
        let (is_stretch, mut has_met_end) = (index < starts.len(), false);
        traced.clear();
        traced.extend(is_stretch.then_some(first.from));
        first.follow(bitmap, &mut traced, |step| {
            has_met_end = ends.remove(&step);
            has_met_end || !walked.insert(step)
        });
        if has_met_end != is_stretch || traced.len() + added.len() > 2 * budget {
            return None;
        }
        let mut kept: Vec<Corner> = match is_stretch {
            true => simplifier.stretch(&traced).collect(),
            false => simplifier.ring(&traced).collect(),
        };
        kept.extend(kept.first().copied().filter(|_| !is_stretch));
        added.extend(kept.windows(2).map(|ends| [ends[0], ends[1]]));
    }

    // Most sides come out as they were, and keep their Steiner points.
    let mut old: HashMap<_, _> = doomed.iter().map(|&side| (corners(side), side)).collect();
    added.retain(|ends| old.remove(ends).is_none());
    (added.len() <= budget).then(|| WallChange {
        removed: old
            .into_values()
            .flat_map(|side| pieces(mesh, side))
            .collect(),
        added: (added.into_iter())
            .map(|ends| ends.map(|corner| corner_point(corner, resolution)))
            .collect(),
    })
}

/// The sides that meet any of the boxes.
fn outline_sides_in(
    mesh: &Mesh,
    zones: impl Iterator<Item = [Point; 2]>,
    budget: usize,
) -> Option<SlotSet> {
    let (mut found, mut walls) = (SlotSet::default(), SlotSet::default());
    let mut near = Neighbourhood::default();
    for zone in zones {
        near.sides(mesh, zone, |edge| {
            if mesh.is_wall(edge) && mesh.borders_free(edge) && !walls.has(edge) {
                let side = side_of(mesh, edge);
                walls.extend(pieces(mesh, side));
                found.insert(side);
            }
        });
        if found.len() > 2 * budget {
            return None;
        }
    }
    // A side that stayed alone could be met by its new neighbour in a ring of no area.
    let lonely = found.iter().map(|&side| following_side(mesh, side));
    let lonely: Vec<_> = lonely
        .filter(|&side| found.has(following_side(mesh, side)))
        .collect();
    found.extend(lonely);
    Some(found)
}
