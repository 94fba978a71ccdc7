//! Scans of simulated rooms, with rays traced by brute force.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use nalgebra::{Isometry3, Point3, Vector3};

use super::memory::{MAX_MARKS, MAX_TILES};
use super::{ScanMemory, Sweep};
use crate::geometry::Point;
use crate::{MapOptions, Obstacle, PolygonMap, Roadmap};

const RAYS: usize = 1080;
const TOLERANCE: f64 = 0.1;

/// Its lowest and its highest corner.
type Block = [[f64; 3]; 2];

/// A room from (0, 0) to (12, 8), parted at x = 8 by a wall with a door of 0.6 m.
const WALLS: [Block; 6] = [
    [[-1.0, -1.0, 0.0], [0.0, 9.0, 3.0]],
    [[12.0, -1.0, 0.0], [13.0, 9.0, 3.0]],
    [[-1.0, -1.0, 0.0], [13.0, 0.0, 3.0]],
    [[-1.0, 8.0, 0.0], [13.0, 9.0, 3.0]],
    [[8.0, 0.0, 0.0], [8.2, 3.7, 3.0]],
    [[8.0, 4.3, 0.0], [8.2, 8.0, 3.0]],
];
const FLOOR_AND_CEILING: [Block; 2] = [
    [[-1.0, -1.0, -1.0], [13.0, 9.0, 0.0]],
    [[-1.0, -1.0, 2.5], [13.0, 9.0, 3.0]],
];
const CRATE: Block = [[5.0, 4.5, 0.0], [5.5, 5.0, 0.4]];

fn outline([[left, bottom, _], [right, top, _]]: Block) -> Vec<Point> {
    [[left, bottom], [right, bottom], [right, top], [left, top]]
        .map(Point::from)
        .into()
}

fn laser([x, y, z]: [f64; 3], [roll, pitch, yaw]: [f64; 3]) -> Isometry3<f64> {
    Isometry3::new([x, y, z].into(), Vector3::z() * yaw)
        * Isometry3::rotation(Vector3::y() * pitch)
        * Isometry3::rotation(Vector3::x() * roll)
}

fn level(x: f64, y: f64, yaw: f64) -> Isometry3<f64> {
    laser([x, y, 0.2], [0.0, 0.0, yaw])
}

/// Three quarters of a turn, in the room with these things in it.
fn sweep(poses: [Isometry3<f64>; 2], things: &[Block]) -> Sweep {
    let mut sweep = Sweep {
        poses,
        mount: poses[0],
        angle_min: -0.75 * PI,
        angle_increment: 1.5 * PI / (RAYS - 1) as f64,
        range_min: 0.1,
        range_max: 20.0,
        ranges: Vec::new(),
    };
    let trace = |ray: usize| {
        let pose = poses[0].lerp_slerp(&poses[1], ray as f64 / (RAYS - 1) as f64);
        let (sin, cos) = (sweep.angle_min + ray as f64 * sweep.angle_increment).sin_cos();
        let (from, along) = (pose * Point3::origin(), pose * Vector3::new(cos, sin, 0.0));
        let entry = |block: &Block| {
            let (mut enter, mut leave) = (0.0_f64, f64::INFINITY);
            for axis in 0..3 {
                let [a, b] = block.map(|corner| (corner[axis] - from[axis]) / along[axis]);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            }
            (enter <= leave).then_some(enter as f32)
        };
        let blocks = WALLS.iter().chain(&FLOOR_AND_CEILING).chain(things);
        blocks.filter_map(entry).fold(f32::INFINITY, f32::min)
    };
    sweep.ranges = (0..RAYS).map(trace).collect();
    sweep
}

