//! The answers to a robot that asks again and again.

use cdt_planner::navigator::{Fault, Place, Route, Trip};
use cdt_planner::{PlanErrorKind, Point, Pose};

use crate::rig::{Rig, layer, rectangle};

fn furnished(options: &[(&str, &str)], sides: [f64; 4]) -> Rig {
    let rig = Rig::room(options);
    (rig.navigator.map).set_layer("furniture", layer(rectangle(sides), "map", 0.0));
    rig
}

fn place(x: f64, y: f64, yaw: impl Into<Option<f64>>) -> Place {
    Place {
        position: Point::new(x, y),
        yaw: yaw.into(),
    }
}

fn passes_above(route: &Route) -> bool {
    let abreast = route.poses.iter().find(|pose| pose.position.x > 5.0);
    abreast.unwrap().position.y > 3.0
}

const STEADY: (&str, &str) = ("route_switch_gain", "0.05");
const TABLE: [f64; 4] = [4.0, 2.0, 6.0, 4.0];

#[test]
fn a_route_is_kept_past_via_points_an_escape_and_a_drift() {
    let rig = furnished(&[STEADY, ("escape_distance", "0.5")], TABLE);
    let plan = |start: [f64; 2], via: &[[f64; 2]]| {
        let trip = Trip {
            via: via.iter().copied().map(Point::from).collect(),
            ..Trip::new(Point::from(start), Point::new(9.0, 1.0))
        };
        passes_above(&rig.navigator.plan(&trip).unwrap())
    };
    assert!(plan([1.0, 1.0], &[[1.0, 3.1], [9.0, 3.0]]));
    assert!(plan([1.0, 2.9], &[[9.0, 3.0]]), "a via point is passed");
    assert!(plan([2.5, 2.9], &[[9.0, 3.0]]), "off the path");
    assert!(plan([3.9, 2.95], &[[9.0, 3.0]]), "too near the table");
    assert!(!plan([3.0, 1.0], &[[9.0, 3.0]]), "much shorter");
}

#[test]
fn each_goal_of_a_client_has_its_route_and_a_preview_changes_none() {
    let rig = furnished(&[STEADY], TABLE);
    let plan = |y: f64, goal_x: f64, is_preview: bool| {
        let trip = Trip {
            is_preview,
            ..Trip::new(Point::new(1.0, y), Point::new(goal_x, 3.0))
        };
        passes_above(&rig.navigator.plan(&trip).unwrap())
    };
    assert!(plan(3.1, 9.0, false) && !plan(2.9, 8.0, false));
    assert!(!plan(0.5, 9.0, true));
    assert!(plan(2.9, 9.0, false) && !plan(3.1, 8.0, false));
}

#[test]
fn a_moved_goal_keeps_its_side_of_a_shelf() {
    let rig = furnished(&[STEADY, ("tolerance", "0.6")], [0.0, 2.75, 9.0, 3.25]);
    for y in [2.99, 3.01, 2.99, 3.01] {
        let route = rig.plan([1.0, 1.0], [2.0, y]).unwrap();
        assert!(route.path.length() < 2.0);
    }
}

#[test]
fn a_robot_that_is_already_there_keeps_its_heading_unless_the_goal_has_one() {
    let rig = Rig::room(&[]);
    let last_heading = |goal: Place| {
        let route = rig.navigator.plan(&Trip::new(place(1.0, 3.0, 2.0), goal));
        route.unwrap().poses.last().unwrap().heading
    };
    assert_eq!(last_heading(place(1.0, 3.0, None)), 2.0);
    assert_eq!(last_heading(place(1.0, 3.0, 1.0)), 1.0);
    rig.set("use_final_approach_orientation", "true").unwrap();
    assert_eq!(last_heading(place(1.02, 3.0, 1.0)), 2.0);
    assert_eq!(last_heading(place(2.0, 3.0, 1.0)), 0.0);
}

