//! The elastic band's energy, and its minimisation by damped Gauss-Newton steps.
//!
//! In one round each point moves only across the band. The points are then spaced evenly again, and
//! the obstacles near them are looked up anew.

use std::ops::Range;

use super::banded_matrix::NormalEquations;
use super::contacts::{contacts, gather};
use super::fillet::bearing;
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::geometry::tangent::Tangent;
use crate::geometry::{
    Point, Vector, advance, between, cross, direction_at, distance, dot, left_of, scaled,
};
use crate::search::probe::Probe;
use crate::search::vehicle::model::VehicleModel;

/// Lengths are in units of the band's `scale`. The distance between two points:
const SPACING: f64 = 0.3;
/// How far a point may move in one round.
const TRUST: f64 = 0.5;
/// A round is the last if no point moves this far, or if it saves less than this energy.
const SETTLED: f64 = 0.05;
const LEAST_GAIN: f64 = 0.1;
/// How far the lines and arcs may be from the points.
const TOLERANCE: f64 = 0.012;
const MOST_POINTS: f64 = 20_000.0;
const ROUNDS: usize = 16;
const STEPS: usize = 8;
/// Keeps a step finite where nothing holds a point.
const DAMPING: f64 = 0.05;

/// The weights of the energy's terms, beside a weight of 1 for length.
const BENDING: f64 = 0.3;
/// Where room is short a controller's errors matter most, so bends cost this much more for each
/// unit of the obstacles' potential.
const BENDING_WHEN_TIGHT: f64 = 2.0;
const OBSTACLE: f64 = 12.0;
const TURNING_ROOM: f64 = 12.0;
const SQUARENESS: f64 = 300.0;
const DEARER_ZONE: f64 = 400.0;
/// The potential begins this share beyond the room that is wanted, since tension presses into it.
const SPARE: f64 = 0.1;

pub(super) struct Band {
    pub(super) points: Vec<Point>,
    /// The headings at the two ends. Where one is free, the robot turns on the spot.
    pub(super) headings: [Option<f64>; 2],
    /// The length on which the band bends.
    scale: f64,
    /// The distances from the outline and from the origin at which obstacles begin to push.
    ranges: [f64; 2],
}

/// One point of the band during a round.
struct Node {
    base: Point,
    /// The direction in which it moves. Zero for a point that is fixed.
    normal: Vector,
    /// Its part of the round's walls.
    walls: Range<usize>,
    /// The offsets between which it enters no dearer zone.
    lane: [f64; 2],
    stiffness: f64,
    /// In a gap too narrow to turn in: the unit vector across it, and the weight of passing squarely.
    gap: (Vector, f64),
}

impl Band {
    /// `None` for motions that are too short to bend.
    pub(super) fn along(
        model: &VehicleModel,
        motions: &[Motion],
        preferred: f64,
        wants_turning_room: bool,
    ) -> Option<Self> {
        let size = model.steering.size;
        let wanted = (preferred - model.clearance).min(4.0 * size);
        let scale = size.max((model.disc_radius() + wanted).min(2.0 * size));
        let length: f64 = motions.iter().map(|motion| motion.travel).sum();
        if !(3.0..MOST_POINTS).contains(&(length / (SPACING * scale))) {
            return None;
        }
        let mut points = vec![motions[0].from.position];
        for motion in motions.iter().filter(|motion| motion.travel > 0.0) {
            let count = (8.0 * motion.turn.abs()).ceil().max(1.0);
            points.extend(
                (1..=count as usize).map(|step| motion.pose_at(step as f64 / count).position),
            );
        }
        let margin = model.clearance + 2.0 * TOLERANCE * scale;
        let turning_room = (1.0 + SPARE) * model.body.reach + margin;
        Some(Self {
            points,
            headings: [None; 2],
            scale,
            ranges: [
                (1.0 + SPARE) * wanted + margin,
                if wants_turning_room {
                    turning_room
                } else {
                    0.0
                },
            ],
        })
    }

    pub(super) fn tolerance(&self) -> f64 {
        TOLERANCE * self.scale
    }

    /// The directions of the band's first and last stretch, as a controller that looks ahead sees them.
    pub(super) fn bearings(&self) -> [f64; 2] {
        let points = evenly_spaced(&self.points, SPACING * self.scale);
        let (last, ahead) = (points.len() - 1, 4.min(points.len() - 1));
        [
            bearing(points[0], points[ahead]),
            bearing(points[last - ahead], points[last]),
        ]
    }

    /// Moves the points to a minimum of the energy. False if one has got into an obstacle.
    pub(super) fn settle(
        &mut self,
        model: &VehicleModel,
        probe: &mut Probe,
    ) -> Result<bool, PlanError> {
        let mut walls = Vec::new();
        for _ in 0..ROUNDS {
            model.deadline.check()?;
            let Some(nodes) = self.nodes(model, probe, &mut walls) else {
                return Ok(false);
            };
            let (offsets, gain) = self.minimise(model, &nodes, &walls);
            self.points = points_at(&nodes, &offsets);
            if largest(&offsets) < SETTLED * self.scale || gain < LEAST_GAIN * self.scale {
                break;
            }
        }
        Ok(true)
    }

