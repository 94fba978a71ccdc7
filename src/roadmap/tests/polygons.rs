//! The paper's theorem on polygons, thin walls and posts, and input that is hard to triangulate.

use fastrand::Rng;

use super::oracle::{self, Oracle, connects, winds_round};
use super::scenes::{self, Style, build, points, polygon_map, rectangle};
use super::{invariants, seeds};
use crate::geometry::Point;
use crate::map::{Area, Map, Obstacle, PolygonMap};
use crate::mesh::build::triangulate;
use crate::mesh::draft::{Draft, insert_wall};
use crate::roadmap::{Blocker, Roadmap};

/// Returns how many bottlenecks were compared.
pub(super) fn check(
    roadmap: &Roadmap,
    boundary: &[Point],
    obstacles: &[Obstacle],
    rng: &mut Rng,
) -> usize {
    invariants::check(roadmap);
    let mut segments = scenes::segments(roadmap, obstacles);
    segments.extend(scenes::segments(
        roadmap,
        &[Obstacle::Polygon(boundary.to_vec())],
    ));
    let is_free = |local: Point| {
        let point = roadmap.frame() * local;
        winds_round(boundary, point) && !scenes::is_in_obstacle(obstacles, point)
    };
    oracle::compare(roadmap, segments, is_free, rng)
}

fn check_scenes(style: impl Fn(&mut Rng) -> Style) {
    let mut bottlenecks = 0;
    for mut rng in seeds(2000) {
        let style = style(&mut rng);
        let (room, obstacles) = (style.room(&mut rng), style.obstacles(16, &mut rng));
        bottlenecks += check(
            &build(&polygon_map(&room, &obstacles)),
            &room,
            &obstacles,
            &mut rng,
        );
    }
    assert!(
        bottlenecks > 2000,
        "only {bottlenecks} bottlenecks were compared"
    );
}

#[test]
fn side_lengths_decide_on_random_reals() {
    check_scenes(|_| Style::plain(false));
}

#[test]
fn side_lengths_decide_on_lattices() {
    check_scenes(|_| Style::plain(true));
}

#[test]
fn side_lengths_decide_where_shapes_nearly_coincide() {
    check_scenes(Style::nearly_degenerate);
}

#[test]
fn without_refinement_a_disc_slips_through_a_gap_too_narrow() {
    // A screen ends 1 m short of a long wall, whose own ends are far away.
    let room = rectangle([0.0, 0.0, 20.0, 6.0]);
    let screen = points(&[[10.0, 6.0], [10.0, 1.0]]);
    let roadmap = build(&polygon_map(&room, &[Obstacle::Wall(screen.clone())]));
    let ends = [Point::new(4.0, 3.0), Point::new(16.0, 3.1)];
    let obstacles = [
        Obstacle::Polygon(room.clone()),
        Obstacle::Wall(screen.clone()),
    ];
    assert_eq!(
        Oracle::new(scenes::segments(&roadmap, &obstacles)).widest(ends),
        1.0
    );

    let (mesh, vertex) = triangulate(&[room, screen].concat(), roadmap.base.site.hull()).unwrap();
    let mut unrefined = Draft::new(mesh, &Default::default());
    for wall in [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5]] {
        insert_wall(&mut unrefined, wall.map(|end| vertex[end]), None).unwrap();
    }
    assert!(connects(
        &unrefined.mesh,
        ends.map(|end| unrefined.mesh.walk(0, end).unwrap()),
        4.0
    ));

    let triangles = ends.map(|end| roadmap.mesh().locate(end).unwrap());
    assert!(connects(roadmap.mesh(), triangles, 1.0));
    assert!(!connects(roadmap.mesh(), triangles, 1.0 + 1e-9));
    assert!(
        roadmap
            .steiner_points()
            .any(|point| point == Point::new(10.0, 0.0))
    );
}

