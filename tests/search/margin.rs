//! `margin_detour`, against the brute-force length at each clearance.

use cdt_planner::{Obstacle, Planner, Point, Query};

use crate::oracle::{check_path, shortest};
use crate::scenarios::{block, nearest_to, plan};
use crate::scene::{Scene, between, for_seeds, rectangle};

#[test]
fn a_detour_keeps_all_that_its_length_allows_and_is_no_longer() {
    let mut detours = 0;
    for_seeds(1200, |rng| {
        let (scene, clearance) = (Scene::random(rng), between(rng, 0.02, 0.25));
        let ends = [(); 2].map(|()| scene.point_with(rng, clearance + 0.3..f64::INFINITY));
        let [Some(start), Some(goal)] = ends else {
            return;
        };
        let Some(least) = shortest(&scene, start, goal, clearance) else {
            return;
        };
        let (roadmap, share) = (scene.roadmap(), between(rng, 0.0, 0.8).powi(2));
        if rng.bool() {
            roadmap.build_index();
        }
        let (mut planner, budget, mut before) =
            (Planner::new(&roadmap), (1.0 + share) * least, 0.0);
        let room = scene.clearance_at(start).min(scene.clearance_at(goal));
        for preferred in [0.3, 0.45, 0.7, 1.2] {
            let query = Query::new(start, goal).clearance(clearance);
            let query = query.preferred_clearance(preferred);
            let shaped = planner.plan(&query).unwrap();
            let path = planner.plan(&query.margin_detour(share)).unwrap();
            check_path(&scene, &path, start, clearance);
            let kept = path.min_clearance();
            assert!(path.length() < budget.max(shaped.length()) + 1e-6);
            assert!(kept > before - 5e-3, "{kept} at {preferred}, not {before}");
            assert!(kept > shaped.min_clearance().min(preferred) - 5e-3);
            for more in [preferred, kept + 0.01] {
                if kept < more - 1e-3 && more <= preferred.min(room) {
                    let length = shortest(&scene, start, goal, more);
                    assert!(
                        length.is_none_or(|length| length > budget),
                        "{kept}, not {more}"
                    );
                }
            }
            detours += usize::from(kept > shaped.min_clearance() + 0.01);
            before = kept;
        }
    });
    assert!(std::env::var("SEED").is_ok() || detours > 150, "{detours}");
}

/// A wall from x to x + 1 across a hall of 8 m, with doors between the given heights.
fn wall_with_doors(x: f64, doors: &[[f64; 2]]) -> Vec<Obstacle> {
    let heights = [&[0.0], doors.as_flattened(), &[8.0]].concat();
    let parts = heights.chunks(2);
    parts
        .map(|part| block(x, part[0], x + 1.0, part[1]))
        .collect()
}

fn hall(walls: &[Vec<Obstacle>]) -> Scene {
    Scene::new(rectangle(0.0, 0.0, 40.0, 8.0), walls.concat())
}

fn across(share: f64) -> Query {
    let query = Query::new([1.0, 4.0], [39.0, 4.0]).clearance(0.2);
    query.preferred_clearance(0.5).margin_detour(share)
}

const SLOT: [f64; 2] = [3.775, 4.225];

#[test]
fn a_gap_that_cannot_be_avoided_excuses_no_other() {
    for only_door in [[3.79, 4.21], SLOT, [3.7, 4.3]] {
        let scene = hall(&[
            wall_with_doors(10.0, &[only_door]),
            wall_with_doors(25.0, &[SLOT, [5.0, 7.0]]),
        ]);
        assert!(nearest_to(&plan(&scene, &across(0.0)), 25.5).y < 4.1);
        assert!(nearest_to(&plan(&scene, &across(0.05)), 25.5).y > 5.499);
    }
}

#[test]
fn an_end_beside_a_wall_excuses_no_gap() {
    let scene = hall(&[wall_with_doors(25.0, &[SLOT, [5.0, 7.0]])]);
    let query = Query::new([0.1, 4.0], [39.9, 4.0]).clearance(0.2);
    let query = query
        .preferred_clearance(0.5)
        .escape_distance(0.5)
        .tolerance(0.3);
    assert!(nearest_to(&plan(&scene, &query.margin_detour(0.05)), 25.5).y > 5.499);
}

#[test]
fn the_narrowest_gap_is_avoided_first() {
    // The way round either costs 1%, and round both 3%.
    for (first, second) in [(SLOT, [3.7, 4.3]), ([3.7, 4.3], SLOT)] {
        let scene = hall(&[
            wall_with_doors(12.0, &[first, [6.0, 7.5]]),
            wall_with_doors(27.0, &[[0.5, 2.0], second]),
        ]);
        let path = plan(&scene, &across(0.02));
        let is_avoided = [12.5, 27.5].map(|x| (nearest_to(&path, x).y - 4.0).abs() > 1.0);
        assert_eq!(is_avoided, [first == SLOT, second == SLOT]);
        assert!(plan(&scene, &across(0.05)).min_clearance() > 0.499);
    }
}

#[test]
fn the_legs_of_a_trip_share_one_budget() {
    let scene = hall(&[wall_with_doors(20.0, &[SLOT, [5.0, 7.0]])]);
    let path = plan(&scene, &across(0.05).via([18.5, 4.0]).via([22.5, 4.0]));
    assert!(path.min_clearance() > 0.499 && path.length() < 1.05 * 38.0);
}

#[test]
fn a_robot_stays_on_its_detour_while_the_budget_shrinks() {
    let scene = hall(&[wall_with_doors(36.0, &[SLOT, [5.0, 7.0]])]);
    let mut planner = Planner::new(&scene.roadmap());
    let from = |x: f64| {
        let query = Query::new(Point::new(x, 4.0), [39.0, 4.0]).clearance(0.2);
        query.preferred_clearance(0.5).margin_detour(0.05)
    };
    let first = planner.plan(&from(1.0)).unwrap();
    assert!(first.min_clearance() > 0.499);
    assert!(planner.plan(&from(31.0)).unwrap().min_clearance() < 0.3);
    let again = planner.replan(&from(31.0), &first, 0.05).unwrap();
    assert!(again.min_clearance() > 0.499);

    // A route through the slot is not kept where the detour is within the budget.
    let through = planner.plan(&from(1.0).margin_detour(0.0)).unwrap();
    let left = planner.replan(&from(1.5), &through, 0.05).unwrap();
    assert!(left.min_clearance() > 0.499);
}
