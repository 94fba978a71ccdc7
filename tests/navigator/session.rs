//! A session on a costmap, with the plugin's defaults.

use std::f64::consts::{FRAC_PI_2, PI};

use cdt_planner::navigator::session::{Layout, Session};
use cdt_planner::navigator::{Place, Route, Trip};
use cdt_planner::{Point, Pose};

const LETHAL: u8 = 254;
const LAYOUT: Layout = Layout {
    width: 200,
    height: 160,
    resolution: 0.05,
    origin: [0.0; 3],
};
const CART: [[f64; 2]; 4] = [[0.5, 0.25], [-0.5, 0.25], [-0.5, -0.25], [0.5, -0.25]];

#[derive(Clone)]
struct Costs(Vec<u8>);

fn centre(cell: usize) -> Point {
    Point::from(
        [cell % LAYOUT.width, cell / LAYOUT.width].map(|at| (at as f64 + 0.5) * LAYOUT.resolution),
    )
}

impl Costs {
    fn free() -> Self {
        Self(vec![0; LAYOUT.width * LAYOUT.height])
    }

    fn with(mut self, [left, bottom, right, top]: [f64; 4], cost: u8) -> Self {
        for (cell, old) in self.0.iter_mut().enumerate() {
            let at = centre(cell);
            if (left..right).contains(&at.x) && (bottom..top).contains(&at.y) {
                *old = cost;
            }
        }
        self
    }

    fn plan(&self, session: &mut Session, start: [f64; 3], goal: [f64; 3]) -> Option<Route> {
        let place = |[x, y, heading]: [f64; 3]| {
            Place::from(Pose {
                position: Point::new(x, y),
                heading,
            })
        };
        session.set_costmap(LAYOUT, &self.0).unwrap();
        session
            .plan(&Trip::new(place(start), place(goal)))
            .unwrap()
            .outcome
            .ok()
    }
}

fn session(options: &[(&str, &str)]) -> Session {
    let mut session = Session::new().unwrap();
    session
        .set_options(&[("max_planning_time", "600")])
        .unwrap();
    session.set_options(options).unwrap();
    session
}

fn disc() -> Session {
    session(&[("clearance", "0.24")])
}

fn cart() -> Session {
    let mut session = session(&[]);
    session.set_footprint(&CART.map(Point::from)).unwrap();
    session
}

#[test]
fn with_cells_deferred_it_answers_as_a_new_session_does() {
    // The shortest path is unique. Kept routes, outlines and shaping depend on the history.
    let options = [
        ("clearance", "0.24"),
        ("simplify", "0"),
        ("route_switch_gain", "0"),
        ("preferred_clearance", "0"),
        ("preferred_turning_radius", "0"),
    ];
    let (mut random, mut edited, mut walls) = (
        fastrand::Rng::with_seed(1),
        session(&options),
        Costs::free(),
    );
    let mut planned = 0;
    for step in 0..120 {
        let (x, y) = (10.0 * random.f64(), 8.0 * random.f64());
        let cost = if step % 3 == 0 { 0 } else { LETHAL };
        walls = walls.with([x, y, x + random.f64(), y + 0.3], cost);
        let mut costs = walls.clone();
        for _ in 0..12 {
            costs.0[random.usize(..LAYOUT.width * LAYOUT.height)] = LETHAL;
        }
        let [start, goal] =
            [(); 2].map(|()| [0.5 + 9.0 * random.f64(), 0.5 + 7.0 * random.f64(), 0.0]);
        let [found, expected] = [&mut edited, &mut session(&options)].map(|session| {
            let path = costs.plan(session, start, goal).map(|route| route.path);
            path.map_or([0.0; 2], |path| [path.length(), path.min_clearance()])
        });
        assert!(
            (0..2).all(|i| (found[i] - expected[i]).abs() < 2e-3),
            "step {step}: {found:?} for {expected:?}"
        );
        planned += usize::from(found[0] > 0.0);
    }
    assert!(planned > 80);
}

