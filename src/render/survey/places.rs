//! The parts of a map between which a robot cannot travel.

use super::room::{area, roomiest};
use crate::geometry::{Point, TOUCHING, distance};
use crate::mesh::{DisjointSets, EdgeId, Mesh, TriangleId, sides};
use crate::roadmap::Roadmap;
use crate::search::probe::Probe;

/// A gap of twice the clearance is open, to within this.
const SLACK: f64 = 1e-9;

/// Each place is a part in which the robot fits, with the nooks around it that are too tight.
pub(crate) struct Places<'a> {
    pub(super) roadmap: &'a Roadmap,
    pub(super) clearance: f64,
    pub(super) triangles: DisjointSets<Floor>,
    /// The closed sides that no nook has used to join a place, widest first. So each is the
    /// narrowest of its passage.
    pub(super) necks: Vec<EdgeId>,
}

#[derive(Clone, Copy)]
pub(super) struct Floor {
    pub(super) area: f64,
    pub(super) fits: bool,
}

impl Floor {
    pub(super) fn with(self, other: Self) -> Self {
        Self {
            area: self.area + other.area,
            fits: self.fits || other.fits,
        }
    }
}

impl<'a> Places<'a> {
    pub(crate) fn new(roadmap: &'a Roadmap, clearance: f64) -> Self {
        let mesh = roadmap.mesh();
        let floors = (0..mesh.free_len() as TriangleId).map(|triangle| Floor {
            area: area(mesh, triangle),
            fits: false,
        });
        let mut triangles = DisjointSets::new(floors.collect());
        let width = |side: &EdgeId| mesh.edge(*side).width;
        let mut necks = Vec::new();
        for side in free_triangles(mesh).flat_map(sides) {
            if width(&side) <= TOUCHING || side > mesh.twin(side) {
                continue;
            } else if width(&side) < 2.0 * clearance - SLACK {
                necks.push(side);
            } else {
                triangles.join(beside(mesh, side), Floor::with);
            }
        }

        let mut probe = Probe::default();
        for triangle in free_triangles(mesh) {
            let floor = triangles.value(triangle);
            floor.fits = floor.fits || has_room(mesh, &mut probe, triangle, clearance - SLACK);
        }

        necks.sort_by(|a, b| width(b).total_cmp(&width(a)));
        necks.retain(|&side| {
            let pair = beside(mesh, side);
            pair.iter().all(|&triangle| triangles.value(triangle).fits)
                || triangles.join(pair, Floor::with).is_none()
        });
        Self {
            roadmap,
            clearance,
            triangles,
            necks,
        }
    }

    pub(crate) fn count(&mut self) -> usize {
        let is_root_of_place = |&triangle: &TriangleId| {
            self.triangles.root(triangle) == triangle && self.triangles.value(triangle).fits
        };
        let all = free_triangles(self.roadmap.mesh());
        all.filter(is_root_of_place).count()
    }

    /// In square metres, whether the robot fits there or not.
    pub(crate) fn free_area(&self) -> f64 {
        let mesh = self.roadmap.mesh();
        free_triangles(mesh).fold(0.0, |sum, triangle| sum + area(mesh, triangle))
    }

    /// A roomy point of the largest place, with its distance to the obstacles. If the robot fits
    /// nowhere, one of the largest part of free space.
    pub(crate) fn free_point(&mut self) -> Option<(Point, f64)> {
        const TRIED: usize = 32;
        let mesh = self.roadmap.mesh();
        let mut rank = |triangle| {
            let floor = *self.triangles.value(triangle);
            (floor.fits, floor.area, area(mesh, triangle))
        };
        let mut ranked: Vec<_> = free_triangles(mesh).map(|t| (rank(t), t)).collect();
        ranked.sort_by(|a, b| b.partial_cmp(a).unwrap_or(std::cmp::Ordering::Equal));

        let (mut probe, mut best) = (Probe::default(), None);
        let ((fits, largest, _), _) = *ranked.first()?;
        let place = ranked
            .iter()
            .take_while(|((_, area, _), _)| *area == largest);
        for (tried, &(_, triangle)) in place.enumerate() {
            let most = best.map_or(0.0, |(_, room)| room);
            if tried >= TRIED && (most >= self.clearance - SLACK || !fits) {
                break;
            }
            let (point, room) = roomiest(mesh, &mut probe, triangle, f64::INFINITY);
            if room > most {
                best = Some((self.roadmap.frame() * point, room));
            }
        }
        best
    }
}

/// The triangles on both sides of an open side.
pub(super) fn beside(mesh: &Mesh, side: EdgeId) -> [TriangleId; 2] {
    [side / 3, mesh.twin(side) / 3]
}

fn free_triangles(mesh: &Mesh) -> impl Iterator<Item = TriangleId> {
    (mesh.triangles()).filter(|&triangle| mesh.borders_free(3 * triangle))
}

fn has_room(mesh: &Mesh, probe: &mut Probe, triangle: TriangleId, radius: f64) -> bool {
    // No point of a triangle is further from all corners than its longest side over √3.
    let is_long = |side| distance(mesh.tail(side), mesh.head(side)) >= 3_f64.sqrt() * radius;
    radius <= 0.0
        || sides(triangle).into_iter().any(is_long)
            && roomiest(mesh, probe, triangle, radius).1 >= radius
}
