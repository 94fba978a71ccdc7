//! Builds a scene and plans on it. Every path must be safe, and the ways to ask must agree.

#![no_main]

mod oracle;
mod scene;

use std::fmt::Debug;
use std::sync::LazyLock;

use cdt_planner::{MapOptions, Path, PlanError, Planner, Query, RoadmapEditor, Search};

use oracle::{Oracle, SLACK};
use scene::{Dice, Scene};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut dice = Dice(bytes);
    let scene = Scene::new(&mut dice);
    show(&(&scene.map, scene.simplify, &scene.layer));
    let mut options = MapOptions::default();
    options.simplify = scene.simplify;
    let mut editor = RoadmapEditor::new(options);
    editor.set_map(scene.map.clone()).unwrap();
    editor.set_layer("layer", scene.layer.clone()).unwrap();
    let roadmap = editor.commit().unwrap();
    let (mut planner, oracle) = (Planner::new(&roadmap), Oracle::new(&scene));
    for _ in 0..2 {
        ask(&mut planner, &oracle, &scene, &mut dice);
        roadmap.build_index();
        ask(&mut planner, &oracle, &scene, &mut dice);
    }
});

fn ask(planner: &mut Planner, oracle: &Oracle, scene: &Scene, dice: &mut Dice) {
    let step = scene.placement.step;
    let [start, goal] = [(); 2].map(|()| scene.placement.place(dice));
    let clearance = step * dice.pick(&[0.25, 0.0, 0.5, 0.1, 0.5_f64.sqrt(), 1.0, 1.5, 40.0]);
    let mut plan = |query: Query, clearance: f64, tolerance: f64| -> Result<Path, PlanError> {
        let query = query.clearance(clearance).tolerance(tolerance);
        show(&query);
        let path = planner.plan(&query)?;
        show(&path);
        oracle.check(&path, start, clearance);
        let end = path.points().pop().unwrap();
        assert!((end - goal).norm() <= tolerance + SLACK, "it ends at {end}");
        Ok(path)
    };

    let plain = Query::new(start, goal);
    let shortest = plan(plain.clone(), clearance, 0.0);
    let fast = plan(plain.clone().search(Search::Fast), clearance, 0.0);
    match (&shortest, &fast) {
        (Ok(best), Ok(fast)) => {
            assert!(
                best.length() <= fast.length() * (1.0 + 1e-6) + SLACK,
                "fast is shorter"
            );
        }
        (Err(error), Err(_)) if error.max_clearance() > SLACK => {
            let at_most = plan(plain.clone(), error.max_clearance(), 0.0);
            assert!(at_most.is_ok(), "{error}, but then {at_most:?}");
        }
        (Err(_), Err(_)) => {}
        _ => panic!("the searches disagree: {shortest:?} and {fast:?}"),
    }

    let [preferred, escape, tolerance] = [(); 3].map(|()| step * dice.pick(&[0.0, 0.8, 3.0]));
    let relaxed = plain
        .clone()
        .preferred_clearance(preferred)
        .escape_distance(escape);
    let result = plan(relaxed.clone(), clearance, tolerance);
    assert!(
        result.is_ok() || shortest.is_err(),
        "{relaxed:?} loses the path: {result:?}"
    );
    let _ = plan(
        relaxed.via(scene.placement.place(dice)),
        clearance,
        tolerance,
    );
}

/// When one input is replayed, the output is a reproduction.
fn show(value: &dyn Debug) {
    static IS_REPLAY: LazyLock<bool> = LazyLock::new(|| {
        std::env::args()
            .skip(1)
            .any(|word| std::path::Path::new(&word).is_file())
    });
    if *IS_REPLAY {
        eprintln!("{value:?}");
    }
}
