//! Scenes in which many lines coincide, or many corners follow each other closely.

use std::f64::consts::TAU;
use std::time::Duration;

use cdt_planner::{Obstacle, PlanErrorKind, Planner, Point, Query, Search};
use fastrand::Rng;
use nalgebra::Isometry2;

use crate::oracle::{check_path, shortest};
use crate::scene::{Scene, apart, between, for_seeds, rectangle};
use crate::tangent_graph::give_graph;

const SEARCHES: [Search; 2] = [Search::Shortest, Search::Fast];

/// Compares both searches with the oracle, with and without what speeds them up. Tells
/// whether the path bends.
fn agrees_with_oracle(scene: &Scene, [start, goal]: [Point; 2], clearance: f64) -> bool {
    let (roadmap, optimum) = (scene.roadmap(), shortest(scene, start, goal, clearance));
    for stage in ["without the index", "with it", "with a tangent graph"] {
        let mut planner = Planner::new(&roadmap);
        if stage == "with a tangent graph" {
            give_graph(&mut planner, &roadmap, clearance);
        }
        for search in SEARCHES {
            let query = Query::new(start, goal).clearance(clearance).search(search);
            match (planner.plan(&query), optimum) {
                (Ok(path), Some(optimum)) => {
                    assert!(apart(check_path(scene, &path, start, clearance), goal) < 1e-8);
                    let excess = (path.length() - optimum).abs() / optimum.max(1e-3);
                    let allowed = if search == Search::Fast { 0.25 } else { 1e-6 };
                    assert!(excess <= allowed, "{query:?}: {path:?} for {optimum}");
                }
                (Err(error), None) => assert_eq!(error.kind(), PlanErrorKind::NoPath),
                (answer, _) => panic!("{query:?}: {answer:?} for {optimum:?}"),
            }
        }
        roadmap.build_index();
    }
    optimum.is_some_and(|optimum| optimum > apart(start, goal) + 1e-9)
}

/// Half the scenes are turned, so that their rows are straight only to within rounding.
fn some_pose(rng: &mut Rng) -> Isometry2<f64> {
    let angle = [0.0, 0.0, TAU / 8.0, between(rng, 0.0, TAU)][rng.usize(..4)];
    Isometry2::rotation(angle)
}

fn posts_in(size: [f64; 2], posts: impl Iterator<Item = Point>, pose: Isometry2<f64>) -> Scene {
    let boundary = rectangle(0.0, 0.0, size[0], size[1]).into_iter();
    let posts = Obstacle::Points(posts.map(|post| pose * post).collect());
    Scene::new(boundary.map(|corner| pose * corner).collect(), vec![posts])
}

#[test]
fn lattices_of_posts_with_ends_in_line_agree_with_the_oracle() {
    let mut bent = 0;
    for_seeds(400, |rng| {
        let (columns, pose) = (rng.usize(1..5), some_pose(rng));
        let rows = rng.usize(3..=20 / columns);
        let lattice = (0..columns * rows).filter(|_| rng.u8(..8) > 0);
        let posts =
            lattice.map(|at| Point::new((2 + at % columns) as f64, (2 + at / columns) as f64));
        let scene = posts_in([columns as f64 + 3.0, rows as f64 + 3.0], posts, pose);
        let clearance = [0.1, 0.22, 0.25, 0.5, 0.5f64.sqrt()][rng.usize(..5)];
        // In line with a row, a diagonal, or the tangents along a row.
        let ends = [1, rows + 2].map(|far| {
            let x = rng.usize(1..columns + 3) as f64 + [0.0, 0.0, clearance][rng.usize(..3)];
            let y = [far as f64, far as f64, rng.usize(1..rows + 2) as f64 + 0.5][rng.usize(..3)];
            pose * Point::new(x, y)
        });
        if ends
            .iter()
            .all(|&end| scene.clearance_at(end) >= clearance - 1e-12)
        {
            bent += usize::from(agrees_with_oracle(&scene, ends, clearance));
        }
    });
    assert!(std::env::var("SEED").is_ok() || bent > 150, "{bent}");
}

/// Twice the work for each post would pass the bound on memory within the first hundred.
#[test]
fn a_start_in_line_with_a_long_row_goes_straight_along_it() {
    for_seeds(8, |rng| {
        let (pose, clearance) = (some_pose(rng), 0.22_f64);
        let posts = (0..600).map(|at| Point::new((1 + at % 2) as f64, 2.0 + 2.5 * (at / 2) as f64));
        let scene = posts_in([3.0, 751.5], posts, pose);
        let [start, goal] = [0.5, 751.0].map(|y| pose * Point::new(1.0, y));
        // Onto the first post's circle from 1.5 m before it, and off the last one's likewise.
        let swerve =
            (1.5 * 1.5 - clearance * clearance).sqrt() + clearance * (clearance / 1.5).asin();
        for search in SEARCHES {
            let query = Query::new(start, goal).clearance(clearance).search(search);
            let path = Planner::new(&scene.roadmap()).plan(&query).unwrap();
            let excess = path.length() - (747.5 + 2.0 * swerve);
            let allowed = if search == Search::Fast { 7.5 } else { 1e-4 };
            assert!((-1e-6..allowed).contains(&excess), "{search:?}: {excess}");
        }
    });
}

#[test]
fn what_stands_beside_a_fine_curve_is_found() {
    let mut bent = 0;
    for_seeds(60, |rng| {
        let (radius, turn) = (between(rng, 2.5, 4.0), between(rng, 0.0, TAU));
        let around = |radius: f64, angle: f64| {
            let (sin, cos) = (turn + angle).sin_cos();
            Point::new(5.0 + radius * cos, 5.0 + radius * sin)
        };
        let curve = (0..45).map(|corner| around(radius, 0.05 * f64::from(corner)));
        let far_side = (3..6).map(|corner| around(radius + 3.0, f64::from(corner)));
        let mut beside = |angles: [f64; 2]| {
            around(
                radius + between(rng, 0.2, 0.9),
                between(rng, angles[0], angles[1]),
            )
        };
        let mut ends = [beside([0.1, 0.3]), beside([1.2, 2.2])];
        let posts = [beside([0.5, 2.2]), beside([1.0, 2.2])];
        let scene = Scene::room(vec![
            Obstacle::Polygon(curve.chain(far_side).collect()),
            Obstacle::Points(posts[..rng.usize(..3)].into()),
        ]);
        rng.shuffle(&mut ends);
        let clearance = between(rng, 0.05, 0.4);
        if ends.iter().all(|&end| scene.clearance_at(end) >= clearance) {
            bent += usize::from(agrees_with_oracle(&scene, ends, clearance));
        }
    });
    assert!(std::env::var("SEED").is_ok() || bent > 20, "{bent}");
}

#[test]
fn both_searches_stop_at_the_deadline_along_fences() {
    let posts = (0..2000).map(|at| Point::new(1.0 + 0.6 * (at / 2) as f64, [10.0, 30.0][at % 2]));
    let roadmap = posts_in([602.0, 40.0], posts, Isometry2::identity()).roadmap();
    for search in SEARCHES {
        let query = Query::new([1.0, 1.0], [600.0, 39.0])
            .clearance(0.22)
            .search(search);
        let answer = Planner::new(&roadmap).plan(&query.time_limit(Duration::from_micros(50)));
        assert_eq!(answer.unwrap_err().kind(), PlanErrorKind::Timeout);
    }
}
