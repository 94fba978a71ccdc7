//! The preferred clearance, the margin's choice of route, kept routes and layers.

use cdt_planner::{
    Map, MapOptions, MotionModel, Obstacle, Path, Planner, PolygonMap, RoadmapEditor,
};

use crate::fleet::{Robot, pose};
use crate::judge::{assert_joins, changes_of_gear, free_pose, poses_of, sound};
use crate::manoeuvres::room_with_door;
use crate::scene::{Scene, for_seeds, points, rectangle};

fn fleet() -> [Robot; 4] {
    [
        Robot::cart(),
        Robot::car(),
        Robot::forklift(),
        Robot::round(MotionModel::Dubins, 0.6, 0.2),
    ]
}

/// Where the path first crosses x = 5.
fn crossing(path: &Path) -> f64 {
    poses_of(path)
        .iter()
        .find(|at| at.position.x >= 5.0)
        .unwrap()
        .position
        .y
}

fn block(bottom: f64, top: f64) -> Obstacle {
    Obstacle::Polygon(rectangle(4.0, bottom, 6.0, top))
}

#[test]
fn the_preferred_clearance_is_kept_where_there_is_room() {
    let scene = Scene::room(vec![block(0.0, 5.0)]);
    let mut planner = Planner::new(&scene.roadmap());
    let ends = [pose(2.0, 2.0, 1.5), pose(8.0, 2.5, -1.5)];
    for robot in fleet() {
        let tight = planner.plan(&robot.query(ends[0], ends[1])).unwrap();
        for preferred in [0.25, 0.4, 0.7] {
            let path = planner
                .plan(&robot.query(ends[0], ends[1]).preferred_clearance(preferred))
                .unwrap();
            assert_joins(&scene, &robot, &path, ends);
            assert!(
                path.min_clearance() > preferred - 1e-3,
                "{} of {preferred}, {robot:?}",
                path.min_clearance()
            );
            assert!(
                path.length() < tight.length() + 3.5 * preferred && changes_of_gear(&path) == 0,
                "{} {}",
                path.length(),
                tight.length()
            );
        }
    }
}

#[test]
fn a_door_is_passed_in_the_middle() {
    let scene = room_with_door(0.9);
    let mut planner = Planner::new(&scene.roadmap());
    let ends = [pose(2.0, 2.0, 0.0), pose(8.0, 3.0, 0.0)];
    for robot in fleet() {
        let most = 0.45
            - robot
                .corners
                .iter()
                .map(|corner| corner.y)
                .fold(0.0, f64::max);
        let path = planner
            .plan(&robot.query(ends[0], ends[1]).preferred_clearance(0.6))
            .unwrap();
        assert_joins(&scene, &robot, &path, ends);
        assert!(
            path.min_clearance() > most - 0.02,
            "{} of {most}, {robot:?}",
            path.min_clearance()
        );
    }
}

#[test]
fn shaping_never_comes_nearer_nor_adds_a_change_of_gear() {
    for_seeds(40, |rng| {
        let (scene, robot) = (Scene::random(rng), Robot::random(rng));
        let Some((start, goal)) =
            free_pose(rng, &scene, &robot).zip(free_pose(rng, &scene, &robot))
        else {
            return;
        };
        let mut planner = Planner::new(&scene.roadmap());
        let Ok(tight) = planner.plan(&robot.query(start, goal)) else {
            return;
        };
        let shaped = planner
            .plan(&robot.query(start, goal).preferred_clearance(0.5))
            .unwrap();
        assert!(shaped.min_clearance() >= tight.min_clearance().min(0.5) - 1e-6);
        assert!(changes_of_gear(&shaped) <= changes_of_gear(&tight));
    });
}

#[test]
fn the_margin_picks_the_wide_way_if_it_is_short_enough() {
    let scene = Scene::room(vec![block(0.0, 4.65), block(5.35, 6.0)]);
    let mut planner = Planner::new(&scene.roadmap());
    for robot in fleet() {
        // The forks reach 1.1 m ahead, so the goal itself must leave them the preferred clearance.
        let query = robot
            .query(pose(0.95, 5.0, 0.0), pose(8.45, 5.0, 0.0))
            .preferred_clearance(0.45);
        assert!(crossing(&planner.plan(&query.clone().margin_detour(0.03)).unwrap()) < 5.3);
        let wide = planner.plan(&query.margin_detour(0.3)).unwrap();
        sound(&scene, &robot, &wide);
        assert!(
            crossing(&wide) > 6.0 && wide.min_clearance() > 0.44 && wide.length() <= 1.3 * 7.5,
            "{robot:?}"
        );
    }
}

