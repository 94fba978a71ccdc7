//! Bad and extreme input, and the limits of a query.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use cdt_planner::{Footprint, MotionModel, PlanErrorKind, Planner, Point, Query, Vehicle};

use crate::fleet::{Robot, pose};
use crate::judge::{assert_joins, drivable};
use crate::manoeuvres::room_with_door;
use crate::scene::{Scene, rectangle};

fn ellipse(corners: u32) -> Vec<Point> {
    let angles = (0..corners).map(|corner| TAU * f64::from(corner) / f64::from(corners));
    angles
        .map(|angle| Point::new(0.5 * angle.cos(), 0.3 * angle.sin()))
        .collect()
}

#[test]
fn a_bad_footprint_is_refused_with_its_fault() {
    for (text, fault) in [
        ("[]", "at least 3"),
        ("[[0, 0], [1, 0], [1, 0], [0, 0]]", "at least 3"),
        ("[[0, 0], [1, 1], [1, 0], [0, 1]]", "crosses"),
        ("[[0, 0], [1, 0], [2, 0]]", "crosses"),
        ("[[0, 0], [2, 0], [2, 2], [1, 0], [0, 2]]", "touches"),
        ("[[0, 0], [1, 0], [nan, 1]]", "finite"),
        ("[[0, 0], [1, 0], [1e9, 1]]", "within"),
        ("[[0, 0, 0], [1, 0, 0], [1, 1, 0]]", "list of [x, y]"),
        ("[[0, 0], [1, 0], [1, 1]", "list of [x, y]"),
        ("cart", "list of [x, y]"),
    ] {
        let error = text.parse::<Footprint>().unwrap_err();
        assert!(error.to_string().contains(fault), "{text}: {error}");
    }
    assert!(
        Footprint::new(ellipse(257))
            .unwrap_err()
            .to_string()
            .contains("limit of 256")
    );
}

#[test]
fn footprints_and_models_read_as_people_write_them() {
    let footprint: Footprint =
        " [ [.5,+0.25],[-0.5, 0.25], [-0.5,0], [-0.5,-0.25] ,[1.,-25e-2], [0.5,0.25] ] "
            .parse()
            .unwrap();
    assert_eq!(footprint.corners().len(), 5);
    assert_eq!(footprint.to_string().parse(), Ok(footprint));
    assert_eq!("REEDS_SHEPP".parse(), Ok(MotionModel::ReedsShepp));
    assert!("ackermann".parse::<MotionModel>().is_err());
}

#[test]
fn bad_values_are_refused_by_name() {
    let mut planner = Planner::new(&Scene::room(Vec::new()).roadmap());
    let (query, car) = (Query::new([2.0, 2.0], [8.0, 8.0]), Robot::car().vehicle());
    let with = |vehicle| query.clone().vehicle(vehicle);
    for (query, name) in [
        (
            with(Vehicle::new(MotionModel::Dubins)),
            "minimum_turning_radius",
        ),
        (
            with(Vehicle::default().minimum_turning_radius(0.5)),
            "motion_model",
        ),
        (
            with(car.clone().minimum_turning_radius(f64::NAN)),
            "minimum_turning_radius",
        ),
        (with(car.clone().reverse_penalty(0.5)), "reverse_penalty"),
        (with(car.clone()).goal_yaw(f64::INFINITY), "yaw of the goal"),
    ] {
        let error = planner.plan(&query).unwrap_err();
        assert!(
            error.kind() == PlanErrorKind::InvalidRequest && error.to_string().contains(name),
            "{error}"
        );
    }
}

#[test]
fn unusual_vehicles_get_through_a_door() {
    let scene = room_with_door(1.0);
    let mut planner = Planner::new(&scene.roadmap());
    let with = |corners| Robot {
        corners,
        ..Robot::cart()
    };
    for robot in [
        with(ellipse(256)),
        with(rectangle(-1.5, -1e-4, 1.5, 1e-4)),
        with(rectangle(0.5, 0.4, 1.2, 0.9)),
        Robot {
            clearance: 0.0,
            ..with(rectangle(-1e-3, -1e-3, 1e-3, 1e-3))
        },
        Robot::round(MotionModel::Dubins, 1e-9, 0.0),
        Robot::round(MotionModel::ReedsShepp, 1e-3, 0.2),
        Robot::round(MotionModel::ReedsShepp, 6.0, 0.2),
    ] {
        let ends = [pose(2.0, 3.5, 0.5), pose(8.0, 4.0, -0.5 + 4.0 * PI)];
        let path = planner.plan(&robot.query(ends[0], ends[1]));
        assert_joins(
            &scene,
            &robot,
            &path.unwrap_or_else(|error| panic!("{robot:?}: {error}")),
            ends,
        );
    }
}

