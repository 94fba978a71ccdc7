//! Free space as polygons with holes, valid by the rules of GIS programs.

use crate::geometry::{Point, TOUCHING, Vector, between, left_of};
use crate::map::{Area, Map, MapError, MapOptions, Obstacle, PolygonMap};
use crate::roadmap::Roadmap;

/// Half the thickness that a wall or a post gets where only areas can be written.
const HALF_THICKNESS: f64 = 2.0 * TOUCHING;

/// The connected parts of free space, with slits where the obstacles are that areas cannot otherwise hold.
pub(super) fn without_thin_obstacles(
    roadmap: &Roadmap,
    options: &MapOptions,
) -> Result<Vec<Area>, MapError> {
    let areas = roadmap.free_areas();
    let walls = roadmap
        .thin_walls()
        .map(|[a, b]| slit(a, b, between(a, b).normalize()));
    let posts = roadmap.posts().map(|post| slit(post, post, Vector::x()));
    let obstacles: Vec<Obstacle> = walls.chain(posts).collect();
    if obstacles.is_empty() {
        return Ok(areas);
    }
    let map = Map::Polygons(PolygonMap {
        areas,
        obstacles,
        annotations: Default::default(),
    });
    Ok(Roadmap::build(&map, options)?.free_areas())
}

fn slit(a: Point, b: Point, direction: Vector) -> Obstacle {
    let (along, aside) = (
        direction * HALF_THICKNESS,
        left_of(direction) * HALF_THICKNESS,
    );
    let (a, b) = (a - along, b + along);
    Obstacle::Polygon(vec![a - aside, b - aside, b + aside, a + aside])
}
