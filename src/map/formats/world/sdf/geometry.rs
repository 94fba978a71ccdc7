//! The `<geometry>` of a collision.

use std::path::Path;
use std::rc::Rc;

use nalgebra::{Vector2, Vector3};
use roxmltree::Node;

use super::model::{Fault, Geometry};
use crate::geometry::Point;
use crate::limits::MAX_COORDINATE;
use crate::map::formats::world::meshes::extrude;
use crate::map::formats::world::resources::{Resources, not_found};
use crate::map::formats::world::shape::{Round, Shape};
use crate::map::formats::world::xml;
use crate::map::{MapError, validate_point};

/// `file` is the one that holds `collision`. What is left out has SDFormat's default.
pub(super) fn read(collision: Node, file: &Path, resources: &Resources) -> Result<Geometry, Fault> {
    let geometry = xml::child(collision, "geometry");
    let Some((geometry, shape)) =
        geometry.zip(geometry.and_then(|node| xml::elements(node).next()))
    else {
        return Err(MapError::new("it has no shape in a <geometry>").into());
    };
    let radius = |default| sizes(shape, "radius", [default]).map(|[radius]| radius);
    let length = || sizes(shape, "length", [1.0]).map(|[length]| length);
    Ok(Geometry::Shape(match xml::name(shape) {
        "empty" => return Ok(Geometry::Empty),
        "mesh" => return mesh(shape, file, resources),
        "polyline" => polylines(geometry, shape)?,
        "box" => Shape::Box {
            size: sizes(shape, "size", [1.0; 3])?.into(),
        },
        "plane" => Shape::Plane {
            normal: (Vector3::from(values(shape, "normal", [0.0, 0.0, 1.0])?).try_normalize(0.0))
                .ok_or_else(|| MapError::new("the plane's normal is zero"))?,
            size: Vector2::from(sizes(shape, "size", [1.0; 2])?),
        },
        "cylinder" => Shape::Round(Round::Cylinder {
            radius: radius(1.0)?,
            length: length()?,
        }),
        "capsule" => Shape::Round(Round::Capsule {
            radius: radius(0.5)?,
            length: length()?,
        }),
        "cone" => Shape::Round(Round::Cone {
            radius: radius(0.5)?,
            length: length()?,
        }),
        "sphere" => Shape::Round(Round::Ellipsoid {
            radii: Vector3::repeat(radius(1.0)?),
        }),
        "ellipsoid" => Shape::Round(Round::Ellipsoid {
            radii: sizes(shape, "radii", [1.0; 3])?.into(),
        }),
        other => return Err(MapError::new(format!("a <{other}> shape cannot be read")).into()),
    }))
}

pub(super) fn values<const N: usize>(
    shape: Node,
    tag: &'static str,
    default: [f64; N],
) -> Result<[f64; N], MapError> {
    let given = xml::child(shape, tag).filter(|&element| !xml::text(element).is_empty());
    let values = given.map_or(Ok(default), xml::array)?;
    if values.iter().any(|value| value.abs() > MAX_COORDINATE) {
        return Err(MapError::new(format!(
            "<{tag}> is over the limit of {MAX_COORDINATE}"
        )));
    }
    Ok(values)
}

fn sizes<const N: usize>(
    shape: Node,
    tag: &'static str,
    default: [f64; N],
) -> Result<[f64; N], MapError> {
    let sizes = values(shape, tag, default)?;
    if sizes.iter().any(|&size| size < 0.0) {
        return Err(MapError::new(format!("<{tag}> is negative")));
    }
    Ok(sizes)
}

/// Harmonic takes the whole of a mesh, whatever `<submesh>` says, unless it is optimised.
fn mesh(mesh: Node, file: &Path, resources: &Resources) -> Result<Geometry, Fault> {
    let uri = xml::child_text(mesh, "uri").ok_or_else(|| MapError::new("its mesh has no <uri>"))?;
    let optimization = xml::attribute(mesh, "optimization");
    if optimization.is_some() && xml::child(mesh, "submesh").is_some() {
        return Err(MapError::new("an optimised <submesh> cannot be read").into());
    }
    Ok(Geometry::MeshFile {
        scale: values(mesh, "scale", [1.0; 3])?.into(),
        path: (resources.find(uri, file, Path::is_file))
            .ok_or_else(|| Fault::Missing(not_found("mesh", uri)))?,
        // The hull of the whole holds every hull of a decomposition.
        hull: matches!(optimization, Some("convex_hull" | "convex_decomposition")),
        centred_part: xml::child(mesh, "submesh")
            .filter(|&part| xml::is_true(xml::child_text(part, "center")))
            .and_then(|part| xml::child_text(part, "name"))
            .map(str::to_owned),
    })
}

/// All the rings of a geometry make one solid, which has the height of the first.
fn polylines(geometry: Node, first: Node) -> Result<Shape, MapError> {
    let point = |element| {
        let point = Point::from(xml::array(element)?);
        validate_point(point).map(|()| point)
    };
    let rings = xml::children(geometry, "polyline")
        .map(|ring| xml::children(ring, "point").map(point).collect())
        .collect::<Result<Vec<Vec<Point>>, MapError>>()?;
    if rings.iter().any(|ring| ring.len() < 2) {
        return Err(MapError::new("a <polyline> has fewer than two points"));
    }
    let [height] = sizes(first, "height", [1.0])?;
    Ok(Shape::Mesh {
        mesh: Rc::new(extrude(&rings, height)?),
        scale: Vector3::repeat(1.0),
    })
}