#[test]
fn a_tapering_corridor_needs_few_steiner_points() {
    let wall = |side: f64| Obstacle::Wall(points(&[[0.0, side * 0.6], [50.0, side * 0.5]]));
    let roadmap = build(&polygon_map(
        &rectangle([-5.0, -5.0, 55.0, 5.0]),
        &[wall(1.0), wall(-1.0)],
    ));
    invariants::check(&roadmap);
    assert!(roadmap.stats().steiner_points <= 12, "{roadmap:?}");
}

#[test]
fn finely_drawn_curves_that_face_bare_walls_get_their_gaps() {
    for mut rng in seeds(20) {
        let style = Style::plain(false);
        let (room, mut obstacles) = (style.room(&mut rng), style.obstacles(2, &mut rng));
        let (x, y, radius) = (
            3.0 + 6.0 * rng.f64(),
            3.0 + 6.0 * rng.f64(),
            0.5 + 2.0 * rng.f64(),
        );
        let angles = (0..500).map(|step| f64::from(step) * std::f64::consts::TAU / 500.0);
        let curve =
            angles.map(|angle| Point::new(x + radius * angle.cos(), y + radius * angle.sin()));
        obstacles.push(Obstacle::Polygon(curve.collect()));
        check(
            &build(&polygon_map(&room, &obstacles)),
            &room,
            &obstacles,
            &mut rng,
        );
    }
}

#[test]
fn a_long_row_of_posts_gets_one_steiner_point_each_on_a_wall_beside_it() {
    let posts = (0..5000).map(|step| Point::new(1.0 + f64::from(step) / 8.0, 0.01));
    let roadmap = build(&polygon_map(
        &rectangle([0.0, 0.0, 640.0, 100.0]),
        &[Obstacle::Points(posts.collect())],
    ));
    invariants::check(&roadmap);
    assert_eq!(roadmap.stats().obstacle_vertices, 5004);
    assert_eq!(
        roadmap
            .steiner_points()
            .filter(|point| point.y == 0.0)
            .count(),
        5000
    );
}

#[test]
fn a_self_crossing_boundary_and_overlapping_areas_are_filled_by_the_non_zero_rule() {
    for mut rng in seeds(1000) {
        let style = Style::plain(rng.bool());
        let ring = |rng: &mut Rng| {
            [0; 2]
                .map(|_| style.obstacle(rng).points().to_vec())
                .concat()
        };
        let areas: Vec<_> = (0..rng.usize(1..4))
            .map(|_| Area {
                outer: ring(&mut rng),
                holes: (0..rng.usize(..2)).map(|_| ring(&mut rng)).collect(),
            })
            .collect();
        let obstacles = Vec::new();
        let roadmap = build(&Map::Polygons(PolygonMap {
            annotations: Default::default(),
            areas: areas.clone(),
            obstacles,
        }));
        invariants::check(&roadmap);

        // Nothing but the edge of the union is left as an obstacle.
        let mesh = roadmap.mesh();
        for wall in
            (0..mesh.edges.len() as u32).filter(|&e| mesh.is_wall(e) && mesh.borders_free(e))
        {
            assert!(
                !mesh.borders_free(mesh.twin(wall)),
                "a wall at {}",
                mesh.tail(wall)
            );
        }
        assert_eq!(roadmap.posts().count(), 0);
        let is_free = |local: Point| {
            let inside = |ring: &Vec<Point>| winds_round(ring, roadmap.frame() * local);
            areas
                .iter()
                .any(|area| inside(&area.outer) && !area.holes.iter().any(inside))
        };
        oracle::compare(&roadmap, super::grids::walls(&roadmap), is_free, &mut rng);
    }
}

#[test]
fn many_walls_through_one_point_and_along_one_line_are_split() {
    for mut rng in seeds(60) {
        let (centre, spread) = (
            Point::new(6.0 + rng.f64(), 6.1),
            10_f64.powi(rng.i32(-14..=1)),
        );
        let walls: Vec<_> = (0..30)
            .map(|_| {
                let turn = nalgebra::Rotation2::new(0.7 + spread * rng.f64());
                let ends = [-1.0, 1.0]
                    .map(|sign| nalgebra::Vector2::new(sign * (1.0 + 4.0 * rng.f64()), 0.0));
                Obstacle::Wall(ends.map(|end| centre + turn * end).to_vec())
            })
            .collect();
        let room = rectangle([0.0, 0.0, 12.0, 12.0]);
        check(&build(&polygon_map(&room, &walls)), &room, &walls, &mut rng);
    }
}

