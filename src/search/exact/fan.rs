//! What surrounds a corner: how far the disc can roll round it.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::bend::{Bend, within_turn};
use crate::geometry::{angle_of, between, distance};
use crate::mesh::{EdgeId, TriangleId};
use crate::search::arrival::touching;
use crate::search::space::Space;
use crate::search::task::Passes;

/// Added to the angle that an obstacle leaves free. The check of the next tangent is the exact one.
const ANGLE_TOLERANCE: f64 = 1e-6;

/// The spoke whose triangle faces the arrival, and a triangle that the disc overlaps there. `None`
/// if an obstacle is in between.
pub(in crate::search) fn arrival(space: &Space, bend: &Bend) -> Option<(EdgeId, TriangleId)> {
    touching(space, bend.spoke, bend.normal())
}

/// How far the disc can roll from the arrival, anticlockwise and clockwise, at most: infinity if
/// all the way round, and negative if the disc does not fit at the arrival.
///
/// An arc whose two ends are free is blocked only where it passes the narrowest place of a gap that
/// is too narrow, and refinement has made every such place a side of the mesh.
pub(in crate::search) fn free_angles(space: &Space, bend: &Bend) -> [f64; 2] {
    free_angles_within(space, bend, None)
}

/// The same for a disc whose centre crosses only the sides that `passes` accepts.
pub(super) fn free_angles_within(space: &Space, bend: &Bend, passes: Option<Passes>) -> [f64; 2] {
    let mesh = space.mesh;
    let mut free = [f64::INFINITY; 2];
    for spoke in mesh.spokes_from(bend.spoke) {
        let half_width = if mesh.is_wall(spoke) {
            let length = distance(bend.pivot.centre, mesh.head(spoke));
            FRAC_PI_2 - ANGLE_TOLERANCE - mesh.wall_error() / length
        } else if !mesh.borders_free(spoke) {
            continue;
        } else if space.is_open(spoke) {
            if passes.is_none_or(|passes| passes(spoke)) {
                continue;
            }
            0.0
        } else {
            let apart = mesh.edge(spoke).width;
            // Capped: beside a vertex that all but coincides, the gaps are that vertex's sides.
            let tolerance = (2.0 * space.slack / apart).min(ANGLE_TOLERANCE);
            let cosine = apart / (2.0 * space.radius) + tolerance;
            // Never more than the arc cosine, and equal to it for a vertex that all but coincides.
            (FRAC_PI_2 - cosine - (FRAC_PI_2 - 1.0) * cosine.powi(3)).max(0.0)
        };
        let direction = angle_of(between(bend.pivot.centre, mesh.head(spoke)));
        let angle = within_turn(direction - bend.normal_angle());
        free = [
            free[0].min(angle - half_width),
            free[1].min(TAU - angle - half_width),
        ];
    }
    free
}
