//! Finds which sides of a grid's outlines go, and which come, when some cells change.
//!
//! The mesh itself holds the old outlines. Every side near a change is given up, and the border is
//! traced again from the end of each stretch that stays to the beginning of the next.

use super::build::corner_point;
use super::draft::{HashMap, HashSet};
use super::site::grow;
use crate::geometry::Point;
use crate::limits::MAX_VERTICES;
use crate::mesh::{EdgeId, Kind, Mesh, NONE, next, previous, sides};
use crate::outline::{Bitmap, Corner, Simplifier, Step, clip_segment};

/// The lower-left and upper-right corners of a box of cells.
pub(super) type Window = [Corner; 2];

/// Walls, each with free space on its left.
pub(super) struct WallChange {
    pub(super) removed: Vec<EdgeId>,
    pub(super) added: Vec<[Point; 2]>,
}

/// `None` if so much has changed that a full build is quicker.
pub(super) fn retrace(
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
        (window[0], grow(window, simplifier.reach() * resolution))
    });
    let doomed = mesh.outline_sides_in(zones, budget)?;

    let corners = |side: EdgeId| {
        let ends = [mesh.tail(side), mesh.tail(mesh.following_side(side))];
        ends.map(|end| [end.x, end.y].map(|value| (value / resolution).round() as i32))
    };
    let first_step = |side: EdgeId| Step::along(bitmap, corners(side));
    let (mut starts, mut seeds, mut ends) = (Vec::new(), Vec::new(), HashSet::default());
    for &side in &doomed {
        match doomed.contains(&mesh.preceding_side(side)) {
            true => seeds.extend(first_step(side)),
            false => starts.push(first_step(side)?),
        }
        let following = mesh.following_side(side);
        if !doomed.contains(&following) {
            ends.insert(first_step(following)?);
        }
    }
    let in_windows = windows.iter().flat_map(|&[low, high]| {
        (low[1]..=high[1]).flat_map(move |y| (low[0]..=high[0]).map(move |x| [x, y]))
    });
    let in_windows = in_windows.flat_map(|corner| Step::all_from(bitmap, corner));

    let (mut walked, mut traced, mut added) = (HashSet::default(), Vec::new(), Vec::new());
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
            .flat_map(|side| mesh.pieces(side))
            .collect(),
        added: (added.into_iter())
            .map(|ends| ends.map(|corner| corner_point(corner, resolution)))
            .collect(),
    })
}

/// Steiner points cut a side of an outline into walls. The first of those names the side.
impl Mesh {
    /// The sides that meet any of the boxes, each given with a point of it inside the hull.
    fn outline_sides_in(
        &self,
        zones: impl Iterator<Item = (Point, [Point; 2])>,
        budget: usize,
    ) -> Option<HashSet<EdgeId>> {
        let (mut found, mut walls, mut seen) =
            (HashSet::default(), HashSet::default(), HashSet::default());
        for (inside, zone) in zones {
            seen.clear();
            let mut stack = vec![self.locate(inside)?];
            while let Some(triangle) = stack.pop() {
                if !seen.insert(triangle) {
                    continue;
                }
                for edge in sides(triangle) {
                    let twin = self.twin(edge);
                    if twin == NONE
                        || clip_segment([self.tail(edge), self.head(edge)], zone).is_none()
                    {
                        continue;
                    }
                    stack.push(twin / 3);
                    if self.is_wall(edge) && self.borders_free(edge) && !walls.contains(&edge) {
                        let side = self.side_of(edge);
                        walls.extend(self.pieces(side));
                        found.insert(side);
                    }
                }
            }
            if found.len() > 2 * budget {
                return None;
            }
        }
        // A side that stayed alone could be met by its new neighbour in a ring of no area.
        let lonely = found.iter().map(|&side| self.following_side(side));
        let lonely: Vec<_> = lonely
            .filter(|&side| found.contains(&self.following_side(side)))
            .collect();
        found.extend(lonely);
        Some(found)
    }

    /// The next wall along the outline, in the direction that `step` goes round a triangle.
    fn adjoining_wall(&self, wall: EdgeId, step: fn(EdgeId) -> EdgeId) -> EdgeId {
        let mut edge = step(wall);
        while !self.is_wall(edge) {
            edge = step(self.twin(edge));
        }
        edge
    }

    fn begins_side(&self, wall: EdgeId) -> bool {
        self.kind(self.edge(wall).origin) != Kind::Steiner
    }

    fn side_of(&self, mut wall: EdgeId) -> EdgeId {
        while !self.begins_side(wall) {
            wall = self.adjoining_wall(wall, previous);
        }
        wall
    }

    fn pieces(&self, side: EdgeId) -> impl Iterator<Item = EdgeId> {
        std::iter::successors(Some(side), |&wall| {
            Some(self.adjoining_wall(wall, next)).filter(|&wall| !self.begins_side(wall))
        })
    }

    fn following_side(&self, side: EdgeId) -> EdgeId {
        self.adjoining_wall(self.pieces(side).last().unwrap_or(side), next)
    }

    fn preceding_side(&self, side: EdgeId) -> EdgeId {
        self.side_of(self.adjoining_wall(side, previous))
    }
}
