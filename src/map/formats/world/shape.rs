//! Collision shapes, each in its own frame.

use std::collections::HashMap;
use std::rc::Rc;

use nalgebra::{Point3, Vector2, Vector3};

use super::limits::MAX_TRIANGLES;
use crate::map::MapError;

#[derive(Clone)]
pub(super) enum Shape {
    Box {
        size: Vector3<f64>,
    },
    Round(Round),
    Plane {
        normal: Vector3<f64>,
        size: Vector2<f64>,
    },
    Mesh {
        mesh: Rc<TriangleMesh>,
        scale: Vector3<f64>,
    },
    /// The convex hull of a mesh.
    Hull {
        mesh: Rc<TriangleMesh>,
        scale: Vector3<f64>,
    },
}

impl Shape {
    /// Stretched as Gazebo Classic does it, which keeps round shapes round.
    pub(super) fn scaled(mut self, by: Vector3<f64>) -> Self {
        match &mut self {
            Self::Box { size: scale } | Self::Mesh { scale, .. } | Self::Hull { scale, .. } => {
                scale.component_mul_assign(&by);
            }
            Self::Round(Round::Ellipsoid { radii }) => *radii *= by.max(),
            Self::Round(
                Round::Cylinder { radius, length }
                | Round::Capsule { radius, length }
                | Round::Cone { radius, length },
            ) => (*radius, *length) = (*radius * by.xy().max(), *length * by.z),
            Self::Plane { .. } => {}
        }
        self
    }
}

/// A convex curved shape. Its axis is z, and the origin is halfway along it.
#[derive(Clone, Copy)]
pub(super) enum Round {
    Cylinder {
        radius: f64,
        length: f64,
    },
    /// `length` is that of the part between the two half spheres.
    Capsule {
        radius: f64,
        length: f64,
    },
    Cone {
        radius: f64,
        length: f64,
    },
    Ellipsoid {
        radii: Vector3<f64>,
    },
}

impl Round {
    /// The greatest dot product of `direction` with a point of the shape.
    pub(super) fn reach(&self, direction: Vector3<f64>) -> f64 {
        let (across, along) = (direction.x.hypot(direction.y), direction.z);
        match *self {
            Self::Cylinder { radius, length } => radius * across + length / 2.0 * along.abs(),
            Self::Capsule { radius, length } => {
                radius * across.hypot(along) + length / 2.0 * along.abs()
            }
            Self::Cone { radius, length } => {
                let tip = length / 2.0 * along;
                tip.max(radius * across - tip)
            }
            Self::Ellipsoid { radii } => radii.component_mul(&direction).norm(),
        }
    }
}

/// Triangles whose corners are merged where they coincide.
pub(super) struct TriangleMesh {
    pub(super) vertices: Vec<Point3<f64>>,
    pub(super) triangles: Vec<[u32; 3]>,
    /// By vertex, the vertex that names its connected surface.
    pub(super) surfaces: Vec<u32>,
    /// The vertices at which a surface is open.
    pub(super) rim: Vec<u32>,
    /// The name and the first triangle of each submesh, in order.
    pub(super) parts: Vec<(String, usize)>,
}

impl TriangleMesh {
    /// The indices in `triangles` must be those of `points`.
    pub(super) fn new(points: &[Point3<f64>], mut triangles: Vec<[u32; 3]>) -> Self {
        let mut vertices = Vec::new();
        let mut known = HashMap::with_hasher(foldhash::fast::RandomState::default());
        let mut merged = vec![None; points.len()];
        for corner in triangles.iter_mut().flatten() {
            let point = points[*corner as usize];
            *corner = *merged[*corner as usize].get_or_insert_with(|| {
                // Adding zero makes -0 the same as 0.
                let key = [point.x, point.y, point.z].map(|value| (value + 0.0).to_bits());
                *known.entry(key).or_insert_with(|| {
                    vertices.push(point);
                    vertices.len() as u32 - 1
                })
            });
        }
        let (surfaces, rim) = surfaces_and_rim(vertices.len(), &triangles);
        Self {
            vertices,
            triangles,
            surfaces,
            rim,
            parts: Vec::new(),
        }
    }

    /// The first submesh of this name, with the middle of its bounding box at the origin.
    pub(super) fn centred_part(&self, name: &str) -> Option<Self> {
        let index = self.parts.iter().position(|(own, _)| own == name)?;
        let end = (self.parts.get(index + 1)).map_or(self.triangles.len(), |&(_, first)| first);
        let triangles = self.triangles[self.parts[index].1..end].to_vec();
        let corners = (triangles.iter().flatten()).map(|&corner| self.vertices[corner as usize]);
        let (low, high) =
            (corners.map(|point| (point, point))).reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1)))?;
        let middle = nalgebra::center(&low, &high).coords;
        let points: Vec<_> = self.vertices.iter().map(|point| point - middle).collect();
        Some(Self::new(&points, triangles))
    }
}

/// A surface is open at a side that is not run along as often in either direction.
fn surfaces_and_rim(vertex_count: usize, triangles: &[[u32; 3]]) -> (Vec<u32>, Vec<u32>) {
    fn surface_of(parents: &mut [u32], mut vertex: u32) -> usize {
        while parents[vertex as usize] != vertex {
            parents[vertex as usize] = parents[parents[vertex as usize] as usize];
            vertex = parents[vertex as usize];
        }
        vertex as usize
    }
    let mut parents: Vec<u32> = (0..vertex_count as u32).collect();
    let mut sides = Vec::with_capacity(3 * triangles.len());
    for &[a, b, c] in triangles {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            let (one, other) = (surface_of(&mut parents, from), surface_of(&mut parents, to));
            parents[one] = other as u32;
            sides.push(([from.min(to), from.max(to)], from.cmp(&to) as i32));
        }
    }
    sides.sort_unstable();
    let rim = (sides.chunk_by(|a, b| a.0 == b.0))
        .filter(|same| same.iter().map(|(_, sense)| sense).sum::<i32>() != 0)
        .flat_map(|same| same[0].0);
    let surfaces = (0..vertex_count as u32).map(|vertex| surface_of(&mut parents, vertex) as u32);
    (surfaces.collect(), rim.collect())
}

pub(super) fn validate_triangle_count(count: usize) -> Result<(), MapError> {
    if count <= MAX_TRIANGLES {
        return Ok(());
    }
    Err(MapError::too_large(format!(
        "this takes the world over the limit of {MAX_TRIANGLES} triangles; give it simpler \
         collision shapes"
    )))
}
