//! Outlines against the cells that they stand for.

use fastrand::Rng;

use super::oracle::{self, Segment, connects};
use super::scenes::{self, build, simplified_by};
use super::{invariants, seeds};
use crate::geometry::Point;
use crate::map::{Grid, Map, MapOptions};
use crate::roadmap::{Blocker, Roadmap};

/// In the local frame, with the posts.
pub(super) fn walls(roadmap: &Roadmap) -> Vec<Segment> {
    let mesh = roadmap.mesh();
    let edges = (0..mesh.edges.len() as u32).filter(|&e| mesh.is_wall(e) && mesh.borders_free(e));
    let posts = mesh
        .vertices
        .iter()
        .filter(|vertex| vertex.corner == [[0.0; 2]; 2]);
    let walls = edges.map(|edge| [mesh.tail(edge), mesh.head(edge)]);
    walls.chain(posts.map(|post| [post.point; 2])).collect()
}

pub(super) fn is_free(roadmap: &Roadmap, local: Point) -> bool {
    let mesh = roadmap.mesh();
    mesh.locate(local)
        .is_some_and(|triangle| mesh.free[triangle as usize])
}

fn is_blocked(grid: &Grid, x: i32, y: i32) -> bool {
    let is_inside = (0..grid.width as i32).contains(&x) && (0..grid.height as i32).contains(&y);
    !is_inside || !(0..65).contains(&grid.cells[y as usize * grid.width + x as usize])
}

/// In cells, from a point in cells. Exact up to `most`.
fn distance_to_blocked(grid: &Grid, point: Point, most: f64) -> f64 {
    let around = |value: f64| (value - most - 1.0) as i32 - 1..=(value + most + 1.0) as i32;
    let gap = |value: f64, cell: i32| {
        (f64::from(cell) - value)
            .max(value - f64::from(cell + 1))
            .max(0.0)
    };
    around(point.x)
        .flat_map(|x| around(point.y).map(move |y| (x, y)))
        .filter(|&(x, y)| is_blocked(grid, x, y))
        .map(|(x, y)| gap(point.x, x).hypot(gap(point.y, y)))
        .fold(f64::INFINITY, f64::min)
}

/// No blocked cell is given away, and no point is taken that is farther than `simplify` from one.
pub(super) fn check_outlines(roadmap: &Roadmap, grid: &Grid, simplify: f64, rng: &mut Rng) {
    let assert_near = |cell: Point| {
        let distance = distance_to_blocked(grid, cell, simplify);
        assert!(
            distance <= simplify + 1e-9,
            "{cell} is blocked {distance} cells from any cell"
        );
    };
    for (x, y) in
        (-1..=grid.width as i32).flat_map(|x| (-1..=grid.height as i32).map(move |y| (x, y)))
    {
        for [dx, dy] in [
            [0.01, 0.02],
            [0.99, 0.02],
            [0.01, 0.98],
            [0.99, 0.98],
            [rng.f64(), rng.f64()],
        ] {
            let cell = Point::new(f64::from(x) + dx, f64::from(y) + dy);
            match (
                is_free(roadmap, cell * grid.resolution),
                is_blocked(grid, x, y),
            ) {
                (true, true) => panic!("{cell} is free in a blocked cell"),
                (false, false) => assert_near(cell),
                _ => {}
            }
        }
    }
    let mesh = roadmap.mesh();
    for wall in (0..mesh.edges.len() as u32).filter(|&e| mesh.is_wall(e) && e < mesh.twin(e)) {
        if mesh.twin(wall) != crate::mesh::NONE {
            assert_ne!(mesh.borders_free(wall), mesh.borders_free(mesh.twin(wall)));
            for eighth in 0..=8 {
                assert_near(
                    mesh.tail(wall)
                        .lerp(&mesh.head(wall), f64::from(eighth) / 8.0)
                        / grid.resolution,
                );
            }
        }
    }
    assert_eq!(roadmap.posts().count(), 0);
}

#[test]
fn simplifying_only_adds_what_is_near_a_blocked_cell() {
    for mut rng in seeds(1000) {
        let grid = scenes::grid(
            if rng.u8(..8) == 0 {
                [140, 12]
            } else {
                [24, 24]
            },
            &mut rng,
        );
        let simplify = [0.0, 0.3, 0.5, 0.5, 0.75, 1.0, 2.5][rng.usize(..7)];
        let roadmap = Roadmap::build(&Map::Grid(grid.clone()), &simplified_by(simplify)).unwrap();
        invariants::check(&roadmap);
        check_outlines(&roadmap, &grid, simplify, &mut rng);
    }
}

