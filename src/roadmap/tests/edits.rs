//! Random sequences of edits against brute force and against a fresh build.

use fastrand::Rng;

use super::grids::{check_outlines, is_free, walls};
use super::scenes::{self, Style, polygon_map, rectangle, simplified_by};
use super::{invariants, oracle, polygons, seeds};
use crate::geometry::Point;
use crate::map::{Grid, Map, MapOptions, Obstacle};
use crate::mesh::Site;
use crate::planning::{Planner, Query};
use crate::roadmap::{Roadmap, RoadmapEditor};

pub(super) fn editor_of(map: Map, options: MapOptions) -> RoadmapEditor {
    let mut editor = RoadmapEditor::new(options);
    editor.set_map(map).unwrap();
    editor
}

/// Replaces a layer, or adds, moves or removes one of its obstacles.
pub(super) fn edit_layer(
    editor: &mut RoadmapEditor,
    layers: &mut [Vec<Obstacle>],
    style: Style,
    rng: &mut Rng,
) {
    let index = rng.usize(..layers.len());
    let layer = &mut layers[index];
    match rng.u8(..6) {
        0 => *layer = style.obstacles(3, rng),
        1 => layer.clear(),
        choice => {
            if choice > 3 && !layer.is_empty() {
                layer.remove(rng.usize(..layer.len()));
            }
            layer.extend((choice < 5).then(|| style.obstacle(rng)));
        }
    }
    editor.set_layer(&index.to_string(), layer.clone()).unwrap();
}

/// Changes a window of the grid, and tells the editor by a patch or by the whole grid.
pub(super) fn edit_grid(editor: &mut RoadmapEditor, grid: &mut Grid, rng: &mut Rng) {
    let most = [1, 4, 12][rng.usize(..3)];
    let [width, height] = [grid.width, grid.height].map(|size| rng.usize(1..=size.min(most)));
    let (x, y) = (
        rng.usize(..=grid.width - width),
        rng.usize(..=grid.height - height),
    );
    let cells = match rng.u8(..3) {
        0 => scenes::cells(width, height, rng),
        kind => vec![if kind == 1 { 100 } else { 0 }; width * height],
    };
    for (row, cells) in cells.chunks(width).enumerate() {
        grid.cells[(y + row) * grid.width + x..][..width].copy_from_slice(cells);
    }
    match rng.bool() {
        true => editor.patch_grid(x, y, width, height, &cells).unwrap(),
        false => editor.set_map(Map::Grid(grid.clone())).unwrap(),
    }
}

/// The blocked cells of a grid as polygons in the world, one for each run in a row.
pub(super) fn as_polygons(grid: &Grid, blocks: impl Fn(i8) -> bool) -> Vec<Obstacle> {
    let (frame, mut polygons) = (Site::of_grid(grid).frame, Vec::new());
    for (y, row) in grid.cells.chunks(grid.width).enumerate() {
        let mut x = 0;
        for run in row.chunk_by(|&a, &b| blocks(a) == blocks(b)) {
            let corners =
                rectangle([x, y, x + run.len(), y + 1].map(|cells| cells as f64 * grid.resolution));
            let polygon = Obstacle::Polygon(corners.iter().map(|corner| frame * corner).collect());
            polygons.extend(blocks(run[0]).then_some(polygon));
            x += run.len();
        }
    }
    polygons
}

/// Statuses and shortest lengths.
pub(super) fn assert_same_answers(edited: &Roadmap, fresh: &Map, rng: &mut Rng) {
    let mut planners = [edited, &scenes::build(fresh)].map(Planner::new);
    if rng.bool() {
        edited.build_index();
    }
    let free: Vec<_> = edited.free_triangles().collect();
    for _ in 0..free.len().min(3) {
        let [start, goal] = [(); 2].map(|()| {
            let [a, b, c] = free[rng.usize(..free.len())];
            a.lerp(&b, 0.2 + 0.6 * rng.f64())
                .lerp(&c, 0.1 + 0.5 * rng.f64())
        });
        // Whether a point in a sliver is blocked is a matter of rounding.
        let query = Query::new(start, goal).clearance(0.002 + 0.4 * rng.f64().powi(2));
        match planners.each_mut().map(|planner| planner.plan(&query)) {
            [Ok(ours), Ok(theirs)] => {
                assert!((ours.length() - theirs.length()).abs() < 1e-6, "{query:?}")
            }
            [Err(ours), Err(theirs)] => {
                assert_eq!(ours.kind(), theirs.kind(), "{query:?}");
                assert!(
                    (ours.max_clearance() - theirs.max_clearance()).abs() < 1e-6,
                    "{query:?}"
                );
            }
            answers => panic!("{query:?} gave {answers:?}"),
        }
    }
}

