//! Polygons as text, with one ring a line.

use crate::geometry::Point;
use crate::map::formats::Datum;
use crate::map::{Area, MapError, Obstacle};

pub(crate) fn wkt(areas: &[Area]) -> String {
    let ring = |ring: &Vec<Point>| {
        let points = closed(ring)
            .map(tidy)
            .map(|point| format!("{} {}", point.x, point.y));
        format!("({})", joined(points, ", "))
    };
    let polygon = |area: &Area| format!("({})", joined(rings(area).map(ring), ",\n   "));
    format!(
        "MULTIPOLYGON (\n  {})\n",
        joined(areas.iter().map(polygon), ",\n  ")
    )
}

/// In longitudes and latitudes with a datum, and otherwise in metres.
pub(crate) fn geojson(areas: &[Area], datum: Option<Datum>) -> Result<String, MapError> {
    let place = |point| {
        datum
            .as_ref()
            .map_or(Ok(tidy(point)), |datum| datum.to_degrees(point))
    };
    let ring = |ring: &Vec<Point>| {
        let points: Result<Vec<Point>, MapError> = closed(ring).map(place).collect();
        points.map(|points| list(points.into_iter()))
    };
    let mut features = Vec::new();
    for area in areas {
        let rings = rings(area).map(ring).collect::<Result<Vec<_>, _>>()?;
        features.push(format!(
            "{{\"type\": \"Feature\", \"properties\": {{}}, \"geometry\": {{\"type\": \"Polygon\", \
             \"coordinates\": [\n  {}]}}}}",
            rings.join(",\n  ")
        ));
    }
    let features = features.join(",\n");
    Ok(format!(
        "{{\"type\": \"FeatureCollection\", \"features\": [\n{features}]}}\n"
    ))
}

pub(crate) fn polygon_yaml(boundary: &[Point], obstacles: &[Obstacle]) -> String {
    let shape = |points: &[Point]| list(points.iter().copied().map(tidy));
    let [mut polygons, mut walls, mut posts] = [(); 3].map(|()| String::new());
    for obstacle in obstacles {
        match obstacle {
            Obstacle::Polygon(points) => polygons += &format!("  - {}\n", shape(points)),
            Obstacle::Wall(points) => walls += &format!("  - {}\n", shape(points)),
            Obstacle::Points(points) => {
                posts.extend(
                    points
                        .iter()
                        .map(|&post| format!("  - {}\n", pair(tidy(post)))),
                );
            }
        }
    }
    let mut text = format!("boundary: {}\n", shape(boundary));
    for (key, items) in [("obstacles", polygons), ("walls", walls), ("points", posts)] {
        if !items.is_empty() {
            text += &format!("{key}:\n{items}");
        }
    }
    text
}

fn rings(area: &Area) -> impl Iterator<Item = &Vec<Point>> {
    [&area.outer].into_iter().chain(&area.holes)
}

fn closed(ring: &[Point]) -> impl Iterator<Item = Point> {
    ring.iter().chain(ring.first()).copied()
}

fn list(points: impl Iterator<Item = Point>) -> String {
    format!("[{}]", joined(points.map(pair), ", "))
}

fn pair(point: Point) -> String {
    format!("[{}, {}]", point.x, point.y)
}

fn joined(items: impl Iterator<Item = String>, separator: &str) -> String {
    Vec::from_iter(items).join(separator)
}

/// 0.15 rather than 0.15000000000000002. It moves no point by more than rounding has.
pub(super) fn tidy(point: Point) -> Point {
    point.map(|at| {
        let short = (at * 1e6).round() / 1e6 + 0.0;
        if (short - at).abs() < 1e-11 {
            short
        } else {
            at
        }
    })
}
