//! A refusal names the option that would have helped, and that value helps.

use cdt_planner::{PlanErrorKind, Planner, Query};

use crate::scenarios::door;
use crate::scene::{Scene, between, for_seeds};

type Setter = fn(Query, f64) -> Query;

/// The number that follows the option's name.
fn advised(message: &str, option: &str) -> Option<f64> {
    let words = Vec::from_iter(message.split(' '));
    words
        .windows(2)
        .find_map(|pair| pair[1].parse().ok().filter(|_| pair[0] == option))
}

#[test]
fn each_option_is_named_with_the_least_value_that_helps() {
    let mut planner = Planner::new(&door(0.4, 0.2).roadmap());
    let free = [2.0, 2.0];
    for (query, option, value) in [
        (Query::new([4.8, 1.0], free), "escape_distance", 0.151),
        (
            Query::new([4.8, 1.0], free).escape_distance(0.1),
            "escape_distance",
            0.151,
        ),
        (Query::new([4.93, 1.0], free), "escape_depth", 0.031),
        (Query::new([-0.2, 1.0], free), "escape_depth", 0.201),
        (Query::new(free, [4.8, 1.0]), "tolerance", 0.151),
        (
            Query::new(free, [5.5, 1.0]).tolerance(0.1),
            "tolerance",
            0.851,
        ),
        (
            Query::new(free, free).via([4.67, 1.0]),
            "via_tolerance",
            0.021,
        ),
        // Only the nearer way out of the doorway is within reach, and it is the wrong one.
        (
            Query::new([4.9, 5.0], [9.0, 5.0]).escape_distance(0.2),
            "escape_distance",
            0.351,
        ),
    ] {
        let message = planner.plan(&query).unwrap_err().to_string();
        assert_eq!(advised(&message, option), Some(value), "{message}");
    }
}

#[test]
fn following_the_advice_ends_the_refusal() {
    let mut followed = 0;
    for_seeds(1500, |rng| {
        let (scene, clearance) = (Scene::random(rng), between(rng, 0.05, 0.5));
        let ends = [
            scene.point_with(rng, 0.0..clearance),
            scene.free_point(rng, clearance),
        ];
        let [Some(blocked), Some(free)] = ends else {
            return;
        };
        let mut planner = Planner::new(&scene.roadmap());
        let query = match rng.u8(..3) {
            0 => Query::new(blocked, blocked).tolerance(20.0),
            1 => Query::new(free, blocked),
            _ => Query::new(free, free).via(blocked),
        };
        let mut query = query.clearance(clearance);
        let Err(error) = planner.plan(&query) else {
            return;
        };
        assert_ne!(error.kind(), PlanErrorKind::NoPath);
        let setters: [(_, Setter); 4] = [
            ("escape_distance", Query::escape_distance),
            ("escape_depth", Query::escape_depth),
            ("tolerance", Query::tolerance),
            ("via_tolerance", Query::via_tolerance),
        ];
        let mut has_advice = false;
        for (option, set) in setters {
            if let Some(value) = advised(&error.to_string(), option) {
                (query, has_advice) = (set(query, value), true);
            }
        }
        if has_advice {
            assert_eq!(planner.plan(&query).err(), None, "after: {error}");
            followed += 1;
        }
    });
    assert!(
        std::env::var("SEED").is_ok() || followed > 1200,
        "{followed}"
    );
}
