//! Weights and directions hold for a vehicle's origin, in either gear.

use std::f64::consts::PI;

use cdt_planner::{
    KeepSide, Map, MapOptions, MotionModel, Obstacle, PlanErrorKind, Planner, PolygonMap, Pose,
    Query, RoadmapEditor, Zone, Zones,
};

use crate::fleet::{Robot, pose};
use crate::judge::{assert_joins, free_pose, sound};
use crate::scene::{Scene, apart, between, for_seeds, rectangle};

/// Left, bottom, right and top; the weight; the direction.
type Area = ([f64; 4], f64, Option<f64>);

fn planner_among(scene: &Scene, areas: &[Area]) -> Planner {
    let zones = areas
        .iter()
        .map(|&([left, bottom, right, top], weight, direction)| {
            let zone = Zone::new(rectangle(left, bottom, right, top)).weight(weight);
            direction.into_iter().fold(zone, Zone::direction)
        });
    let mut editor = RoadmapEditor::new(MapOptions::default());
    let map = PolygonMap::new(scene.boundary.clone(), scene.obstacles.clone()).unwrap();
    editor.set_map(Map::Polygons(map)).unwrap();
    editor
        .set_zones(Zones::new(zones.collect()).unwrap())
        .unwrap();
    Planner::new(&editor.commit().unwrap())
}

/// The cost of poses that obey every direction.
fn lawful_cost(poses: &[Pose], areas: &[Area]) -> f64 {
    let steps = poses.windows(2).map(|pair| {
        let (from, to) = (pair[0].position, pair[1].position);
        let (x, y) = ((from.x + to.x) / 2.0, (from.y + to.y) / 2.0);
        let depth = |&([left, bottom, right, top], ..): &Area| {
            (x - left).min(right - x).min(y - bottom).min(top - y)
        };
        let area = areas.iter().rfind(|area| depth(area) > 0.0);
        if let Some(&(_, _, Some(direction))) = area
            && areas.iter().all(|area| depth(area).abs() > 5e-3)
        {
            assert!(
                (to.x - from.x) * direction.cos() + (to.y - from.y) * direction.sin() > -1e-6,
                "{pair:?}"
            );
        }
        apart(from, to) * area.map_or(1.0, |area| area.1)
    });
    steps.sum()
}

#[test]
fn a_dear_zone_is_avoided_and_a_cheap_lane_taken() {
    let scene = Scene::room(Vec::new());
    for areas in [
        [([4.0, 0.0, 6.0, 7.0], 10.0, None)],
        [([0.0, 6.5, 10.0, 8.0], 0.2, None)],
    ] {
        let mut planner = planner_among(&scene, &areas);
        let least = planner
            .plan(&Query::new([1.5, 5.0], [8.5, 5.0]))
            .unwrap()
            .cost()
            .unwrap();
        for robot in [
            Robot::cart(),
            Robot::car(),
            Robot::round(MotionModel::Dubins, 0.5, 0.2),
        ] {
            let path = planner
                .plan(&robot.query(pose(1.5, 5.0, 1.0), pose(8.5, 5.0, -1.0)))
                .unwrap();
            let cost = lawful_cost(&sound(&scene, &robot, &path), &areas);
            assert!(
                (path.cost().unwrap() - cost).abs() < 0.1 && cost < 1.08 * least,
                "{cost} {least} {:?}",
                path.motions()
            );
        }
    }
}

#[test]
fn a_one_way_aisle_is_not_reversed_through_either() {
    let scene = Scene::room(vec![Obstacle::Polygon(rectangle(3.0, 2.0, 7.0, 8.0))]);
    let (lower, upper) = (
        ([3.0, 0.0, 7.0, 2.0], 1.0, Some(PI)),
        ([3.0, 8.0, 7.0, 10.0], 1.0, Some(PI)),
    );
    for robot in [Robot::cart(), Robot::car()] {
        let query = robot.query(pose(1.5, 1.0, PI), pose(8.5, 1.0, PI));
        let path = planner_among(&scene, &[lower]).plan(&query).unwrap();
        assert!(lawful_cost(&sound(&scene, &robot, &path), &[lower]) > 16.0);
        let error = planner_among(&scene, &[lower, upper])
            .plan(&query)
            .unwrap_err();
        assert!(matches!(
            error.kind(),
            PlanErrorKind::NoPath | PlanErrorKind::NotFound
        ));
    }
}