#[test]
fn nav2_is_told_to_recover_once_a_point_was_allowed_to_move() {
    use PlanErrorKind::{GoalBlocked, NoPath, StartBlocked};
    let (free, blocked) = (Point::new(1.0, 3.0), Point::new(5.0, 3.0));
    let through = Trip {
        via: vec![blocked],
        ..Trip::new(free, free)
    };
    for (trip, option, kind) in [
        (Trip::new(free, blocked), "tolerance", GoalBlocked),
        (through, "via_tolerance", GoalBlocked),
        (Trip::new(blocked, free), "escape_distance", StartBlocked),
    ] {
        for (value, told) in [("0", kind), ("0.1", NoPath)] {
            let rig = furnished(&[(option, value)], TABLE);
            let failure = rig.navigator.plan(&trip).unwrap_err();
            assert_eq!(failure.fault, Fault::Plan(kind));
            assert_eq!(failure.fault_for_nav2(), Fault::Plan(told));
        }
    }
}

fn invalid(rig: &Rig, poses: &[Pose], robot: Option<[f64; 2]>) -> Vec<usize> {
    let navigator = &rig.navigator;
    navigator.map.refresh();
    let (snapshot, settings) = (navigator.map.usable(&[]).unwrap(), navigator.settings());
    let robot = robot.map(Point::from);
    (navigator
        .planners
        .invalid_poses(&snapshot.roadmap, &settings, poses, robot))
    .unwrap()
}

#[test]
fn only_what_lies_ahead_of_the_robot_spoils_a_path() {
    let there_and_back = Trip {
        via: vec![Point::new(9.0, 3.0)],
        ..Trip::new(Point::new(1.0, 3.0), Point::new(1.0, 3.1))
    };
    let open = Rig::room(&[]);
    let loop_poses = open.navigator.plan(&there_and_back).unwrap().poses;
    let poses = open.plan([1.0, 3.0], [9.0, 3.0]).unwrap().poses;
    let rig = furnished(&[], [6.9, 2.9, 7.1, 3.1]);

    let all = invalid(&rig, &poses, None);
    assert!(all.contains(&120));
    assert_eq!(invalid(&rig, &poses, Some([5.0, 3.2])), all);
    assert!(invalid(&rig, &poses, Some([8.0, 3.2])).is_empty());

    let ends = [poses[0], poses[poses.len() - 1]];
    assert_eq!(invalid(&rig, &ends, Some([6.0, 3.0])), [0, 1]);
    assert!(invalid(&rig, &ends, Some([8.0, 3.0])).is_empty());
    let nearer_the_way_back = Some([2.0, 3.07]);
    assert!(invalid(&rig, &loop_poses, nearer_the_way_back).contains(&120));
}

#[test]
fn a_path_out_of_an_obstacle_is_valid_when_it_is_fresh() {
    let escapes = [("escape_distance", "0.5"), ("escape_depth", "0.1")];
    let rig = furnished(&escapes, TABLE);
    let poses = rig.plan([4.05, 3.0], [9.0, 3.0]).unwrap().poses;
    for pose in &poses[..10] {
        let robot = Some(pose.position.into());
        assert_eq!(invalid(&rig, &poses, robot), [0; 0]);
    }
}

#[test]
fn a_vehicle_meets_both_yaws_and_a_model_needs_its_radius_first() {
    let rig = Rig::room(&[]);
    for name in ["motion_model", "profiles.car.motion_model"] {
        let refusal = rig.set(name, "dubins").unwrap_err();
        assert!(refusal.contains("minimum_turning_radius"), "{refusal}");
    }
    rig.set("minimum_turning_radius", "1").unwrap();
    rig.set("motion_model", "dubins").unwrap();
    let trip = Trip::new(place(3.0, 2.0, 0.0), place(3.0, 4.0, std::f64::consts::PI));
    let route = rig.navigator.plan(&trip).unwrap();
    assert!((route.path.length() - std::f64::consts::PI).abs() < 1e-6);
    assert!(route.poses[0].heading.abs() < 1e-9);
    assert!(route.poses.last().unwrap().heading.cos() < -1.0 + 1e-12);
}
