//! What `preferred_clearance` keeps.

use cdt_planner::{Obstacle, Planner, Point, Query, Search};

use crate::oracle::{check_path, shortest};
use crate::scene::{Scene, between, for_seeds, points, rectangle};

#[test]
fn a_larger_preference_never_keeps_less() {
    for_seeds(2500, |rng| {
        let (scene, clearance) = (Scene::random(rng), between(rng, 0.02, 0.4));
        let ends = [(); 2].map(|()| scene.point_with(rng, clearance..f64::INFINITY));
        let [Some(start), Some(goal)] = ends else {
            return;
        };
        let search = [Search::Shortest, Search::Fast][rng.usize(..2)];
        let query = Query::new(start, goal).clearance(clearance).search(search);
        let (mut planner, mut before) = (Planner::new(&scene.roadmap()), 0.0);
        for preferred in [0.0, 0.3, 0.5, 0.7, 1.0, 1.5, 2.0, 4.0, 1e3] {
            let Ok(path) = planner.plan(&query.clone().preferred_clearance(preferred)) else {
                return;
            };
            check_path(&scene, &path, start, clearance);
            let kept = path.min_clearance();
            assert!(kept > before - 1e-3, "{kept} at {preferred}, not {before}");
            before = kept;
        }
    });
}

/// Round a single obstacle there are two routes, and the oracle takes the same if it is far shorter.
#[test]
fn the_preference_is_kept_throughout_wherever_the_route_has_room() {
    for_seeds(300, |rng| {
        let mut corner = || Point::new(between(rng, 3.0, 7.0), between(rng, 3.0, 7.0));
        let scene = Scene::room(vec![Obstacle::Polygon(vec![corner(), corner(), corner()])]);
        let preferred = between(rng, 0.3, 1.4);
        let ends = [(); 2].map(|()| scene.point_with(rng, preferred..f64::INFINITY).unwrap());
        let query = Query::new(ends[0], ends[1]).clearance(0.1);
        let path = Planner::new(&scene.roadmap()).plan(&query.preferred_clearance(preferred));
        let path = path.unwrap();
        check_path(&scene, &path, ends[0], preferred * (1.0 - 2e-4));
        assert!(path.length() > shortest(&scene, ends[0], ends[1], preferred).unwrap() - 1e-3);
    });
}

#[test]
fn a_route_of_a_thousand_kilometres_along_a_wall_is_shaped() {
    let scene = Scene::new(rectangle(0.0, 0.0, 1e6, 10.0), Vec::new());
    let ends = points(&[[1.0, 0.1], [1e6 - 1.0, 0.1]]);
    let query = Query::new(ends[0], ends[1]).clearance(0.05);
    let path = Planner::new(&scene.roadmap()).plan(&query.preferred_clearance(0.2));
    let path = path.unwrap();
    let longest = (path.segments().iter()).max_by(|a, b| a.length().total_cmp(&b.length()));
    assert!((longest.unwrap().point_at(0.5).y - 0.2).abs() < 1e-3);
}
