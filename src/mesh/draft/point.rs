//! Adds a point to a mesh, in a triangle or on a side.
//!
//! Given points stay where they are. A wall that misses a vertex only by rounding is led through
//! it, since there is no room for a triangle in between.

use super::fault::Fault;
use super::operations::Draft;
use super::predicates::{grazes, is_flippable, sliver_beside};
use crate::geometry::{Point, between, distance_squared, dot, nearest_on_segment, orientation};
use crate::mesh::{EdgeId, Kind, VertexId, next, previous, sides};

/// The vertex, new or not, at a point. The search for it may begin at a vertex nearby.
pub(crate) fn insert_point(
    draft: &mut Draft,
    point: Point,
    near: Option<VertexId>,
) -> Result<VertexId, Fault> {
    let mesh = &draft.mesh;
    let triangle = match near {
        Some(vertex) => mesh.walk(mesh.spokes[vertex as usize] / 3, point),
        None => mesh.locate(point),
    };
    let triangle = triangle.ok_or(Fault::Degenerate(point))?;
    let edges = sides(triangle);
    let is_here =
        |&edge: &EdgeId| distance_squared(mesh.tail(edge), point) <= mesh.rounding.powi(2);
    let is_on_wall = |&edge: &EdgeId| {
        mesh.is_wall(edge) && grazes(point, mesh.tail(edge), mesh.head(edge), mesh.rounding)
    };
    let is_on = |&edge: &EdgeId| orientation(mesh.tail(edge), mesh.head(edge), point) == 0.0;

    let vertex = if let Some(edge) = edges.into_iter().find(is_here) {
        mesh.edge(edge).origin
    } else if let Some(wall) = edges.into_iter().find(is_on_wall) {
        split_wall(draft, wall, point, Kind::Obstacle)?
    } else if let Some(edge) = edges.into_iter().find(is_on) {
        (draft.split_side(edge, point, Kind::Obstacle)).ok_or(Fault::Degenerate(point))?
    } else {
        draft.split_triangle(triangle, point, Kind::Obstacle)
    };
    draft.restore_delaunay_after_split();
    draft.touch(draft.mesh.spokes[vertex as usize] / 3);
    Ok(vertex)
}

/// The vertex, new or not, at a point of a wall.
pub(crate) fn split_wall(
    draft: &mut Draft,
    mut wall: EdgeId,
    mut point: Point,
    kind: Kind,
) -> Result<VertexId, Fault> {
    let rounding = draft.mesh.rounding;
    loop {
        let ends = draft.mesh.ends(wall);
        let is_here =
            |&end: &VertexId| distance_squared(draft.mesh.point(end), point) <= rounding * rounding;
        if let Some(end) = ends.into_iter().find(is_here) {
            return Ok(end);
        }
        let Some(sliver) = sliver_beside(&draft.mesh, wall) else {
            if let Some(vertex) = draft.split_side(wall, point, kind) {
                draft.restore_delaunay_after_split();
                return Ok(vertex);
            }
            let vertex = split_bundle(draft, wall, point, kind);
            draft.restore_delaunay();
            return vertex.ok_or(Fault::Degenerate(point));
        };
        let via = bend_wall(draft, sliver);
        draft.restore_delaunay();
        renew_corner(draft, via);
        let [from, to, middle] = [ends[0], ends[1], via].map(|vertex| draft.mesh.point(vertex));
        let end = ends[usize::from(dot(between(middle, point), between(from, to)) > 0.0)];
        wall = (draft.mesh.edge_between(via, end)).ok_or(Fault::Degenerate(point))?;
        point = nearest_on_segment(point, middle, draft.mesh.point(end));
    }
}

/// Splits a wall where other sides run so close to it that the rounded point falls beyond
/// them. All of them are led through the new vertex.
fn split_bundle(draft: &mut Draft, wall: EdgeId, point: Point, kind: Kind) -> Option<VertexId> {
    let mesh = &draft.mesh;
    let side_of = |edge: EdgeId| orientation(mesh.tail(edge), mesh.head(edge), point);
    // The halves that face away from the point keep their numbers until their turn comes.
    let mut passed = vec![if side_of(wall) < 0.0 {
        wall
    } else {
        mesh.twin(wall)
    }];
    let vertex = loop {
        let entry = mesh.twin(*passed.last()?);
        if distance_squared(mesh.point(mesh.apex(entry)), point) <= mesh.rounding.powi(2) {
            break mesh.apex(entry);
        }
        match [next(entry), previous(entry)]
            .into_iter()
            .find(|&edge| side_of(edge) <= 0.0)
        {
            None => break draft.split_triangle(entry / 3, point, kind),
            Some(edge) if side_of(edge) == 0.0 => break draft.split_side(edge, point, kind)?,
            Some(edge) if grazes(point, mesh.tail(edge), mesh.head(edge), mesh.rounding) => {
                passed.push(edge)
            }
            Some(_) => return None,
        }
    };
    while let Some(behind) = passed.pop() {
        if draft.mesh.is_wall(behind) {
            bend_wall(draft, draft.mesh.twin(behind));
        }
        if !passed.is_empty() {
            is_flippable(&draft.mesh, behind).then(|| draft.flip(behind))?;
        }
    }
    renew_corner(draft, vertex);
    Some(vertex)
}

/// A vertex that walls were led through may have become a corner of all its triangles.
fn renew_corner(draft: &mut Draft, vertex: VertexId) {
    draft.update_corner(vertex);
    (draft.changed).extend(draft.mesh.fan(vertex).map(|edge| edge / 3));
}

/// Leads a wall through the apex of its triangle, and returns that.
fn bend_wall(draft: &mut Draft, wall: EdgeId) -> VertexId {
    let (ends, via) = (draft.mesh.ends(wall), draft.mesh.apex(wall));
    draft.set_free(wall / 3, draft.mesh.borders_free(draft.mesh.twin(wall)));
    draft.set_wall(next(wall), true);
    draft.set_wall(previous(wall), true);
    draft.set_wall(wall, false);
    draft.marks.lead_through(ends, via);
    via
}
