//! Escapes among several obstacles, judged one obstacle at a time, and starts in thin walls.

use cdt_planner::{
    Grid, Map, MapOptions, Obstacle, Path, PlanErrorKind, Planner, Point, PolygonMap, Query,
    RoadmapEditor, Zone, Zones,
};
use fastrand::Rng;

use crate::scenarios::block;
use crate::scene::{Scene, between, for_seeds, points, rectangle};

const CLEARANCE: f64 = 0.22;

/// With the robot's defaults.
fn query(start: impl Into<Point>, goal: impl Into<Point>) -> Query {
    let query = Query::new(start, goal).clearance(CLEARANCE);
    let query = query.preferred_clearance(0.5).margin_detour(0.2);
    query.tolerance(0.3).escape_distance(0.5).escape_depth(0.1)
}

fn planner(map: Vec<Obstacle>, layer: Vec<Obstacle>, keepouts: Vec<Vec<Point>>) -> Planner {
    let map = PolygonMap::new(rectangle(0.0, 0.0, 10.0, 10.0), map).unwrap();
    let zones = keepouts.into_iter().map(|ring| Zone::new(ring).keepout());
    let mut editor = RoadmapEditor::new(MapOptions::default());
    editor.set_map(Map::Polygons(map)).unwrap();
    editor.set_layer("layer", layer).unwrap();
    (editor.set_zones(Zones::new(zones.collect()).unwrap())).unwrap();
    Planner::new(&editor.commit().unwrap())
}

fn random_box(rng: &mut Rng) -> Vec<Point> {
    let [x, y] = [(); 2].map(|()| between(rng, 4.3, 5.7));
    let place = nalgebra::Isometry2::new([x, y].into(), between(rng, 0.0, 3.2));
    let [a, b] = [0.5, 0.15].map(|most| between(rng, 0.01, most));
    Vec::from_iter(rectangle(-a, -b, a, b).iter().map(|corner| place * corner))
}

/// The least distance to the obstacle in the first two metres, by brute force.
fn closest_approach(path: &Path, alone: &Scene) -> f64 {
    let poses = path.poses(2e-3, None).unwrap();
    let distances = poses
        .iter()
        .take(1000)
        .map(|pose| alone.clearance_at(pose.position));
    distances.fold(f64::INFINITY, f64::min)
}

#[test]
fn an_escape_comes_no_nearer_to_any_obstacle_than_it_began() {
    let (mut escapes, mut leads) = (0, 0);
    for_seeds(1500, |rng| {
        let (mut map, mut layer, mut keepouts, mut all) = (vec![], vec![], vec![], vec![]);
        for _ in 0..rng.usize(2..7) {
            let ring = random_box(rng);
            let obstacle = match rng.u8(..4) {
                0 => Obstacle::Points(ring[..1].into()),
                1 => Obstacle::Wall(ring[..2].into()),
                _ => Obstacle::Polygon(ring.clone()),
            };
            all.push(obstacle.clone());
            match (rng.u8(..3), &obstacle) {
                (0, Obstacle::Polygon(_)) => keepouts.push(ring),
                (1, _) => layer.push(obstacle),
                _ => map.push(obstacle),
            }
        }
        let start = Point::new(between(rng, 4.5, 5.5), between(rng, 4.5, 5.5));
        // A map's own polygons are united, so a start in one is in all that overlap it.
        if Scene::room(map.clone()).clearance_at(start) == 0.0 && map.len() > 1 {
            return;
        }
        let query = query(start, [1.0, between(rng, 1.0, 9.0)]);
        let mut planner = planner(map, layer, keepouts);
        let Ok(path) = planner.plan(&query) else {
            return;
        };
        for obstacle in all {
            let alone = Scene::room(vec![obstacle]);
            let due = alone.clearance_at(start).min(CLEARANCE);
            let kept = closest_approach(&path, &alone);
            assert!(kept >= due - 1e-3, "{kept} of {due} from {alone:?}");
        }
        let poses = path.poses(0.05, None).unwrap();
        assert_eq!(planner.invalid_poses(&poses, &query), [0; 0], "{path:?}");
        escapes += usize::from(path.escape_length() > 0.0);
        leads += usize::from(path.min_clearance() == 0.0);
    });
    let has_enough = escapes > 600 && leads > 50;
    assert!(
        std::env::var("SEED").is_ok() || has_enough,
        "{escapes} {leads}"
    );
}