#[test]
fn extreme_values_get_an_answer() {
    let mut planner = Planner::new(&room_with_door(1.0).roadmap());
    let robot = Robot::car();
    let to = |x, y| robot.query(pose(2.0, 2.0, 1e300), pose(x, y, 0.0));
    assert_eq!(
        planner.plan(&to(1e300, 0.0)).unwrap_err().kind(),
        PlanErrorKind::GoalOutsideMap
    );
    assert_eq!(
        planner
            .plan(&to(8.0, 8.0).clearance(1e8).escape_distance(1e8))
            .unwrap_err()
            .kind(),
        PlanErrorKind::StartBlocked
    );
    let far = planner.plan(&to(300.0, 5.0).tolerance(1e8)).unwrap();
    assert!(far.goal_offset() < 291.0, "{}", far.goal_offset());
    drivable(
        &robot,
        &planner
            .plan(&to(8.0, 8.0).preferred_clearance(1e8).margin_detour(1e8))
            .unwrap(),
    );
    let outside = robot.query(pose(-5.0, 2.0, 0.0), pose(2.0, 2.0, 0.0));
    assert_eq!(
        planner.plan(&outside).unwrap_err().kind(),
        PlanErrorKind::StartOutsideMap
    );
}

#[test]
fn a_search_ends_when_it_is_out_of_time_or_cancelled() {
    // The inner disc gets round the corner, and the beam does not.
    let scene = Scene::room(vec![cdt_planner::Obstacle::Polygon(rectangle(
        0.8, 0.8, 10.0, 10.0,
    ))]);
    let beam = Robot {
        corners: rectangle(-1.5, -0.1, 1.5, 0.1),
        ..Robot::cart()
    };
    let query = beam.query(pose(7.0, 0.4, 0.0), pose(0.4, 7.0, PI / 2.0));
    let mut planner = Planner::new(&scene.roadmap());
    assert_eq!(
        planner
            .plan(&query.clone().time_limit(Duration::ZERO))
            .unwrap_err()
            .kind(),
        PlanErrorKind::Timeout
    );
    let looks = AtomicUsize::new(0);
    let soon = query
        .clone()
        .cancel_check(Arc::new(move || looks.fetch_add(1, Ordering::Relaxed) > 10));
    assert_eq!(
        planner.plan(&soon).unwrap_err().kind(),
        PlanErrorKind::Cancelled
    );
    assert_eq!(
        planner.plan(&query).unwrap_err().kind(),
        PlanErrorKind::NotFound
    );
}

#[test]
fn a_query_that_runs_out_of_time_gives_the_safe_path_that_it_has() {
    let (scene, robot) = (room_with_door(0.9), Robot::car());
    let ends = [pose(2.0, 2.0, 0.0), pose(8.0, 3.0, 0.0)];
    let query = robot
        .query(ends[0], ends[1])
        .preferred_clearance(0.4)
        .margin_detour(0.2);
    let mut planner = Planner::new(&scene.roadmap());
    // The clock is made to run out at a given look at it.
    let mut stalled_at = |stall: usize| {
        let (limit, looks) = (Duration::from_millis(400), Arc::new(AtomicUsize::new(0)));
        let counter = looks.clone();
        let query = query
            .clone()
            .time_limit(limit)
            .cancel_check(Arc::new(move || {
                if counter.fetch_add(1, Ordering::Relaxed) == stall {
                    std::thread::sleep(limit);
                }
                false
            }));
        (planner.plan(&query), looks.load(Ordering::Relaxed))
    };
    let (_, looks) = stalled_at(usize::MAX);
    for stall in [looks / 4, looks / 2, looks - 1] {
        let path = stalled_at(stall).0.unwrap();
        crate::judge::assert_joins(&scene, &robot, &path, ends);
        assert!(path.notice().unwrap().contains("max_planning_time"));
    }
    assert_eq!(planner.plan(&query).unwrap().notice(), None);
}