fn add_noise(sweep: &mut Sweep, deviation: f64, random: &mut fastrand::Rng) {
    for range in &mut sweep.ranges {
        let normal = (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (random.f64() * TAU).cos();
        *range += (deviation * normal) as f32;
    }
}

/// The memory, and the layers as its changes have left them.
struct Robot {
    roadmap: Roadmap,
    memory: ScanMemory,
    layers: BTreeMap<String, Vec<Obstacle>>,
}

impl Robot {
    fn in_room() -> Self {
        let walls = WALLS.map(|wall| Obstacle::Polygon(outline(wall)));
        Self::on(PolygonMap::new(
            outline([[-1.0; 3], [13.0, 9.0, 0.0]]),
            walls.into(),
        ))
    }

    fn on(map: Result<PolygonMap, crate::MapError>) -> Self {
        Self {
            roadmap: Roadmap::build(&map.unwrap().into(), &MapOptions::default()).unwrap(),
            memory: ScanMemory::default(),
            layers: BTreeMap::new(),
        }
    }

    /// Returns how many marks were forgotten.
    fn see(&mut self, sweep: &Sweep) -> usize {
        let forgotten = self.memory.see(sweep, &self.roadmap, TOLERANCE).unwrap();
        self.layers.extend(self.memory.take_changes());
        self.layers.retain(|_, obstacles| !obstacles.is_empty());
        forgotten
    }

    fn look(&mut self, pose: Isometry3<f64>, things: &[Block]) -> usize {
        self.see(&sweep([pose; 2], things));
        self.marks().count()
    }

    fn marks(&self) -> impl Iterator<Item = &[Point]> {
        self.layers.values().flatten().map(Obstacle::points)
    }

    fn covers(&self, hit: Point) -> bool {
        self.marks().any(|ring| {
            let mut sides = ring.iter().zip(ring.iter().cycle().skip(1));
            sides.all(|(from, to)| (to - from).perp(&(hit - from)) > -1e-11)
        })
    }

    #[track_caller]
    fn assert_marks_only(&self, [low, high]: Block) {
        let is_on = |corner: &Point| {
            (0..2).all(|i| (low[i] - 0.011..=high[i] + 0.011).contains(&corner[i]))
        };
        assert!(self.marks().count() > 0);
        assert_eq!(self.marks().flatten().find(|corner| !is_on(corner)), None);
    }
}

#[test]
fn every_hit_on_a_new_thing_is_covered_and_nothing_else_is() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let roll = if random.bool() { PI } else { 0.0 };
        let pose = laser(
            [1.0 + 3.0 * random.f64(), 1.0 + 6.0 * random.f64(), 0.2],
            [roll, 0.0, random.f64()],
        );
        let (mut robot, seen, empty) = (
            Robot::in_room(),
            sweep([pose; 2], &[CRATE]),
            sweep([pose; 2], &[]),
        );
        robot.see(&seen);
        robot.assert_marks_only(CRATE);
        for ray in (0..RAYS).filter(|&ray| seen.ranges[ray] != empty.ranges[ray]) {
            let hit = seen.point_at(ray, seen.ranges[ray].into()).xy();
            assert!(robot.covers(hit), "seed {seed}: {hit}");
        }
        robot.memory.see(&seen, &robot.roadmap, TOLERANCE).unwrap();
        assert!(!robot.memory.has_changes(), "seed {seed}");
    }
}

#[test]
fn marks_stay_out_of_sight_and_go_when_seen_through_from_anywhere() {
    let screen = [[3.0, 3.0, 0.0], [3.1, 7.0, 1.0]];
    for seed in 0..40 {
        let (mut random, mut robot) = (fastrand::Rng::with_seed(seed), Robot::in_room());
        let marked = robot.look(level(4.0, 4.0, 0.0), &[CRATE]);
        assert_eq!(
            robot.look(level(2.0, 4.7, PI), &[]),
            marked,
            "behind the laser"
        );
        assert_eq!(
            robot.look(level(10.0, 7.0, PI), &[]),
            marked,
            "behind a wall"
        );
        assert_eq!(
            robot.look(laser([4.0, 4.0, 0.9], [0.0; 3]), &[CRATE]),
            marked,
            "under the rays"
        );
        robot.look(level(2.0, 4.7, 0.0), &[screen]);
        assert_eq!(
            robot.marks().filter(|mark| mark[0].x > 4.0).count(),
            marked,
            "behind a screen"
        );

        let mut coarse = sweep(
            [level(
                0.5 + random.f64(),
                3.0 + 4.0 * random.f64(),
                random.f64() - 0.5,
            ); 2],
            &[],
        );
        coarse.ranges = coarse.ranges.iter().copied().step_by(4).collect();
        coarse.angle_increment *= 4.0;
        robot.see(&coarse);
        assert_eq!(robot.marks().count(), 0, "seed {seed}");
    }
}

