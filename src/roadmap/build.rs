//! Makes a refined mesh from a whole map.

use std::time::{Duration, Instant};

use super::draft::{Draft, Fault, HashMap, HashSet};
use super::site::Site;
use super::triangulate::triangulate;
use crate::geometry::Point;
use crate::map::{MapError, PolygonMap};
use crate::mesh::{HalfEdge, Mesh, VertexId};
use crate::outline::{self, Bitmap, Corner, Role, Shapes, Simplifier};

/// How long each stage of a build took.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stages {
    pub(super) extract: Duration,
    pub(super) triangulate: Duration,
    pub(super) refine: Duration,
    /// Changes to the grid that were made in place since.
    pub(super) local_edits: usize,
}

pub(super) fn corner_point([x, y]: Corner, resolution: f64) -> Point {
    Point::new(f64::from(x) * resolution, f64::from(y) * resolution)
}

/// The simplified borders of a bitmap as one shape, each corner placed by `place`.
pub(super) fn outlines(
    bitmap: &Bitmap,
    simplify: f64,
    site: &Site,
    place: impl Fn(Corner) -> Point,
) -> Result<Shapes, MapError> {
    let mut shapes = Shapes::new(site.window());
    let mut simplifier = Simplifier::new(bitmap, simplify);
    shapes.begin(Role::Obstacle);
    outline::rings(bitmap, |ring| {
        shapes.add_ring(simplifier.ring(ring).map(&place))
    })?;
    Ok(shapes)
}

pub(super) fn from_bitmap(
    bitmap: &Bitmap,
    resolution: f64,
    simplify: f64,
    site: &Site,
    began: Instant,
) -> Result<(Mesh, Stages), MapError> {
    let shapes = outlines(bitmap, simplify, site, |corner| {
        corner_point(corner, resolution)
    })?;
    build(&shapes, site, began, |draft, vertex_of| {
        // A grid's borders never cross and have free space on their left, so need no marks.
        for line in &shapes.lines {
            for ends in line.sides() {
                draft.insert_wall(ends.map(|index| vertex_of[index]), None)?;
                draft.changed.clear();
            }
        }
        let mesh = &draft.mesh;
        let edges = shapes.lines.iter().map(|line| {
            let [from, to] = [0, 1].map(|index| vertex_of[line.points.start + index]);
            (mesh.edge_between(from, to)).ok_or_else(|| Fault::Degenerate(mesh.point(from)))
        });
        let edges = edges.collect::<Result<Vec<_>, _>>()?;
        draft.flood_free(edges.into_iter());
        Ok(())
    })
}

pub(super) fn from_polygons(map: &PolygonMap, site: &Site) -> Result<(Mesh, Stages), MapError> {
    let began = Instant::now();
    let mut shapes = Shapes::new(site.window());
    for area in &map.areas {
        shapes.add_area(area, &site.frame)?;
    }
    for obstacle in &map.obstacles {
        shapes.add_obstacle(obstacle, &site.frame)?;
    }
    build(&shapes, site, began, |draft, vertex_of| {
        draft.marks.reserve(shapes.points.len());
        for line in &shapes.lines {
            for ends in line.sides() {
                let mark = (line.shape, i32::from(line.closed));
                draft.insert_wall(ends.map(|index| vertex_of[index]), Some(mark))?;
                draft.changed.clear();
            }
        }
        draft.fill_map(&shapes.roles);
        open_inner_boundaries(draft, &shapes, vertex_of)
    })
}

/// Where walkable areas meet or overlap, their outlines are no obstacle.
fn open_inner_boundaries(
    draft: &mut Draft,
    shapes: &Shapes,
    vertex_of: &[VertexId],
) -> Result<(), Fault> {
    let is_obstacle = |shape: u32| shapes.roles[shape as usize] == Role::Obstacle;
    let mut loose = Vec::new();
    for (ends, marks) in std::mem::take(&mut draft.marks) {
        let mesh = &draft.mesh;
        if !marks.iter().any(|&(shape, _)| is_obstacle(shape))
            && let Some(edge) = mesh.edge_between(ends[0], ends[1])
            && mesh.borders_free(edge)
            && mesh.borders_free(mesh.twin(edge))
        {
            draft.set_wall(edge, false);
            loose.extend(ends);
        }
    }
    draft.restore_delaunay();

    // An area's ring that is a single point has no side to open.
    let (obstacles, areas): (Vec<_>, Vec<_>) = shapes
        .lines
        .iter()
        .partition(|line| is_obstacle(line.shape));
    loose.extend(areas.iter().map(|line| vertex_of[line.points.start]));
    loose.retain(|&vertex| !draft.mesh.fan(vertex).any(|edge| draft.mesh.is_wall(edge)));
    let mut loose: HashSet<VertexId> = loose.into_iter().collect();
    for line in obstacles {
        loose.remove(&vertex_of[line.points.start]);
    }
    loose
        .into_iter()
        .try_for_each(|vertex| draft.remove_vertex(vertex))
}

/// `add_walls` gets the vertex of each of the shapes' points, and also says what is free.
fn build(
    shapes: &Shapes,
    site: &Site,
    began: Instant,
    add_walls: impl Fn(&mut Draft, &[VertexId]) -> Result<(), Fault>,
) -> Result<(Mesh, Stages), MapError> {
    let extracted = Instant::now();
    let attempt = |rounding: f64| {
        let (mesh, mut vertex_of) = triangulate(&shapes.points, site.hull())?;
        let mut draft = Draft::new(Mesh { rounding, ..mesh });
        merge_near_vertices(&mut draft, &mut vertex_of)?;
        add_walls(&mut draft, &vertex_of)?;
        for vertex in 0..draft.mesh.vertices.len() as u32 {
            draft.mesh.update_corner(vertex);
        }
        let refining = Instant::now();
        draft.refine(0..draft.mesh.free.len() as u32)?;
        let refine = refining.elapsed();
        let mut mesh = draft.mesh.packed();
        mesh.build_hints(site.window());
        Ok((mesh, refine))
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

/// Tries again, merging more of what nearly coincides, if rounding leaves no valid mesh.
pub(super) fn with_rounding<T>(
    site: &Site,
    mut attempt: impl FnMut(f64) -> Result<T, Fault>,
) -> Result<T, MapError> {
    let mut result = attempt(site.rounding());
    for factor in [8.0, 64.0, 512.0] {
        if matches!(result, Err(Fault::Degenerate(_))) {
            tracing::debug!("nearly coincident shapes: merging {factor} times as far");
            result = attempt(factor * site.rounding());
        }
    }
    result.map_err(|fault| site.explain(fault))
}
