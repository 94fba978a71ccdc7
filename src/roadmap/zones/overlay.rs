//! Triangulates all borders together, and finds the rule of each triangle.

use super::cost_layer::CostLayer;
use crate::geometry::{Point, TOUCHING, between, cross, distance, orientation};
use crate::map::zones::{Zone, Zones};
use crate::map::{MapError, Obstacle};
use crate::mesh::{self, Mesh, NONE, Site, TriangleId, sides};
use crate::outline::{Role, Shapes};
use crate::search::weighted::{Regions, Rule, faces};

/// Corners of regions, with the places where borders cross.
const MAX_REGION_CORNERS: usize = 300_000;

/// A zone's weight is multiplied by those of the grids. `None` if every rule is plain.
pub(super) fn regions(
    site: &Site,
    zones: &Zones,
    cost_layers: &[&CostLayer],
) -> Result<Option<Regions>, MapError> {
    let zones: Vec<&Zone> = zones
        .iter()
        .filter(|zone| zone.has_traffic_rule())
        .collect();
    let mut shapes = Shapes::new(site.window());
    let local = |point: &Point| site.frame.inverse_transform_point(point);
    for zone in &zones {
        shapes.begin(Role::Obstacle);
        shapes.add_ring(zone.polygon.iter().map(local))?;
    }
    let lines = cost_layers
        .iter()
        .flat_map(|cost_layer| &cost_layer.borders);
    for line in lines.filter(|line| line.len() > 1) {
        shapes.add_obstacle(&Obstacle::Wall(line.clone()), &site.frame)?;
    }
    if zones.is_empty()
        && cost_layers
            .iter()
            .all(|cost_layer| cost_layer.borders.is_empty())
    {
        return Ok(None);
    }
    // Borders are cut off at the window, and must still part the faces on their two sides.
    let [low, high] = site.window();
    shapes.begin(Role::Obstacle);
    shapes.add_ring(
        [
            low,
            Point::new(high.x, low.y),
            high,
            Point::new(low.x, high.y),
        ]
        .into_iter(),
    )?;
    let mesh = mesh::build::of_lines(&shapes, site)?;
    if mesh.vertices.len() > MAX_REGION_CORNERS {
        return Err(MapError::new(format!(
            "the zones' corners and crossings are more than the limit of {MAX_REGION_CORNERS}"
        )));
    }

    let faces = faces(&mesh, |side| mesh.is_wall(side));
    let samples: Vec<Point> = (faces.iter().map(|face| inner_point(&mesh, face))).collect();
    let rings = zones.iter().map(|zone| zone.polygon.iter().map(local));
    let mut rules = vec![Rule::PLAIN; mesh.free.len()];
    for (face, last) in faces.iter().zip(last_rings(&samples, rings)) {
        let mut rule = last.map_or(Rule::PLAIN, |index| {
            let turned = |heading| heading - site.frame.rotation.angle();
            Rule::new(zones[index].weight, zones[index].direction.map(turned))
        });
        for cost_layer in cost_layers {
            rule.weight *= prevailing_weight(&mesh, face, cost_layer, site);
        }
        for &triangle in face {
            rules[triangle as usize] = rule;
        }
    }
    close_slivers(&mesh, &mut rules);
    Ok(Regions::new(mesh, rules))
}

/// For each point, the last ring that fills it by the non-zero rule.
fn last_rings(
    points: &[Point],
    rings: impl Iterator<Item = impl Iterator<Item = Point> + Clone>,
) -> Vec<Option<usize>> {
    let mut rising: Vec<usize> = (0..points.len()).collect();
    rising.sort_by(|&a, &b| points[a].y.total_cmp(&points[b].y));
    let below = |y: f64| rising.partition_point(|&index| points[index].y < y);
    let (mut last, mut windings) = (vec![None; points.len()], vec![0; points.len()]);
    for (number, ring) in rings.enumerate() {
        let (mut lowest, mut highest) = (points.len(), 0);
        for (a, b) in ring.clone().zip(ring.cycle().skip(1)) {
            let (low, high, gain) = if a.y < b.y { (a, b, 1) } else { (b, a, -1) };
            let (first, end) = (below(low.y), below(high.y));
            (lowest, highest) = (lowest.min(first), highest.max(end));
            for &index in &rising[first..end] {
                windings[index] += gain * i32::from(orientation(low, high, points[index]) > 0.0);
            }
        }
        for &index in &rising[lowest.min(highest)..highest] {
            if std::mem::take(&mut windings[index]) != 0 {
                last[index] = Some(number);
            }
        }
    }
    last
}

/// Simplified borders cut through cells, so the band that covers most of the face counts.
fn prevailing_weight(mesh: &Mesh, face: &[TriangleId], cost_layer: &CostLayer, site: &Site) -> f64 {
    let mut areas = vec![0.0; cost_layer.weights.len()];
    for &triangle in face {
        let middle = centroid(mesh, triangle);
        for side in sides(triangle) {
            let sample = nalgebra::center(&middle, &mesh.tail(side));
            areas[cost_layer.band_at(site.frame * sample)] += twice_area(mesh, triangle);
        }
    }
    let band = (0..areas.len()).max_by(|&a, &b| areas[a].total_cmp(&areas[b]));
    cost_layer.weights[band.unwrap_or(0)]
}

/// Zones that share a border but for rounding leave no lane between them: a sliver joins what lies
/// beyond the line that it runs along.
fn close_slivers(mesh: &Mesh, rules: &mut [Rule]) {
    let is_sliver = |triangle: TriangleId| height(mesh, triangle) < TOUCHING;
    let length = |side| distance(mesh.tail(side), mesh.head(side));
    for triangle in mesh.triangles().filter(|&triangle| is_sliver(triangle)) {
        let lines = sides(triangle).into_iter().filter(|&side| {
            mesh.is_wall(side) && mesh.twin(side) != NONE && !is_sliver(mesh.twin(side) / 3)
        });
        if let Some(side) = lines.max_by(|&a, &b| length(a).total_cmp(&length(b))) {
            rules[triangle as usize] = rules[mesh.twin(side) as usize / 3];
        }
    }
}

/// The middle of the face's thickest triangle.
fn inner_point(mesh: &Mesh, face: &[TriangleId]) -> Point {
    let thickest = (face.iter()).max_by(|&&a, &&b| height(mesh, a).total_cmp(&height(mesh, b)));
    centroid(mesh, *thickest.unwrap_or(&face[0]))
}

fn centroid(mesh: &Mesh, triangle: TriangleId) -> Point {
    let [a, b, c] = sides(triangle).map(|side| mesh.tail(side).coords);
    Point::from((a + b + c) / 3.0)
}

fn twice_area(mesh: &Mesh, triangle: TriangleId) -> f64 {
    let [a, b, c] = sides(triangle).map(|side| mesh.tail(side));
    cross(between(a, b), between(a, c))
}

/// Over the longest side.
fn height(mesh: &Mesh, triangle: TriangleId) -> f64 {
    let lengths = sides(triangle).map(|side| distance(mesh.tail(side), mesh.head(side)));
    twice_area(mesh, triangle) / lengths.into_iter().fold(0.0, f64::max)
}
