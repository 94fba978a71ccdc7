//! Zones on a map that changes, and zones that change.

use cdt_planner::{Grid, Obstacle, Point, RoadmapEditor, Zone, Zones};

use crate::cells::{grid, options};
use crate::scene::{Scene, assert_costs, plan, rectangle};

fn toll(weight: f64) -> Zone {
    Zone::new(rectangle(8.0, -50.0, 10.0, 50.0)).weight(weight)
}

fn cost(editor: &mut RoadmapEditor) -> f64 {
    plan(&editor.commit().unwrap(), [2.0, 6.0], [18.0, 6.0])
        .cost()
        .unwrap()
}

#[test]
fn zones_outlast_maps_patches_and_layers() {
    let spill = Zone::new(rectangle(14.0, 3.0, 15.0, 9.0)).keepout();
    let mut editor = RoadmapEditor::new(options());
    editor
        .set_zones(Zones::new(vec![toll(4.0), spill]).unwrap())
        .unwrap();
    editor.set_map(grid(|_, _| 0).into()).unwrap();
    let first = cost(&mut editor);
    assert!((23.5..24.5).contains(&first), "{first}");

    editor.patch_grid(0, 0, 2, 2, &[100; 4]).unwrap();
    assert!((cost(&mut editor) - first).abs() < 1e-3);
    let turned = Grid::new(80, 80, 0.5, [10.0, -20.0, 0.7], vec![0; 6400]).unwrap();
    editor.set_map(turned.into()).unwrap();
    assert!((cost(&mut editor) - first).abs() < 1e-3);

    let fence = Obstacle::Wall(vec![Point::new(5.0, 1.0), Point::new(5.0, 11.0)]);
    editor.set_layer("fence", vec![fence]).unwrap();
    assert!(cost(&mut editor) > first + 2.0);
    editor.set_layer("fence", vec![]).unwrap();
    assert!((cost(&mut editor) - first).abs() < 1e-3);
}

#[test]
fn new_weights_keep_the_index_and_leave_old_roadmaps_alone() {
    let mut editor = Scene::hall(vec![toll(4.0)]).editor();
    let old = editor.commit().unwrap();
    old.build_index();
    assert!(editor.commit().unwrap().is_same(&old));

    editor
        .set_zones(Zones::new(vec![toll(2.0)]).unwrap())
        .unwrap();
    let new = editor.commit().unwrap();
    assert!(new.has_index() && !new.is_same(&old));
    assert_costs(&plan(&new, [2.0, 6.0], [18.0, 6.0]), 18.0, 1e-9);
    assert_costs(&plan(&old, [2.0, 6.0], [18.0, 6.0]), 22.0, 1e-9);

    editor.set_zones(Zones::default()).unwrap();
    assert_eq!(
        plan(&editor.commit().unwrap(), [2.0, 6.0], [18.0, 6.0]).cost(),
        None
    );
}

#[test]
fn zones_that_cross_too_often_are_dropped_and_the_last_stay() {
    let mut editor = Scene::hall(vec![toll(4.0)]).editor();
    assert_eq!(cost(&mut editor), 22.0);
    let strips = (0..300).flat_map(|index| {
        let at = 0.5 + 0.03 * f64::from(index);
        [
            rectangle(at, 0.0, at + 0.01, 12.0),
            rectangle(0.0, at, 20.0, at + 0.01),
        ]
    });
    let lattice = strips.map(|strip| Zone::new(strip).weight(2.0));
    editor
        .set_zones(Zones::new(lattice.collect()).unwrap())
        .unwrap();
    let message = editor.commit().unwrap_err().to_string();
    assert!(
        message.contains("zones") && message.contains("limit"),
        "{message}"
    );
    assert_eq!(cost(&mut editor), 22.0);
}
