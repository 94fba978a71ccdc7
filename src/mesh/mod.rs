//! The refined constrained Delaunay triangulation, in flat half-edge arrays. It knows no clearance.
//!
//! The refinement is that of Lens and Boigelot, "From Constrained Delaunay Triangulations to
//! Roadmap Graphs with Arbitrary Clearance": afterwards a side's length alone tells whether a disc
//! passes. `build` makes a mesh and `edit` changes one, both with the operations of `draft`.
//! `docs/roadmap.md` explains them.

pub(crate) mod build;
mod disjoint_sets;
pub(crate) mod draft;
pub(crate) mod edit;
mod half_edge;
mod hashing;
mod hints;
mod history;
mod near;
mod outlines;
mod sieve;
mod site;
mod slot_set;
mod triangulation;

pub(crate) use disjoint_sets::DisjointSets;
pub(crate) use half_edge::{
    EdgeId, HalfEdge, Kind, NO_CORNER, NONE, TriangleId, Vertex, VertexId, WALL, next, previous,
    sides,
};
pub(crate) use history::{Changes, History};
pub(crate) use near::Neighbourhood;
pub(crate) use site::Site;
pub(crate) use triangulation::Mesh;
