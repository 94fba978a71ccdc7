//! From the `wkt` crate's geometries to a feature.

use wkt::Wkt;
use wkt::types::{Coord, LineString, Polygon};

use super::spelling::{Source, Totals};
use crate::geometry::Point;
use crate::map::formats::features::{Feature, Role};
use crate::map::{MapError, Obstacle};

/// Reads the geometry at the source's offset.
pub(super) fn read(source: &mut Source, totals: &mut Totals) -> Result<Feature, MapError> {
    let geometry = (source.geometry(totals)?.parse())
        .map_err(|cause| MapError::new(format!("this is not valid WKT: {cause}")))?;
    let mut feature = Feature::default();
    add(&geometry, &mut feature).map(|()| feature)
}

/// Gives a feature its properties, without which a line or a point would be lost.
pub(super) fn described(
    feature: Feature,
    properties: Vec<(String, String)>,
) -> Result<Feature, MapError> {
    let feature = Feature {
        properties,
        ..feature
    };
    if feature.thin.is_empty() || feature.role() == Some(Role::Obstacle) {
        return Ok(feature);
    }
    Err(MapError::new(
        "a line or a point counts only in a table, with the type \"obstacle\"",
    ))
}

fn add(geometry: &Wkt, to: &mut Feature) -> Result<(), MapError> {
    let point = |coord: &Coord| Point::new(coord.x, coord.y);
    let line = |line: &LineString| line.coords().iter().map(point).collect();
    let rings = |polygon: &Polygon| polygon.rings().iter().map(line).collect();
    match geometry {
        Wkt::Polygon(polygon) => to.add_polygon(rings(polygon)),
        Wkt::MultiPolygon(all) => {
            (all.polygons().iter()).try_for_each(|one| to.add_polygon(rings(one)))
        }
        Wkt::Point(post) => to.add_thin(Obstacle::Points(Vec::from_iter(post.coord().map(point)))),
        Wkt::MultiPoint(all) => {
            let posts = all.points().iter().filter_map(|post| post.coord());
            to.add_thin(Obstacle::Points(posts.map(point).collect()))
        }
        Wkt::LineString(wall) => to.add_thin(Obstacle::Wall(line(wall))),
        Wkt::MultiLineString(all) => {
            (all.line_strings().iter()).try_for_each(|wall| to.add_thin(Obstacle::Wall(line(wall))))
        }
        Wkt::GeometryCollection(all) => all.geometries().iter().try_for_each(|one| add(one, to)),
    }
}
