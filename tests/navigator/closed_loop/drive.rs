//! One trip.

use std::f64::consts::TAU;
use std::fmt;

use cdt_planner::navigator::Trip;
use cdt_planner::{Point, Pose};
use fastrand::Rng;
use nalgebra::distance;

use super::crates::Crate;
use super::robot::{RADIUS, Robot, TICK, towards};
use super::site::Site;
use crate::rig::Rig;

const TICKS_A_PLAN: u32 = 5;
/// Ample for the longest trip, with every crate waited for.
const TICKS: u32 = 8_000;
const CRATES: usize = 4;
/// Goals and via points are this far from a place with room, so some are too near a wall.
const MISPLACEMENT: f64 = 0.2;
/// A point is reached from the shipped tolerance, and what the follower adds to it.
const REACHED: f64 = 0.3 + 0.15;
const PASSED: f64 = 0.3 + 0.3;
/// A path that strays this far from the one before takes another way.
const OTHER_WAY: f64 = 1.0;

#[derive(Default)]
pub struct Tally {
    pub trips: u64,
    pub arrivals: u64,
    pub collisions: u64,
    requests: u64,
    pub refusals: u64,
    /// With no crate anywhere.
    pub needless_refusals: u64,
    pub route_changes: u64,
    /// With no crate put down or taken away since the path before.
    pub needless_route_changes: u64,
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "{} of {} trips arrived, {} collided; {} requests, {} refused ({} needlessly); \
             {} changes of route ({} needless)",
            self.arrivals,
            self.trips,
            self.collisions,
            self.requests,
            self.refusals,
            self.needless_refusals,
            self.route_changes,
            self.needless_route_changes
        )
    }
}

struct Drive<'a> {
    site: &'a Site,
    rig: &'a Rig,
    random: Rng,
    robot: Robot,
    trip: Trip,
    /// The latest path, and what the follower has left of it.
    planned: Vec<Pose>,
    ahead: Vec<Pose>,
    crates: Vec<Crate>,
    crates_to_come: usize,
    have_crates_changed: bool,
}

pub fn drive(site: &Site, rig: &Rig, seed: u64, tally: &mut Tally) {
    let mut random = Rng::with_seed(seed);
    let [start, via, goal] = site.joined_places(&mut random);
    let [via, goal] = [via, goal].map(|at| at + towards(random.f64() * TAU) * MISPLACEMENT);
    let trip = Trip {
        via: Vec::from_iter(seed.is_multiple_of(3).then_some(via)),
        route_id: format!("trip {seed}"),
        ..Trip::new(start, goal)
    };
    let mut drive = Drive {
        site,
        rig,
        robot: Robot::new(start, &mut random),
        random,
        trip,
        planned: Vec::new(),
        ahead: Vec::new(),
        crates: Vec::new(),
        crates_to_come: CRATES,
        have_crates_changed: false,
    };
    tally.trips += 1;
    if let Err(mishap) = drive.run(tally) {
        println!("trip {seed} {mishap} at {}", drive.robot.pose.position);
    }
    drive.take_away_crates(f64::INFINITY);
    rig.advance(60.0);
}

impl Drive<'_> {
    fn run(&mut self, tally: &mut Tally) -> Result<(), &'static str> {
        for tick in 0..TICKS {
            let now = f64::from(tick) * TICK;
            self.robot.localise(&mut self.random);
            self.take_away_crates(now);
            if tick % TICKS_A_PLAN == 0 {
                self.put_down_crate(now);
                self.replan(tally);
            }
            self.robot.follow(&mut self.ahead);
            self.rig.advance(TICK);

            let at = self.robot.pose.position;
            let is_hit = |one: &Crate| one.distance_to(at) < RADIUS;
            if !self.site.keeps(at, RADIUS) || self.crates.iter().any(is_hit) {
                tally.collisions += 1;
                return Err("collided");
            }
            self.trip.via.retain(|via| distance(via, &at) > PASSED);
            let is_at = |place: Point, reach: f64| distance(&place, &at) < reach;
            if self.trip.via.is_empty()
                && matches!(self.ahead[..], [end] if is_at(end.position, 0.15))
                && is_at(self.trip.goal.position, REACHED)
            {
                tally.arrivals += 1;
                return Ok(());
            }
        }
        Err("is stuck")
    }

    /// Without a path the robot stands still.
    fn replan(&mut self, tally: &mut Tally) {
        self.trip.start = self.robot.estimate.into();
        tally.requests += 1;
        let poses = match self.rig.navigator.plan(&self.trip) {
            Ok(route) => route.poses,
            Err(failure) => {
                tally.refusals += 1;
                if self.crates.is_empty() {
                    tally.needless_refusals += 1;
                    println!("{}: {}", self.trip.route_id, failure.message);
                }
                return self.ahead.clear();
            }
        };
        let strays = |new: &Pose| {
            let mut old = self.planned.iter();
            old.all(|old| distance(&old.position, &new.position) > OTHER_WAY)
        };
        if !self.planned.is_empty() && poses.iter().step_by(10).any(strays) {
            tally.route_changes += 1;
            if !self.have_crates_changed {
                tally.needless_route_changes += 1;
                let Trip {
                    start,
                    via,
                    goal,
                    route_id,
                    ..
                } = &self.trip;
                let (start, goal) = (start.position, goal.position);
                println!("{route_id}: another way from {start} by {via:?} to {goal}");
            }
        }
        self.have_crates_changed = false;
        self.ahead.clone_from(&poses);
        self.planned = poses;
    }

    /// Now and then, on the path ahead or on the goal, but never on the robot's toes.
    fn put_down_crate(&mut self, now: f64) {
        if self.crates_to_come == 0 || self.ahead.is_empty() || self.random.u8(..10) > 0 {
            return;
        }
        let pose = self.ahead[self.random.usize(20..80).min(self.ahead.len() - 1)];
        let new = Crate::new(pose.position, now, self.site, &mut self.random);
        if new.distance_to(self.robot.pose.position) > 0.6 {
            new.put_down(now, self.rig);
            self.crates.push(new);
            self.crates_to_come -= 1;
            self.have_crates_changed = true;
        }
    }

    fn take_away_crates(&mut self, now: f64) {
        let gone: Vec<Crate> = (self.crates.extract_if(.., |one| one.gone_at <= now)).collect();
        for one in &gone {
            one.take_away(self.site, self.rig);
            (self.crates.iter()).for_each(|other| other.put_down(now, self.rig));
            self.have_crates_changed = true;
        }
    }
}