#[test]
fn odd_readings_mean_what_rep_117_says() {
    let pose = level(4.0, 4.7, 0.0);
    let silent = [
        f32::NAN,
        0.0,
        -1.0,
        0.05,
        20.5,
        f32::NEG_INFINITY,
        f32::INFINITY,
        20.0,
    ]
    .map(|range| (range, 20.0, false));
    let empty = [
        (f32::INFINITY, 3.5, true),
        (2.0, 2.0, true),
        (f32::INFINITY, 0.9, false),
    ];
    for (range, range_max, clears) in silent.into_iter().chain(empty) {
        let mut robot = Robot::in_room();
        let marked = robot.look(pose, &[CRATE]);
        robot.see(&Sweep {
            ranges: vec![range; RAYS],
            range_max,
            ..sweep([pose; 2], &[])
        });
        assert_eq!(
            robot.marks().count(),
            if clears { 0 } else { marked },
            "{range} of {range_max}"
        );
    }
}

#[test]
fn a_clockwise_full_turn_marks_and_clears_all_round() {
    let mut robot = Robot::in_room();
    let ring = |range| Sweep {
        angle_min: 7.0,
        angle_increment: -TAU / 360.0,
        ranges: vec![range; 360],
        range_max: 3.5,
        ..sweep([level(4.0, 4.0, 0.0); 2], &[])
    };
    robot.see(&ring(2.0));
    assert!((0..360).all(|ray| robot.covers(ring(2.0).point_at(ray, 2.0).xy())));
    assert!(robot.marks().count() < 100, "neighbours are not merged");
    robot.see(&ring(f32::INFINITY));
    assert_eq!(robot.marks().count(), 0);
}

#[test]
fn a_tilted_laser_takes_neither_floor_nor_ceiling_for_an_obstacle() {
    let mut robot = Robot::in_room();
    let at = |x, pitch| laser([x, 4.7, 0.6], [0.0, pitch, 0.0]);
    assert_eq!(
        robot.look(at(3.0, 0.2), &[]) + robot.look(at(3.0, -0.6), &[]),
        0
    );
    let marked = robot.look(at(3.0, 0.2), &[CRATE]);
    robot.assert_marks_only(CRATE);
    assert_eq!(
        robot.look(at(4.8, 0.2), &[CRATE]),
        marked,
        "the rays pass over it"
    );
    assert_eq!(robot.look(at(3.0, 0.2), &[]), 0);
}

#[test]
fn a_laser_that_turns_as_it_scans_does_not_smear_the_walls() {
    let (mut robot, poses) = (
        Robot::in_room(),
        [level(3.0, 4.0, 0.0), level(3.1, 4.0, 0.2)],
    );
    robot.see(&sweep(poses, &[CRATE]));
    robot.assert_marks_only(CRATE);
    robot.see(&sweep(poses, &[]));
    assert_eq!(robot.marks().count(), 0);
}

#[test]
fn noise_on_known_walls_marks_nothing() {
    let (mut random, mut robot) = (fastrand::Rng::with_seed(1), Robot::in_room());
    for step in 0..450 {
        let deviation = [0.01, 0.03, 0.05][step % 3];
        let mut noisy = sweep(
            [level(6.0 + step as f64 * 0.009, 4.0, random.f64() * TAU); 2],
            &[],
        );
        add_noise(&mut noisy, deviation, &mut random);
        // Localisation is a little off too.
        let [x, y] = [(); 2].map(|()| 0.03 * (random.f64() - 0.5));
        noisy.poses = noisy
            .poses
            .map(|pose| Isometry3::translation(x, y, 0.0) * pose);
        robot.see(&noisy);
        assert_eq!(robot.marks().count(), 0, "step {step}");
    }
}

