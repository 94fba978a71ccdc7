//! Scenes whose least costs are known in closed form.

use std::f64::consts::{FRAC_PI_2, PI};

use cdt_planner::{Obstacle, PlanErrorKind, Planner, Point, Query, Segment, Zone};

use crate::scene::{Scene, assert_costs, plan, rectangle};

#[track_caller]
fn costs(zones: Vec<Zone>, start: [f64; 2], goal: [f64; 2], least: f64) {
    assert_costs(
        &plan(&Scene::hall(zones).roadmap(), start, goal),
        least,
        1e-4,
    );
}

#[test]
fn a_path_bends_by_snells_law() {
    // The sines are 0.8 and 0.6, and the weights 1 and 4/3.
    let north = Zone::new(rectangle(-5.0, 5.0, 25.0, 15.0)).weight(4.0 / 3.0);
    let path = plan(&Scene::hall(vec![north]).roadmap(), [2.0, 2.0], [9.0, 9.0]);
    assert_costs(&path, 5.0 + 5.0 * 4.0 / 3.0, 1e-6);
    let [Segment::Line { to, .. }, Segment::Line { .. }] = path.segments() else {
        panic!("{path:?} is not two lines");
    };
    assert!((to - Point::new(6.0, 5.0)).norm() < 0.02, "bends at {to}");
}

#[test]
fn a_lane_is_joined_at_the_critical_angle() {
    for weight in [0.7, 0.2, 0.01_f64] {
        let lane = Zone::new(rectangle(0.5, 3.0, 19.5, 3.4)).weight(weight);
        let least = 16.3 * weight + 2.1 * (1.0 - weight * weight).sqrt();
        costs(vec![lane], [1.8, 2.2], [18.1, 1.7], least);
    }
}

#[test]
fn a_thin_dear_strip_is_crossed_square() {
    let strip = Zone::new(rectangle(9.37, -1.0, 9.38, 13.0)).weight(1000.0);
    costs(
        vec![strip],
        [2.0, 2.0],
        [18.0, 9.3],
        15.99_f64.hypot(7.3) + 10.0,
    );
}

#[test]
fn a_goal_behind_is_reached_by_square_steps() {
    let lane = Zone::new(rectangle(2.0, 3.0, 18.0, 9.0))
        .weight(3.0)
        .direction(0.0);
    costs(
        vec![lane],
        [11.13, 4.2],
        [10.91, 3.7],
        0.22 + 3.0 * (1.2 + 0.7),
    );
}

#[test]
fn a_border_counts_as_the_side_that_suits() {
    let east = Zone::new(rectangle(-1.0, -1.0, 21.0, 6.0))
        .weight(0.5)
        .direction(0.0);
    let west = Zone::new(rectangle(-1.0, 6.0, 21.0, 13.0))
        .weight(2.0)
        .direction(PI);
    costs(
        vec![east.clone(), west.clone()],
        [3.0, 6.0],
        [13.0, 6.0],
        5.0,
    );
    costs(vec![east, west], [13.0, 6.0], [3.0, 6.0], 20.0);
}

#[test]
fn the_last_zone_sets_weight_and_direction_but_opens_no_keepout() {
    let gate = Zone::new(rectangle(8.0, -1.0, 10.0, 13.0))
        .weight(9.0)
        .direction(PI);
    let cover = Zone::new(rectangle(7.0, -1.0, 11.0, 13.0)).weight(2.0);
    costs(
        vec![gate.clone(), cover.clone()],
        [2.0, 6.0],
        [18.0, 6.0],
        20.0,
    );
    costs(
        vec![cover.clone(), gate.clone()],
        [18.0, 6.0],
        [2.0, 6.0],
        34.0,
    );

    let roadmap = Scene::hall(vec![gate.keepout(), cover]).roadmap();
    let refusal = Planner::new(&roadmap)
        .plan(&Query::new([2.0, 6.0], [9.0, 6.0]))
        .unwrap_err();
    assert_eq!(refusal.kind(), PlanErrorKind::GoalBlocked);
    assert!(refusal.to_string().contains("keepout zone"), "{refusal}");
}

