//! The separate obstacles near a point, as they were before they were simplified and united.

use std::collections::HashMap;

use smallvec::SmallVec;

use super::snapshot::Roadmap;
use super::solid::Solid;
use crate::geometry::{Point, TOUCHING, side_distance_squared};

/// Edges of one source that join end to end, in the meshes' frame. A post is an edge of no length.
#[derive(Debug)]
pub(crate) struct NearObstacle {
    pub(crate) edges: Vec<[Point; 2]>,
    /// Whether the point lies in this obstacle's source: the map, the mask, a zone or a shape.
    pub(crate) contains: bool,
    /// How far the edges of a straight wall may stand out of line: on a grid, a cell's diagonal.
    pub(crate) roughness: f64,
}

impl Roadmap {
    /// The edges within `radius` of a point in the meshes' frame, obstacle by obstacle.
    pub(crate) fn obstacles_near(&self, local: Point, radius: f64) -> Vec<NearObstacle> {
        let (frame, mut obstacles) = (self.frame(), Vec::new());
        let world = frame * local;
        for solid in self.terrain().solids() {
            let mut edges = solid.edges_near(world, radius);
            edges.retain(|&[a, b]| side_distance_squared(world, a, b) <= radius * radius);
            let contains = !edges.is_empty() && solid.contains(world);
            let roughness = match solid {
                Solid::Grid(cells) | Solid::Mask(cells) => cells.resolution * 2f64.sqrt(),
                _ => TOUCHING,
            };
            let to_local = |edge: [Point; 2]| edge.map(|end| frame.inverse_transform_point(&end));
            obstacles.extend(chains(&edges).into_iter().map(|chain| NearObstacle {
                edges: chain.into_iter().map(to_local).collect(),
                contains,
                roughness,
            }));
        }
        obstacles
    }
}

/// The connected components of the edges.
fn chains(edges: &[[Point; 2]]) -> Vec<Vec<[Point; 2]>> {
    // Adding zero makes -0 and 0 one key.
    let key = |point: Point| [point.x, point.y].map(|value| (value + 0.0).to_bits());
    let mut at_end = HashMap::<_, SmallVec<[usize; 2]>, foldhash::fast::FixedState>::default();
    for (index, edge) in edges.iter().enumerate() {
        for &end in edge {
            at_end.entry(key(end)).or_default().push(index);
        }
    }
    let (mut is_taken, mut chains) = (vec![false; edges.len()], Vec::new());
    for first in 0..edges.len() {
        let (mut chain, mut open) = (Vec::new(), vec![first]);
        while let Some(index) = open.pop() {
            if !std::mem::replace(&mut is_taken[index], true) {
                chain.push(edges[index]);
                let joined = edges[index].map(|end| at_end.remove(&key(end)));
                open.extend(joined.into_iter().flatten().flatten());
            }
        }
        chains.extend((!chain.is_empty()).then_some(chain));
    }
    chains
}