#[test]
fn a_keepout_zone_nearby_opens_no_slit() {
    let walls = vec![block(4.0, 0.0, 4.05, 2.95), block(4.0, 3.05, 4.05, 10.0)];
    let mut planner = planner(walls, vec![], vec![rectangle(2.0, 2.0, 3.75, 4.0)]);
    let query = query([3.78, 3.0], [7.0, 3.0]);
    let refusal = planner.plan(&query).unwrap_err();
    assert_eq!(refusal.kind(), PlanErrorKind::StartBlocked);

    let through = Vec::from_iter((0..20).map(|step| [3.78 + 0.05 * f64::from(step), 3.0]));
    assert_ne!(
        planner.invalid_points(&points(&through), CLEARANCE, 0.5),
        [0; 0]
    );
}

#[test]
fn a_robot_in_a_passage_that_is_too_narrow_drives_along_it() {
    let walls = vec![block(4.0, 0.0, 4.3, 4.85), block(4.0, 5.2, 4.3, 10.0)];
    let mut planner = planner(walls, vec![], vec![]);
    for goal in [[1.0, 5.0], [8.0, 5.0]] {
        let path = planner.plan(&query([4.15, 5.0], goal)).unwrap();
        assert!((path.min_clearance() - 0.15).abs() < 1e-9);
    }
}

/// 5 cm cells over 10 m, with those blocked for which the column and row say so.
fn grid_planner(is_blocked: impl Fn(usize, usize) -> bool) -> Planner {
    let cells = (0..200 * 200).map(|cell| 100 * i8::from(is_blocked(cell % 200, cell / 200)));
    let grid = Grid::new(200, 200, 0.05, [0.0; 3], cells.collect()).unwrap();
    let roadmap = cdt_planner::Roadmap::build(&Map::Grid(grid), &MapOptions::default());
    Planner::new(&roadmap.unwrap())
}

#[test]
fn a_start_in_a_thin_wall_is_refused_unless_the_previous_path_tells_its_side() {
    let upright = grid_planner(|x, y| x == 100 && y < 160);
    let diagonal = grid_planner(|x, y| x == y && y < 160);
    let line = Obstacle::Wall(points(&[[5.04, 0.0], [5.04, 8.0]]));
    for mut planner in [upright, diagonal, planner(vec![line], vec![], vec![])] {
        let (goal, in_wall) = ([8.0, 2.0], query([5.04, 5.02], [8.0, 2.0]));
        let refusal = planner.plan(&in_wall).unwrap_err();
        assert_eq!(refusal.kind(), PlanErrorKind::StartBlocked);
        assert!(refusal.to_string().contains("both sides"), "{refusal}");

        for (before, is_far) in [([4.7, 5.3], true), ([5.4, 4.8], false)] {
            let previous = planner.plan(&query(before, goal)).unwrap();
            let path = planner.replan(&in_wall, &previous, 0.05).unwrap();
            assert_eq!(path.length() > 7.0, is_far, "{path:?}");
            let poses = path.poses(0.05, None).unwrap();
            assert_eq!(planner.invalid_poses(&poses, &in_wall), [0; 0]);
        }
    }
}

#[test]
fn a_start_in_a_lone_cell_has_only_one_side() {
    let mut planner = grid_planner(|x, y| (x, y) == (100, 100));
    assert!(planner.plan(&query([5.03, 5.02], [8.0, 2.0])).is_ok());
}
