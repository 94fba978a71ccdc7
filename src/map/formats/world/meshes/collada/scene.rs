//! Places each geometry of a COLLADA scene as often as its nodes ask.

use std::collections::HashMap;

use nalgebra::{Matrix4, Rotation3, Unit, Vector3};
use roxmltree::{Node, NodeId};

use super::geometry;
use super::library::{Library, required};
use crate::map::MapError;
use crate::map::formats::world::limits::{MAX_DEPTH, MAX_PARTS};
use crate::map::formats::world::meshes::faces::Faces;
use crate::map::formats::world::shape::validate_triangle_count;
use crate::map::formats::world::xml;
use crate::map::text::{number, quoted};

pub(in crate::map::formats::world::meshes) fn parse(text: &str) -> Result<Faces, MapError> {
    xml::with_root(text, |root| {
        let library = Library::new(root);
        let instance = required(required(root, "scene")?, "instance_visual_scene")?;
        let visual_scene = library.follow(instance, "url", "visual_scene")?;
        let mut scene = Scene {
            library,
            nodes: HashMap::new(),
            geometries: HashMap::new(),
            points_read: 0,
        };
        // Counting comes first: a few nodes that instance each other can stand for billions.
        scene.read_node(visual_scene, 0)?;
        let mut faces = Faces::default();
        scene.place(
            visual_scene.id(),
            &Matrix4::new_scaling(unit(root)?),
            &mut faces,
        )?;
        Ok(faces)
    })
}

fn unit(root: Node) -> Result<f64, MapError> {
    let unit = xml::child(root, "asset").and_then(|asset| xml::child(asset, "unit"));
    let Some(written) = unit.and_then(|unit| xml::attribute(unit, "meter")) else {
        return Ok(1.0);
    };
    (number(written).filter(|metres| metres.is_finite() && *metres > 0.0))
        .ok_or_else(|| MapError::new(format!("the unit {} is no length", quoted(written))))
}

struct Scene<'a, 'x> {
    library: Library<'a, 'x>,
    nodes: HashMap<NodeId, SceneNode>,
    geometries: HashMap<NodeId, Faces>,
    points_read: usize,
}

#[derive(Default)]
struct SceneNode {
    name: String,
    transform: Matrix4<f64>,
    children: Vec<NodeId>,
    geometries: Vec<NodeId>,
    size: Size,
}

/// Of a node with all that it holds.
#[derive(Clone, Copy, Default)]
struct Size {
    parts: usize,
    triangles: usize,
    depth: usize,
}

impl<'a, 'x> Scene<'a, 'x> {
    fn read_node(&mut self, element: Node<'a, 'x>, depth: usize) -> Result<Size, MapError> {
        let known = self.nodes.get(&element.id()).map(|node| node.size);
        if depth + known.map_or(0, |size| size.depth) > MAX_DEPTH {
            return Err(MapError::too_large(format!(
                "nodes are nested past the limit of {MAX_DEPTH}, or instance themselves"
            )));
        }
        if let Some(size) = known {
            return Ok(size);
        }
        let mut node = SceneNode {
            name: xml::attribute(element, "name")
                .unwrap_or_default()
                .to_owned(),
            transform: transform(element)?,
            ..SceneNode::default()
        };
        for child in xml::elements(element) {
            let Some(part) = self.part(child)? else {
                continue;
            };
            if xml::name(part) == "node" {
                let size = self.read_node(part, depth + 1)?;
                node.children.push(part.id());
                node.size.parts += size.parts;
                node.size.triangles += size.triangles;
                node.size.depth = node.size.depth.max(size.depth + 1);
            } else {
                node.geometries.push(part.id());
                node.size.triangles += self.read_geometry(part)?;
            }
            node.size.parts += 1;
            validate_triangle_count(node.size.triangles)?;
            if node.size.parts > MAX_PARTS {
                return Err(MapError::too_large(format!(
                    "it is over the limit of {MAX_PARTS} nodes"
                )));
            }
        }
        Ok(self.nodes.entry(element.id()).or_insert(node).size)
    }

    /// The node or geometry that a node's child is or instances.
    fn part(&self, child: Node<'a, 'x>) -> Result<Option<Node<'a, 'x>>, MapError> {
        let library = &self.library;
        Ok(Some(match xml::name(child) {
            "node" => child,
            "instance_node" => library.follow(child, "url", "node")?,
            "instance_geometry" => library.follow(child, "url", "geometry")?,
            "instance_controller" => {
                let skin = required(library.follow(child, "url", "controller")?, "skin")?;
                library.follow(skin, "source", "geometry")?
            }
            _ => return Ok(None),
        }))
    }

    /// Returns the number of its triangles.
    fn read_geometry(&mut self, element: Node<'a, 'x>) -> Result<usize, MapError> {
        if let Some(faces) = self.geometries.get(&element.id()) {
            return Ok(faces.triangles.len());
        }
        let id = quoted(xml::attribute(element, "id").unwrap_or_default());
        let faces = (geometry::read(element, &self.library))
            .map_err(|error| error.within(format_args!("the geometry {id}")))?;
        self.points_read += faces.points.len();
        validate_triangle_count(self.points_read / 3)?;
        Ok(self
            .geometries
            .entry(element.id())
            .or_insert(faces)
            .triangles
            .len())
    }

    fn place(&self, node: NodeId, parent: &Matrix4<f64>, all: &mut Faces) -> Result<(), MapError> {
        let node = &self.nodes[&node];
        let transform = parent * node.transform;
        let linear = transform.fixed_view::<3, 3>(0, 0).into_owned();
        let shift = transform.fixed_view::<3, 1>(0, 3).into_owned();
        let is_mirrored = linear.determinant() < 0.0;
        all.begin_part(&node.name);
        for faces in node.geometries.iter().map(|id| &self.geometries[id]) {
            let first = all.points.len() as u32;
            for point in &faces.points {
                all.add_point(linear * point + shift)?;
            }
            for &[a, b, c] in &faces.triangles {
                let corners = if is_mirrored { [a, c, b] } else { [a, b, c] };
                all.triangles.push(corners.map(|corner| first + corner));
            }
        }
        (node.children.iter()).try_for_each(|&child| self.place(child, &transform, all))
    }
}

/// Gazebo takes the first matrix, or else the first shift, all turns and the first scale, in that
/// order however they are written.
fn transform(node: Node) -> Result<Matrix4<f64>, MapError> {
    if let Some(matrix) = xml::child(node, "matrix") {
        return Ok(Matrix4::from_row_slice(&xml::array::<16>(matrix)?));
    }
    let vector = |tag, default| xml::child(node, tag).map_or(Ok([default; 3]), xml::array);
    let mut transform = Matrix4::new_translation(&Vector3::from(vector("translate", 0.0)?));
    for rotate in xml::children(node, "rotate") {
        let [x, y, z, degrees] = xml::array(rotate)?;
        if let Some(axis) = Unit::try_new(Vector3::new(x, y, z), 0.0) {
            transform *= Rotation3::from_axis_angle(&axis, degrees.to_radians()).to_homogeneous();
        }
    }
    Ok(transform * Matrix4::new_nonuniform_scaling(&Vector3::from(vector("scale", 1.0)?)))
}
