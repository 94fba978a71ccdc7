//! Keeping the previous way round the obstacles, unless another is clearly shorter.

use super::PlanError;
use super::channel::Channel;
use super::legs::Way;
use super::marks::Marks;
use super::query::Stop;
use super::router::Router;
use crate::geometry::{
    Point, distance, distance_squared, nearest_on_segment, side_distance_squared,
};
use crate::path::{Path, Segment, length_of, polyline_of};

/// A target that moved less than this, as one that is transformed anew may, is the same target.
const SAME_TARGET: f64 = 0.05;
/// How many parts of the previous path, nearest first, are tried for a view from the robot.
const JOIN_ATTEMPTS: usize = 8;

pub(super) struct Kept<'a> {
    pub(super) previous: &'a Path,
    pub(super) gain: f64,
    pub(super) channel: &'a mut Marks,
}

impl Router<'_> {
    /// Replaces the way with the previous one to the same target, if that is still good enough.
    pub(super) fn keep_way(
        &mut self,
        kept: &mut Kept,
        stop: Stop,
        target: Point,
        way: &mut Way,
    ) -> Result<(), PlanError> {
        // Via points drop off the front as the robot passes them, so legs pair up from the goal.
        let legs_left = match stop {
            Stop::Via(index) => self.query.via.len() - index,
            _ => 0,
        };
        let leg = kept.previous.legs.iter().rev().nth(legs_left);
        let Some(leg) = leg.filter(|leg| distance(leg.target, target) <= SAME_TARGET) else {
            return Ok(());
        };
        if is_rest_of(&way.segments, &leg.route, self.space.min_gap) {
            return Ok(());
        }
        let mut points = polyline_of(&kept.previous.segments[leg.segments.clone()]);
        for point in &mut points {
            *point = self.roadmap.frame().inverse_transform_point(point);
        }
        let Some(channel) = self.rejoin(way, &points) else {
            return Ok(());
        };
        let mesh = self.space.mesh;
        kept.channel.reset(mesh.edges.len());
        for &side in &channel.crossed {
            kept.channel.set(side, 0);
            kept.channel.set(mesh.edge(side).twin, 0);
        }
        if let Some(segments) = self.route_within(kept.channel, way.from.place, way.to)?
            && length_of(&way.segments) >= (1.0 - kept.gain) * length_of(&segments)
        {
            way.segments = segments;
        }
        Ok(())
    }

    /// The channel from the way's start onto the polyline, along it, and on to the way's end.
    fn rejoin(&self, way: &Way, points: &[Point]) -> Option<Channel> {
        let (mesh, start) = (self.space.mesh, way.from.place);
        let mut joins: Vec<(usize, Point)> = (points.windows(2).enumerate())
            .map(|(index, pair)| (index + 1, nearest_on_segment(start.point, pair[0], pair[1])))
            .collect();
        let apart = |join: &(usize, Point)| distance_squared(start.point, join.1);
        joins.sort_by(|a, b| apart(a).total_cmp(&apart(b)));
        let (mut channel, rest) =
            joins
                .into_iter()
                .take(JOIN_ATTEMPTS)
                .find_map(|(rest, join)| {
                    let mut channel = Channel::new(start.point, start.triangle);
                    channel.extend(mesh, join).then_some((channel, rest))
                })?;
        let mut onwards = points[rest..].iter().chain([&way.to.point]);
        onwards
            .all(|&point| channel.extend(mesh, point))
            .then_some(channel)
    }
}

/// Whether the way runs so near to the end of the previous one that no obstacle fits between them.
fn is_rest_of(way: &[Segment], previous: &[Segment], gap: f64) -> bool {
    let is_alike = |pair| match pair {
        (&Segment::Line { from, to }, &Segment::Line { from: a, to: b }) => {
            side_distance_squared(from, a, b).max(distance_squared(to, b)) < gap * gap
        }
        (
            &Segment::Arc { centre, sweep, .. },
            &Segment::Arc {
                centre: before,
                sweep: turn,
                ..
            },
        ) => centre == before && sweep * turn > 0.0,
        _ => false,
    };
    way.len() <= previous.len() && way.iter().rev().zip(previous.iter().rev()).all(is_alike)
}
