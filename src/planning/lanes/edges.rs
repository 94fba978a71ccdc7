//! Where the edges of the robot's lane are, along a path.

use crate::geometry::curve::Curve;
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::geometry::{Point, Vector, advance, direction_at, distance, left_of};
use crate::roadmap::Roadmap;
use crate::search::channel::Channel;

/// Metres and radians between samples, unless a path would have more than this many.
const STEP: f64 = 0.2;
const MOST_SAMPLES: f64 = 5000.0;
/// Space that is wider than this many metres and eight robots is open floor, not a passage.
const WIDEST_PASSAGE: f64 = 3.0;
/// Doors and side aisles of up to twice this many metres do not interrupt a passage's wall.
const OPENING: f64 = 1.0;

/// The half of a passage that a robot keeps to, where two such robots have room to pass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeepSide {
    /// The shortest way, wherever that runs.
    #[default]
    None,
    /// The left half, as the robot travels.
    Left,
    /// The right half.
    Right,
}

/// A point of a path, in the roadmap's own frame.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub(super) pose: Pose,
    /// The part of the path from the sample before.
    pub(super) approach: Motion,
    pub(super) station: f64,
    /// How far away the lane's edge is, on the left and on the right. Negative beyond that edge.
    pub(super) edges: [f64; 2],
}

#[derive(Clone, Copy)]
pub(in crate::planning) struct Lanes<'a> {
    pub(in crate::planning) roadmap: &'a Roadmap,
    pub(in crate::planning) side: KeepSide,
    /// Whether the borders of zones are edges.
    pub(in crate::planning) has_zones: bool,
    /// Half the outline's width. It is 0 for a disc, whose clearance holds its radius.
    pub(in crate::planning) half_width: f64,
    pub(in crate::planning) clearance: f64,
    /// The distance to keep from an edge, beside `half_width`, where there is room.
    pub(in crate::planning) margin: f64,
}

impl Lanes<'_> {
    /// How far to its left the robot should move; in a narrow lane, to the middle.
    pub(super) fn shift_for(&self, [left, right]: [f64; 2]) -> f64 {
        let wanted = (self.half_width + self.margin).min(f64::midpoint(left, right));
        (wanted - right).max(0.0) - (wanted - left).max(0.0)
    }

    /// How far out of its lane a path is at most, and the area between it and where it should be.
    pub(in crate::planning) fn shortfall(&self, motions: &[Motion]) -> [f64; 2] {
        (self.samples(motions).iter()).fold([0.0; 2], |[most, area]: [f64; 2], sample| {
            let shift = self.shift_for(sample.edges).abs();
            [most.max(shift), area + shift * sample.approach.travel]
        })
    }

    pub(super) fn samples(&self, motions: &[Motion]) -> Vec<Sample> {
        let length: f64 = motions.iter().map(|motion| motion.travel).sum();
        let step = STEP.max(length / MOST_SAMPLES);
        let standing = motions.first().map(|first| first.part(0.0, 0.0));
        let parts = motions.iter().flat_map(|motion| {
            let count = (motion.travel / step).max(motion.turn.abs() / STEP).ceil();
            (0..count as usize)
                .map(move |at| motion.part(at as f64 / count, (at + 1) as f64 / count))
        });
        let mut station = 0.0;
        let mut samples = Vec::from_iter(standing.into_iter().chain(parts).map(|approach| {
            station += approach.travel;
            Sample {
                pose: approach.end(),
                approach,
                station,
                edges: [f64::INFINITY; 2],
            }
        }));
        if self.has_zones {
            self.mind_zones(&mut samples);
        }
        if self.side != KeepSide::None {
            self.mind_side(&mut samples);
        }
        samples
    }

    fn mind_zones(&self, samples: &mut [Sample]) {
        let Some(regions) = self.roadmap.regions() else {
            return;
        };
        let reach = 2.0 * (self.half_width + self.margin);
        let ahead = |sample: &Sample| direction_at(sample.pose.heading);
        let paid = samples
            .iter()
            .map(|at| -regions.weight_along(at.pose.position, ahead(at)));
        // The path need not shy away from a zone that it enters anyway.
        let paid = least_within(samples, &paid.collect::<Vec<_>>(), 2.0 * reach);
        for (sample, paid) in samples.iter_mut().zip(paid) {
            let (point, ahead) = (sample.pose.position, ahead(sample));
            sample.edges = [1.0, -1.0].map(|side| {
                let end = advance(point, left_of(ahead), side * reach);
                let share = regions.first_worse([point, end], -paid, ahead);
                share.map_or(f64::INFINITY, |share| share * reach)
            });
        }
    }

    fn mind_side(&self, samples: &mut [Sample]) {
        let width = 2.0 * (self.half_width + self.clearance);
        let widest = WIDEST_PASSAGE + 8.0 * width;
        let [left, right] = [1.0, -1.0].map(|side| {
            let to_wall = |at: &Sample| {
                let aside = left_of(direction_at(at.pose.heading)) * side;
                self.wall_distance(at.pose.position, aside, widest)
            };
            least_within(
                samples,
                &Vec::from_iter(samples.iter().map(to_wall)),
                OPENING,
            )
        });
        for (sample, (left, right)) in samples.iter_mut().zip(left.into_iter().zip(right)) {
            if (2.0 * width..widest).contains(&(left + right)) {
                let half = match self.side {
                    KeepSide::Left => [left, (right - left) / 2.0],
                    _ => [(left - right) / 2.0, right],
                };
                sample.edges = [0, 1].map(|side| sample.edges[side].min(half[side]));
            }
        }
    }

    /// `reach` if there is no wall within that.
    fn wall_distance(&self, from: Point, direction: Vector, reach: f64) -> f64 {
        let (mesh, to) = (self.roadmap.mesh(), advance(from, direction, reach));
        let hit = mesh.locate(from).and_then(|triangle| {
            let wall = Channel::new(from, triangle).extend_to_wall(mesh, to)?;
            Curve::line(from, to).crossings(&Curve::line(mesh.tail(wall), mesh.head(wall)))[0]
        });
        hit.map_or(reach, |hit| distance(from, hit))
    }
}

/// For each sample, the least of the values within `reach` along the path.
fn least_within(samples: &[Sample], values: &[f64], reach: f64) -> Vec<f64> {
    let around = |at: &Sample| {
        let first = samples.partition_point(|other| other.station < at.station - reach);
        let end = samples.partition_point(|other| other.station <= at.station + reach);
        values[first..end]
            .iter()
            .copied()
            .fold(f64::INFINITY, f64::min)
    };
    samples.iter().map(around).collect()
}