#[test]
fn a_thing_beside_a_wall_and_a_thin_post_are_marked() {
    for thing in [
        [[7.8, 4.5, 0.0], [8.0, 5.0, 1.0]],
        [[7.0, 5.0, 0.0], [7.015, 5.015, 1.0]],
    ] {
        let mut robot = Robot::in_room();
        robot.look(level(4.0, 4.0, 0.0), &[thing]);
        robot.assert_marks_only(thing);
        assert_eq!(robot.look(level(4.0, 4.0, 0.0), &[]), 0);
    }
}

#[test]
fn a_long_drive_keeps_only_the_nearest_marks() {
    for rays in [2, 200] {
        let mut robot = Robot::on(PolygonMap::new(
            outline([[-9.0; 3], [9000.0, 9.0, 0.0]]),
            Vec::new(),
        ));
        let mut forgotten = 0;
        for step in 0..400 {
            let x = f64::from(step) * 5.0;
            let hedge = Sweep {
                poses: [level(x, 0.0, 0.0); 2],
                mount: level(0.0, 0.0, 0.0),
                angle_min: 1.0,
                angle_increment: 0.01,
                range_min: 0.1,
                range_max: 4.0,
                ranges: vec![3.0; rays],
            };
            forgotten += robot.see(&hedge);
            assert!(robot.marks().count() <= MAX_MARKS && robot.layers.len() <= MAX_TILES);
            assert!(robot.marks().any(|mark| mark[0].x > x));
        }
        assert!(forgotten > 0 && robot.marks().all(|mark| mark[0].x > 500.0));
        robot.memory.clear();
        assert_eq!(robot.memory.take_changes().len(), robot.layers.len());
    }
}

#[test]
fn heights_count_from_the_base_wherever_the_maps_zero_is() {
    let real = sweep([laser([3.0, 4.7, 0.2], [0.0, 0.02, 0.0]); 2], &[CRATE]);
    let low_base = Isometry3::rotation(Vector3::y() * 0.02);
    for (lift, mount) in [
        (-0.2, real.mount),
        (-3.0, real.mount),
        (3.0, real.mount),
        (-0.2, low_base),
    ] {
        let mut robot = Robot::in_room();
        let poses = real
            .poses
            .map(|pose| Isometry3::translation(0.0, 0.0, lift) * pose);
        robot.see(&Sweep {
            poses,
            mount,
            ..real.clone()
        });
        robot.assert_marks_only(CRATE);
    }
}

#[test]
fn a_thing_9_cm_into_a_door_is_marked_from_nearby_and_stays_marked_from_afar() {
    let thing = [[8.0, 3.7, 0.0], [8.2, 3.79, 1.0]];
    for seed in 0..20 {
        let (mut random, mut robot) = (fastrand::Rng::with_seed(seed), Robot::in_room());
        for x in [6.2 + random.f64(), 2.0] {
            let mut seen = sweep(
                [level(x, 3.8 + 0.4 * random.f64(), random.f64()); 2],
                &[thing],
            );
            add_noise(&mut seen, 0.01, &mut random);
            robot.see(&seen);
            assert!(
                robot.marks().flatten().any(|corner| corner.y > 3.775),
                "seed {seed} from {x}"
            );
        }
    }
}

#[test]
fn a_scan_that_makes_no_sense_is_refused() {
    let good = sweep([level(4.0, 4.0, 0.0); 2], &[CRATE]);
    let changes: [fn(&mut Sweep); 5] = [
        |sweep| sweep.angle_increment = 0.0,
        |sweep| sweep.angle_min = f64::NAN,
        |sweep| sweep.range_max = f32::NAN,
        |sweep| sweep.ranges = vec![1.0; 200_000],
        |sweep| sweep.poses[1].translation.x = 1e300,
    ];
    let mut robot = Robot::in_room();
    for change in changes {
        let mut bad = good.clone();
        change(&mut bad);
        assert!(robot.memory.see(&bad, &robot.roadmap, TOLERANCE).is_err());
    }
    assert!(!robot.memory.has_changes());
}
