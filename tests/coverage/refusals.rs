//! Jobs that cannot be done.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use cdt_planner::PlanErrorKind::{
    Cancelled, InvalidRequest, StartBlocked, StartOutsideMap, Timeout,
};
use cdt_planner::{Coverage, CoverageQuery, Obstacle, PolygonMap, Query};

use crate::oracle::job;
use crate::scene::{Scene, rectangle};

#[test]
fn a_bad_job_is_refused_with_its_cause() {
    let table = Obstacle::Polygon(rectangle(4.0, 4.0, 6.0, 6.0));
    let roadmap = Scene::new(rectangle(0.0, 0.0, 500.0, 500.0), vec![table]).roadmap();
    let usual = || job([1.0, 1.0], 0.25, 5.0);
    let elsewhere = PolygonMap::new(rectangle(-9.0, -9.0, -5.0, -5.0), Vec::new()).unwrap();
    let hasty = Query::new([1.0, 1.0], [1.0, 1.0]).time_limit(Duration::ZERO);
    for (job, kind, cause) in [
        (job([1.0, 1.0], 0.25, 0.0), InvalidRequest, "width"),
        (job([1.0, 1.0], 0.25, f64::NAN), InvalidRequest, "width"),
        (job([1.0, 1.0], 0.25, 0.01), InvalidRequest, "limit of 1000"),
        (usual().overlap(1.0), InvalidRequest, "overlap"),
        (usual().angle(f64::INFINITY), InvalidRequest, "angle"),
        (usual().done([[f64::NAN, 0.0]]), InvalidRequest, "track"),
        (usual().area(elsewhere), InvalidRequest, "work area"),
        (job([5.0, 5.0], 0.25, 5.0), StartBlocked, "obstacle"),
        (job([0.1, 1.0], 0.25, 5.0), StartBlocked, "clearance"),
        (job([1.0, 1.0], 1e8, 5.0), StartBlocked, "clearance"),
        (job([-1.0, 1.0], 0.25, 5.0), StartOutsideMap, "outside"),
        (CoverageQuery::new(hasty, 5.0), Timeout, "time"),
    ] {
        let error = Coverage::plan(&roadmap, &job).unwrap_err();
        assert!(
            error.kind() == kind && error.to_string().contains(cause),
            "{cause}: {error:?}"
        );
    }
}

#[test]
fn progress_rises_and_a_job_can_be_cancelled_on_the_way() {
    let (roadmap, flag) = (
        Scene::room(Vec::new()).roadmap(),
        Arc::new(AtomicBool::new(false)),
    );
    let job = CoverageQuery::new(
        Query::new([1.0, 1.0], [1.0, 1.0]).cancel_flag(flag.clone()),
        0.5,
    );
    let mut shares = Vec::new();
    Coverage::plan_with_progress(&roadmap, &job, &mut |share| shares.push(share)).unwrap();
    assert!(shares.len() > 10 && shares.is_sorted() && shares.last() == Some(&1.0));
    for after in [0.1, 0.3, 0.7] {
        flag.store(false, Ordering::Relaxed);
        let mut cancel = |share| flag.store(share > after, Ordering::Relaxed);
        let error = Coverage::plan_with_progress(&roadmap, &job, &mut cancel).unwrap_err();
        assert_eq!(error.kind(), Cancelled);
    }
}