#[test]
fn side_lengths_decide_on_grids() {
    let mut bottlenecks = 0;
    for mut rng in seeds(600) {
        let map = Map::Grid(scenes::grid([18, 18], &mut rng));
        let roadmap =
            Roadmap::build(&map, &simplified_by([0.0, 0.5, 1.5][rng.usize(..3)])).unwrap();
        bottlenecks += oracle::compare(
            &roadmap,
            walls(&roadmap),
            |point| is_free(&roadmap, point),
            &mut rng,
        );
    }
    assert!(
        bottlenecks > 100,
        "only {bottlenecks} bottlenecks were compared"
    );
}

fn drawn(size: usize, cell: impl Fn(usize, usize) -> i8) -> Map {
    let cells = (0..size * size).map(|index| cell(index % size, index / size));
    Map::Grid(Grid::new(size, size, 1.0, [0.0; 3], cells.collect()).unwrap())
}

#[test]
fn half_a_cell_flattens_a_staircase_and_zero_keeps_every_corner() {
    let stairs = drawn(30, |x, y| if x + y < 20 { 100 } else { 0 });
    let vertices = |simplify| {
        Roadmap::build(&stairs, &simplified_by(simplify))
            .unwrap()
            .stats()
            .obstacle_vertices
    };
    assert_eq!(vertices(0.0), 3 + 41);
    assert_eq!(vertices(0.5), 3 + 4);
}

#[test]
fn cells_that_touch_at_a_corner_let_nothing_through() {
    for simplify in [0.0, 0.5] {
        let diagonal = drawn(9, |x, y| if x == y { 100 } else { 0 });
        let roadmap = Roadmap::build(&diagonal, &simplified_by(simplify)).unwrap();
        let ends = [[7.0, 1.0], [1.0, 7.0]].map(|end| roadmap.mesh().locate(end.into()).unwrap());
        assert!(!connects(roadmap.mesh(), ends, 0.0));
    }
}

#[test]
fn checkerboards_and_plain_grids_build() {
    let free_triangles = |map: Map| {
        let roadmap = build(&map);
        invariants::check(&roadmap);
        roadmap.stats().triangles
    };
    assert_eq!(
        free_triangles(drawn(70, |x, y| ((x + y) % 2 * 100) as i8)),
        70 * 70
    );
    for size in [1, 64, 65] {
        assert_eq!(free_triangles(drawn(size, |_, _| 0)), 2);
        assert_eq!(free_triangles(drawn(size, |_, _| 100)), 0);
        assert_eq!(free_triangles(drawn(size, |_, _| -1)), 0);
    }
}

#[test]
fn every_cell_value_follows_the_options() {
    let cells: Vec<i8> = (i8::MIN..=i8::MAX).collect();
    let map = Map::Grid(Grid::new(256, 1, 1.0, [0.0; 3], cells.clone()).unwrap());
    for (occupied_threshold, allow_unknown) in [(1, false), (65, true), (100, false), (100, true)] {
        let options = MapOptions {
            occupied_threshold,
            allow_unknown,
            ..simplified_by(0.0)
        };
        let roadmap = Roadmap::build(&map, &options).unwrap();
        for (&cell, x) in cells.iter().zip(0..) {
            let centre = Point::new(f64::from(x) + 0.5, 0.5);
            let blocker = (!is_free(&roadmap, centre)).then(|| roadmap.blocker_at(centre));
            let expected = match cell {
                ..0 => (!allow_unknown).then_some(Blocker::Unknown),
                _ => (cell as u8 >= occupied_threshold).then_some(Blocker::Occupied),
            };
            assert_eq!(blocker, expected, "cell {cell}");
        }
        assert_eq!(
            roadmap.blocker_at(Point::new(3.0, 1.01)),
            Blocker::OutsideMap
        );
    }
}

#[test]
fn a_grid_large_enough_for_two_cores_builds_the_same_mesh_each_time() {
    for mut rng in seeds(2) {
        let cells = (0..300 * 200)
            .map(|_| 100 * i8::from(rng.u8(..20) == 0))
            .collect();
        let grid = Grid::new(300, 200, 0.05, [0.0; 3], cells).unwrap();
        let [roadmap, again] = [(); 2].map(|()| build(&Map::Grid(grid.clone())));
        assert!(roadmap.stats().obstacle_vertices > 8_000);
        invariants::check(&roadmap);
        check_outlines(&roadmap, &grid, 0.5, &mut rng);
        assert!(roadmap.mesh().edges == again.mesh().edges);
    }
}
