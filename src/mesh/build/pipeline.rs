//! The steps that every map takes from its outlines to a refined mesh.

use std::time::{Duration, Instant};

use super::pack::packed;
use super::triangulate::triangulate;
use crate::map::MapError;
use crate::mesh::draft::{Draft, Fault, Screen, add_nearest_feet, refine, with_rounding};
use crate::mesh::hashing::{HashMap, HashSet};
use crate::mesh::{HalfEdge, Mesh, Site, TriangleId, VertexId};
use crate::outline::{Budget, Shapes};
use crate::parallel::both;

/// How long each stage of a build took.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stages {
    pub(crate) extract: Duration,
    pub(crate) triangulate: Duration,
    pub(crate) refine: Duration,
    /// Changes to the grid that were made in place since.
    pub(crate) local_edits: usize,
}

/// `add_walls` gets the vertex of each of the shapes' points, and also finds what is free and the
/// corners. Points within `snap` of each other or of a side are joined to it.
pub(crate) fn build(
    shapes: &Shapes,
    site: &Site,
    budget: &Budget,
    began: Instant,
    snap: f64,
    add_walls: impl Fn(&mut Draft, &[VertexId]) -> Result<(), Fault>,
) -> Result<(Mesh, Stages), MapError> {
    let extracted = Instant::now();
    let attempt = |rounding: f64| {
        let (mut draft, vertex_of) = draft_of(shapes, site, rounding.max(snap), budget)?;
        add_walls(&mut draft, &vertex_of)?;
        draft.mesh.rounding = rounding;
        drop(vertex_of);
        let refining = Instant::now();
        add_nearest_feet(&mut draft)?;
        let suspects = suspects(&draft.mesh);
        refine(&mut draft, &mut Screen::default(), suspects)?;
        let refining = refining.elapsed();
        Ok((packed(&draft.mesh, site), refining))
    };
    let (mesh, refine) = with_rounding(site, attempt)?;
    let stages = Stages {
        extract: extracted - began,
        triangulate: extracted.elapsed() - refine,
        refine,
        local_edits: 0,
    };
    Ok((mesh, stages))
}

/// The triangles that may miss a Steiner point.
fn suspects(mesh: &Mesh) -> Vec<TriangleId> {
    let among = |triangles| {
        let mut suspects = Vec::new();
        Screen::default().sift(mesh, triangles, &mut suspects);
        suspects
    };
    let count = mesh.free.len() as u32;
    let halves = both(
        mesh.vertices.len(),
        || among(0..count / 2),
        || among(count / 2..count),
    );
    [halves.0, halves.1].concat()
}

/// The shapes' points without any wall, and the vertex of each.
pub(super) fn draft_of(
    shapes: &Shapes,
    site: &Site,
    rounding: f64,
    budget: &Budget,
) -> Result<(Draft, Vec<VertexId>), Fault> {
    budget
        .check_points(shapes.points.len())
        .map_err(Fault::TooLarge)?;
    let (mesh, mut vertex_of) = triangulate(&shapes.points, site.hull())?;
    let mut draft = Draft::new(Mesh { rounding, ..mesh }, budget);
    merge_near_vertices(&mut draft, &mut vertex_of)?;
    Ok((draft, vertex_of))
}

/// Makes one vertex of those that differ only by rounding.
fn merge_near_vertices(draft: &mut Draft, vertex_of: &mut [VertexId]) -> Result<(), Fault> {
    let is_tiny = |mesh: &Mesh, edge: &HalfEdge| (0.0..=mesh.rounding).contains(&edge.width);
    let tiny = draft
        .mesh
        .edges
        .iter()
        .filter(|edge| is_tiny(&draft.mesh, edge));
    let crowded: HashSet<VertexId> = tiny.map(|edge| edge.origin).collect();
    let mut merged = HashMap::default();
    for vertex in crowded {
        let mesh = &draft.mesh;
        let link = mesh
            .fan(vertex)
            .find(|&edge| is_tiny(mesh, mesh.edge(edge)));
        if let Some(edge) = link {
            merged.insert(vertex, mesh.ends(edge)[1]);
            draft.remove_vertex(vertex)?;
        }
    }
    for vertex in vertex_of {
        while let Some(&kept) = merged.get(vertex) {
            *vertex = kept;
        }
    }
    Ok(())
}
