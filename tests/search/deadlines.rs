//! A query that runs short of time gives the best safe path that it has.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use cdt_planner::{Obstacle, Planner, Point, Query};

use crate::oracle::check_path;
use crate::scene::Scene;

const LIMIT: Duration = Duration::from_millis(1500);

/// A query that loses six tenths of its time at this look at the clock, and the count of its looks.
fn stalling(query: &Query, at: usize) -> (Query, Arc<AtomicUsize>) {
    let looks = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&looks);
    let stall = move || {
        if counter.fetch_add(1, Ordering::Relaxed) == at {
            std::thread::sleep(LIMIT.mul_f64(0.6));
        }
        false
    };
    let query = query.clone().time_limit(LIMIT);
    (query.cancel_check(Arc::new(stall)), looks)
}

#[test]
fn a_stall_at_any_step_leaves_a_safe_path_that_says_so() {
    let post = |at: u32| {
        Point::new(
            1.5 + 0.8 * f64::from(at % 10),
            2.0 + 2.0 * f64::from(at / 10),
        )
    };
    let scene = Scene::room(vec![Obstacle::Points((0..40).map(post).collect())]);
    let (start, goal) = (Point::new(0.6, 0.7), Point::new(9.3, 9.4));
    let query = Query::new(start, goal).clearance(0.22);
    let query = query.preferred_clearance(0.5).margin_detour(0.2);

    let (calm, looks) = stalling(&query, usize::MAX);
    let path = Planner::new(&scene.roadmap()).plan(&calm).unwrap();
    assert_eq!(path.notice(), None);

    let notices = [0, looks.load(Ordering::Relaxed) / 2].map(|at| {
        let path = Planner::new(&scene.roadmap()).plan(&stalling(&query, at).0);
        let path = path.unwrap();
        assert!((check_path(&scene, &path, start, 0.22) - goal).norm() < 1e-8);
        assert!(path.min_clearance() > 0.3, "it is still shaped");
        path.notice().unwrap().to_owned()
    });
    assert!(notices[0].contains("quicker search") && notices[1].contains("narrow gap"));
}
