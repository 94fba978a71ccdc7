//! Adds a wall to a mesh, splitting walls where they cross or overlap.

use super::fault::Fault;
use super::marks::Mark;
use super::operations::Draft;
use super::point::split_wall;
use super::predicates::{grazes, is_flippable, sliver_beside};
use crate::geometry::{Point, advance, between, dot, orientation};
use crate::limits::MAX_CROSSINGS;
use crate::mesh::{EdgeId, Kind, Mesh, VertexId, next, previous};

/// What ends a straight walk from one vertex towards another.
enum Stop {
    /// The two are joined already.
    Side(EdgeId),
    Vertex(VertexId),
    Wall(EdgeId),
}

/// Joins two vertices by a wall, in as many pieces as it takes.
pub(crate) fn insert_wall(
    draft: &mut Draft,
    ends: [VertexId; 2],
    mark: Option<Mark>,
) -> Result<(), Fault> {
    let [mut from, mut to] = ends;
    let (mut later, mut crossed) = (Vec::new(), Vec::new());
    loop {
        if from == to {
            let Some(further) = later.pop() else {
                return Ok(());
            };
            to = further;
            continue;
        }
        let stop = match walk_towards(&draft.mesh, from, to, &mut crossed)? {
            Stop::Vertex(vertex) if vertex == to => {
                Stop::Side(clear_way(draft, [from, to], &mut crossed)?)
            }
            stop => stop,
        };
        let via = match stop {
            Stop::Side(edge) => {
                draft.set_wall(edge, true);
                draft.restore_delaunay();
                if let Some(mark) = mark {
                    draft.marks.add([from, to], mark);
                }
                from = to;
                continue;
            }
            Stop::Vertex(vertex) => vertex,
            Stop::Wall(wall) => {
                let point = crossing(&draft.mesh, wall, [from, to]);
                split_wall(draft, wall, point, Kind::Obstacle)?
            }
        };
        // Counting every detour also bounds the work on walls that overlap many others.
        draft.crossings += 1;
        draft.check_size()?;
        if draft.crossings > MAX_CROSSINGS {
            return Err(Fault::TooManyCrossings);
        }
        if via != from && via != to {
            later.push(std::mem::replace(&mut to, via));
        }
    }
}

/// Flips away the sides that cross the line between two vertices, and returns the side that
/// then joins them. `crossed` runs from the first to the second, each half facing the first.
fn clear_way(
    draft: &mut Draft,
    ends: [VertexId; 2],
    crossed: &mut Vec<EdgeId>,
) -> Result<EdgeId, Fault> {
    let [from, to] = ends.map(|vertex| draft.mesh.point(vertex));
    // A flip renumbers only the halves in its own two triangles. So sides behind the current
    // one are held by their near half, and those ahead by their far half.
    let mut ahead = Vec::new();
    let mut passes_left = 8 + crossed.len().pow(2);
    while !crossed.is_empty() {
        ahead.extend(crossed.drain(..).rev().map(|edge| draft.mesh.twin(edge)));
        while let Some(far) = ahead.pop() {
            let (mesh, near) = (&draft.mesh, draft.mesh.twin(far));
            let (behind, beyond) = (mesh.point(mesh.apex(near)), mesh.point(mesh.apex(far)));
            if !is_flippable(mesh, near) {
                crossed.push(near);
                continue;
            }
            let diagonal = draft.flip(near);

            let (behind, beyond) = (orientation(from, to, behind), orientation(from, to, beyond));
            if behind > 0.0 && beyond < 0.0 {
                crossed.push(diagonal);
            } else if behind < 0.0 && beyond > 0.0 {
                crossed.push(draft.mesh.twin(diagonal));
            } else {
                ahead.extend(crossed.pop().map(|edge| draft.mesh.twin(edge)));
            }
        }
        passes_left = passes_left.checked_sub(1).ok_or(Fault::Degenerate(from))?;
    }
    (draft.mesh.edge_between(ends[0], ends[1])).ok_or(Fault::Degenerate(from))
}

/// The point of a wall where the line through two vertices crosses it.
fn crossing(mesh: &Mesh, wall: EdgeId, line: [VertexId; 2]) -> Point {
    let [from, to] = line.map(|vertex| mesh.point(vertex));
    let (tail, head) = (mesh.tail(wall), mesh.head(wall));
    let [near, far] = [tail, head].map(|end| orientation(from, to, end).abs());
    advance(tail, between(tail, head), near / (near + far))
}

/// Lists the open sides that the line from one vertex to another crosses before it stops.
fn walk_towards(
    mesh: &Mesh,
    from: VertexId,
    to: VertexId,
    crossed: &mut Vec<EdgeId>,
) -> Result<Stop, Fault> {
    crossed.clear();
    if let Some(edge) = mesh.edge_between(from, to) {
        let sliver = sliver_beside(mesh, edge);
        return Ok(sliver.map_or(Stop::Side(edge), |half| Stop::Vertex(mesh.apex(half))));
    }
    let (start, end) = (mesh.point(from), mesh.point(to));
    let is_on_the_way = |point: Point| {
        grazes(point, start, end, mesh.rounding)
            || (orientation(start, end, point) == 0.0
                && dot(between(point, start), between(point, end)) < 0.0)
    };
    if let Some(edge) = mesh.fan(from).find(|&edge| is_on_the_way(mesh.head(edge))) {
        return Ok(Stop::Vertex(mesh.ends(edge)[1]));
    }
    // Each crossed half runs from the line's right to its left.
    let mut edge = (mesh.fan(from).map(next))
        .find(|&edge| {
            orientation(start, end, mesh.tail(edge)) < 0.0
                && orientation(start, end, mesh.head(edge)) > 0.0
        })
        .ok_or(Fault::Degenerate(start))?;
    while !mesh.is_wall(edge) {
        crossed.push(edge);
        let twin = mesh.twin(edge);
        let apex = mesh.apex(twin);
        if apex == to || is_on_the_way(mesh.point(apex)) {
            return Ok(Stop::Vertex(apex));
        }
        edge = match orientation(start, end, mesh.point(apex)) > 0.0 {
            true => next(twin),
            false => previous(twin),
        };
    }
    Ok(Stop::Wall(edge))
}
