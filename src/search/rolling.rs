//! What surrounds a corner: how far the disc can roll round it.
//!
//! An arc whose two ends are free is blocked only where it passes the narrowest place of a gap that
//! is too narrow, and refinement has made every such place a side of the mesh.

use std::f64::consts::{FRAC_PI_2, TAU};

use smallvec::{SmallVec, smallvec};

use super::space::ConfigSpace;
use crate::geometry::{angle_of, between, cross, distance, dot, within_turn};
use crate::mesh::{EdgeId, VertexId, previous};

/// Added to the angle that an obstacle leaves free. The check of the next tangent is the exact one.
const ANGLE_TOLERANCE: f64 = 1e-6;

/// Whether a side may be crossed. It says the same of both its half-edges.
pub(crate) type Passes<'a> = &'a dyn Fn(EdgeId) -> bool;

/// Directions from a corner in which the disc may touch it.
#[derive(Clone, Copy, Debug)]
pub(super) struct FreeArc {
    /// Leaves the corner. No wall or closed side is between its triangle and the arc.
    pub(super) spoke: EdgeId,
    pub(super) begins: f64,
    /// Anticlockwise.
    pub(super) span: f64,
    /// Nothing stops the disc all the way round.
    pub(super) is_round: bool,
}

/// How far the disc can roll round the tail of `spoke` from the direction `normal`, anticlockwise
/// and clockwise, at most: infinity if all the way round, and negative if it does not fit there. Its
/// centre crosses only the sides that `passes` accepts.
pub(super) fn free_angles(
    space: &ConfigSpace,
    spoke: EdgeId,
    normal: f64,
    passes: Option<Passes>,
) -> [f64; 2] {
    let (mesh, corner) = (space.mesh, space.mesh.tail(spoke));
    let mut free = [f64::INFINITY; 2];
    for spoke in mesh.spokes_from(spoke) {
        if let Some(half_width) = blocked_round(space, spoke, passes) {
            let angle = within_turn(angle_of(between(corner, mesh.head(spoke))) - normal);
            free = [
                free[0].min(angle - half_width),
                free[1].min(TAU - angle - half_width),
            ];
        }
    }
    free
}

/// All that [`free_angles`] leaves of a corner's circle, and a little more.
pub(super) fn free_arcs(space: &ConfigSpace, corner: VertexId) -> SmallVec<[FreeArc; 2]> {
    let (mesh, first) = (space.mesh, space.mesh.spokes[corner as usize]);
    let ray = |end| between(mesh.point(corner), end);
    // Summed, so that two sides which all but coincide keep their order.
    let mut direction = angle_of(ray(mesh.head(first)));
    let mut blocks = SmallVec::<[(EdgeId, f64, f64); 8]>::new();
    for spoke in mesh.spokes_from(first) {
        let half_width = blocked_round(space, spoke, None);
        blocks.extend(half_width.map(|half| (spoke, direction, half - 10.0 * ANGLE_TOLERANCE)));
        let (this, following) = (ray(mesh.head(spoke)), ray(mesh.tail(previous(spoke))));
        direction += cross(this, following).abs().atan2(dot(this, following));
    }
    if blocks.is_empty() {
        return smallvec![FreeArc {
            spoke: first,
            begins: 0.0,
            span: TAU,
            is_round: true,
        }];
    }
    let arc_after = |last: usize| {
        let (mut begins, mut ends) = (f64::NEG_INFINITY, f64::INFINITY);
        for (index, &(_, direction, half_width)) in blocks.iter().enumerate() {
            let before = direction - if index > last { TAU } else { 0.0 };
            begins = begins.max(before + half_width);
            ends = ends.min(before + TAU - half_width);
        }
        let (spoke, span) = (blocks[last].0, ends - begins);
        (span >= 0.0).then_some(FreeArc {
            spoke,
            begins,
            span,
            is_round: false,
        })
    };
    let free = (0..blocks.len()).filter(|&last| mesh.borders_free(blocks[last].0));
    free.filter_map(arc_after).collect()
}

/// The angle on either side of a spoke within which the disc cannot touch its tail, if it cannot
/// roll over it.
#[inline(always)]
fn blocked_round(space: &ConfigSpace, spoke: EdgeId, passes: Option<Passes>) -> Option<f64> {
    let mesh = space.mesh;
    if mesh.is_wall(spoke) {
        let length = distance(mesh.tail(spoke), mesh.head(spoke));
        Some(FRAC_PI_2 - ANGLE_TOLERANCE - mesh.wall_error() / length)
    } else if !mesh.borders_free(spoke) {
        None
    } else if space.is_open(spoke) {
        passes.is_some_and(|passes| !passes(spoke)).then_some(0.0)
    } else {
        let apart = mesh.edge(spoke).width;
        // Capped: beside a vertex that all but coincides, the gaps are that vertex's sides.
        let tolerance = (2.0 * space.slack / apart).min(ANGLE_TOLERANCE);
        let cosine = apart / (2.0 * space.radius) + tolerance;
        // Never more than the arc cosine, and equal to it for a vertex that all but coincides.
        Some((FRAC_PI_2 - cosine - (FRAC_PI_2 - 1.0) * cosine.powi(3)).max(0.0))
    }
}
