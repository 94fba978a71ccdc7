//! Random sequences of edits against brute force and against a fresh build.

use fastrand::Rng;

use super::grids::{check_outlines, is_free, walls};
use super::scenes::{self, Style, polygon_map, rectangle, simplified_by};
use super::{invariants, oracle, polygons, seeds};
use crate::geometry::Point;
use crate::map::{Grid, Map, MapOptions, Obstacle};
use crate::roadmap::site::Site;
use crate::roadmap::{Blocker, Roadmap, RoadmapEditor};
use crate::search::{Planner, Query};

fn editor_of(map: Map, options: MapOptions) -> RoadmapEditor {
    let mut editor = RoadmapEditor::new(options);
    editor.set_map(map).unwrap();
    editor
}

/// Replaces a layer, or adds, moves or removes one of its obstacles.
fn edit_layer(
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
fn edit_grid(editor: &mut RoadmapEditor, grid: &mut Grid, rng: &mut Rng) {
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
fn as_polygons(grid: &Grid, blocks: impl Fn(i8) -> bool) -> Vec<Obstacle> {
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
fn assert_same_answers(edited: &Roadmap, fresh: &Map, rng: &mut Rng) {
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
            if style.jitter == 0.0 {
                assert_same_answers(&roadmap, &polygon_map(&room, &all), &mut rng);
            }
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

fn cluttered_grid(rng: &mut Rng) -> Grid {
    let mut cells = vec![0; 200 * 200];
    for _ in 0..300 {
        let (x, y) = (rng.usize(..196), rng.usize(..196));
        for row in 0..rng.usize(1..4) {
            cells[(y + row) * 200 + x + row..][..2].fill(100);
        }
    }
    Grid::new(200, 200, 0.1, [0.0; 3], cells).unwrap()
}

fn reshaped(roadmap: &Roadmap) -> usize {
    let mesh = roadmap.mesh();
    mesh.triangles()
        .filter(|&triangle| !mesh.inherited(triangle))
        .count()
}

#[test]
fn moving_obstacles_leave_no_trace() {
    let mut rng = Rng::with_seed(1);
    let map = Map::Grid(cluttered_grid(&mut rng));
    let mut editor = editor_of(map.clone(), MapOptions::default());
    let (bare, mut fresh) = (
        editor.commit().unwrap(),
        editor_of(map, MapOptions::default()),
    );
    bare.build_index();
    for step in 0..2000 {
        let (x, y) = (rng.f64() * 20.0, rng.f64() * 20.0);
        let pallet = vec![Obstacle::Polygon(rectangle([x, y, x + 0.8, y + 0.6]))];
        fresh
            .set_layer(&(step % 20).to_string(), pallet.clone())
            .unwrap();
        editor.set_layer(&(step % 20).to_string(), pallet).unwrap();
        assert!(editor.commit().unwrap().has_index());
    }
    let (aged, fresh) = (editor.commit().unwrap(), fresh.commit().unwrap());
    invariants::check(&aged);
    assert!(reshaped(&aged) * 10 <= reshaped(&fresh) * 11);
    assert!(aged.mesh().free.len() * 10 <= fresh.mesh().free.len() * 11);

    for name in 0..20 {
        editor.set_layer(&name.to_string(), Vec::new()).unwrap();
    }
    assert!(editor.commit().unwrap().is_same(&bare));
}

#[test]
fn patches_do_not_make_the_mesh_grow() {
    let mut rng = Rng::with_seed(2);
    let grid = cluttered_grid(&mut rng);
    let mut editor = editor_of(Map::Grid(grid.clone()), MapOptions::default());
    let first = editor.commit().unwrap();
    for _ in 0..1000 {
        editor
            .patch_grid(rng.usize(..=190), rng.usize(..=190), 10, 10, &[100; 100])
            .unwrap();
        editor.commit().unwrap();
        editor.set_map(Map::Grid(grid.clone())).unwrap();
        editor.commit().unwrap();
    }
    let last = editor.commit().unwrap();
    invariants::check(&last);
    invariants::check(&first);
    let (before, after) = (first.stats(), last.stats());
    assert_eq!(after.local_edits, 2000);
    assert!(
        after.obstacle_vertices * 100 <= before.obstacle_vertices * 102,
        "{before:?} {after:?}"
    );
    assert!(
        after.steiner_points * 10 <= before.steiner_points * 12,
        "{before:?} {after:?}"
    );
    assert!(last.mesh().free.len() * 10 <= first.mesh().free.len() * 11);
}

#[test]
fn repeating_what_is_there_changes_nothing() {
    let grid = cluttered_grid(&mut Rng::with_seed(3));
    let mask = Grid::new(2, 1, 0.7, [1.0, 1.0, 0.3], vec![100, -1]).unwrap();
    let mut editor = RoadmapEditor::new(MapOptions::default());
    let mut tell = |free_value: i8| {
        let cells = grid
            .cells
            .iter()
            .map(|&cell| cell.max(free_value))
            .collect();
        editor
            .set_layer(
                "pallet",
                vec![Obstacle::Polygon(rectangle([5.0, 5.0, 6.0, 6.0]))],
            )
            .unwrap();
        editor.set_keepout(Some(mask.clone())).unwrap();
        editor.set_options(MapOptions::default()).unwrap();
        editor
            .set_map(Map::Grid(Grid {
                cells,
                ..grid.clone()
            }))
            .unwrap();
        editor.commit().unwrap()
    };
    let first = tell(0);
    assert!(tell(0).is_same(&first));
    assert!(
        tell(30).is_same(&first),
        "costs under the threshold block nothing"
    );
}

#[test]
fn a_blocked_point_names_its_cause() {
    let map = Map::Grid(Grid::new(10, 10, 1.0, [0.0; 3], vec![0; 100]).unwrap());
    let mut editor = editor_of(map, MapOptions::default());
    let before = editor.commit().unwrap();
    editor.patch_grid(0, 0, 2, 1, &[100, -1]).unwrap();
    editor
        .set_keepout(Some(
            Grid::new(2, 1, 1.0, [3.0, 3.0, 0.0], vec![100, -1]).unwrap(),
        ))
        .unwrap();
    editor
        .set_layer(
            "pallet",
            vec![Obstacle::Polygon(rectangle([7.0, 7.0, 8.0, 8.0]))],
        )
        .unwrap();
    let roadmap = editor.commit().unwrap();
    for (point, blocker) in [
        ([0.5, 0.5], Blocker::Occupied),
        ([1.5, 0.5], Blocker::Unknown),
        ([3.5, 3.5], Blocker::Keepout),
        ([7.5, 8.0 - 1e-9], Blocker::Layer("pallet".into())),
    ] {
        assert!(is_free(&before, point.into()) && !is_free(&roadmap, point.into()));
        assert_eq!(roadmap.blocker_at(point.into()), blocker);
    }
    assert!(
        is_free(&roadmap, Point::new(4.5, 3.5)),
        "unknown cells of a mask forbid nothing"
    );

    editor
        .set_options(MapOptions {
            allow_unknown: true,
            ..MapOptions::default()
        })
        .unwrap();
    assert!(is_free(&editor.commit().unwrap(), Point::new(1.6, 0.6)));
}