#[test]
fn rounding_leaves_no_lane_between_zones() {
    let zones = [(-1.0, 6.0), (6.0 + 3e-7, 13.0)]
        .map(|(bottom, top)| Zone::new(rectangle(9.0, bottom, 11.0, top)).direction(0.0));
    let mut planner = Planner::new(&Scene::hall(zones.to_vec()).roadmap());
    let refusal = planner
        .plan(&Query::new([15.0, 6.0], [5.0, 6.0]))
        .unwrap_err();
    assert_eq!(refusal.kind(), PlanErrorKind::NotFound);
    assert!(refusal.to_string().contains("one-way"), "{refusal}");
}

#[test]
fn a_gap_of_just_the_robots_width_is_open_on_a_border() {
    let mut scene = Scene::hall(vec![
        Zone::new(rectangle(10.0, -1.0, 21.0, 13.0)).weight(2.0),
        Zone::new(rectangle(4.0, 5.0, 6.0, 7.0)).weight(50.0),
    ]);
    let wall = |from, to| Obstacle::Wall(vec![Point::new(10.0, from), Point::new(10.0, to)]);
    scene.obstacles = vec![wall(0.0, 5.75), wall(6.25, 12.0)];
    let path = plan(&scene.roadmap(), [2.0, 6.0], [14.0, 6.0]);
    assert_costs(&path, 5_f64.sqrt() + 2.0 + 17_f64.sqrt() + 8.0, 1e-3);
}

#[test]
fn a_way_rolls_round_a_corner_across_a_border_along_its_wall() {
    let mut rng = fastrand::Rng::with_seed(81);
    let roadmap = Scene::random(&mut rng, true).roadmap();
    let query = Query::new([3.0, 5.5], [8.0, 0.5]).clearance(0.1);
    assert_costs(&Planner::new(&roadmap).plan(&query).unwrap(), 13.662, 1e-3);
}

#[test]
fn a_far_and_turned_site_costs_the_same() {
    let zones = vec![
        Zone::new(rectangle(1.0, 7.0, 19.0, 8.0))
            .weight(0.3)
            .direction(0.0),
        Zone::new(rectangle(8.0, 0.0, 11.0, 7.0))
            .weight(5.0)
            .direction(FRAC_PI_2),
    ];
    let near = plan(
        &Scene::hall(zones.clone()).roadmap(),
        [2.0, 2.0],
        [18.0, 3.0],
    );
    let frame = nalgebra::Isometry2::new([512_345.0, 5_412_345.0].into(), 0.7);
    let mut far = Scene::hall(zones);
    for zone in &mut far.zones {
        zone.direction = zone.direction.map(|heading| heading + 0.7);
    }
    let polygons = far.zones.iter_mut().flat_map(|zone| &mut zone.polygon);
    polygons
        .chain(&mut far.boundary)
        .for_each(|point| *point = frame * *point);
    let [start, goal] = [[2.0, 2.0], [18.0, 3.0]].map(|end| (frame * Point::from(end)).into());
    assert_costs(
        &plan(&far.roadmap(), start, goal),
        near.cost().unwrap(),
        1e-4,
    );
}

#[test]
fn a_cost_is_reported_only_with_zones() {
    let trip = |zones| plan(&Scene::hall(zones).roadmap(), [2.0, 2.0], [5.0, 6.0]).cost();
    assert_eq!(trip(vec![]), None);
    assert_eq!(
        trip(vec![Zone::new(rectangle(9.0, 9.0, 10.0, 10.0)).keepout()]),
        Some(5.0)
    );
    assert_eq!(
        trip(vec![
            Zone::new(rectangle(90.0, 9.0, 91.0, 10.0)).weight(0.1)
        ]),
        Some(5.0)
    );
    assert_eq!(
        trip(vec![Zone::new(rectangle(-1e6, -1e6, 1e6, 1e6)).weight(3.0)]),
        Some(15.0)
    );
}
