//! A model with all its poses resolved. A world is a model too.
//!
//! What cannot be read stays in its place as a fault, since the model may yet be ignored.

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use nalgebra::{Isometry3, Vector3};

use crate::map::MapError;
use crate::map::formats::world::shape::Shape;

pub(crate) type Placement = Result<Isometry3<f64>, MapError>;

#[derive(Clone)]
pub(crate) enum Fault {
    /// A file was not found, which `skip_missing` excuses.
    Missing(MapError),
    Unreadable(MapError),
}

impl From<MapError> for Fault {
    fn from(error: MapError) -> Self {
        Self::Unreadable(error)
    }
}

/// Every pose is in the model's own frame.
#[derive(Default)]
pub(crate) struct Model {
    pub(crate) collisions: Vec<Collision>,
    pub(crate) members: Vec<Member>,
    /// Its links, joints, frames and members.
    pub(super) frames: HashMap<String, Placement>,
    /// The members by name, and those that were merged in, to find the frames inside them.
    pub(super) named: HashMap<String, usize>,
    pub(super) merged: Vec<usize>,
    /// The models and collision shapes in it, at any depth.
    pub(super) parts: usize,
    /// The levels of models below it.
    pub(super) depth: usize,
}

/// A nested or included model.
pub(crate) struct Member {
    pub(crate) name: Rc<str>,
    /// The name of its own frame in the parent.
    pub(super) frame: String,
    pub(crate) pose: Placement,
    pub(crate) model: Result<Rc<Model>, Fault>,
}

pub(crate) struct Collision {
    pub(crate) name: Rc<str>,
    pub(crate) link: Rc<str>,
    pub(crate) link_pose: Placement,
    pub(crate) pose: Placement,
    pub(crate) geometry: Result<Geometry, Fault>,
}

pub(crate) enum Geometry {
    Empty,
    Shape(Shape),
    MeshFile {
        path: PathBuf,
        scale: Vector3<f64>,
        /// Gazebo is to use the mesh's convex hull.
        hull: bool,
        /// The submesh that Gazebo Classic moves to the origin.
        centred_part: Option<String>,
    },
}
