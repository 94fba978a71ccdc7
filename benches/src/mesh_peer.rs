//! Polyanya at its best: a merged and baked mesh for each clearance and each connected region.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use cdt_planner::Point;
use glam::Vec2;
use polyanya::geo::algorithm::buffer::{BufferStyle, LineJoin};
use polyanya::geo::{
    Area, BoundingRect, Buffer, Centroid, Contains, Coord, MapCoords, MultiPolygon, Polygon,
    Simplify, unary_union,
};
use polyanya::{Mesh, Triangulation};

use crate::maps::Trip;

/// Three sides to a right angle. They lie inside the arc, which shortens the peer's paths a little.
const ARC_STEP: f64 = PI / 6.0;
/// Vertices this near a straight line would only slow the peer down.
const NEEDLESS: f64 = 1e-4;
/// Keeps a gap of exactly twice the clearance open, as it is for the planner.
const SLACK: f64 = 5e-4;
const PATIENCE: Duration = Duration::from_secs(20);

/// A query with all that can be done beforehand done.
#[derive(Clone)]
pub struct Prepared {
    mesh: Arc<Mesh>,
    start: Vec2,
    goal: Vec2,
}

impl Prepared {
    pub fn length(&self) -> Option<f64> {
        let path = self.mesh.path(self.start, self.goal)?;
        Some(f64::from(path.length))
    }

    /// The same on a thread of its own, in case the peer panics or never returns.
    pub fn guarded_length(&self) -> Result<f64, &'static str> {
        let (sender, receiver) = mpsc::channel();
        let query = self.clone();
        std::thread::spawn(move || sender.send(query.length()));
        match receiver.recv_timeout(PATIENCE) {
            Ok(length) => length.ok_or("found no path"),
            Err(mpsc::RecvTimeoutError::Timeout) => Err("hung, and still takes a core"),
            Err(mpsc::RecvTimeoutError::Disconnected) => Err("panicked"),
        }
    }
}

struct Region {
    shape: Polygon,
    /// With the centre that its coordinates start from, which `f32` needs.
    mesh: Option<(Arc<Mesh>, Coord)>,
}

/// `None` for a trip that starts outside the eroded free space.
pub fn prepare(rings: &[Vec<Point>], trips: &[Trip]) -> Vec<Option<Prepared>> {
    let polygon =
        |ring: &Vec<Point>| Polygon::new(ring.iter().map(|p| (p.x, p.y)).collect(), vec![]);
    let mut rings: Vec<Polygon> = rings.iter().map(polygon).collect();
    // The union takes the first ring's winding for that of the outer ones.
    rings.sort_by_cached_key(|ring| ring.signed_area() <= 0.0);
    let free = unary_union(&rings);

    let mut eroded: HashMap<u64, Vec<Region>> = HashMap::new();
    let prepared = trips.iter().map(|trip| {
        let regions = (eroded.entry(trip.clearance.to_bits()))
            .or_insert_with(|| erode(&free, trip.clearance));
        let [start, goal] = [trip.start, trip.goal].map(|end| Coord { x: end.x, y: end.y });
        let region = regions.iter_mut().find(|region| {
            let bounds = region.shape.bounding_rect();
            bounds.is_some_and(|bounds| bounds.contains(&start)) && region.shape.contains(&start)
        })?;
        let (mesh, centre) = region.mesh.get_or_insert_with(|| mesh(&region.shape));
        let [start, goal] = [start, goal]
            .map(|end| Vec2::new((end.x - centre.x) as f32, (end.y - centre.y) as f32));
        let mesh = mesh.clone();
        Some(Prepared { mesh, start, goal })
    });
    prepared.collect()
}

fn erode(free: &MultiPolygon, clearance: f64) -> Vec<Region> {
    let style = BufferStyle::new(SLACK - clearance).line_join(LineJoin::Round(ARC_STEP));
    let regions = if clearance > SLACK {
        free.buffer_with_style(style).simplify(NEEDLESS)
    } else {
        free.clone()
    };
    let regions = regions.into_iter();
    regions.map(|shape| Region { shape, mesh: None }).collect()
}

fn mesh(shape: &Polygon) -> (Arc<Mesh>, Coord) {
    let centre = shape.centroid().unwrap_or_default().0;
    let local = shape.map_coords(|at| Coord {
        x: (at.x - centre.x) as f32,
        y: (at.y - centre.y) as f32,
    });
    let mut mesh = Triangulation::from_geo_polygon(local).as_navmesh();
    while mesh.merge_polygons() {}
    // Marks dead ends, which the search then skips.
    mesh.update_is_one_way();
    mesh.bake();
    (Arc::new(mesh), centre)
}
