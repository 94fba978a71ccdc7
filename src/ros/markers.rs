//! The roadmap and the latest plan as RViz markers: one marker in one namespace for each layer.
//! Every message is complete, so that the latched one serves a late subscriber.

use std::time::Duration;

use r2r::std_msgs::msg::ColorRGBA;
use r2r::visualization_msgs::msg::{Marker, MarkerArray};

use super::convert;
use super::planning::Answer;
use crate::Point;
use crate::limits::MAX_MARKER_SHAPES;
use crate::navigator::Snapshot;

struct Layer {
    namespace: &'static str,
    kind: i32,
    /// A line's width or a point's size, in metres.
    size: f64,
    /// Layers are stacked, so that they do not flicker through each other.
    height: f64,
    colour: [f32; 4],
}

const LINES: i32 = Marker::LINE_LIST as i32;
const SPHERES: i32 = Marker::SPHERE_LIST as i32;
const TRIANGLES: i32 = Marker::TRIANGLE_LIST as i32;

#[rustfmt::skip]
mod layers {
    use super::{LINES, Layer, SPHERES, TRIANGLES};

    pub(super) const CORRIDOR: Layer = Layer { namespace: "corridor", kind: TRIANGLES, size: 1.0, height: 0.002, colour: [0.2, 0.6, 1.0, 0.25] };
    pub(super) const MESH: Layer = Layer { namespace: "mesh", kind: LINES, size: 0.008, height: 0.004, colour: [0.55, 0.6, 0.65, 0.8] };
    pub(super) const CLOSED_GAPS: Layer = Layer { namespace: "closed_gaps", kind: LINES, size: 0.025, height: 0.006, colour: [0.9, 0.2, 0.15, 1.0] };
    pub(super) const OBSTACLES: Layer = Layer { namespace: "obstacles", kind: LINES, size: 0.03, height: 0.008, colour: [0.1, 0.15, 0.35, 1.0] };
    pub(super) const STEINER_POINTS: Layer = Layer { namespace: "steiner_points", kind: SPHERES, size: 0.07, height: 0.01, colour: [1.0, 0.6, 0.0, 1.0] };
    pub(super) const BOTTLENECK: Layer = Layer { namespace: "bottleneck", kind: SPHERES, size: 0.25, height: 0.012, colour: [0.9, 0.0, 0.7, 0.9] };
}

/// Half the length of the strokes of the cross that marks a post.
const POST_SIZE: f64 = 0.04;

struct Canvas {
    header: r2r::std_msgs::msg::Header,
    /// Of a large map, only the shapes nearest to this point are drawn.
    focus: Point,
}

/// `answer` comes with whether it was planned on this snapshot.
pub(super) fn draw(
    snapshot: &Snapshot,
    answer: Option<(&Answer, bool)>,
    clearance: f64,
    now: Duration,
) -> MarkerArray {
    let roadmap = &snapshot.roadmap;
    let clearance = answer.map_or(clearance, |(answer, _)| answer.clearance);
    let outcome = answer.map(|(answer, _)| answer.outcome.as_ref());
    let route = outcome.and_then(Result::ok);
    let bottleneck = outcome
        .and_then(Result::err)
        .and_then(|failure| failure.bottleneck);
    let current = answer.is_some_and(|(_, current)| current);
    let corridor = route
        .filter(|_| current)
        .map(|route| roadmap.corridor(&route.path));

    let [low, high] = roadmap.bounds();
    let start = route.and_then(|route| Some(route.poses.first()?.position));
    let canvas = Canvas {
        header: convert::header(&snapshot.frame, now),
        focus: bottleneck
            .or(start)
            .unwrap_or(nalgebra::center(&low, &high)),
    };
    let closed = |[a, b]: &[Point; 2]| nalgebra::distance(a, b) < 2.0 * clearance;
    let crosses = roadmap.posts().flat_map(|post| {
        [1.0, -1.0].map(|slope| {
            [-POST_SIZE, POST_SIZE].map(|step| Point::new(post.x + step, post.y + slope * step))
        })
    });
    MarkerArray {
        markers: vec![
            canvas.marker(&layers::OBSTACLES, roadmap.walls().chain(crosses)),
            canvas.marker(&layers::MESH, roadmap.open_sides()),
            canvas.marker(
                &layers::STEINER_POINTS,
                roadmap.steiner_points().map(|point| [point]),
            ),
            canvas.marker(&layers::CLOSED_GAPS, roadmap.open_sides().filter(closed)),
            canvas.marker(&layers::CORRIDOR, corridor.into_iter().flatten()),
            canvas.marker(
                &layers::BOTTLENECK,
                bottleneck.into_iter().map(|point| [point]),
            ),
        ],
    }
}

impl Canvas {
    /// Deletes the layer's marker if there is nothing to draw.
    fn marker<const N: usize>(
        &self,
        layer: &Layer,
        shapes: impl Iterator<Item = [Point; N]>,
    ) -> Marker {
        let [r, g, b, a] = layer.colour;
        let mut marker = Marker {
            header: self.header.clone(),
            ns: layer.namespace.into(),
            type_: layer.kind,
            color: ColorRGBA { r, g, b, a },
            ..Default::default()
        };
        (marker.scale.x, marker.scale.y, marker.scale.z) = (layer.size, layer.size, layer.size);
        let shapes = self.nearest(shapes);
        // RViz draws in 32 bits, which far from the origin needs points relative to a nearby pose.
        let origin = if self.focus.coords.amax() > 1e4 {
            self.focus
        } else {
            Point::origin()
        };
        marker.pose.position = convert::point_message(origin);
        marker.pose.position.z = layer.height;
        marker.points = shapes
            .iter()
            .flatten()
            .map(|point| convert::point_message(point - origin.coords))
            .collect();
        marker.action = if shapes.is_empty() {
            Marker::DELETE as i32
        } else {
            Marker::ADD as i32
        };
        marker
    }

    fn nearest<const N: usize>(&self, shapes: impl Iterator<Item = [Point; N]>) -> Vec<[Point; N]> {
        let distance = |shape: &[Point; N]| crate::geometry::distance_squared(shape[0], self.focus);
        let mut kept = Vec::new();
        let mut reach = f64::INFINITY;
        let trim = |kept: &mut Vec<[Point; N]>| {
            let (_, first_dropped, _) = kept.select_nth_unstable_by(MAX_MARKER_SHAPES, |a, b| {
                distance(a).total_cmp(&distance(b))
            });
            let reach = distance(first_dropped);
            kept.truncate(MAX_MARKER_SHAPES);
            reach
        };
        for shape in shapes {
            if distance(&shape) < reach {
                kept.push(shape);
            }
            if kept.len() == 2 * MAX_MARKER_SHAPES {
                reach = trim(&mut kept);
            }
        }
        if kept.len() > MAX_MARKER_SHAPES {
            trim(&mut kept);
        }
        kept
    }
}