#[test]
fn a_route_is_kept_until_another_is_clearly_shorter() {
    let scene = Scene::room(vec![block(4.0, 6.0)]);
    let mut planner = Planner::new(&scene.roadmap());
    for robot in fleet() {
        let goal = pose(8.5, 5.0, 0.0);
        let above = planner
            .plan(&robot.query(pose(1.0, 5.2, 0.0), goal))
            .unwrap();
        assert!(crossing(&above) > 6.0);
        for (y, gain, stays) in [(4.8, 0.0, false), (4.8, 0.05, true), (3.0, 0.05, false)] {
            let start = pose(1.0, y, 0.0);
            let path = planner
                .replan(&robot.query(start, goal), &above, gain)
                .unwrap();
            assert_joins(&scene, &robot, &path, [start, goal]);
            assert_eq!(crossing(&path) > 6.0, stays, "{y} {gain} {robot:?}");
        }
    }
}

#[test]
fn a_moved_goal_stays_on_its_side() {
    let scene = Scene::room(vec![Obstacle::Wall(points(&[[5.0, 4.0], [5.0, 6.0]]))]);
    let (robot, mut planner) = (Robot::cart(), Planner::new(&scene.roadmap()));
    let to = |x| {
        robot
            .query(pose(5.0, 1.0, 1.57), pose(x, 5.0, 1.57))
            .tolerance(0.5)
    };
    let end = |path: &Path| poses_of(path).last().unwrap().position.x;
    let left = planner.plan(&to(4.98)).unwrap();
    assert!(end(&left) < 5.0 && end(&planner.plan(&to(5.02)).unwrap()) > 5.0);
    assert!(end(&planner.replan(&to(5.02), &left, 0.05).unwrap()) < 5.0);
}

#[test]
fn a_layer_makes_a_path_invalid_and_its_route_is_kept_while_it_is_open() {
    let map = Map::Polygons(
        PolygonMap::new(rectangle(0.0, 0.0, 10.0, 10.0), vec![block(4.0, 6.0)]).unwrap(),
    );
    let mut editor = RoadmapEditor::new(MapOptions::default());
    editor.set_map(map).unwrap();
    for robot in fleet() {
        editor.set_layer("pallets", Vec::new()).unwrap();
        let mut planner = Planner::new(&editor.commit().unwrap());
        let ends = [pose(1.0, 5.1, 0.0), pose(8.5, 5.0, 0.0)];
        let query = robot.query(ends[0], ends[1]);
        let above = planner.plan(&query).unwrap();
        for (top, stays) in [(6.2, true), (10.0, false)] {
            editor.set_layer("pallets", vec![block(6.0, top)]).unwrap();
            planner.set_roadmap(&editor.commit().unwrap());
            assert!(!planner.invalid_poses(&poses_of(&above), &query).is_empty());
            let path = planner.replan(&query, &above, 0.1).unwrap();
            assert_joins(&Scene::room(vec![block(4.0, top)]), &robot, &path, ends);
            assert_eq!(crossing(&path) > 6.0, stays, "{top} {robot:?}");
        }
    }
}

#[test]
fn the_path_of_another_vehicle_is_no_excuse() {
    let scene = Scene::room(vec![block(4.0, 6.0)]);
    let mut planner = Planner::new(&scene.roadmap());
    let ends = [pose(2.0, 5.0, 3.0), pose(8.0, 5.0, 3.0)];
    let disc = planner
        .plan(&cdt_planner::Query::new(ends[0].position, ends[1].position))
        .unwrap();
    for before in fleet() {
        let previous = planner.plan(&before.query(ends[0], ends[1])).unwrap();
        for robot in fleet() {
            for previous in [&previous, &disc] {
                let path = planner
                    .replan(&robot.query(ends[0], ends[1]), previous, 0.5)
                    .unwrap();
                assert_joins(&scene, &robot, &path, ends);
            }
        }
    }
}
