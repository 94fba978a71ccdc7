//! The objective function: whether new motions are better than those that they would replace.

use crate::geometry::Point;
use crate::geometry::motion::Motion;
use crate::search::channel::Channel;
use crate::search::vehicle::model::VehicleModel;

/// What a vehicle's size of way costs for each metre that it is short of the preferred clearance.
/// It is more than the π that cutting the sharpest corner gains.
const SHORTFALL_COST: f64 = 8.0;
/// A smaller gain, in vehicle sizes, is not worth a test against the obstacles.
const LEAST_GAIN: f64 = 2e-4;
/// The most stretches in which one part's shortfall is measured.
const MOST_STRETCHES: f64 = 256.0;

/// The terms and constraints beside the path's cost.
#[derive(Clone, Copy, Debug)]
pub(super) struct Objective {
    /// Counts only if it is above the clearance.
    pub(super) preferred: f64,
    /// Whether every obstacle must be passed on the same side as before.
    pub(super) keeps_route: bool,
}

/// The current motions, and the score that a replacement must beat.
pub(super) struct Incumbent<'a> {
    motions: &'a [Motion],
    around: [Option<Motion>; 2],
    pub(super) score: f64,
    room: f64,
    stretches: usize,
}

impl Incumbent<'_> {
    pub(super) fn senses(&self) -> [f64; 2] {
        senses_of(self.around)
    }
}

impl Objective {
    pub(super) fn incumbent<'a>(
        &self,
        model: &mut VehicleModel,
        motions: &'a [Motion],
        around: [Option<Motion>; 2],
    ) -> Incumbent<'a> {
        let mut incumbent = Incumbent {
            motions,
            around,
            // Rounding may have put a part that runs along a one-way zone's border against it.
            score: plain_score(model, motions, around).unwrap_or(0.0)
                - LEAST_GAIN * model.steering.size,
            room: model.safe_distance(),
            stretches: 0,
        };
        if self.preferred > model.clearance {
            let sweep: f64 = motions
                .iter()
                .map(|motion| model.body.sweep_of(motion))
                .sum();
            incumbent.stretches = (sweep / model.steering.size)
                .clamp(1.0, MOST_STRETCHES)
                .ceil() as usize;
            let (cost, room) =
                self.shortfall(model, motions, incumbent.stretches, f64::INFINITY, 0.0);
            incumbent.score += cost;
            incumbent.room = incumbent.room.max(room - 1e-9);
        }
        incumbent
    }

    /// Whether the motions are safe and score under the incumbent ones' plus `allowance`.
    pub(super) fn prefers(
        &self,
        model: &mut VehicleModel,
        motions: &[Motion],
        incumbent: &Incumbent,
        allowance: f64,
    ) -> bool {
        let Some(score) = plain_score(model, motions, incumbent.around) else {
            return false;
        };
        let left = incumbent.score + allowance - score;
        let is_better = left > 0.0
            && if incumbent.stretches == 0 {
                motions.iter().all(|motion| model.is_clear(motion))
            } else {
                // More room is worth a wider bend, but no manoeuvre.
                is_as_plain(model, motions, incumbent) && {
                    let (cost, room) =
                        self.shortfall(model, motions, incumbent.stretches, left, incumbent.room);
                    cost < left && room >= incumbent.room
                }
            };
        is_better
            && (!self.keeps_route
                || channel_of(model, motions) == channel_of(model, incumbent.motions))
    }

    /// What being short of the preferred clearance costs, and the closest approach. The way is
    /// measured in equal stretches, so that nothing is gained by moving its joints. It gives up at
    /// a cost of `limit`, or nearer than `floor`.
    fn shortfall(
        &self,
        model: &mut VehicleModel,
        motions: &[Motion],
        stretches: usize,
        limit: f64,
        floor: f64,
    ) -> (f64, f64) {
        let (body, size) = (model.body, model.steering.size);
        let stretch = motions
            .iter()
            .map(|motion| body.sweep_of(motion))
            .sum::<f64>()
            / stretches as f64;
        let price = |room: f64| {
            let short = self.preferred - room;
            SHORTFALL_COST * stretch / size * short * (1.0 + short / self.preferred)
        };
        let (mut cost, mut least) = (0.0, self.preferred);
        let (mut room, mut left) = (self.preferred, stretch);
        for motion in motions {
            let (sweep, mut done) = (body.sweep_of(motion), 0.0);
            while done < 1.0 && cost < limit && least >= floor {
                let end = if left >= sweep * (1.0 - done) {
                    1.0
                } else {
                    done + left / sweep
                };
                room = model.room_along(&motion.part(done, end), room);
                least = least.min(room);
                left -= sweep * (end - done);
                done = end;
                if left <= 1e-9 * stretch {
                    cost += price(room);
                    (room, left) = (self.preferred, stretch);
                }
            }
        }
        (cost + price(room), least)
    }
}

