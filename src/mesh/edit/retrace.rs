//! Finds which sides of a grid's outlines go, and which come, when some cells change.
//!
//! The mesh itself holds the old outlines. Every side near a change is given up, and the border is
//! traced again from the end of each stretch that stays to the beginning of the next.

use crate::geometry::Point;
use crate::limits::MAX_VERTICES;
use crate::mesh::hashing::{HashMap, HashSet};
use crate::mesh::outlines::{follow_side, side_of};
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

/// A side of an outline, and the one that follows it.
#[derive(Clone, Copy)]
struct Side {
    first_wall: EdgeId,
    following: EdgeId,
}

/// Where tracing begins and ends.
#[derive(Default)]
struct Leads {
    /// Of the stretches between the sides that stay.
    starts: Vec<Step>,
    ends: HashSet<Step>,
    /// Steps on the rings that are traced as a whole, among others.
    seeds: Vec<Step>,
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

    let mut leads = leads(mesh, bitmap, resolution, &doomed)?;
    for &window in windows {
        Step::samples_in(bitmap, window, &mut leads.seeds);
    }
    let mut added = trace(bitmap, leads, &mut simplifier, 2 * budget)?;

    // Most sides come out as they were, and keep their Steiner points.
    let mut old: HashMap<_, _> = (doomed.iter())
        .map(|&side| (corners(mesh, side, resolution), side.first_wall))
        .collect();
    added.retain(|ends| old.remove(ends).is_none());
    let mut removed = Vec::with_capacity(4 * old.len());
    for side in old.into_values() {
        follow_side(mesh, side, |wall| removed.push(wall));
    }
    let points = |ends: [Corner; 2]| ends.map(|corner| corner_point(corner, resolution));
    (added.len() <= budget).then(|| WallChange {
        removed,
        added: added.into_iter().map(points).collect(),
    })
}

fn side_at(mesh: &Mesh, first_wall: EdgeId, visit: impl FnMut(EdgeId)) -> Side {
    Side {
        first_wall,
        following: follow_side(mesh, first_wall, visit),
    }
}

#[inline]
fn corners(mesh: &Mesh, side: Side, resolution: f64) -> [Corner; 2] {
    let nearest = |value: f64| (value / resolution + 0.5) as i32;
    let corner = |end: Point| [nearest(end.x), nearest(end.y)];
    [
        corner(mesh.tail(side.first_wall)),
        corner(mesh.tail(side.following)),
    ]
}

/// The sides that meet any of the boxes.
fn outline_sides_in(
    mesh: &Mesh,
    zones: impl Iterator<Item = [Point; 2]>,
    budget: usize,
) -> Option<Vec<Side>> {
    let (mut found, mut walls) = (Vec::with_capacity(64), SlotSet::default());
    let mut near = Neighbourhood::default();
    for zone in zones {
        let is_outline = |edge| mesh.is_wall(edge) & mesh.borders_free(edge);
        near.sides(mesh, zone, is_outline, |edge| {
            if !walls.has(edge) {
                found.push(side_at(mesh, side_of(mesh, edge), |wall| walls.add(wall)));
            }
        });
        if found.len() > 2 * budget {
            return None;
        }
    }
    // A side that stayed alone could be met by its new neighbour in a ring of no area.
    let staying = found.iter().filter(|side| !walls.has(side.following));
    let staying = staying.map(|side| side_at(mesh, side.following, drop));
    let lonely: Vec<_> = staying.filter(|side| walls.has(side.following)).collect();
    found.extend(lonely);
    Some(found)
}

/// `None` if a side that stays has lost its border.
fn leads(mesh: &Mesh, bitmap: &Bitmap, resolution: f64, doomed: &[Side]) -> Option<Leads> {
    let first_step = |side: Side| Step::along(bitmap, corners(mesh, side, resolution));
    let followers: SlotSet = doomed.iter().map(|side| side.following).collect();
    let mut left: HashMap<_, _> = (doomed.iter())
        .map(|side| (side.first_wall, side.following))
        .collect();
    let take_chain = |left: &mut HashMap<_, _>, mut side: EdgeId| {
        while let Some(following) = left.remove(&side) {
            side = following;
        }
        side
    };
    let mut leads = Leads::default();
    for &side in doomed.iter().filter(|side| !followers.has(side.first_wall)) {
        let staying = side_at(mesh, take_chain(&mut left, side.first_wall), drop);
        leads.starts.push(first_step(side)?);
        leads.ends.insert(first_step(staying)?);
    }
    for &side in doomed {
        if left.contains_key(&side.first_wall) {
            take_chain(&mut left, side.first_wall);
            leads.seeds.extend(first_step(side));
        }
    }
    Some(leads)
}

/// The simplified sides. `None` if they are more than `most`, or the borders miss the leads.
fn trace(
    bitmap: &Bitmap,
    leads: Leads,
    simplifier: &mut Simplifier,
    most: usize,
) -> Option<Vec<[Corner; 2]>> {
    let (mut walked, mut traced) = (HashSet::default(), Vec::with_capacity(64));
    walked.reserve(64 + 2 * leads.seeds.len());
    let (mut kept, mut sides) = (Vec::with_capacity(64), Vec::with_capacity(64));
    for &start in &leads.starts {
        traced.clear();
        let mut step = start;
        loop {
            traced.push(step.from);
            if !walked.insert(step) || traced.len() + sides.len() > most {
                return None;
            }
            if leads.ends.contains(&step) {
                break;
            }
            step = step.after_corner(bitmap);
        }
        kept.clear();
        kept.extend(simplifier.stretch(&traced));
        sides.extend(kept.windows(2).map(|ends| [ends[0], ends[1]]));
    }
    for seed in leads.seeds {
        if walked.contains(&seed) {
            continue;
        }
        traced.clear();
        let first = seed.after_corner(bitmap);
        let (mut step, mut least) = (first, (first.rank(), 0));
        while walked.insert(step) {
            least = least.min((step.rank(), traced.len()));
            traced.push(step.from);
            step = step.after_corner(bitmap);
        }
        if step != first || traced.len() + sides.len() > most {
            return None;
        }
        if !traced.is_empty() {
            // From where a build would begin, a ring that has not changed comes out as it was.
            traced.rotate_left(least.1 + 1);
            kept.clear();
            kept.extend(simplifier.ring(&traced));
            kept.extend(kept.first().copied());
            sides.extend(kept.windows(2).map(|ends| [ends[0], ends[1]]));
        }
    }
    Some(sides)
}
