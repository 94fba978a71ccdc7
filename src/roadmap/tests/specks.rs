//! Small patches of unknown cells against a labelling of the whole grid.

use fastrand::Rng;

use super::edits::editor_of;
use super::grids::{check_outlines, is_free};
use super::{invariants, seeds};
use crate::geometry::Point;
use crate::map::{Grid, Map, MapOptions};
use crate::roadmap::Roadmap;

fn with_specks_of(unknown_speck_area: f64) -> MapOptions {
    MapOptions {
        unknown_speck_area,
        ..MapOptions::default()
    }
}

/// Each unknown cell takes the lowest label beside it, until none changes.
fn without_specks(grid: &Grid, most: usize) -> Grid {
    let unknown: Vec<usize> = (0..grid.cells.len())
        .filter(|&cell| grid.cells[cell] < 0)
        .collect();
    let mut labels = Vec::from_iter(0..grid.cells.len());
    loop {
        let before = labels.clone();
        for &cell in &unknown {
            let (x, y) = (cell % grid.width, cell / grid.width);
            for y in y.saturating_sub(1)..grid.height.min(y + 2) {
                for other in
                    (x.saturating_sub(1)..grid.width.min(x + 2)).map(|x| y * grid.width + x)
                {
                    if grid.cells[other] < 0 {
                        labels[cell] = labels[cell].min(labels[other]);
                    }
                }
            }
        }
        if labels == before {
            break;
        }
    }
    let (mut sizes, mut cleared) = (vec![0; labels.len()], grid.clone());
    unknown.iter().for_each(|&cell| sizes[labels[cell]] += 1);
    for cell in unknown
        .into_iter()
        .filter(|&cell| sizes[labels[cell]] <= most)
    {
        cleared.cells[cell] = 0;
    }
    cleared
}

fn noise(count: usize, rng: &mut Rng) -> Vec<i8> {
    let share = [0.0, 0.1, 0.25, 0.4, 1.0][rng.usize(..5)];
    let cell = |rng: &mut Rng| {
        if rng.f64() < share {
            -1
        } else {
            100 * i8::from(rng.u8(..20) == 0)
        }
    };
    (0..count).map(|_| cell(rng)).collect()
}

#[test]
fn specks_stay_right_while_patches_join_and_split_them() {
    let mut changed_elsewhere = 0;
    for mut rng in seeds(200) {
        let (width, height, most) = (
            [9, 20, 70][rng.usize(..3)],
            rng.usize(3..20),
            rng.usize(1..16),
        );
        let mut grid = Grid::new(
            width,
            height,
            0.5,
            [0.0; 3],
            noise(width * height, &mut rng),
        )
        .unwrap();
        let mut editor = editor_of(Map::Grid(grid.clone()), with_specks_of(most as f64 / 4.0));
        let mut expected = without_specks(&grid, most);
        for _ in 0..8 {
            let roadmap = editor.commit().unwrap();
            invariants::check(&roadmap);
            check_outlines(&roadmap, &expected, 0.5, &mut rng);

            let (x, y) = (rng.usize(..=width - 3), rng.usize(..height));
            let cells = noise(3, &mut rng);
            grid.cells[y * width + x..][..3].copy_from_slice(&cells);
            editor.patch_grid(x, y, 3, 1, &cells).unwrap();
            let before = std::mem::replace(&mut expected, without_specks(&grid, most));
            let rows = before.cells.chunks(width).zip(expected.cells.chunks(width));
            changed_elsewhere += rows
                .enumerate()
                .filter(|(row, (a, b))| row.abs_diff(y) > 1 && a != b)
                .count();
        }
    }
    assert!(changed_elsewhere > 50, "{changed_elsewhere}");
}

#[test]
fn a_patch_of_exactly_the_area_is_a_speck_whatever_the_rounding() {
    for resolution in [0.05, f64::from(0.05_f32)] {
        let mut cells = vec![0; 100];
        cells[43..47].fill(-1);
        let map = Map::Grid(Grid::new(10, 10, resolution, [0.0; 3], cells).unwrap());
        let is_open = |area| {
            is_free(
                &Roadmap::build(&map, &with_specks_of(area)).unwrap(),
                Point::new(0.24, 0.22),
            )
        };
        assert_eq!(
            [0.0, 0.0099, 0.01, 1e8].map(is_open),
            [false, false, true, true]
        );
    }
}
