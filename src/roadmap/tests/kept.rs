//! What outlasts a change: the slots that it did not touch, and the index of an earlier state.

use std::sync::Arc;

use fastrand::Rng;

use super::edits::{edit_grid, edit_layer, editor_of};
use super::grids::walls;
use super::scenes::{self, Style, simplified_by};
use super::{invariants, oracle, seeds};
use crate::geometry::Point;
use crate::map::{Grid, Map};
use crate::mesh::{Mesh, sides};
use crate::outline::{contains, grow};
use crate::planning::{Planner, Query};
use crate::roadmap::Roadmap;
use crate::roadmap::base::Base;

/// Returns whether the two are related.
fn check_changes(old: &Roadmap, new: &Roadmap) -> bool {
    let (before, after) = (old.mesh(), new.mesh());
    let Some(changes) = after.history.since(&before.history) else {
        return false;
    };
    let slot = |mesh: &Mesh, triangle: u32| {
        let free = *mesh.free.get(triangle as usize)?;
        (mesh.is_used(triangle)).then(|| {
            (
                free,
                sides(triangle).map(|edge| {
                    let half = mesh.edge(edge);
                    let twin =
                        Some(half.twin).filter(|twin| !changes.triangles.contains(&(twin / 3)));
                    (half.origin, half.width, twin, mesh.tail(edge))
                }),
            )
        })
    };
    for triangle in 0..before.free.len().max(after.free.len()) as u32 {
        assert!(
            changes.triangles.contains(&triangle)
                || slot(before, triangle) == slot(after, triangle)
        );
        if slot(after, triangle).is_some() && after.inherits(old.base_mesh(), triangle) {
            assert_eq!(after.corners(triangle), old.base_mesh().corners(triangle));
        }
    }
    for (vertex, (a, b)) in (0..).zip(before.vertices.iter().zip(&after.vertices)) {
        let is_alike =
            a.corner == b.corner || !(before.is_corner(vertex) || after.is_corner(vertex));
        let kinds = [before, after].map(|mesh| mesh.kind(vertex));
        let has_stayed = kinds[0] == kinds[1] && a.point == b.point;
        assert!(is_alike && has_stayed || changes.vertices.contains(&vertex));
    }
    // A place that became free or blocked lies behind a wall that went or came.
    for (from, to, boxes) in [
        (before, new, &changes.opened),
        (after, old, &changes.closed),
    ] {
        let staying = walls(to);
        let edges = (0..from.edges.len() as u32)
            .filter(|&edge| from.is_wall(edge) && from.borders_free(edge));
        for middle in edges.map(|edge| from.tail(edge).lerp(&from.head(edge), 0.5)) {
            let is_gone =
                super::grids::is_free(to, middle) && oracle::distance_to(&staying, middle) > 1e-6;
            assert!(
                !is_gone || boxes.iter().any(|&zone| contains(grow(zone, 1e-9), middle)),
                "{middle}"
            );
        }
    }
    true
}

#[test]
fn a_mesh_knows_how_it_differs_from_any_that_is_still_held() {
    let mut related = 0;
    for mut rng in seeds(120) {
        let mut grid = Grid {
            resolution: 0.5,
            ..scenes::grid([24, 24], &mut rng)
        };
        let mut editor = editor_of(Map::Grid(grid.clone()), simplified_by(0.5));
        let (mut layers, mut held) = ([Vec::new(), Vec::new()], vec![editor.commit().unwrap()]);
        for _ in 0..12 {
            match rng.bool() {
                true => edit_grid(&mut editor, &mut grid, &mut rng),
                false => edit_layer(&mut editor, &mut layers, Style::plain(false), &mut rng),
            }
            let roadmap = editor.commit().unwrap();
            invariants::check(&roadmap);
            related += usize::from(check_changes(&held[rng.usize(..held.len())], &roadmap));
            // Those that are let go become the memory of later ones.
            held.retain(|_| rng.bool());
            held.push(roadmap);
        }
    }
    assert!(related > 1200, "{related}");
}

/// The same mesh, with no index.
fn unindexed(roadmap: &Roadmap) -> Roadmap {
    let base = &roadmap.base;
    let base = Base {
        mesh: base.mesh.clone(),
        cells: None,
        mask: None,
        zones: base.zones.clone(),
        index: Default::default(),
        ..**base
    };
    Roadmap {
        base: Arc::new(base),
        earlier: None,
        ..roadmap.clone()
    }
}

fn assert_answers_alike(planner: &mut Planner, roadmap: &Roadmap, query: &Query) {
    match [
        planner.plan(query),
        Planner::new(&unindexed(roadmap)).plan(query),
    ] {
        [Ok(ours), Ok(plain)] => {
            assert!((ours.length() - plain.length()).abs() < 1e-7, "{query:?}")
        }
        [Err(ours), Err(plain)] => assert_eq!(ours, plain, "{query:?}"),
        answers => panic!("{query:?} gave {answers:?}"),
    }
}

fn floor(rng: &mut Rng) -> Grid {
    let cells = std::iter::repeat_with(|| scenes::cells(48, 48, rng));
    let mut roomy =
        cells.filter(|cells| cells.iter().filter(|cell| (0..65).contains(*cell)).count() > 1600);
    Grid::new(48, 48, 0.1, [0.0; 3], roomy.next().unwrap()).unwrap()
}

#[test]
fn an_earlier_index_serves_while_cells_are_only_added_and_changes_no_answer() {
    let mut served = 0;
    for mut rng in seeds(100) {
        let bare = floor(&mut rng);
        let mut editor = editor_of(
            Map::Grid(bare.clone()),
            simplified_by([0.0, 0.5, 1.5][rng.usize(..3)]),
        );
        let first = editor.commit().unwrap();
        first.build_index();
        let place = |rng: &mut Rng| Point::new(4.8 * rng.f64(), 4.8 * rng.f64());
        let (goal, usual) = (place(&mut rng), 0.2 * rng.f64());
        let (mut planner, mut grid) = (Planner::new(&first), bare.clone());
        for _ in 0..10 {
            let choice = rng.u8(..8);
            if choice < 3 {
                grid = bare.clone();
            }
            let (x, y, size) = (rng.usize(..42), rng.usize(..42), rng.usize(1..7));
            for row in y..y + rng.usize(1..7) {
                grid.cells[48 * row + x..][..size].fill(if choice == 7 { 0 } else { 100 });
            }
            let previous = editor.commit().unwrap();
            editor.set_map(Map::Grid(grid.clone())).unwrap();
            let roadmap = editor.commit().unwrap();
            let blocks = |cell: &i8| !(0..65).contains(cell);
            let has_only_added = bare
                .cells
                .iter()
                .zip(&grid.cells)
                .all(|(a, b)| blocks(b) || !blocks(a));
            if roadmap
                .earlier
                .as_ref()
                .is_some_and(|earlier| Arc::ptr_eq(earlier, &first.base))
            {
                // A patch that changes nothing gives the same roadmap, which may have an index by now.
                assert!(!roadmap.has_index() || roadmap.is_same(&previous));
                assert!(has_only_added && roadmap.context().index.is_some());
                served += 1;
            }
            planner.set_roadmap(&roadmap);
            for _ in 0..12 {
                let query = match rng.bool() {
                    true => Query::new(place(&mut rng), goal).clearance(usual),
                    false => {
                        Query::new(place(&mut rng), place(&mut rng)).clearance(0.3 * rng.f64())
                    }
                };
                assert_answers_alike(&mut planner, &roadmap, &query);
            }
            if rng.u8(..4) == 0 {
                roadmap.build_index();
            }
        }
    }
    assert!(served > 400, "{served}");
}
