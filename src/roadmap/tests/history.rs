//! What an editor keeps, and does not keep, over many commits.

use fastrand::Rng;

use super::edits::editor_of;
use super::grids::{check_outlines, is_free};
use super::invariants;
use super::scenes::rectangle;
use crate::geometry::Point;
use crate::map::{Grid, Map, MapOptions, Obstacle};
use crate::roadmap::{Blocker, Roadmap, RoadmapEditor};

pub(super) fn cluttered_grid(rng: &mut Rng) -> Grid {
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
        .filter(|&triangle| !mesh.inherits(roadmap.base_mesh(), triangle))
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

#[test]
fn a_real_map_revealed_piece_by_piece_ends_as_a_fresh_build_does() {
    let file = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../shared/maps/willow/willow-2010-02-18-0.10.yaml"
    );
    let Ok(Map::Grid(real)) = Map::load(file) else {
        return eprintln!("skipped: there is no ../shared/maps");
    };
    let mut rng = Rng::with_seed(4);
    let mut known = Grid {
        cells: vec![-1; real.cells.len()],
        ..real.clone()
    };
    let mut editor = editor_of(Map::Grid(known.clone()), MapOptions::default());
    editor.commit().unwrap();
    let tile = |index: usize| (index / real.width / 40, index % real.width / 40);
    let mut tiles: Vec<_> = (0..=real.height / 40)
        .flat_map(|y| (0..=real.width / 40).map(move |x| (y, x)))
        .collect();
    rng.shuffle(&mut tiles);
    for (step, &revealed) in tiles.iter().enumerate() {
        let rows = revealed.0 * 40 * real.width
            ..((revealed.0 + 1) * 40 * real.width).min(real.cells.len());
        for index in rows.filter(|&index| tile(index) == revealed) {
            known.cells[index] = real.cells[index];
        }
        editor.set_map(Map::Grid(known.clone())).unwrap();
        let roadmap = editor.commit().unwrap();
        if step % 20 == 0 {
            invariants::check(&roadmap);
        }
    }
    let edited = editor.commit().unwrap();
    invariants::check(&edited);
    check_outlines(&edited, &real, 0.5, &mut rng);
    let (edited, fresh) = (
        edited.stats(),
        super::scenes::build(&Map::Grid(real)).stats(),
    );
    assert!(edited.local_edits > tiles.len() / 2, "{edited:?}");
    assert!(
        edited.triangles * 100 <= fresh.triangles * 103,
        "{edited:?} {fresh:?}"
    );
}
