//! Nav2's cost arrays as maps.

use super::grids::check_outlines;
use super::refusals::assert_refused;
use super::seeds;
use crate::map::{Grid, MapOptions};
use crate::roadmap::RoadmapEditor;

#[test]
fn only_lethal_and_unknown_costs_count_and_only_their_changes_make_an_edit() {
    for mut rng in seeds(40) {
        let (width, height) = (rng.usize(1..100), rng.usize(1..20));
        let mut costs = vec![0_u8; width * height];
        let mut editor = RoadmapEditor::new(MapOptions::default());
        for edits in 0..5 {
            editor
                .set_costs(width, height, 0.1, [0.0; 3], &costs)
                .unwrap();
            let roadmap = editor.commit().unwrap();
            let cells = costs
                .iter()
                .map(|&cost| [0, 100, -1][usize::from(cost.saturating_sub(253))]);
            let grid = Grid::new(width, height, 0.1, [0.0; 3], cells.collect()).unwrap();
            check_outlines(&roadmap, &grid, 0.5, &mut rng);
            assert!(roadmap.stats().local_edits <= edits);

            costs
                .iter_mut()
                .filter(|cost| **cost < 254)
                .for_each(|cost| *cost = rng.u8(..254));
            editor
                .set_costs(width, height, 0.1, [0.0; 3], &costs)
                .unwrap();
            assert!(editor.commit().unwrap().is_same(&roadmap));
            for _ in 0..9 {
                costs[rng.usize(..width * height)] = rng.u8(253..);
            }
        }
        assert_refused(
            editor.set_costs(width, height, 0.1, [0.0; 3], &costs[1..]),
            "cells",
        );
    }
}