    fn nodes(
        &self,
        model: &VehicleModel,
        probe: &mut Probe,
        walls: &mut Vec<[Point; 2]>,
    ) -> Option<Vec<Node>> {
        let mut points = evenly_spaced(&self.points, SPACING * self.scale);
        let last = points.len() - 1;
        let mut movable = 1..last;
        if let Some(heading) = self.headings[0] {
            points[1] = advance(
                points[0],
                direction_at(heading),
                distance(points[0], points[1]),
            );
            movable.start += 1;
        }
        if let Some(heading) = self.headings[1] {
            let length = distance(points[last], points[last - 1]);
            points[last - 1] = advance(points[last], direction_at(heading), -length);
            movable.end -= 1;
        }
        let (body, trust) = (model.body, TRUST * self.scale);
        let radius = (body.circumscribed_radius + self.ranges[0])
            .max(body.centre.coords.norm() + self.ranges[1]);
        walls.clear();
        let node = |index: usize| {
            let frame =
                Tangent::joining(points[index.saturating_sub(1)], points[last.min(index + 1)]);
            let frame = Tangent {
                from: points[index],
                ..frame
            };
            let (base, across, first) = (frame.from, left_of(frame.heading), walls.len());
            let centre = advance(
                advance(base, frame.heading, body.centre.x),
                across,
                body.centre.y,
            );
            let is_end = index == 0 || index == last;
            if !is_end && !gather(model.mesh, probe, centre, radius + trust, walls) {
                return None;
            }
            let nearest = contacts(&walls[first..], &frame, body.bounds, self.ranges);
            let tightest = nearest[..4]
                .iter()
                .fold(f64::INFINITY, |least, contact| contact.distance.min(least));
            let potential = self.barrier(model, tightest.max(model.clearance)).0.powi(2);
            let [right, left] = [nearest[4], nearest[5]];
            let span = right.normal * right.distance - left.normal * left.distance;
            let span = (frame.heading * span.x + across * span.y).try_normalize(0.0);
            let narrowness = (self.ranges[1] - left.distance) * (self.ranges[1] - right.distance);
            Some(Node {
                gap: (
                    span.unwrap_or(across),
                    SQUARENESS * narrowness / self.scale.powi(2),
                ),
                base,
                normal: scaled(across, f64::from(u8::from(movable.contains(&index)))),
                walls: first..walls.len(),
                lane: [-trust, trust].map(|reach| lane_edge(model, base, across, reach)),
                stiffness: BENDING * (1.0 + BENDING_WHEN_TIGHT * potential),
            })
        };
        (0..=last).map(node).collect()
    }

    /// The offset of each node along its normal, and the energy that this saves.
    fn minimise(
        &self,
        model: &VehicleModel,
        nodes: &[Node],
        walls: &[[Point; 2]],
    ) -> (Vec<f64>, f64) {
        let (trust, mut offsets) = (TRUST * self.scale, vec![0.0; nodes.len()]);
        let equations = self.linearised(model, nodes, walls, &offsets);
        let (first, mut energy) = (equations.energy, equations.energy);
        let (mut step, mut share) = (equations.step(DAMPING / self.scale), 1.0);
        for _ in 0..STEPS {
            // A step is shortened as a whole, since clipping single points would kink the band.
            let room = |(offset, step): (&f64, &f64)| (trust - offset * step.signum()) / step.abs();
            let factor = offsets.iter().zip(&step).map(room).fold(share, f64::min);
            if factor * largest(&step) < self.tolerance() / 2.0 {
                break;
            }
            let moved = |(offset, step): (&f64, &f64)| offset + factor * step;
            let tried: Vec<f64> = offsets.iter().zip(&step).map(moved).collect();
            let there = self.linearised(model, nodes, walls, &tried);
            if there.energy < energy {
                let gain = energy - there.energy;
                (offsets, energy, share) = (tried, there.energy, 1.0);
                if gain < LEAST_GAIN * self.scale / 4.0 {
                    break;
                }
                step = there.step(DAMPING / self.scale);
            } else {
                share = factor / 3.0;
            }
        }
        (offsets, first - energy)
    }

