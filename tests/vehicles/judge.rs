//! What a path must be, checked on its poses alone and against every side of the scene.

use std::f64::consts::PI;

use cdt_planner::{Path, Point, Pose};
use fastrand::Rng;

use crate::fleet::{Robot, driven, pose, wrapped};
use crate::scene::{SIZE, Scene, apart, between, side_to_side, to_side, turn};

/// [`closest_approach`] may be this much too large.
pub const DOUBT: f64 = 2e-4;

/// The distance of the filled outline from the obstacles.
pub fn room_at(scene: &Scene, robot: &Robot, at: Pose) -> f64 {
    let outline = robot.outline_at(at);
    let sides =
        || (0..outline.len()).map(|index| [outline[index], outline[(index + 1) % outline.len()]]);
    let covers = |point: Point| {
        let crosses = |&[a, b]: &[Point; 2]| {
            (a.y <= point.y) != (b.y <= point.y) && (turn(a, b, point) > 0.0) == (a.y < b.y)
        };
        sides().filter(crosses).count() % 2 == 1
    };
    let (mut least, reach) = (scene.clearance_at(outline[0]), robot.reach());
    for &wall in &scene.sides {
        if to_side(at.position, wall) < least + reach {
            least = sides().fold(least, |least, side| least.min(side_to_side(side, wall)));
            least = if covers(wall[0]) { 0.0 } else { least };
        }
    }
    least
}

/// The signed travel, the turn, and the slip to the side between two poses.
pub fn step(from: Pose, to: Pose) -> [f64; 3] {
    let turn = wrapped(to.heading - from.heading);
    let unit = driven(from, 1.0, turn).position - from.position;
    let chord = to.position - from.position;
    [
        chord.dot(&unit) / unit.norm_squared(),
        turn,
        chord.perp(&unit).abs(),
    ]
}

/// The least room, or `most` if that is less. No point moves farther than its travel and its
/// swing, so the room at one pose says how far on the next must be looked at.
pub fn closest_approach(scene: &Scene, robot: &Robot, poses: &[Pose], most: f64) -> f64 {
    let mut least = most.min(room_at(scene, robot, poses[poses.len() - 1]));
    let mut skip = 0.0;
    for pair in poses.windows(2) {
        let [travel, turn, _] = step(pair[0], pair[1]);
        let sweep = travel.abs() + robot.reach() * turn.abs();
        while skip < sweep && least > 0.0 {
            let room = room_at(
                scene,
                robot,
                driven(pair[0], travel * skip / sweep, turn * skip / sweep),
            );
            least = least.min(room);
            skip += room - least + DOUBT;
        }
        skip -= sweep;
    }
    least
}

pub fn poses_of(path: &Path) -> Vec<Pose> {
    path.poses(0.05, None).unwrap()
}

pub fn changes_of_gear(path: &Path) -> usize {
    let gears: Vec<_> = path
        .motions()
        .unwrap()
        .iter()
        .filter_map(|motion| motion.gear())
        .collect();
    gears.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

pub fn assert_at(found: Pose, wanted: Pose) {
    let miss =
        apart(found.position, wanted.position) + wrapped(found.heading - wanted.heading).abs();
    assert!(miss < 1e-9, "{found:?} is not {wanted:?}");
}

/// The poses of a path that the robot can drive.
pub fn drivable(robot: &Robot, path: &Path) -> Vec<Pose> {
    let (poses, mut length) = (poses_of(path), 0.0);
    for pair in poses.windows(2) {
        let [travel, turn, slip] = step(pair[0], pair[1]);
        assert!(
            travel.abs() <= 0.05 + 1e-6 && turn.abs() <= 0.05 + 1e-6,
            "jumps: {pair:?}"
        );
        assert!(slip < 2e-6, "slips by {slip}: {pair:?}");
        assert!(
            turn.abs() * robot.radius <= travel.abs() + 2e-6,
            "too tight: {pair:?}"
        );
        assert!(robot.reverses() || travel > -2e-6, "reverses: {pair:?}");
        length += travel.abs();
    }
    assert!(
        (length - path.length()).abs() < 1e-5,
        "the poses cover {length} m of {}",
        path.length()
    );
    poses
}

/// The poses of a path that the robot can drive, and that keeps its clearance.
pub fn sound(scene: &Scene, robot: &Robot, path: &Path) -> Vec<Pose> {
    let poses = drivable(robot, path);
    let room = closest_approach(scene, robot, &poses, robot.clearance + 1e-3);
    assert!(
        room > 0.0 && room >= robot.clearance - 1e-6,
        "comes within {room} m"
    );
    poses
}

pub fn assert_joins(scene: &Scene, robot: &Robot, path: &Path, [start, goal]: [Pose; 2]) {
    let poses = sound(scene, robot, path);
    assert_at(poses[0], start);
    assert_at(poses[poses.len() - 1], goal);
}

pub fn any_pose(rng: &mut Rng) -> Pose {
    pose(
        between(rng, 0.0, SIZE),
        between(rng, 0.0, SIZE),
        between(rng, -PI, PI),
    )
}

/// A pose whose room is in the range.
pub fn pose_with(
    rng: &mut Rng,
    scene: &Scene,
    robot: &Robot,
    room: std::ops::Range<f64>,
) -> Option<Pose> {
    (0..600)
        .map(|_| any_pose(rng))
        .find(|&at| room.contains(&room_at(scene, robot, at)))
}

pub fn free_pose(rng: &mut Rng, scene: &Scene, robot: &Robot) -> Option<Pose> {
    pose_with(rng, scene, robot, robot.clearance + 1e-3..f64::INFINITY)
}
