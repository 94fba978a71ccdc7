//! Obstacles come and go beside paths that are cached, so that whatever an edit fails to drop
//! shows. The walls are rough, so that an edit changes few of the triangles that a way crosses.

use cdt_planner::{
    Map, MapOptions, Obstacle, Path, Planner, Point, PolygonMap, Query, RoadmapEditor,
};
use fastrand::Rng;
use nalgebra::Vector2;

use crate::oracle::check_path;
use crate::scene::{SIZE, Scene, between, for_seeds};
use crate::tangent_graph::{assert_alike, free_points};

/// Islands with many short sides.
fn rough_scene(rng: &mut Rng) -> Scene {
    let island = |_| {
        let centre = Point::new(between(rng, 0.0, SIZE), between(rng, 0.0, SIZE));
        let (size, count) = (between(rng, 0.3, 1.2), rng.u8(3..14));
        let shore = (0..count).map(|step| {
            let angle = std::f64::consts::TAU * f64::from(step) / f64::from(count);
            centre + size * between(rng, 0.6, 1.0) * Vector2::new(angle.cos(), angle.sin())
        });
        Obstacle::Polygon(shore.collect())
    };
    Scene::room((0..12).map(island).collect())
}

/// A post that the disc on the path only just hits or misses, or that may shut a gap beside it.
fn post_beside(path: &Path, clearance: f64, rng: &mut Rng) -> Option<Obstacle> {
    let (part, along) = (rng.choice(path.segments())?, rng.f64());
    let (sin, cos) = part.heading_at(along).sin_cos();
    let aside = [between(rng, 0.9, 1.02), between(rng, 0.0, 3.0)][rng.usize(..2)];
    let offset = clearance * aside * [1.0, -1.0][rng.usize(..2)] * Vector2::new(-sin, cos);
    Some(Obstacle::Points(vec![part.point_at(along) + offset]))
}

#[test]
fn an_edit_leaves_nothing_cached_that_is_no_longer_true() {
    let mut found = 0;
    for_seeds(100, |rng| {
        let (room, clearance) = (rough_scene(rng), between(rng, 0.05, 0.5));
        let map = PolygonMap::new(room.boundary.clone(), room.obstacles.clone()).unwrap();
        let mut editor = RoadmapEditor::new(MapOptions::default());
        editor.set_map(Map::Polygons(map)).unwrap();
        let mut planner = Planner::new(&editor.commit().unwrap());
        let (points, mut layer) = (free_points(&room, rng, clearance), Vec::new());
        let (goals, starts) = points.split_at(points.len().min(2));
        let mut paths: Vec<Path> = Vec::new();
        for _ in 0..20 {
            if layer.is_empty() || rng.bool() {
                layer.extend(
                    rng.choice(&paths)
                        .and_then(|path| post_beside(path, clearance, rng)),
                );
            } else {
                layer.swap_remove(rng.usize(..layer.len()));
            }
            editor.set_layer("clutter", layer.clone()).unwrap();
            planner.set_roadmap(&editor.commit().unwrap());
            let scene = Scene::room([room.obstacles.clone(), layer.clone()].concat());
            let plain = scene.roadmap();
            paths.clear();
            let order = starts.iter().take(6).chain(starts.first());
            for (&start, &goal) in
                order.flat_map(|start| goals.iter().map(move |goal| (start, goal)))
            {
                let query = Query::new(start, goal).clearance(clearance);
                let answer = planner.plan(&query);
                assert_alike(&query, [&answer, &Planner::new(&plain).plan(&query)]);
                if let Some(path) = answer.ok().filter(|path| path.escape_length() == 0.0) {
                    check_path(&scene, &path, start, clearance);
                    paths.push(path);
                }
            }
            found += paths.len();
        }
    });
    assert!(std::env::var("SEED").is_ok() || found > 10_000, "{found}");
}
