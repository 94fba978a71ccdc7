//! The robot follows a coverage path of the demo map.

use std::path::Path;

use cdt_planner::{Coverage, CoverageQuery, Map, MapOptions, Point, Query, Roadmap};
use fastrand::Rng;
use nalgebra::distance;

use super::robot::{RADIUS, Robot};
use super::site::Site;

/// The margin beside the robot's radius and the overlap make up for its noise and cut corners.
const CLEARANCE: f64 = 0.3;
const TOOL_WIDTH: f64 = 0.6;

#[test]
fn the_robot_covers_the_demo_map_and_touches_nothing() {
    let (file, start) = (Path::new("maps/demo.yaml"), Point::new(1.5, 2.0));
    let (site, random) = (Site::read(file), &mut Rng::with_seed(1));
    let roadmap = Roadmap::build(&Map::load(file).unwrap(), &MapOptions::default()).unwrap();
    let job = CoverageQuery::new(Query::new(start, start).clearance(CLEARANCE), TOOL_WIDTH);
    let (mut poses, _) = Coverage::plan(&roadmap, &job.overlap(0.15))
        .unwrap()
        .poses(0.05)
        .unwrap();

    let (mut robot, mut track) = (Robot::new(start, random), Vec::new());
    while poses.len() > 1 {
        robot.localise(random);
        robot.follow(&mut poses);
        track.push(robot.pose.position);
        assert!(
            site.keeps(robot.pose.position, RADIUS),
            "it touches at {}",
            robot.pose.position
        );
        assert!(
            track.len() < 20_000,
            "it is stuck at {}",
            robot.pose.position
        );
    }
    let cells = (0..site.cells.len())
        .step_by(3)
        .map(|cell| site.centre(cell));
    let floor = Vec::from_iter(cells.filter(|&centre| site.keeps(centre, 0.1)));
    let is_covered = |centre: &&Point| {
        track
            .iter()
            .any(|at| distance(at, centre) <= TOOL_WIDTH / 2.0)
    };
    let share = floor.iter().filter(is_covered).count() as f64 / floor.len() as f64;
    assert!(share > 0.96, "{share}");
}
