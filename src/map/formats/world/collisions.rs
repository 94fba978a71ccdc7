//! Walks a world's models, and places the collision shapes of those that count.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use nalgebra::{Isometry3, Vector3};

use super::meshes;
use super::sdf::{Collision, Fault, Geometry, Member, Model, State};
use super::shape::{Shape, TriangleMesh, validate_triangle_count};
use crate::map::MapError;
use crate::map::formats::{Files, LoadOptions};

/// A collision shape in the world's frame.
pub(super) struct Placed {
    pub(super) name: Rc<Name>,
    pub(super) pose: Isometry3<f64>,
    pub(super) shape: Shape,
}

/// Displays as Gazebo's scoped name: `model::link::collision`.
pub(super) struct Name {
    parent: Option<Rc<Name>>,
    own: Rc<str>,
}

impl std::fmt::Display for Name {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.parent {
            Some(parent) => write!(out, "{parent}::{}", self.own),
            None => write!(out, "{}", self.own),
        }
    }
}

impl Name {
    fn new(parent: Option<&Rc<Self>>, own: &Rc<str>) -> Rc<Self> {
        Rc::new(Self {
            parent: parent.cloned(),
            own: own.clone(),
        })
    }

    /// Whether `name` is this one, with all, some or none of its scopes.
    fn is_called(&self, name: &str) -> bool {
        let scopes = name.strip_suffix(&*self.own);
        scopes == Some("")
            || (scopes
                .and_then(|scopes| scopes.strip_suffix("::"))
                .zip(self.parent.as_ref()))
            .is_some_and(|(scopes, parent)| parent.is_called(scopes))
    }
}

pub(super) fn place(
    world: &Model,
    state: State,
    options: &LoadOptions,
    files: &mut Files,
) -> Result<Vec<Placed>, MapError> {
    let mut walk = Walk {
        options,
        state,
        files,
        meshes: HashMap::new(),
        triangles: 0,
        ignored: HashSet::new(),
        skipped: HashSet::new(),
        placed: Vec::new(),
    };
    walk.model(world, None, &Isometry3::identity())?;
    for name in &options.ignore_models {
        if !walk.ignored.contains(name.as_str()) {
            tracing::warn!("ignore_models names {name:?}, but the world has no such model");
        }
    }
    Ok(walk.placed)
}

struct Walk<'a> {
    options: &'a LoadOptions,
    state: State,
    files: &'a mut Files,
    meshes: HashMap<PathBuf, Rc<TriangleMesh>>,
    triangles: usize,
    /// The names in `ignore_models` that were met.
    ignored: HashSet<&'a str>,
    /// What was warned of as missing.
    skipped: HashSet<String>,
    placed: Vec<Placed>,
}

impl Walk<'_> {
    fn model(
        &mut self,
        model: &Model,
        name: Option<&Rc<Name>>,
        pose: &Isometry3<f64>,
    ) -> Result<(), MapError> {
        let scale = name.and_then(|name| saved(&self.state.scales, name));
        for collision in &model.collisions {
            let link = Name::new(name, &collision.link);
            let name = Name::new(Some(&link), &collision.name);
            let shapes = (collision.geometry.as_ref().map_err(Fault::clone))
                .and_then(|geometry| Ok(self.shapes(geometry)?))
                .and_then(|shapes| Ok((shapes, self.pose_of(collision, &link, pose)?)));
            match shapes {
                Ok((shapes, pose)) => self.placed.extend(shapes.into_iter().map(|shape| Placed {
                    name: name.clone(),
                    pose,
                    shape: shape.scaled(scale.unwrap_or(Vector3::repeat(1.0))),
                })),
                Err(fault) => self.excuse(fault, &name)?,
            }
        }
        (model.members.iter()).try_for_each(|member| self.member(member, name, pose))
    }

    fn pose_of(
        &self,
        collision: &Collision,
        link: &Name,
        model_pose: &Isometry3<f64>,
    ) -> Result<Isometry3<f64>, MapError> {
        let pose = collision.pose.clone()?;
        Ok(match saved(&self.state.link_poses, link) {
            Some(link_pose) => link_pose * collision.link_pose.clone()?.inv_mul(&pose),
            None => model_pose * pose,
        })
    }

    fn member(
        &mut self,
        member: &Member,
        parent: Option<&Rc<Name>>,
        pose: &Isometry3<f64>,
    ) -> Result<(), MapError> {
        let name = Name::new(parent, &member.name);
        let ignored = &self.options.ignore_models;
        if let Some(ignored) = ignored.iter().find(|ignored| name.is_called(ignored)) {
            self.ignored.insert(ignored);
            return Ok(());
        }
        if parent.is_none() && self.state.deleted.contains(&*member.name) {
            return Ok(());
        }
        match (&member.model, &member.pose) {
            (Err(fault), _) => self.excuse(fault.clone(), &name),
            (_, Err(error)) => Err(error.clone().within(name)),
            (Ok(model), Ok(own_pose)) => {
                let pose = saved(&self.state.model_poses, &name).unwrap_or(pose * own_pose);
                self.model(model, Some(&name), &pose)
            }
        }
    }

    /// A centred submesh counts both where Classic puts it and where Harmonic does.
    fn shapes(&mut self, geometry: &Geometry) -> Result<Vec<Shape>, MapError> {
        let shapes = match *geometry {
            Geometry::Empty => Vec::new(),
            Geometry::Shape(ref shape) => vec![shape.clone()],
            Geometry::MeshFile {
                ref path,
                scale,
                hull,
                ref centred_part,
            } => {
                let whole = self.mesh(path)?;
                let part = centred_part.as_ref().filter(|_| !self.options.ignore_state);
                let part = part.and_then(|name| whole.centred_part(name)).map(Rc::new);
                let shape = |mesh| match hull {
                    true => Shape::Hull { mesh, scale },
                    false => Shape::Mesh { mesh, scale },
                };
                [whole].into_iter().chain(part).map(shape).collect()
            }
        };
        for shape in &shapes {
            if let Shape::Mesh { mesh, .. } | Shape::Hull { mesh, .. } = shape {
                self.triangles += mesh.triangles.len();
                validate_triangle_count(self.triangles)?;
            }
        }
        Ok(shapes)
    }

    fn mesh(&mut self, path: &Path) -> Result<Rc<TriangleMesh>, MapError> {
        if let Some(mesh) = self.meshes.get(path) {
            return Ok(mesh.clone());
        }
        let mesh = meshes::read(path, self.files).map_err(|error| error.within(path.display()))?;
        Ok(self
            .meshes
            .entry(path.to_owned())
            .or_insert(Rc::new(mesh))
            .clone())
    }

    fn excuse(&mut self, fault: Fault, name: &Name) -> Result<(), MapError> {
        let (Fault::Missing(cause) | Fault::Unreadable(cause)) = &fault;
        let message = match &fault {
            Fault::Missing(error) if self.options.skip_missing => {
                if self.skipped.insert(error.to_string()) {
                    tracing::warn!("{name} is left out, and paths may pass through it: {error}");
                }
                return Ok(());
            }
            Fault::Missing(error) => format!("{error}, or go on without it with skip_missing"),
            Fault::Unreadable(error) => {
                format!("{error} (ignore_models leaves out a model that is no obstacle)")
            }
        };
        Err(MapError::of(cause.kind(), message).within(name))
    }
}

/// The entry of the world's state for a model or a link.
fn saved<T: Copy>(entries: &HashMap<String, T>, name: &Name) -> Option<T> {
    (!entries.is_empty()).then(|| entries.get(&name.to_string()).copied())?
}
