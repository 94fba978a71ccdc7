//! Bad changes are refused with a reason, and the last good state stays.

use super::grids::is_free;
use super::invariants;
use super::scenes::{points, polygon_map, rectangle};
use crate::geometry::Point;
use crate::limits::{MAX_CROSSINGS, MAX_LAYERS};
use crate::map::{Grid, Map, MapError, MapErrorKind, MapOptions, Obstacle};
use crate::roadmap::RoadmapEditor;

pub(super) fn assert_refused<T: std::fmt::Debug>(result: Result<T, MapError>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

fn editor_with_free_grid() -> RoadmapEditor {
    let mut editor = RoadmapEditor::new(MapOptions::default());
    editor
        .set_map(Map::Grid(
            Grid::new(10, 10, 1.0, [0.0; 3], vec![0; 100]).unwrap(),
        ))
        .unwrap();
    editor
}

fn post(x: f64) -> Vec<Obstacle> {
    vec![Obstacle::Points(points(&[[x, 1.5]]))]
}

#[test]
fn bad_setters_change_nothing() {
    let mut empty = RoadmapEditor::new(MapOptions::default());
    empty.set_layer("early", post(1.5)).unwrap();
    assert_refused(empty.patch_grid(0, 0, 1, 1, &[0]), "no map yet");
    assert_refused(empty.commit(), "no map yet");
    empty
        .set_map(polygon_map(&rectangle([0.0, 0.0, 3.0, 3.0]), &[]))
        .unwrap();
    assert_refused(empty.patch_grid(0, 0, 1, 1, &[0]), "polygons");
    assert_eq!(empty.commit().unwrap().posts().count(), 1);

    let mut editor = editor_with_free_grid();
    let before = editor.commit().unwrap();
    assert_refused(
        editor.patch_grid(9, 0, 2, 1, &[100; 2]),
        "outside the grid of 10 x 10",
    );
    assert_refused(
        editor.patch_grid(0, usize::MAX, 1, 2, &[100; 2]),
        "outside the grid",
    );
    assert_refused(editor.patch_grid(0, 0, 2, 2, &[100; 3]), "has 3 cells");
    assert_refused(
        editor.set_layer("bad", [post(1.0), post(f64::NAN)].concat()),
        "obstacle 1",
    );
    assert_refused(
        editor.set_options(super::scenes::simplified_by(-1.0)),
        "simplify",
    );
    editor.patch_grid(10, 10, 0, 0, &[]).unwrap();
    assert!(editor.commit().unwrap().is_same(&before));
}

#[test]
fn layers_are_limited() {
    let mut editor = editor_with_free_grid();
    for layer in 0..MAX_LAYERS {
        editor
            .set_layer(&layer.to_string(), post(0.5 + layer as f64 / 200.0))
            .unwrap();
    }
    assert_refused(editor.set_layer("one more", post(9.0)), "layers");
    editor.set_layer("0", post(9.0)).unwrap();
    assert_eq!(editor.commit().unwrap().posts().count(), MAX_LAYERS);
}

/// Walls along one line, each of which passes the ends of all shorter ones.
fn too_many_overlaps() -> Vec<Obstacle> {
    let count = MAX_CROSSINGS.isqrt() + 10;
    let reach = |wall: usize| 4.0 * (wall + 1) as f64 / count as f64;
    (0..count)
        .map(|wall| {
            Obstacle::Wall(points(&[
                [5.0 - reach(wall), 5.0],
                [5.0 + reach(wall), 5.0],
            ]))
        })
        .collect()
}

#[test]
fn a_failed_commit_takes_back_every_change() {
    let mut editor = editor_with_free_grid();
    editor.set_layer("walls", post(2.5)).unwrap();
    let before = editor.commit().unwrap();

    editor.patch_grid(8, 8, 1, 1, &[100]).unwrap();
    editor.set_layer("walls", too_many_overlaps()).unwrap();
    editor.set_layer("post", post(3.5)).unwrap();
    assert_refused(
        editor.commit(),
        "layer \"walls\": the shapes cross or overlap",
    );
    editor
        .set_map(polygon_map(
            &rectangle([0.0, 0.0, 10.0, 10.0]),
            &too_many_overlaps(),
        ))
        .unwrap();
    assert_eq!(editor.commit().unwrap_err().kind(), MapErrorKind::TooLarge);
    assert!(editor.commit().unwrap().is_same(&before));

    editor.patch_grid(6, 6, 1, 1, &[100]).unwrap();
    let roadmap = editor.commit().unwrap();
    invariants::check(&roadmap);
    assert_eq!(roadmap.posts().count(), 1);
    assert!(is_free(&roadmap, Point::new(8.5, 8.5)) && !is_free(&roadmap, Point::new(6.5, 6.5)));
}

#[test]
fn a_first_map_that_fails_loses_nothing_that_came_before_it() {
    let mut editor = RoadmapEditor::new(MapOptions::default());
    editor.set_layer("early", post(1.5)).unwrap();
    assert_eq!(editor.commit().unwrap_err().kind(), MapErrorKind::NoMap);
    let room = rectangle([0.0, 0.0, 10.0, 10.0]);
    editor
        .set_map(polygon_map(&room, &too_many_overlaps()))
        .unwrap();
    assert_refused(editor.commit(), "the limit of");
    editor.set_map(polygon_map(&room, &[])).unwrap();
    assert_eq!(editor.commit().unwrap().posts().count(), 1);
}

#[test]
fn a_patch_with_too_many_corners_is_taken_back() {
    let size = 6000;
    let mut editor = RoadmapEditor::new(MapOptions::default());
    editor
        .set_map(Map::Grid(
            Grid::new(size, size, 0.05, [0.0; 3], vec![0; size * size]).unwrap(),
        ))
        .unwrap();
    editor.commit().unwrap();
    let two_rows = [[0, 100].repeat(size / 2), [100, 0].repeat(size / 2)].concat();
    editor
        .patch_grid(0, 0, size, size, &two_rows.repeat(size / 2))
        .unwrap();
    assert_refused(editor.commit(), "vertices");
    assert_eq!(editor.commit().unwrap().stats().obstacle_vertices, 4);
}
