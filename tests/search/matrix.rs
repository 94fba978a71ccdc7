//! Matrices and the order of via points, against single queries and the oracle.

use std::sync::Arc;

use cdt_planner::{Matrix, Obstacle, PlanErrorKind, Planner, Point, Query, Roadmap, Station};

use crate::exactness::some_clearance;
use crate::oracle::{check_path, shortest};
use crate::scene::{SIZE, Scene, apart, between, for_seeds, rectangle};
use crate::tangent_graph::free_points;

fn trip(from: Point, to: Point, clearance: f64) -> Query {
    Query::new(from, to).clearance(clearance)
}

fn assert_matches_queries(
    roadmap: &Roadmap,
    points: &[Point],
    query: impl Fn(Point, Point) -> Query,
) -> Matrix {
    let stations = Vec::from_iter(points.iter().copied().map(Station::from));
    let matrix = Matrix::build(roadmap, &stations, &query(points[0], points[0])).unwrap();
    let mut planner = Planner::new(roadmap);
    for (from, &start) in points.iter().enumerate() {
        for (to, &goal) in points.iter().enumerate() {
            let single = planner
                .plan(&query(start, goal))
                .ok()
                .map(|path| path.length());
            match (matrix.length(from, to), single) {
                (Some(a), Some(b)) if (a - b).abs() < 1e-5 => {}
                (None, None) => {}
                answers => panic!("{:?}: {answers:?}", query(start, goal)),
            }
        }
    }
    matrix
}

#[test]
fn a_matrix_has_the_lengths_of_single_queries_and_of_the_oracle() {
    let (mut found, mut faults) = (0, 0);
    for_seeds(120, |rng| {
        let (scene, clearance) = (Scene::random(rng), some_clearance(rng));
        let mut points = free_points(&scene, rng, clearance);
        if points.len() < 2 {
            return;
        }
        // One comes twice, and some may be blocked or off the map.
        points.push(points[0]);
        points.extend(
            [(); 3].map(|()| Point::new(between(rng, -1.0, SIZE), between(rng, 0.0, SIZE))),
        );
        let matrix =
            assert_matches_queries(&scene.roadmap(), &points, |a, b| trip(a, b, clearance));
        match (
            matrix.length(0, 1),
            shortest(&scene, points[0], points[1], clearance),
        ) {
            (Some(length), Some(optimum)) if (length - optimum).abs() <= 1e-5 => found += 1,
            (None, None) => {}
            answers => panic!("{points:?}: {answers:?}"),
        }
        faults += matrix.faults().len();
    });
    assert!(
        std::env::var("SEED").is_ok() || found > 50 && faults > 50,
        "{found} {faults}"
    );
}

#[test]
fn so_it_has_with_tolerances_escapes_and_margins() {
    for_seeds(12, |rng| {
        let (scene, preferred) = (Scene::random(rng), [0.0, 0.5][rng.usize(..2)]);
        let points =
            [(); 12].map(|()| Point::new(between(rng, 0.0, SIZE), between(rng, 0.0, SIZE)));
        assert_matches_queries(&scene.roadmap(), &points, |a, b| {
            (trip(a, b, 0.22)
                .preferred_clearance(preferred)
                .margin_detour(0.2))
            .tolerance(0.3)
            .escape_distance(0.5)
        });
    });
}

#[test]
fn bad_requests_are_refused_and_bad_stations_named() {
    let (roadmap, here) = (Scene::room(Vec::new()).roadmap(), Point::new(1.0, 1.0));
    let options = trip(here, here, 0.2);
    let kind = |stations: &[Station], options: &Query| {
        Matrix::build(&roadmap, stations, options)
            .unwrap_err()
            .kind()
    };
    assert_eq!(
        kind(&[here.into(); 5001], &options),
        PlanErrorKind::InvalidRequest
    );
    assert_eq!(
        kind(&[], &trip(here, here, -1.0)),
        PlanErrorKind::InvalidRequest
    );
    let cancelled = options.clone().cancel_check(Arc::new(|| true));
    assert_eq!(
        kind(&[here.into(); 9], &cancelled),
        PlanErrorKind::Cancelled
    );

    let stations = [[1.0, 1.0], [f64::NAN, 1.0], [4.0, 5.0]].map(Station::from);
    let matrix = Matrix::build(&roadmap, &stations, &options).unwrap();
    assert_eq!(
        Vec::from_iter(matrix.faults().iter().map(|fault| fault.0)),
        [1]
    );
    assert_eq!(
        [1, 2, 3].map(|to| matrix.length(0, to)),
        [None, Some(5.0), None]
    );
}

#[test]
fn reordered_via_points_give_the_shortest_of_all_orders() {
    let mut found = 0;
    for_seeds(40, |rng| {
        let (scene, clearance) = (Scene::random(rng), between(rng, 0.05, 0.25));
        let [start, goal, a, b, c, d, ..] = free_points(&scene, rng, clearance)[..] else {
            return;
        };
        let (via, mut planner) = ([a, b, c, d], Planner::new(&scene.roadmap()));
        let through = |order: &[usize]| {
            (order.iter()).fold(trip(start, goal, clearance), |query, &stop| {
                query.via(via[stop])
            })
        };
        let orders = (0..256).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
        let orders = orders.filter(|order| (0..4).all(|stop| order.contains(&stop)));
        let lengths =
            orders.filter_map(|order| Some(planner.plan(&through(&order)).ok()?.length()));
        let best = lengths.reduce(f64::min);
        let answer = planner.plan(&through(&[0, 1, 2, 3]).reorder_via(true));
        assert_eq!(answer.is_ok(), best.is_some());
        if let (Ok(path), Some(best)) = (answer, best) {
            assert!(apart(check_path(&scene, &path, start, clearance), goal) < 1e-8);
            let again = planner.plan(&through(path.via_order().unwrap())).unwrap();
            assert!((path.length() - best).abs() < 1e-5 && (again.length() - best).abs() < 1e-5);
            found += 1;
        }
    });
    assert!(std::env::var("SEED").is_ok() || found > 15, "{found}");
}

#[test]
fn picks_on_a_shelf_are_ordered_where_the_robot_stands_and_refused_as_given() {
    let shelf = Obstacle::Polygon(rectangle(1.0, 5.0, 9.0, 6.0));
    let mut planner = Planner::new(&Scene::room(vec![shelf]).roadmap());
    let picks = [[8.0, 5.1], [2.0, 5.1], [6.0, 5.1], [4.0, 5.1]];
    let query = picks
        .into_iter()
        .fold(Query::new([0.5, 4.0], [9.5, 4.0]), Query::via);
    let query = query.reorder_via(true).via_tolerance(0.4);
    assert_eq!(
        planner.plan(&query).unwrap().via_order(),
        Some(&[1, 3, 2, 0][..])
    );

    let refusal = planner
        .plan(&query.via([3.0, 5.5]).via([7.0, 4.0]))
        .unwrap_err();
    assert_eq!(refusal.failed_via(), Some(4));
    assert!(refusal.to_string().contains("via point 4"), "{refusal}");
}
