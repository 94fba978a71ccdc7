//! Coverage as markers: strokes, links, and the outlines of the floor that is left.

use std::sync::Arc;

use super::marker::{Kind, Marker, Update};
use crate::coverage::Coverage;
use crate::geometry::Point;
use crate::geometry::polygon::sides_of;

/// The whole drawing, which replaces an earlier one.
pub fn of_coverage(coverage: &Coverage, uncovered: &[Vec<Point>]) -> Update {
    // RViz draws in 32 bits, so the points are relative to the start.
    let origin = coverage.points()[0].coords;
    let marker = |namespace, color, points: Vec<Point>| Marker {
        namespace,
        id: 0,
        kind: Kind::Lines,
        scale: [coverage.tool_width / 10.0; 3],
        color,
        position: [origin.x, origin.y, 0.0],
        points: points.into_iter().map(|point| point - origin).collect(),
        text: String::new(),
    };
    let steps = |is_working| {
        let lines = coverage.stretches(is_working).into_iter();
        lines
            .flat_map(|line| line.windows(2).flatten())
            .copied()
            .collect()
    };
    let outlines = uncovered.iter().flat_map(|ring| sides_of(ring)).flatten();
    let markers = [
        marker("working", [0.15, 0.39, 0.92, 1.0], steps(true)),
        marker("links", [0.92, 0.35, 0.05, 1.0], steps(false)),
        marker("uncovered", [0.86, 0.15, 0.15, 1.0], outlines.collect()),
    ];
    Update {
        deletes_all: true,
        markers: (markers
            .into_iter()
            .filter(|marker| !marker.is_empty())
            .map(Arc::new))
        .collect(),
    }
}
