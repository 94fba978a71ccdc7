//! Changes to parts of rows, on grids of several words a row and several blocks of rows.

use std::sync::Arc;

use fastrand::Rng;

use super::edits::editor_of;
use super::grids::check_outlines;
use super::refusals::assert_refused;
use super::scenes::build;
use super::{invariants, seeds};
use crate::map::{Grid, Map, MapOptions};
use crate::roadmap::{Roadmap, RoadmapEditor};

fn free_grid(rng: &mut Rng) -> Grid {
    let (width, height) = ([128, 150, 192][rng.usize(..3)], rng.usize(250..290));
    Grid::new(width, height, 0.1, [0.0; 3], vec![0; width * height]).unwrap()
}

/// Fills a window, which often begins or ends where a word does.
fn paint(editor: &mut RoadmapEditor, grid: &mut Grid, value: i8, rng: &mut Rng) {
    let mut column = || match rng.bool() {
        true => rng.usize(..=grid.width),
        false => (64 * rng.usize(..4)).min(grid.width),
    };
    let (one, other) = (column(), column());
    let (x, width) = (one.min(other), one.abs_diff(other));
    let (y, height) = (grid.height - rng.usize(6..60), rng.usize(1..=6));
    for row in grid.cells.chunks_mut(grid.width).skip(y).take(height) {
        row[x..x + width].fill(value);
    }
    let cells = vec![value; width * height];
    editor.patch_grid(x, y, width, height, &cells).unwrap();
}

fn assert_has_cells_of(roadmap: &Roadmap, grid: &Grid) {
    let fresh = build(&Map::Grid(grid.clone()));
    let [ours, theirs] = [roadmap, &fresh].map(|roadmap| roadmap.terrain().cells().unwrap());
    for y in 0..=grid.height {
        assert_eq!(ours.blocked_runs(y), theirs.blocked_runs(y), "row {y}");
        assert_eq!(ours.unknown_runs(y), theirs.unknown_runs(y), "row {y}");
    }
}

#[test]
fn patches_leave_the_cells_of_a_fresh_build_and_an_index_serves_exactly_while_none_is_freed() {
    for mut rng in seeds(20) {
        let mut grid = free_grid(&mut rng);
        let mut editor = editor_of(Map::Grid(grid.clone()), MapOptions::default());
        paint(&mut editor, &mut grid, 100, &mut rng);
        let (first, bare) = (editor.commit().unwrap(), grid.clone());
        first.build_index();
        for _ in 0..20 {
            for _ in 0..rng.usize(1..4) {
                paint(
                    &mut editor,
                    &mut grid,
                    [0, 0, 100, -1][rng.usize(..4)],
                    &mut rng,
                );
            }
            let roadmap = editor.commit().unwrap();
            invariants::check(&roadmap);
            assert_has_cells_of(&roadmap, &grid);
            if roadmap.mesh().history.is_related(&first.mesh().history)
                && !Arc::ptr_eq(&roadmap.base, &first.base)
            {
                let mut cells = bare.cells.iter().zip(&grid.cells);
                let has_only_added = cells.all(|(&before, &now)| before == 0 || now != 0);
                assert_eq!(roadmap.earlier.is_some(), has_only_added);
            }
        }
        check_outlines(&editor.commit().unwrap(), &grid, 0.5, &mut rng);
    }
}

#[test]
fn a_refused_commit_takes_back_every_patch_to_a_row() {
    for mut rng in seeds(10) {
        let mut grid = free_grid(&mut rng);
        let options = MapOptions {
            max_memory: 1.0,
            ..MapOptions::default()
        };
        let mut editor = editor_of(Map::Grid(grid.clone()), options);
        paint(&mut editor, &mut grid, -1, &mut rng);
        editor.commit().unwrap();
        for _ in 0..30 {
            paint(&mut editor, &mut grid.clone(), rng.i8(..), &mut rng);
        }
        let speckle = Vec::from_iter((0..100 * 100).map(|_| 100 * i8::from(rng.u8(..5) == 0)));
        editor.patch_grid(9, 9, 100, 100, &speckle).unwrap();
        assert_refused(editor.commit(), "max_memory");
        assert_has_cells_of(&editor.commit().unwrap(), &grid);
    }
}

#[test]
fn costs_replace_cells_of_any_value() {
    for (cost, like) in [(0, 0), (254, 100), (255, -1)] {
        let expected = Grid::new(1, 256, 1.0, [0.0; 3], vec![like; 256]).unwrap();
        let mut editor = RoadmapEditor::new(MapOptions::default());
        for cell in i8::MIN..=i8::MAX {
            for is_patch in [true, false] {
                editor
                    .set_costs(1, 256, 1.0, [0.0; 3], &[cost; 256])
                    .unwrap();
                assert_has_cells_of(&editor.commit().unwrap(), &expected);
                let other = Grid::new(1, 256, 1.0, [0.0; 3], vec![cell; 256]).unwrap();
                match is_patch {
                    true => editor.patch_grid(0, 0, 1, 256, &other.cells).unwrap(),
                    false => editor.set_map(Map::Grid(other)).unwrap(),
                }
            }
        }
    }
}
