//! What lies under the simplified outlines, against the cells and shapes themselves.

use super::edits::{as_polygons, editor_of};
use super::oracle::distance_to;
use super::scenes::{self, is_in_obstacle, points, rectangle, simplified_by};
use super::seeds;
use crate::geometry::Point;
use crate::map::{Grid, Map, Obstacle};

#[test]
fn a_free_point_is_known_as_such_with_its_distance_to_the_real_edges() {
    let mut in_hollows = 0;
    for mut rng in seeds(200) {
        let (grid, mask) = (
            scenes::grid([20, 20], &mut rng),
            scenes::grid([8, 8], &mut rng),
        );
        let layer = scenes::Style::plain(false).obstacles(2, &mut rng);
        let mut editor = editor_of(Map::Grid(grid.clone()), simplified_by(1.0));
        editor.set_keepout(Some(mask.clone())).unwrap();
        editor.set_layer("things", layer.clone()).unwrap();
        let roadmap = editor.commit().unwrap();

        let size = Point::new(grid.width as f64, grid.height as f64) * grid.resolution;
        let edge = rectangle([0.0, 0.0, size.x, size.y])
            .iter()
            .map(|corner| grid.frame() * corner)
            .collect();
        let cells = as_polygons(&grid, |cell| !(0..65).contains(&cell));
        let all = [cells.clone(), as_polygons(&mask, |cell| cell >= 65), layer].concat();
        let sides = |shapes: &[Obstacle]| {
            scenes::segments(
                &roadmap,
                &[shapes, &[Obstacle::Polygon(Vec::clone(&edge))]].concat(),
            )
        };
        let (of_map, of_all) = (sides(&cells), sides(&all));
        for _ in 0..30 {
            let local = Point::new(size.x * rng.f64(), size.y * rng.f64());
            let (world, radius) = (grid.frame() * local, 3.0 * grid.resolution * rng.f64());
            let is_by_map = is_in_obstacle(&cells, world) || distance_to(&of_map, local) <= radius;
            assert_eq!(roadmap.terrain().is_map_within(world, radius), is_by_map);
            assert_eq!(
                roadmap.terrain().blocker(world).is_some(),
                is_in_obstacle(&all, world)
            );
            if !is_in_obstacle(&all, world) {
                let found = distance_to(
                    &Vec::from_iter(roadmap.terrain().edges_near(world, radius)),
                    world,
                );
                assert!((found.min(radius) - distance_to(&of_all, local).min(radius)).abs() < 1e-9);
                in_hollows += usize::from(!super::grids::is_free(&roadmap, local));
            }
        }
    }
    assert!(in_hollows > 100, "{in_hollows}");
}

#[test]
fn a_step_may_leave_what_it_begins_in_but_enter_nothing() {
    let mut cells = vec![0; 100];
    (cells[52], cells[54]) = (100, 100);
    let mut editor = editor_of(
        Map::Grid(Grid::new(10, 10, 1.0, [0.0; 3], cells).unwrap()),
        simplified_by(0.5),
    );
    let shapes = vec![
        Obstacle::Polygon(rectangle([6.0, 1.0, 8.0, 3.0])),
        Obstacle::Wall(points(&[[7.8, 0.5], [7.8, 4.0]])),
    ];
    editor.set_layer("things", shapes).unwrap();
    let roadmap = editor.commit().unwrap();
    for (from, to, is_entered) in [
        ([2.5, 5.5], [3.5, 5.5], false),
        ([2.5, 5.5], [4.5, 5.5], true),
        ([1.5, 5.5], [3.5, 5.5], true),
        ([3.0, 5.5], [2.5, 5.5], true),
        ([3.0, 5.5], [3.5, 5.5], false),
        ([-0.2, 1.5], [0.5, 1.5], false),
        ([7.5, 2.0], [7.5, 3.5], false),
        ([7.5, 2.0], [8.5, 2.0], true),
    ] {
        assert_eq!(
            roadmap.terrain().is_entered(from.into(), to.into()),
            is_entered,
            "{from:?} {to:?}"
        );
    }
}
