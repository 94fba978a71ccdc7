//! Weights from unknown cells and from a mask's greys.

use cdt_planner::{Grid, MapOptions, Path, Planner, Query, Roadmap, RoadmapEditor, Zone, Zones};
use fastrand::Rng;

use crate::scene::{assert_costs, plan, rectangle};

/// 20 m by 12 m, with the value that `cell` gives at each cell's centre.
pub fn grid(mut cell: impl FnMut(f64, f64) -> i8) -> Grid {
    let centre = |index: usize| 0.05 * (index as f64 + 0.5);
    let cells = (0..400 * 240).map(|index| cell(centre(index % 400), centre(index / 400)));
    Grid::new(400, 240, 0.05, [0.0; 3], cells.collect()).unwrap()
}

pub fn options() -> MapOptions {
    let mut options = MapOptions::default();
    (
        options.allow_unknown,
        options.unknown_weight,
        options.mask_weight,
    ) = (true, 5.0, 11.0);
    options
}

fn editor(map: Grid, mask: Option<Grid>) -> RoadmapEditor {
    let mut editor = RoadmapEditor::new(options());
    editor.set_map(map.into()).unwrap();
    editor.set_keepout(mask).unwrap();
    editor
}

fn masked(mask: Grid) -> Roadmap {
    editor(grid(|_, _| 0), Some(mask)).commit().unwrap()
}

/// What a path costs on the cells themselves.
fn true_cost(path: &Path, weight: impl Fn(f64, f64) -> f64) -> f64 {
    let steps = path.segments().iter().flat_map(|segment| {
        let middle = |step| segment.point_at((f64::from(step) + 0.5) / 500.0);
        (0..500).map(move |step| (middle(step), segment.length() / 500.0))
    });
    steps
        .map(|(point, length)| length * weight(point.x, point.y))
        .sum()
}

#[test]
fn known_space_is_preferred_and_the_unknown_still_reached() {
    let map = grid(|x, y| -i8::from((6.0..14.0).contains(&x) && y > 3.0));
    let roadmap = editor(map, None).commit().unwrap();
    assert_costs(&plan(&roadmap, [2.0, 6.0], [18.0, 6.0]), 18.0, 1e-6);
    assert_costs(
        &plan(&roadmap, [2.0, 9.0], [8.0, 9.0]),
        4.0 + 2.0 * 5.0,
        1e-6,
    );
}

#[test]
fn a_patch_that_maps_the_unknown_makes_it_cheap() {
    let mut editor = editor(grid(|x, _| -i8::from(x > 10.0)), None);
    let cost =
        |editor: &mut RoadmapEditor| plan(&editor.commit().unwrap(), [2.0, 6.0], [18.0, 6.0]);
    assert_costs(&cost(&mut editor), 48.0, 1e-6);
    editor
        .patch_grid(200, 0, 100, 240, &[0; 100 * 240])
        .unwrap();
    assert_costs(&cost(&mut editor), 28.0, 1e-6);

    let mut cheaper = options();
    cheaper.unknown_weight = 2.0;
    editor.set_options(cheaper).unwrap();
    assert_costs(&cost(&mut editor), 19.0, 1e-6);
}

#[test]
fn painted_greys_become_their_weights() {
    let stripes = |x: f64, _| [0, 10, 0, 50, 20, -1, 0, 0, 0, 0][x as usize / 2];
    let path = plan(&masked(grid(stripes)), [1.0, 6.0], [19.0, 6.0]);
    assert_costs(&path, 18.0 + 2.0 * (1.0 + 5.0 + 2.0), 1e-6);
}

#[test]
fn a_mask_has_its_own_place_and_still_forbids() {
    // Turned a quarter turn, it covers x from 8 to 12 and y from -2 to 14.
    let mut cells = vec![30; 16];
    cells[14..].fill(100);
    let mask = Grid::new(8, 2, 2.0, [12.0, -2.0, std::f64::consts::FRAC_PI_2], cells).unwrap();
    let roadmap = masked(mask);
    assert_costs(
        &plan(&roadmap, [2.0, 6.0], [18.0, 6.0]),
        12.0 + 4.0 * 4.0,
        1e-6,
    );
    assert!(
        Planner::new(&roadmap)
            .plan(&Query::new([2.0, 6.0], [9.0, 11.0]))
            .is_err()
    );
}

#[test]
fn the_weights_of_zones_and_cells_multiply() {
    let band = |value| grid(move |x, _| if (8.0..10.0).contains(&x) { value } else { 0 });
    let mut editor = editor(band(-1), Some(band(20)));
    let zone = Zone::new(rectangle(9.0, -1.0, 10.0, 13.0)).weight(2.0);
    editor.set_zones(Zones::new(vec![zone]).unwrap()).unwrap();
    assert_costs(
        &plan(&editor.commit().unwrap(), [2.0, 6.0], [18.0, 6.0]),
        14.0 + 15.0 + 30.0,
        1e-6,
    );
}

#[test]
fn smooth_greys_are_banded_closely() {
    let grey = |x: f64, y: f64| 60.0 * (-((x - 10.0).powi(2) + (y - 5.0).powi(2)) / 18.0).exp();
    let weight = |x, y| 1.0 + grey(x, y).floor() / 10.0;
    let path = plan(
        &masked(grid(|x, y| grey(x, y) as i8)),
        [1.0, 5.0],
        [19.0, 5.0],
    );
    let straight = plan(&masked(grid(|_, _| 0)), [1.0, 5.0], [19.0, 5.0]);
    assert_costs(&path, true_cost(&path, weight), 0.08);
    assert!(true_cost(&path, weight) < 0.5 * true_cost(&straight, weight));
}

#[test]
fn ragged_and_speckled_cells_stay_a_small_search() {
    let mut rng = Rng::with_seed(3);
    let reach: Vec<f64> = (0..400).map(|_| 4.0 + 2.0 * rng.f64()).collect();
    let is_unknown = |x: f64, y: f64| y > reach[(x / 0.05) as usize];
    let roadmap = editor(grid(|x, y| -i8::from(is_unknown(x, y))), None)
        .commit()
        .unwrap();
    let path = plan(&roadmap, [1.0, 1.0], [18.0, 10.0]);
    assert!((35.0..45.0).contains(&path.cost().unwrap()), "{path:?}");

    let noise = grid(|_, _| rng.i8(-60..60));
    let plain = masked(grid(|_, _| 0)).stats().memory_bytes;
    let roadmap = editor(noise.clone(), Some(noise)).commit().unwrap();
    assert!(roadmap.stats().memory_bytes < plain + 3_000_000);
    let query = Query::new([1.0, 1.0], [18.0, 10.0]);
    assert!(Planner::new(&roadmap).plan(&query).unwrap().length() < 30.0);
}
