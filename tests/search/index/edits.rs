//! Obstacles come and go on a map that is known by heart, so that whatever an edit fails to drop shows.

use cdt_planner::{Map, MapOptions, Obstacle, Planner, Point, PolygonMap, Query, RoadmapEditor};

use crate::exactness::some_clearance;
use crate::oracle::check_path;
use crate::practice::{TO_LEARN_ALL, assert_alike, free_points, practise};
use crate::scene::{SIZE, Scene, between, for_seeds};

#[test]
fn an_edit_leaves_nothing_learnt_that_is_no_longer_true() {
    let mut found = 0;
    for_seeds(150, |rng| {
        let (room, clearance) = (Scene::random(rng), 0.6 * some_clearance(rng));
        let map = PolygonMap::new(room.boundary.clone(), room.obstacles.clone()).unwrap();
        let mut editor = RoadmapEditor::new(MapOptions::default());
        editor.set_map(Map::Polygons(map)).unwrap();
        let mut planner = Planner::new(&editor.commit().unwrap());
        let (points, mut layer) = (free_points(&room, rng, clearance), Vec::new());
        for _ in 0..6 {
            // Lessons on a map that changes are far apart.
            practise(&mut planner, &points, clearance, TO_LEARN_ALL);
            if layer.is_empty() || rng.bool() {
                // Often so near a corner that the disc can only just pass, or only just not.
                let anywhere = Point::new(between(rng, 0.0, SIZE), between(rng, 0.0, SIZE));
                let corner = room.sides[rng.usize(4..room.sides.len())][0];
                let near = corner.map(|value| value + clearance * between(rng, -2.0, 2.0));
                let at = if rng.bool() { anywhere } else { near };
                let shape = [(); 2].map(|()| at.map(|value| value + between(rng, -0.1, 0.1)));
                layer.push([Obstacle::Points, Obstacle::Wall][rng.usize(..2)](
                    shape.into(),
                ));
            } else {
                layer.swap_remove(rng.usize(..layer.len()));
            }
            editor.set_layer("clutter", layer.clone()).unwrap();
            planner.set_roadmap(&editor.commit().unwrap());
            let scene = Scene::room([room.obstacles.clone(), layer.clone()].concat());
            let untaught = scene.roadmap();
            for ends in points.windows(2) {
                let query = Query::new(ends[0], ends[1]).clearance(clearance);
                let answer = planner.plan(&query);
                assert_alike(&query, [&answer, &Planner::new(&untaught).plan(&query)]);
                if let Some(path) = answer.ok().filter(|path| path.escape_length() == 0.0) {
                    check_path(&scene, &path, ends[0], clearance);
                    found += 1;
                }
            }
        }
    });
    assert!(std::env::var("SEED").is_ok() || found > 10_000, "{found}");
}