#[test]
fn layers_equal_a_fresh_build() {
    for mut rng in seeds(1000) {
        let style = Style::any(&mut rng);
        let (room, fixed) = (style.room(&mut rng), style.obstacles(6, &mut rng));
        let mut editor = editor_of(polygon_map(&room, &fixed), MapOptions::default());
        let mut layers = [(); 3].map(|()| Vec::new());
        for _ in 0..8 {
            for _ in 0..rng.usize(1..3) {
                edit_layer(&mut editor, &mut layers, style, &mut rng);
            }
            let (roadmap, all) = (
                editor.commit().unwrap(),
                [fixed.clone(), layers.concat()].concat(),
            );
            polygons::check(&roadmap, &room, &all, &mut rng);
            assert_same_answers(&roadmap, &polygon_map(&room, &all), &mut rng);
        }
    }
}

#[test]
fn patches_stay_local_and_within_what_simplify_allows() {
    for mut rng in seeds(400) {
        let mut grid = scenes::grid(
            if rng.u8(..4) == 0 {
                [100, 20]
            } else {
                [40, 40]
            },
            &mut rng,
        );
        let simplify = [0.0, 0.5, 0.5, 1.0, 2.0][rng.usize(..5)];
        let mut editor = editor_of(Map::Grid(grid.clone()), simplified_by(simplify));
        let mut previous = editor.commit().unwrap();
        for _ in 0..6 {
            for _ in 0..rng.usize(1..3) {
                edit_grid(&mut editor, &mut grid, &mut rng);
            }
            let roadmap = editor.commit().unwrap();
            invariants::check(&roadmap);
            check_outlines(&roadmap, &grid, simplify, &mut rng);
            let edits = previous.stats().local_edits + usize::from(!roadmap.is_same(&previous));
            assert_eq!(
                roadmap.stats().local_edits,
                edits,
                "the mesh was built afresh"
            );
            previous = roadmap;
        }
        if previous.stats().obstacle_vertices < 150 {
            oracle::compare(
                &previous,
                walls(&previous),
                |point| is_free(&previous, point),
                &mut rng,
            );
        }
    }
}

#[test]
fn patches_masks_and_layers_together_equal_a_fresh_build() {
    for mut rng in seeds(600) {
        let style = Style::plain(rng.bool());
        let new_grid = |rng: &mut Rng| Grid {
            resolution: 1.0,
            ..scenes::grid([12, 12], rng)
        };
        let (mut grid, mut mask, mut layers) = (new_grid(&mut rng), None, [Vec::new(), Vec::new()]);
        let mut editor = editor_of(Map::Grid(grid.clone()), simplified_by(0.0));
        for _ in 0..6 {
            for _ in 0..rng.usize(1..4) {
                match rng.u8(..10) {
                    0 => {
                        grid = new_grid(&mut rng);
                        editor.set_map(Map::Grid(grid.clone())).unwrap();
                    }
                    1 | 2 => {
                        mask = (rng.u8(..4) > 0).then(|| scenes::grid([7, 7], &mut rng));
                        if let Some(mask) = mask.as_mut().filter(|_| rng.bool()) {
                            let cell = Point::from([(); 2].map(|()| f64::from(rng.i8(-3..9))));
                            let origin = Site::of_grid(&grid).frame * cell;
                            (mask.resolution, mask.origin) =
                                (1.0, [origin.x, origin.y, grid.origin[2]]);
                        }
                        editor.set_keepout(mask.clone()).unwrap();
                    }
                    3..=6 => edit_grid(&mut editor, &mut grid, &mut rng),
                    _ => edit_layer(&mut editor, &mut layers, style, &mut rng),
                }
            }
            let roadmap = editor.commit().unwrap();
            let mut all = [
                as_polygons(&grid, |cell| !(0..65).contains(&cell)),
                layers.concat(),
            ]
            .concat();
            all.extend(
                mask.iter()
                    .flat_map(|mask| as_polygons(mask, |cell| cell >= 65)),
            );
            let room = rectangle([0.0, 0.0, grid.width as f64, grid.height as f64]);
            let room: Vec<_> = room.iter().map(|corner| roadmap.frame() * corner).collect();
            polygons::check(&roadmap, &room, &all, &mut rng);
            assert_same_answers(&roadmap, &polygon_map(&room, &all), &mut rng);
        }
    }
}
