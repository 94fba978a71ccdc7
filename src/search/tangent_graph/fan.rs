//! What surrounds a corner: how far the disc can roll round it.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::bend::{Bend, within_turn};
use crate::geometry::{angle_of, between, cross};
use crate::roadmap::mesh::{EdgeId, Mesh, NONE, previous};
use crate::search::space::Space;

/// Added to the angle that a wall leaves free. The check of the next tangent is the exact one.
const WALL_TOLERANCE: f64 = 1e-6;

/// The half-edges that leave the same vertex as `first`, anticlockwise.
fn spokes(mesh: &Mesh, first: EdgeId) -> impl Iterator<Item = EdgeId> {
    std::iter::successors(Some(first), move |&spoke| {
        Some(mesh.edge(previous(spoke)).twin).filter(|&after| after != first && after != NONE)
    })
}

/// The spoke whose triangle the disc overlaps on arrival, unless that triangle is blocked.
pub(super) fn arrival_spoke(mesh: &Mesh, bend: &Bend) -> Option<EdgeId> {
    let side_of = |point| cross(between(bend.pivot.centre, point), bend.normal());
    spokes(mesh, bend.spoke)
        .find(|&spoke| {
            side_of(mesh.head(spoke)) >= 0.0 && side_of(mesh.tail(previous(spoke))) < 0.0
        })
        .filter(|&spoke| mesh.free[spoke as usize / 3])
}

/// How far the disc can roll from the arrival, anticlockwise and clockwise, at most: infinity if
/// all the way round, and negative if the disc does not fit at the arrival.
///
/// An arc whose two ends are free is blocked only where it passes the narrowest place of a gap that
/// is too narrow, and refinement has made every such place a side of the mesh.
pub(super) fn free_angles(space: &Space, bend: &Bend) -> [f64; 2] {
    let mesh = space.mesh;
    let mut free = [f64::INFINITY; 2];
    for spoke in spokes(mesh, bend.spoke) {
        let half_width = if mesh.is_wall(spoke) {
            FRAC_PI_2 - WALL_TOLERANCE
        } else if space.is_open(spoke) || !mesh.free[spoke as usize / 3] {
            continue;
        } else {
            let apart = mesh.edge(spoke).width;
            let cosine = apart / (2.0 * space.radius) + 2.0 * space.slack / apart;
            if cosine < 1.0 { cosine.acos() } else { 0.0 }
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
