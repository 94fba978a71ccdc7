//! One vehicle on one mesh: where it fits, what a motion costs, and the curves between poses.

use super::body::Body;
use super::steering::Steering;
use super::sweep::{Interest, LEAST_CLEARANCE, Sweeper};
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::geometry::steering::{Motions, Word, motions_of};
use crate::geometry::{Point, distance};
use crate::mesh::Mesh;
use crate::path::Segment;
use crate::search::deadline::Deadline;
use crate::search::weighted::Regions;

/// A measured distance may be this much short of the clearance, by rounding.
const ROUNDING: f64 = 1e-9;
/// How many of the cheapest curves between two poses are tried against the obstacles.
const CURVES_TRIED: usize = 3;

/// What a metre against a direction costs, where shunting is allowed.
const WRONG_WAY_COST: f64 = 5.0;

/// Where a vehicle may go against a direction: within `reach` of either end.
#[derive(Clone, Copy)]
pub(crate) struct Shunting {
    pub(crate) ends: [Point; 2],
    pub(crate) reach: f64,
}

impl Shunting {
    fn covers(&self, track: &Segment) -> bool {
        let is_near = |end: Point, share| distance(end, track.point_at(share)) <= self.reach;
        (self.ends.into_iter()).any(|end| [0.0, 0.5, 1.0].into_iter().all(|at| is_near(end, at)))
    }
}

/// Poses and motions are in the roadmap's own frame.
pub(crate) struct VehicleModel<'a> {
    pub(crate) mesh: &'a Mesh,
    pub(crate) regions: Option<&'a Regions>,
    pub(crate) shunting: Option<Shunting>,
    pub(crate) body: &'a Body,
    pub(crate) steering: Steering,
    /// At least [`LEAST_CLEARANCE`].
    pub(crate) clearance: f64,
    pub(crate) deadline: Deadline<'a>,
    pub(crate) sweeper: &'a mut Sweeper,
}

/// A steering curve that has not been tried against the obstacles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Curve {
    from: Pose,
    word: Word,
    /// A lower bound of its cost among zones.
    pub(crate) price: f64,
}

impl Curve {
    pub(crate) fn motions(&self) -> Motions {
        motions_of(&self.word, self.from)
    }
}

