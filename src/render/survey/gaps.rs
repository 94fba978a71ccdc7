//! The closed gaps that matter: those between places where the robot fits. Most closed sides only
//! fringe a wall or shut off a nook.

use super::places::{Floor, Places, beside};
use crate::geometry::{Point, distance};
use crate::mesh::{DisjointSets, EdgeId, Mesh};
use crate::roadmap::Roadmap;

/// A gap with a way round counts if that way passes an obstacle of this many clearances across,
/// which is the robot's own width. So an aisle between pallets counts, and a chair's legs do not.
const LONG_DETOUR: f64 = 2.0;
/// And if it is this share of a clearance wide, so that someone could take it for a way.
const CRACK: f64 = 0.5;

pub(crate) struct Gap {
    /// In the world frame.
    pub(crate) ends: [Point; 2],
    pub(crate) width: f64,
    pub(crate) parting: Parting,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Parting {
    /// No way between its two sides is wider. The smaller side has this many square metres.
    Bottleneck { area: f64 },
    /// A further gap between places that a wider one fails to join too.
    SideDoor,
    /// The robot can get round, by a long way.
    ShortCut,
}

/// The lines across all gaps of [`Places::gaps`].
pub(crate) fn closed_gaps(roadmap: &Roadmap, clearance: f64) -> Vec<[Point; 2]> {
    let gaps = Places::new(roadmap, clearance).gaps();
    gaps.into_iter().map(|gap| gap.ends).collect()
}

impl Places<'_> {
    /// Narrowest first.
    pub(crate) fn gaps(mut self) -> Vec<Gap> {
        let (mesh, frame) = (self.roadmap.mesh(), self.roadmap.frame());
        let gap = |side: EdgeId, parting| Gap {
            ends: [mesh.tail(side), mesh.head(side)].map(|end| frame * end),
            width: mesh.edge(side).width,
            parting,
        };
        let (within, between): (Vec<EdgeId>, Vec<EdgeId>) = self.necks.iter().partition(|&&side| {
            let [a, b] = beside(mesh, side).map(|triangle| self.triangles.root(triangle));
            a == b
        });

        let (mut gaps, mut obstacles) = (Vec::new(), obstacles(mesh));
        for side in within.into_iter().rev() {
            let boxes = obstacles.join(mesh.ends(side), enclose);
            let is_large =
                |[low, high]: &Bounds| distance(*low, *high) >= LONG_DETOUR * self.clearance;
            if boxes.is_some_and(|boxes| boxes.iter().all(is_large))
                && mesh.edge(side).width >= CRACK * self.clearance
                && self.triangles.value(side / 3).fits
            {
                gaps.push(gap(side, Parting::ShortCut));
            }
        }
        for side in between {
            let parting = match self.triangles.join(beside(mesh, side), Floor::with) {
                Some([a, b]) => Parting::Bottleneck {
                    area: a.area.min(b.area),
                },
                None => Parting::SideDoor,
            };
            gaps.push(gap(side, parting));
        }
        gaps.sort_by(|a, b| a.width.total_cmp(&b.width));
        gaps
    }
}

/// The lower-left and the upper-right corner of a box.
type Bounds = [Point; 2];

/// The vertices, grouped by the walls that join them.
fn obstacles(mesh: &Mesh) -> DisjointSets<Bounds> {
    let points = (0..mesh.vertices.len() as u32).map(|vertex| [mesh.point(vertex); 2]);
    let mut groups = DisjointSets::new(points.collect());
    for side in 0..3 * mesh.free_len() as EdgeId {
        if mesh.borders_free(side) && mesh.is_wall(side) {
            groups.join(mesh.ends(side), enclose);
        }
    }
    groups
}

fn enclose(a: Bounds, b: Bounds) -> Bounds {
    [a[0].inf(&b[0]), a[1].sup(&b[1])]
}