#[test]
fn with_the_defaults_no_path_comes_near_a_deferred_cell() {
    for (mut session, room) in [(disc(), 0.239), (cart(), 0.25)] {
        let (mut random, mut start, mut planned) =
            (fastrand::Rng::with_seed(2), [1.0, 4.0, 0.0], 0);
        for _ in 0..25 {
            let marks: Vec<usize> = (0..25)
                .map(|_| random.usize(..LAYOUT.width * LAYOUT.height))
                .collect();
            let mut costs = Costs::free();
            marks.iter().for_each(|&cell| costs.0[cell] = LETHAL);
            let Some(route) = costs.plan(&mut session, start, [9.0, 4.0, 0.0]) else {
                continue;
            };
            let driven = route.poses.iter().filter(|pose| {
                (pose.position - route.poses[0].position).norm() > route.path.escape_length()
            });
            for pose in driven {
                assert!(
                    marks
                        .iter()
                        .all(|&cell| (centre(cell) - pose.position).norm() > room)
                );
            }
            let next = route.poses[route.poses.len().min(5) - 1];
            (start, planned) = (
                [next.position.x, next.position.y + 0.02, next.heading],
                planned + 1,
            );
        }
        assert!(planned > 15);
    }
}

#[test]
fn painted_costs_are_weights_that_follow_each_change() {
    let mut session = disc();
    let mut length = |costs: Costs| {
        costs
            .plan(&mut session, [1.0, 4.0, 0.0], [9.0, 4.0, 0.0])
            .unwrap()
            .path
            .length()
    };
    let zone = [3.0, 2.0, 7.0, 6.0];
    assert!(length(Costs::free()) < 8.001);
    assert!(length(Costs::free().with(zone, 251)) > 9.6);
    assert!(length(Costs::free().with(zone, 10)) < 8.001);
    assert!(length(Costs::free().with(zone, 120)) > 9.6);
    assert!(length(Costs::free()) < 8.001);
}

#[test]
fn a_masks_greys_are_weights_and_only_100_blocks() {
    for (grey, is_open) in [(70, true), (99, true), (100, false)] {
        let mut session = disc();
        let wall = Layout {
            width: 10,
            origin: [5.0, 0.0, 0.0],
            ..LAYOUT
        };
        session.set_mask(Some(wall.grid(vec![grey; 10 * wall.height]).unwrap()));
        let route = Costs::free().plan(&mut session, [1.0, 4.0, 0.0], [9.0, 4.0, 0.0]);
        assert_eq!(route.is_some(), is_open);
        assert!(route.is_none_or(|route| route.path.cost() > Some(9.0)));
    }
}

/// An aisle that is too narrow to turn in, from x = 4 on.
fn aisle(end: f64) -> Costs {
    Costs::free()
        .with([4.0, 2.0, 8.0, 6.0], LETHAL)
        .with([4.0, 3.6, end, 4.4], 0)
}

#[test]
fn a_cart_is_not_refused_for_a_yaw_and_backs_out_of_a_dead_end() {
    let (outside, inside) = ([1.5, 4.0, 0.0], [6.5, 4.0, 0.0]);
    for yaw in [FRAC_PI_2, PI] {
        let route = aisle(7.5)
            .plan(&mut cart(), outside, [6.5, 4.0, yaw])
            .unwrap();
        assert!(route.path.length() < 5.2);
    }
    assert!(aisle(7.5).plan(&mut cart(), inside, outside).is_some());
}

#[test]
fn a_cart_is_not_bound_to_the_yaw_of_a_pose_on_the_way() {
    let (mut session, costs) = (cart(), aisle(8.0));
    let lengths = [(); 2].map(|()| {
        let first = costs
            .plan(&mut session, [1.5, 4.0, 0.0], [6.0, 4.0, PI])
            .unwrap();
        let end = first.poses[first.poses.len() - 1];
        let end = [end.position.x, end.position.y, end.heading];
        first.path.length()
            + costs
                .plan(&mut session, end, [9.0, 4.0, 0.0])
                .unwrap()
                .path
                .length()
    });
    assert!(lengths[1] < 7.6, "{lengths:?}");
}
