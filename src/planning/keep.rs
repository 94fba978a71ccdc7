//! Keeping the previous way round the obstacles, unless another is clearly shorter.

use nalgebra::Isometry2;

use super::finder::Finder;
use super::way::Way;
use crate::error::PlanError;
use crate::geometry::{
    Point, distance, distance_squared, nearest_on_segment, side_distance_squared,
};
use crate::mesh::Mesh;
use crate::path::{Leg, Path, Segment, polyline_of};
use crate::search::channel::Channel;
use crate::search::marks::Marks;
use crate::search::router::Router;

/// A target that moved less than this, as one that is transformed anew may, is the same target.
const SAME_TARGET: f64 = 0.05;
/// How many parts of the previous path, nearest first, are tried for a view from the robot.
const JOIN_ATTEMPTS: usize = 8;

pub(super) struct Kept<'a> {
    pub(super) previous: &'a Path,
    pub(super) gain: f64,
    pub(super) frame: &'a Isometry2<f64>,
    pub(super) channel: &'a mut Marks,
}

impl<'a> Kept<'a> {
    /// The previous leg to the same target, which has `legs_left` legs after it.
    pub(super) fn leg_to(&self, target: Point, legs_left: usize) -> Option<&'a Leg> {
        // Via points drop off the front as the robot passes them, so legs pair up from the goal.
        let leg = self.previous.legs.iter().rev().nth(legs_left);
        leg.filter(|leg| distance(leg.target, target) <= SAME_TARGET)
    }

    /// Replaces the way with that of the previous leg, if that is still good enough.
    pub(super) fn keep(
        &mut self,
        router: &mut Router,
        finder: &mut dyn Finder,
        leg: &Leg,
        way: &mut Way,
    ) -> Result<(), PlanError> {
        if is_rest_of(&way.segments, &leg.route, router.space.min_gap) {
            return Ok(());
        }
        let mut points = polyline_of(&self.previous.segments[leg.segments.clone()]);
        for point in &mut points {
            *point = self.frame.inverse_transform_point(point);
        }
        let mesh = router.space.mesh;
        let Some(channel) = rejoin(mesh, way, &points) else {
            return Ok(());
        };
        self.channel.reset(mesh.edges.len());
        for &side in &channel.crossed {
            self.channel.set(side, 0);
            self.channel.set(mesh.edge(side).twin, 0);
        }
        if let Some(segments) = router.route_within(self.channel, way.from.place, way.to)?
            && let (Some(best), Some(kept)) = (finder.cost(&way.segments), finder.cost(&segments))
            && best >= (1.0 - self.gain) * kept
        {
            way.segments = segments;
        }
        Ok(())
    }
}

/// The channel from the way's start onto the polyline, along it, and on to the way's end.
fn rejoin(mesh: &Mesh, way: &Way, points: &[Point]) -> Option<Channel> {
    let start = way.from.place;
    let mut joins: Vec<(usize, Point)> = (points.windows(2).enumerate())
        .map(|(index, pair)| (index + 1, nearest_on_segment(start.point, pair[0], pair[1])))
        .collect();
    let apart = |join: &(usize, Point)| distance_squared(start.point, join.1);
    joins.sort_by(|a, b| apart(a).total_cmp(&apart(b)));
    let (mut channel, rest) = joins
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
