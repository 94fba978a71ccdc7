//! How each part of the drawing looks.

use super::marker::Kind::{self, Lines, Spheres, Squares, Text, Triangles};

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) namespace: &'static str,
    pub(super) kind: Kind,
    /// A line's width or a dot's or a letter's size, in pixels when the whole map is in view.
    pub(super) pixels: f64,
    /// The most that this may be in metres, for what is only of use from nearby.
    pub(super) largest: f64,
    pub(super) color: u32,
    pub(super) opacity: f32,
    /// Higher levels cover lower ones. Each style has its own.
    pub(super) level: i32,
}

const fn style(level: i32, namespace: &'static str, kind: Kind, pixels: f64, color: u32) -> Style {
    Style {
        namespace,
        kind,
        pixels,
        largest: f64::INFINITY,
        color,
        opacity: 1.0,
        level,
    }
}

impl Style {
    pub(super) const fn faded(self, opacity: f32) -> Self {
        Self { opacity, ..self }
    }

    const fn at_most(self, largest: f64) -> Self {
        Self { largest, ..self }
    }
}

pub(super) const CORRIDOR: Style = style(0, "corridor", Triangles, 0.0, 0x3399ff).faded(0.18);
/// From the cheapest zones to the dearest.
pub(super) const WEIGHTS: [Style; 5] = [
    style(1, "zones", Triangles, 0.0, 0x22c55e).faded(0.4),
    style(2, "zones", Triangles, 0.0, 0x22c55e).faded(0.22),
    style(3, "zones", Triangles, 0.0, 0xf59e0b).faded(0.2),
    style(4, "zones", Triangles, 0.0, 0xf59e0b).faded(0.35),
    style(5, "zones", Triangles, 0.0, 0xf59e0b).faded(0.55),
];
pub(super) const BLOCKED: Style = style(6, "blocked", Triangles, 0.0, 0xb4bcc8);
pub(super) const COARSE_WALLS: Style = style(7, "obstacles", Lines, 0.0, 0x5b6b82);
pub(super) const KEEPOUTS: Style = style(8, "zones", Triangles, 0.0, 0xf3a6ae);
pub(super) const MESH: Style = style(9, "mesh", Lines, 0.9, 0xa9b4c4).at_most(0.025);
pub(super) const NEAR_WALLS: Style = style(10, "mesh", Lines, 2.0, 0x0f172a).at_most(0.04);
pub(super) const ARROWS: Style = style(11, "zones", Lines, 2.0, 0x0e7490);
pub(super) const WALLS: Style = style(12, "obstacles", Lines, 1.5, 0x1e293b);
pub(super) const STEINER_POINTS: Style =
    style(13, "steiner_points", Spheres, 5.0, 0x0d9488).at_most(0.07);
pub(super) const REPORTED_FILL: Style = style(14, "reported", Triangles, 0.0, 0xd8b4fe);
pub(super) const REPORTED: Style = style(15, "reported", Lines, 2.5, 0x7e22ce);
pub(super) const SCANNED: Style = style(16, "scanned", Squares, 4.0, 0xea580c);
pub(super) const CLOSED_GAPS: Style = style(17, "closed_gaps", Lines, 3.0, 0xe11d48).at_most(0.2);
pub(super) const FOOTPRINTS: Style = style(18, "footprints", Lines, 1.2, 0x7aa2f7);
pub(super) const REVERSE_FOOTPRINTS: Style = style(19, "footprints", Lines, 1.2, 0xf08ab8);
pub(super) const PATH: Style = style(20, "path", Lines, 3.5, 0x2563eb);
pub(super) const REVERSE: Style = style(21, "path", Lines, 3.5, 0xdb2777);
pub(super) const BOTTLENECK: Style = style(22, "bottleneck", Spheres, 18.0, 0xe600b3);
pub(super) const GOAL: Style = style(23, "goal", Spheres, 12.0, 0x0f172a);
pub(super) const START: Style = style(24, "start", Spheres, 12.0, 0x4ade80);
/// On a large map it is smaller than the dots at the ends.
pub(super) const ROBOT: Style = style(25, "robot", Lines, 2.0, 0x15803d).at_most(0.06);
pub(super) const PLATE: Style = style(26, "reason", Triangles, 0.0, 0xffffff).faded(0.9);
pub(super) const REASON: Style = style(27, "reason", Text, 19.0, 0xb91c1c);
