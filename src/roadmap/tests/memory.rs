//! A map that needs more than `max_memory` is refused, and the last good one stays.

use super::edits::editor_of;
use super::refusals::assert_refused;
use super::scenes::{points, polygon_map, rectangle};
use crate::map::{Grid, Map, MapOptions, Obstacle};
use crate::roadmap::Roadmap;

fn within(max_memory: f64) -> MapOptions {
    MapOptions {
        max_memory,
        ..MapOptions::default()
    }
}

fn speckle() -> Vec<i8> {
    let mut rng = fastrand::Rng::with_seed(5);
    (0..200 * 200)
        .map(|_| 100 * i8::from(rng.u8(..10) == 0))
        .collect()
}

fn grid_of(cells: Vec<i8>) -> Map {
    Map::Grid(Grid::new(200, 200, 0.05, [0.0; 3], cells).unwrap())
}

/// Few points, and `count` squared crossings.
fn lattice(count: usize) -> Vec<Obstacle> {
    let places = (0..count).map(|line| 1.0 + 8.0 * line as f64 / count as f64);
    let lines = places.flat_map(|at| [[[at, 0.5], [at, 9.5]], [[0.5, at], [9.5, at]]]);
    lines.map(|ends| Obstacle::Wall(points(&ends))).collect()
}

#[test]
fn a_refusal_names_a_size_that_suffices() {
    let map = grid_of(speckle());
    let message = Roadmap::build(&map, &within(2.0)).unwrap_err().to_string();
    assert!(message.contains("max_memory is 2 MB"), "{message}");
    let needed: f64 = message
        .split(' ')
        .find_map(|word| word.parse().ok())
        .unwrap();
    let roadmap = Roadmap::build(&map, &within(needed)).unwrap();
    roadmap.build_index();
    let held = roadmap.stats().memory_bytes as f64 / 1e6;
    assert!(held < needed && needed < 4.0 * held, "{held} of {needed}");
}

#[test]
fn crossings_count_though_no_size_shows_them_beforehand() {
    let map = polygon_map(&rectangle([0.0, 0.0, 10.0, 10.0]), &lattice(100));
    assert_refused(Roadmap::build(&map, &within(2.0)), "max_memory");
    assert!(Roadmap::build(&map, &within(5.0)).is_ok());
}

#[test]
fn edits_are_refused_like_builds_and_taken_back() {
    let mut editor = editor_of(grid_of(vec![0; 200 * 200]), within(2.0));
    let first = editor.commit().unwrap();
    editor.set_map(grid_of(speckle())).unwrap();
    assert_refused(editor.commit(), "max_memory");
    assert!(editor.commit().unwrap().is_same(&first));

    editor.set_layer("fence", lattice(100)).unwrap();
    assert_refused(editor.commit(), "layer \"fence\": the roadmap needs");
    editor
        .set_keepout(Some(
            Grid::new(200, 200, 0.04, [0.0; 3], speckle()).unwrap(),
        ))
        .unwrap();
    assert_refused(editor.commit(), "the keepout mask: the roadmap needs");
    assert_eq!(editor.commit().unwrap().stats().obstacle_vertices, 4);

    let refused_row = speckle().chunks(200).enumerate().position(|(y, row)| {
        editor.patch_grid(0, y, 200, 1, row).unwrap();
        editor.commit().is_err()
    });
    assert!(
        (20..100).contains(&refused_row.unwrap()),
        "small patches add up"
    );
}

#[test]
fn a_bound_under_the_present_map_is_refused_itself() {
    let mut editor = editor_of(grid_of(speckle()), within(0.0));
    let before = editor.commit().unwrap();
    editor.set_options(within(1.0)).unwrap();
    editor.patch_grid(0, 0, 2, 1, &[100; 2]).unwrap();
    assert_refused(editor.commit(), "max_memory is 1 MB");
    assert!(editor.commit().unwrap().is_same(&before));
}