    /// The energy at some offsets, with its derivatives.
    fn linearised(
        &self,
        model: &VehicleModel,
        nodes: &[Node],
        walls: &[[Point; 2]],
        offsets: &[f64],
    ) -> NormalEquations {
        let (points, spacing) = (points_at(nodes, offsets), SPACING * self.scale);
        let mut equations = NormalEquations::new(nodes.len());
        let edges: Vec<Tangent> = (points.windows(2))
            .map(|pair| Tangent::joining(pair[0], pair[1]))
            .collect();
        // How the direction from one node to another changes as either moves.
        let turning = |line: &Tangent, from: usize, to: usize| {
            [
                -cross(line.heading, nodes[from].normal),
                cross(line.heading, nodes[to].normal),
            ]
            .map(|across| across / line.length)
        };
        for (index, edge) in edges.iter().enumerate() {
            let [from, to] = [index, index + 1].map(|end| dot(edge.heading, nodes[end].normal));
            let [first, second] = turning(edge, index, index + 1);
            let orders = [[-from, to, 0.0], [first, second, 0.0]];
            equations.add(index, [edge.length, 1.0, edge.length], orders);
        }
        for (first, pair) in edges.windows(2).enumerate() {
            let (index, node) = (first + 1, &nodes[first + 1]);
            let (before, after) = (pair[0].heading, pair[1].heading);
            let turn = cross(before, after).atan2(dot(before, after));
            let ([a, b], [c, d]) = (
                turning(&pair[0], first, index),
                turning(&pair[1], index, index + 1),
            );
            let weight = node.stiffness * self.scale / SPACING;
            equations.add_square(first, weight, turn, [-a, c - b, d]);

            let outside = offsets[index] - offsets[index].clamp(node.lane[0], node.lane[1]);
            if outside != 0.0 {
                equations.add_square(first, DEARER_ZONE / self.scale, outside, [0.0, 1.0, 0.0]);
            }
            if node.walls.is_empty() {
                continue;
            }
            let chord = Tangent::joining(points[first], points[index + 1]);
            let [back, ahead] = turning(&chord, first, index + 1);
            let (span, weight) = node.gap;
            let slopes = [back, 0.0, ahead].map(|turn| turn * cross(chord.heading, span));
            equations.add_square(first, weight * spacing, dot(chord.heading, span), slopes);
            let frame = Tangent {
                from: points[index],
                ..chord
            };
            let normal = Vector::new(
                dot(frame.heading, node.normal),
                cross(frame.heading, node.normal),
            );
            let nearest = contacts(
                &walls[node.walls.clone()],
                &frame,
                model.body.bounds,
                self.ranges,
            );
            for (slot, contact) in nearest.into_iter().enumerate() {
                let (weight, (residual, slope)) = match slot < 4 {
                    true => (OBSTACLE, self.barrier(model, contact.distance)),
                    false => (
                        TURNING_ROOM,
                        (
                            4.0 * (self.ranges[1] - contact.distance) / self.scale,
                            -4.0 / self.scale,
                        ),
                    ),
                };
                if residual > 0.0 {
                    let gains = [
                        contact.lever * back,
                        dot(contact.normal, normal),
                        contact.lever * ahead,
                    ];
                    equations.add_square(
                        first,
                        weight * spacing,
                        residual,
                        gains.map(|gain| gain * slope),
                    );
                }
            }
        }
        equations
    }

    /// The residual for an obstacle at a distance, and its derivative. It grows steeply, so that
    /// the tightest place counts most, and goes on as a line below the clearance.
    fn barrier(&self, model: &VehicleModel, distance: f64) -> (f64, f64) {
        if distance >= self.ranges[0] {
            return (0.0, 0.0);
        }
        let (range, spare) = (self.ranges[0] - model.clearance, distance - model.clearance);
        let softened = spare.max(0.0) + 0.1 * range;
        let root = (1.1 * range / softened).sqrt();
        (
            2.0 * (root - 1.0) - root * spare.min(0.0) / softened,
            -root / softened,
        )
    }
}

fn points_at(nodes: &[Node], offsets: &[f64]) -> Vec<Point> {
    let moved = |(node, &offset): (&Node, &f64)| advance(node.base, node.normal, offset);
    nodes.iter().zip(offsets).map(moved).collect()
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

/// How far towards `reach` a point can move sideways before it enters a dearer zone.
fn lane_edge(model: &VehicleModel, point: Point, across: Vector, reach: f64) -> f64 {
    const LOOKS: u32 = 6;
    let Some(regions) = model.regions else {
        return reach;
    };
    let weight_at = |offset: f64| regions.rule_at(advance(point, across, offset)).weight;
    let (here, offset_at) = (weight_at(0.0), |look: u32| {
        reach * f64::from(look) / f64::from(LOOKS)
    });
    let dearer = (1..=LOOKS).find(|&look| weight_at(offset_at(look)) > 1.2 * here);
    dearer.map_or(reach, |look| offset_at(look - 1))
}

/// The polyline's ends, and at least three points between them that are about `spacing` apart. The
/// first and the last step are half as long, since an arc round a point takes half of each step.
fn evenly_spaced(points: &[Point], spacing: f64) -> Vec<Point> {
    let length: f64 = points
        .windows(2)
        .map(|pair| distance(pair[0], pair[1]))
        .sum();
    let count = (length / spacing).round().max(3.0);
    let (step, mut spaced) = (length / count, vec![points[0]]);
    let mut ahead = step / 2.0;
    for pair in points.windows(2) {
        let length = distance(pair[0], pair[1]);
        while ahead < length {
            spaced.push(advance(pair[0], between(pair[0], pair[1]), ahead / length));
            ahead += step;
        }
        ahead -= length;
    }
    spaced.push(points[points.len() - 1]);
    spaced
}