impl VehicleModel<'_> {
    /// A measured distance of this much or more keeps the clearance.
    #[inline(always)]
    pub(crate) fn safe_distance(&self) -> f64 {
        self.clearance - ROUNDING
    }

    /// The radius of the inscribed disc with its clearance, which must fit wherever the vehicle does.
    pub(crate) fn disc_radius(&self) -> f64 {
        self.body.inscribed_radius + self.clearance
    }

    /// The search's spatial resolution, which follows the vehicle's size.
    pub(crate) fn grain(&self) -> f64 {
        self.disc_radius().max(self.steering.size / 4.0)
    }

    pub(crate) fn fits(&mut self, pose: Pose) -> bool {
        self.fits_with(pose, self.safe_distance())
    }

    pub(crate) fn fits_with(&mut self, pose: Pose, clearance: f64) -> bool {
        (self.sweeper).standing(self.mesh, self.body, pose, at_least(clearance)) >= clearance
    }

    /// The distance of the standing outline from the obstacles, or `most` if that is less.
    pub(crate) fn room_at(&mut self, pose: Pose, most: f64) -> f64 {
        (self.sweeper).standing(self.mesh, self.body, pose, up_to(most))
    }

    /// The same, or `None` if it is less than `least`.
    pub(super) fn room_above(&mut self, pose: Pose, least: f64, most: f64) -> Option<f64> {
        let room = (self.sweeper).standing(self.mesh, self.body, pose, Interest { least, most });
        (room >= least).then_some(room)
    }

    /// Whether a motion that begins free of obstacles keeps the clearance.
    #[inline]
    pub(crate) fn is_clear(&mut self, motion: &Motion) -> bool {
        self.keeps(motion, self.safe_distance())
    }

    #[inline]
    pub(crate) fn keeps(&mut self, motion: &Motion, clearance: f64) -> bool {
        (self.sweeper).moving(self.mesh, self.body, motion, at_least(clearance)) >= clearance
    }

    /// The same for the steady movement between two poses whose headings differ little.
    pub(crate) fn keeps_between(&mut self, poses: [Pose; 2], clearance: f64) -> bool {
        (self.sweeper).between(self.mesh, self.body, poses, at_least(clearance)) >= clearance
    }

    /// The closest approach of such a motion, or `most` if that is less.
    pub(crate) fn room_along(&mut self, motion: &Motion, most: f64) -> f64 {
        (self.sweeper).moving(self.mesh, self.body, motion, up_to(most))
    }

    /// The distance that a replacement for some motions must keep: their closest approach, up to
    /// `preferred`, and at least the clearance.
    pub(super) fn least_room(&mut self, motions: &[Motion], preferred: f64) -> f64 {
        let most = preferred.max(self.clearance);
        let room = motions
            .iter()
            .fold(most, |room, motion| self.room_along(motion, room));
        room.max(self.clearance) - ROUNDING
    }

    /// Its metres by their weight and gear, and its turning. `None` against a zone's direction.
    #[inline]
    pub(crate) fn cost(&self, motion: &Motion) -> Option<f64> {
        let travel = motion.travel;
        let metres = match self
            .regions
            .map(|regions| (regions, Segment::track_of(motion)))
        {
            Some((regions, Some(track))) => regions.cost(&track).or_else(|| {
                let is_excused = self.shunting?.covers(&track);
                is_excused.then(|| WRONG_WAY_COST * regions.weighted_length(&track))
            })?,
            _ => travel.abs(),
        };
        Some(metres * self.steering.rate(travel) + self.steering.turning_charge(motion.into()))
    }

    /// With the changes of gear, also from and to motions of the given senses.
    pub(crate) fn total_cost(
        &self,
        motions: &[Motion],
        [mut before, after]: [f64; 2],
    ) -> Option<f64> {
        let mut total = 0.0;
        for motion in motions {
            total += self.cost(motion)? + self.steering.gear_charge(before, motion.sense());
            before = motion.sense();
        }
        Some(total + self.steering.gear_charge(before, after))
    }

    /// Length times weight, in whichever gear.
    pub(crate) fn weighted_length<'m>(&self, motions: impl Iterator<Item = &'m Motion>) -> f64 {
        let weighted = |track: Segment| {
            (self.regions).map_or(track.length(), |regions| regions.weighted_length(&track))
        };
        let tracks = motions.filter_map(Segment::track_of);
        tracks.map(weighted).fold(0.0, |total, cost| total + cost)
    }

    /// The cheapest curves between two poses, in order. `senses` are those of the motions before
    /// and after.
    #[inline]
    pub(crate) fn curves<const N: usize>(&self, ends: [Pose; 2], senses: [f64; 2]) -> [Curve; N] {
        let weight = self.regions.map_or(1.0, Regions::least_weight);
        let mut best = [Curve {
            from: ends[0],
            word: Word::default(),
            price: f64::INFINITY,
        }; N];
        self.steering.words(ends, &mut |word| {
            let price = self.steering.price(word, senses, weight);
            // Several words can spell one curve, whose price they share.
            if price < best[N - 1].price
                && let Some(rank) = best.iter().position(|curve| price < curve.price + 1e-12)
                && price < best[rank].price - 1e-12
            {
                best[rank..].rotate_right(1);
                (best[rank].word, best[rank].price) = (*word, price);
            }
        });
        best
    }

    /// A curve from a free pose to another that is clear and costs less than `limit`, with its cost.
    pub(crate) fn link(
        &mut self,
        ends: [Pose; 2],
        senses: [f64; 2],
        limit: f64,
    ) -> Option<(Motions, f64)> {
        let curves = self.curves::<CURVES_TRIED>(ends, senses);
        let mut affordable = curves.iter().take_while(|curve| curve.price < limit);
        affordable.find_map(|curve| {
            let motions = curve.motions();
            let cost = self.total_cost(&motions, senses)?;
            (cost < limit && motions.iter().all(|motion| self.is_clear(motion)))
                .then_some((motions, cost))
        })
    }
}

fn at_least(clearance: f64) -> Interest {
    Interest {
        least: clearance,
        most: clearance,
    }
}

fn up_to(most: f64) -> Interest {
    Interest {
        least: LEAST_CLEARANCE / 1e3,
        most,
    }
}