#[test]
fn given_points_stay_where_they_are_in_utm_coordinates() {
    let at = |x: f64, y: f64| Point::new(500_000.123 + x, 5_600_000.456 + y);
    let room = [
        at(0.0, 0.0),
        at(900.0, 0.0),
        at(900.0, 700.0),
        at(0.0, 700.0),
    ];
    let posts = vec![at(450.0, 0.001), at(450.001, 0.001), at(10.0, 699.999_99)];
    let roadmap = build(&polygon_map(&room, &[Obstacle::Points(posts.clone())]));
    invariants::check(&roadmap);
    assert!(
        posts
            .iter()
            .all(|&post| roadmap.posts().any(|found| found == post))
    );
}

#[test]
fn shapes_of_no_area_block_as_walls_and_posts() {
    let shapes = [
        points(&[[1.0, 1.0]; 3]),
        points(&[[2.0, 1.0], [2.0, 3.0], [2.0, 2.0]]),
    ];
    let roadmap = build(&polygon_map(
        &rectangle([0.0, 0.0, 4.0, 4.0]),
        &shapes.map(Obstacle::Polygon),
    ));
    assert_eq!(roadmap.posts().collect::<Vec<_>>(), [Point::new(1.0, 1.0)]);
    assert!(oracle::distance_to(&super::grids::walls(&roadmap), Point::new(2.0, 2.5)) == 0.0);

    for boundary in [
        [[1.0, 1.0]; 3],
        [[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]],
        [[0.0, 0.0], [1e-300, 0.0], [0.0, 1e-20]],
    ] {
        let roadmap = build(&polygon_map(&points(&boundary), &[]));
        invariants::check(&roadmap);
        assert_eq!(roadmap.stats().triangles, 0);
    }
}

#[test]
fn obstacles_far_larger_than_the_map_are_cut_off() {
    let room = rectangle([0.0, 0.0, 12.0, 12.0]);
    let obstacles = [
        Obstacle::Polygon(rectangle([-1e8, -1e8, 2.0, 1e8])),
        Obstacle::Wall(points(&[[1e8, 5.0], [3.0, 5.0]])),
        Obstacle::Points(points(&[[1e8, 1e8]])),
    ];
    let roadmap = build(&polygon_map(&room, &obstacles));
    invariants::check(&roadmap);
    let ends = [[7.0, 2.0], [7.0, 9.0]].map(|end| roadmap.mesh().locate(end.into()).unwrap());
    assert!(connects(roadmap.mesh(), ends, 1.0) && !connects(roadmap.mesh(), ends, 1.0 + 1e-9));
    assert_eq!(roadmap.blocker_at(Point::new(1.0, 1.0)), Blocker::Obstacle);
    assert_eq!(
        roadmap.blocker_at(Point::new(1.0, -1.0)),
        Blocker::OutsideMap
    );
    for far in [1e8, 1e300, f64::NAN] {
        assert_eq!(roadmap.mesh().locate(Point::new(far, 1.0)), None);
    }
}

#[test]
fn points_that_mislead_the_bulk_load_are_inserted_one_by_one() {
    let (near, far) = (-0.9999999999999, 16.99999999997);
    let posts = points(&[
        [-1.0, -1.0],
        [near, near],
        [0.0, -1.0],
        [4e-7, 1e-13],
        [4.0, 4.0],
        [4.0000004, 4.0000004],
        [4.0, 17.0],
        [far, far],
        [17.0, 17.0],
    ]);
    let map = polygon_map(&rectangle([0.0, 0.0, 16.0, 16.0]), &[Obstacle::Wall(posts)]);
    invariants::check(&build(&map));
}