fn senses_of(around: [Option<Motion>; 2]) -> [f64; 2] {
    around.map(|motion| motion.map_or(0.0, |motion| motion.sense()))
}

fn in_context<'a>(
    motions: &'a [Motion],
    around: &'a [Option<Motion>; 2],
) -> impl Iterator<Item = (&'a Motion, &'a Motion)> {
    let all = around[0].iter().chain(motions).chain(&around[1]);
    all.clone().zip(all.skip(1))
}

/// The cost, and a little for each joint.
fn plain_score(
    model: &VehicleModel,
    motions: &[Motion],
    around: [Option<Motion>; 2],
) -> Option<f64> {
    let joints = in_context(motions, &around).filter(|(a, b)| !a.is_continued_by(b));
    let cost = model.total_cost(motions, senses_of(around))?;
    Some(cost + joints.count() as f64 * model.steering.motion_charge())
}

/// Whether the motions change gear no more often, and make no loop.
fn is_as_plain(model: &VehicleModel, motions: &[Motion], incumbent: &Incumbent) -> bool {
    let changes = |motions| {
        let joints = in_context(motions, &incumbent.around);
        joints.filter(|(a, b)| a.sense() != b.sense()).count()
    };
    let reverses = |motions: &[Motion]| motions.iter().any(|motion| motion.travel < 0.0);
    let turning = |motions: &[Motion]| motions.iter().map(|motion| motion.turn.abs()).sum::<f64>();
    if model.steering.is_omni {
        // More room is no reason to begin turning.
        return turning(motions) <= 2.0 * turning(incumbent.motions) + 1e-9;
    }
    changes(motions) <= changes(incumbent.motions)
        && reverses(motions) <= reverses(incumbent.motions)
        && turning(motions) < turning(incumbent.motions) + std::f64::consts::PI
}

/// The sides that the centre crosses, but for those that it crosses straight back.
pub(super) fn channel_of(model: &VehicleModel, motions: &[Motion]) -> Option<Vec<u32>> {
    let centres = motions.iter().flat_map(|motion| {
        // Chords that leave the centre's arcs by less than the inscribed disc's radius meet no obstacle.
        let bulge = model.body.sweep_of(motion) * motion.turn.abs() / 8.0;
        let steps = (2.0 * bulge / model.disc_radius())
            .sqrt()
            .ceil()
            .clamp(1.0, 1e3);
        (0..=steps as usize)
            .map(move |step| model.body.centre_at(motion.pose_at(step as f64 / steps)))
    });
    let centres: Vec<Point> = centres.collect();
    let Some(&first) = centres.first() else {
        return Some(Vec::new());
    };
    let mut channel = Channel::new(first, model.mesh.locate(first)?);
    let is_open = centres[1..]
        .iter()
        .all(|&centre| channel.extend(model.mesh, centre));
    is_open.then_some(channel.crossed)
}