#[test]
fn random_zones_are_obeyed_and_priced() {
    let mut solved = 0;
    for_seeds(30, |rng| {
        let (scene, robot) = (Scene::random(rng), Robot::random(rng));
        let areas = [(); 3].map(|()| {
            let (left, bottom) = (between(rng, 0.0, 7.0), between(rng, 0.0, 7.0));
            let direction = rng.bool().then(|| between(rng, -PI, PI));
            (
                [
                    left,
                    bottom,
                    left + between(rng, 1.0, 4.0),
                    bottom + between(rng, 1.0, 4.0),
                ],
                between(rng, 0.3, 4.0),
                direction,
            )
        });
        let Some((start, goal)) =
            free_pose(rng, &scene, &robot).zip(free_pose(rng, &scene, &robot))
        else {
            return;
        };
        let query =
            robot
                .query(start, goal)
                .preferred_clearance(if rng.bool() { 0.4 } else { 0.0 });
        if let Ok(path) = planner_among(&scene, &areas).plan(&query) {
            solved += 1;
            let cost = lawful_cost(&sound(&scene, &robot, &path), &areas);
            assert!(
                (path.cost().unwrap() - cost).abs() < 0.3,
                "{cost} {:?}",
                path.cost()
            );
        }
    });
    assert!(solved >= 12, "{solved}");
}

#[test]
fn wide_bends_and_lanes_are_safe_and_drivable() {
    for_seeds(80, |rng| {
        let (scene, robot) = (Scene::random(rng), Robot::random(rng));
        let ends = [(); 2].map(|()| free_pose(rng, &scene, &robot));
        let [Some(start), Some(goal)] = ends else {
            return;
        };
        let query = robot
            .query(start, goal)
            .preferred_clearance(robot.clearance + 0.2);
        let mut planner = Planner::new(&scene.roadmap());
        let Ok(plain) = planner.plan(&query) else {
            return;
        };
        let query = query.preferred_turning_radius(between(rng, 1.0, 4.0));
        let wide = planner.plan(&query).unwrap();
        assert_joins(&scene, &robot, &wide, [start, goal]);
        assert!(wide.min_clearance() > plain.min_clearance() - 1e-3);
        let aside = planner.plan(&query.keep_side(KeepSide::Right)).unwrap();
        assert_joins(&scene, &robot, &aside, [start, goal]);
    });
}

#[test]
fn a_cart_keeps_its_outline_in_its_own_half() {
    let scene = Scene::new(rectangle(0.0, 0.0, 20.0, 3.0), Vec::new());
    let lanes = [
        ([0.0, 0.0, 20.0, 1.5], 1.0, Some(0.0)),
        ([0.0, 1.5, 20.0, 3.0], 1.0, Some(PI)),
    ];
    let robot = Robot::cart();
    let query = robot.query(pose(1.0, 1.45, 0.0), pose(19.0, 1.45, 0.0));
    let query = query.preferred_clearance(0.3);
    for (areas, side) in [(&lanes[..], KeepSide::None), (&[], KeepSide::Right)] {
        let path = planner_among(&scene, areas).plan(&query.clone().keep_side(side));
        let poses = sound(&scene, &robot, &path.unwrap());
        let mut inside = poses
            .iter()
            .filter(|at| (4.0..16.0).contains(&at.position.x));
        assert!(inside.all(|at| at.position.y < 1.2), "{side:?}");
    }
}

#[test]
fn a_car_shunts_against_a_direction_only_as_far_as_it_may() {
    let scene = Scene::new(rectangle(0.0, 0.0, 10.0, 1.0), Vec::new());
    let mut planner = planner_among(&scene, &[([0.0, 0.0, 10.0, 1.0], 1.0, Some(0.0))]);
    let query = Robot::car().query(pose(5.0, 0.5, 0.0), pose(4.0, 0.5, 0.0));
    let path = planner
        .plan(&query.clone().wrong_way_distance(1.5))
        .unwrap();
    assert!((path.length() - 1.0).abs() < 1e-6);
    let refusal = planner.plan(&query.wrong_way_distance(0.8)).unwrap_err();
    assert_eq!(refusal.kind(), PlanErrorKind::NotFound);
}
