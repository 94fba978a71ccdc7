//! Free space as one robot sees it. Points are in the roadmap's own frame.

use fastrand::Rng;

use crate::geometry::tangent::Tangent;
use crate::geometry::{Point, distance, orientation};
use crate::mesh::DisjointSets;
use crate::path::Segment;
use crate::roadmap::Roadmap;
use crate::search::channel::Channel;
use crate::search::probe::Probe;
use crate::search::space::{ConfigSpace, MeshPoint};

pub(super) struct Floor<'a> {
    pub(super) roadmap: &'a Roadmap,
    pub(super) space: ConfigSpace<'a>,
    probe: Probe,
    /// Triangles between which the disc can move.
    components: DisjointSets<()>,
}

impl<'a> Floor<'a> {
    pub(super) fn new(roadmap: &'a Roadmap, radius: f64) -> Self {
        let mesh = roadmap.mesh();
        let space = ConfigSpace::new(mesh, roadmap.context().extent, radius);
        let mut components = DisjointSets::new(vec![(); mesh.free.len()]);
        for side in (0..mesh.edges.len() as u32)
            .filter(|&side| mesh.borders_free(side) && space.is_open(side))
        {
            components.join([side / 3, mesh.twin(side) / 3], |(), ()| ());
        }
        Self {
            roadmap,
            space,
            probe: Probe::default(),
            components,
        }
    }

    /// `None` where the disc does not fit.
    pub(super) fn place(&mut self, point: Point) -> Option<MeshPoint> {
        self.probe.room_at(&self.space, point)
    }

    /// The same for all places that are connected, directions aside.
    pub(super) fn component(&mut self, place: MeshPoint) -> u32 {
        self.components.root(place.triangle)
    }

    pub(super) fn sees(&mut self, from: MeshPoint, to: Point) -> bool {
        (self.probe).is_clear(
            &self.space,
            from.triangle,
            &Tangent::joining(from.point, to),
        )
    }

    /// Of a straight line that is clear: infinity against a one-way zone.
    pub(super) fn cost(&self, from: Point, to: Point) -> f64 {
        match self.roadmap.regions().zip(Segment::line(from, to)) {
            Some((regions, line)) => regions.cost(&line).unwrap_or(f64::INFINITY),
            None => distance(from, to),
        }
    }

    /// The distance to the nearest obstacle, or `bound` if that is less.
    pub(super) fn room(&mut self, place: MeshPoint, bound: f64) -> f64 {
        self.probe.point_clearance(self.space.mesh, place, bound)
    }

    /// The widest disc that can follow a clear line, and the narrowest side that the line crosses.
    pub(super) fn widths(&mut self, from: MeshPoint, to: Point) -> (f64, Option<f64>) {
        let (mesh, line) = (self.space.mesh, Segment::line(from.point, to));
        let at_start = self.room(from, f64::INFINITY);
        let closest = self
            .probe
            .path_clearance(&self.space, line.as_slice(), at_start);
        let mut channel = Channel::new(from.point, from.triangle);
        channel.extend(mesh, to);
        let sides = channel.crossed.iter().map(|&side| mesh.edge(side).width);
        (
            2.0 * closest.max(self.space.clearance()),
            sides.reduce(f64::min),
        )
    }

    pub(super) fn free_area(&self) -> f64 {
        self.triangles().map(area).sum()
    }

    /// Random places at which the disc fits, one for each `area_each` of free space.
    pub(super) fn samples(&mut self, area_each: f64, random: &mut Rng) -> Vec<MeshPoint> {
        let (mut points, mut due) = (Vec::new(), 0.0);
        for corners @ [a, b, c] in self.triangles() {
            due += area(corners) / area_each;
            while due >= 1.0 {
                points.push(a.lerp(&b.lerp(&c, random.f64()), random.f64().sqrt()));
                due -= 1.0;
            }
        }
        points
            .into_iter()
            .filter_map(|point| self.place(point))
            .collect()
    }

    fn triangles(&self) -> impl Iterator<Item = [Point; 3]> {
        let mesh = self.space.mesh;
        let free = (0..mesh.free.len() as u32).filter(|&triangle| mesh.free[triangle as usize]);
        free.map(|triangle| mesh.corners(triangle))
    }
}

fn area([a, b, c]: [Point; 3]) -> f64 {
    orientation(a, b, c) / 2.0
}
