//! Reads a world and, once each, the files that it includes.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use nalgebra::{Vector2, Vector3};
use roxmltree::Node;

use super::frames::{Draft, DraftCollision, Nested};
use super::geometry;
use super::model::{Fault, Geometry, Model};
use super::pose::{Pose, version};
use super::state::State;
use super::xacro::Macros;
use crate::map::MapError;
use crate::map::formats::Files;
use crate::map::formats::world::limits::{MAX_MODEL_DEPTH, MAX_PARTS};
use crate::map::formats::world::resources::{Resources, is_ground, is_sun, model_name, not_found};
use crate::map::formats::world::shape::Shape;
use crate::map::formats::world::xml;

/// The newest SDFormat that Gazebo Harmonic reads.
const NEWEST_VERSION: (u32, u32) = (1, 11);

/// The first world of the file, or a world of the model in it.
pub(crate) fn read(
    path: &Path,
    resources: &Resources,
    ignore_state: bool,
    files: &mut Files,
) -> Result<(Model, State), MapError> {
    let mut reader = Reader {
        resources,
        ignore_state,
        files,
        included: HashMap::new(),
    };
    reader.with_sdf(path, |reader, sdf, source| {
        let world = xml::child(sdf, "world").or(xml::child(sdf, "model").and(Some(sdf)));
        let world =
            world.ok_or_else(|| MapError::new("the file holds no <world> and no <model>"))?;
        let state = reader.state_of(world).map(State::read).transpose()?;
        Ok((reader.model(world, source, 0)?, state.unwrap_or_default()))
    })
}

/// The file that an element is in.
struct Source<'a> {
    file: &'a Path,
    macros: Macros,
}

struct Reader<'a> {
    resources: &'a Resources,
    ignore_state: bool,
    files: &'a mut Files,
    /// The model in each file; a light or an actor is none.
    included: HashMap<PathBuf, Result<Option<Nested>, MapError>>,
}

impl Reader<'_> {
    fn with_sdf<T>(
        &mut self,
        file: &Path,
        read: impl FnOnce(&mut Self, Node, &Source) -> Result<T, MapError>,
    ) -> Result<T, MapError> {
        xml::with_root(&self.files.text(file)?, |root| match xml::name(root) {
            "sdf" | "gazebo" => {
                let macros = Macros::of(root);
                macros.check(root)?;
                read(self, root, &Source { file, macros })
            }
            other => Err(MapError::new(format!(
                "this is not SDFormat: it begins with <{other}>, not <sdf>"
            ))),
        })
    }

    /// Gazebo Classic applies the first only.
    fn state_of<'a, 'x>(&self, world: Node<'a, 'x>) -> Option<Node<'a, 'x>> {
        xml::child(world, "state").filter(|_| !self.ignore_state)
    }

    fn model(&mut self, element: Node, source: &Source, depth: usize) -> Result<Model, MapError> {
        let too_deep = || {
            MapError::too_large(format!(
                "models are nested past the limit of {MAX_MODEL_DEPTH}"
            ))
        };
        if depth > MAX_MODEL_DEPTH {
            return Err(too_deep());
        }
        source.macros.check(element)?;
        let (file, mut draft) = (source.file, Draft::default());
        let inserted = (self.state_of(element).into_iter())
            .flat_map(|state| xml::children(state, "insertions"))
            .flat_map(xml::elements);
        for child in xml::elements(element).chain(inserted) {
            let name = name_of(child);
            let mut frame =
                |parent| (draft.frames).push((name.into(), Pose::in_frame(child, parent)));
            match xml::name(child) {
                "frame" => frame(xml::attribute(child, "attached_to")),
                "joint" => frame(xml::child_text(child, "child")),
                "link" => {
                    frame(None);
                    self.add_collisions(child, file, &mut draft);
                }
                "model" => draft.members.push(self.nested(child, source, depth + 1)),
                "include" => draft.members.extend(self.include(child, file, depth + 1)),
                "population" if !self.ignore_state => {
                    let cause = "Gazebo Classic may scatter a <population> anywhere; for Harmonic, \
                                 which leaves it out, set ignore_state";
                    let fault = MapError::new(cause).into();
                    draft
                        .members
                        .push(Nested::unplaced(name.into(), Err(fault)));
                }
                _ => {}
            }
        }
        match draft.resolve() {
            model if model.depth > MAX_MODEL_DEPTH + 1 => Err(too_deep()),
            model if model.parts > MAX_PARTS => Err(MapError::too_large(format!(
                "it is over the limit of {MAX_PARTS} models and collision shapes"
            ))),
            model => Ok(model),
        }
    }

    fn add_collisions(&self, link: Node, file: &Path, draft: &mut Draft) {
        let collisions = xml::children(link, "collision").map(|collision| DraftCollision {
            name: name_of(collision).into(),
            pose: Pose::in_frame(collision, None),
            link: name_of(link).into(),
            link_pose: Pose::in_frame(link, None),
            geometry: geometry::read(collision, file, self.resources),
        });
        draft.collisions.extend(collisions);
    }

    fn nested(&mut self, model: Node, source: &Source, depth: usize) -> Nested {
        Nested {
            name: name_of(model).into(),
            pose: Pose::in_frame(model, None),
            placement_frame: xml::attribute(model, "placement_frame").map(str::to_owned),
            merged: false,
            model: self
                .model(model, source, depth)
                .map(Rc::new)
                .map_err(Fault::from),
        }
    }

    fn include(&mut self, include: Node, file: &Path, depth: usize) -> Option<Nested> {
        let uri = xml::child_text(include, "uri").unwrap_or_default();
        let is_model = |path: &Path| {
            path.is_file()
                || ["model.config", "model.sdf"]
                    .iter()
                    .any(|name| path.join(name).is_file())
        };
        let found = match self.resources.find(uri, file, is_model) {
            _ if uri.is_empty() => Err(MapError::new("an <include> has no <uri>").into()),
            Some(path) => (self.included_model(&path, depth))
                .and_then(|nested| check_changes(include).map(|()| nested))
                .map_err(Fault::from),
            None if is_sun(uri) => return None,
            None if is_ground(uri) => Ok(Some(Nested::unplaced(model_name(uri), Ok(ground())))),
            None => Err(Fault::Missing(not_found("model", uri))),
        };
        let failed = |fault| Nested::unplaced(model_name(uri), Err(fault));
        let mut nested = found.transpose()?.unwrap_or_else(failed);
        let text = |tag| xml::child_text(include, tag).map(str::to_owned);
        nested.name = text("name").unwrap_or(nested.name);
        nested.pose = Pose::of(include).unwrap_or(nested.pose);
        nested.placement_frame = text("placement_frame").or(nested.placement_frame);
        nested.merged = xml::is_true(xml::attribute(include, "merge"));
        Some(nested)
    }

    fn included_model(&mut self, path: &Path, depth: usize) -> Result<Option<Nested>, MapError> {
        let key = path.canonicalize()?;
        if let Some(known) = self.included.get(&key) {
            return known.clone();
        }
        // This is what the file finds if its includes lead back here.
        let circle = MapError::new(format!("{} includes itself", path.display()));
        self.included.insert(key.clone(), Err(circle));
        let outcome = self.model_file(path).and_then(|file| {
            let read =
                |reader: &mut Self, sdf: Node, source: &Source| match xml::child(sdf, "model") {
                    Some(model) => Ok(Some(reader.nested(model, source, depth))),
                    None if xml::child(sdf, "light")
                        .or(xml::child(sdf, "actor"))
                        .is_some() =>
                    {
                        Ok(None)
                    }
                    None => Err(MapError::new("an included file must hold a <model>")),
                };
            (self.with_sdf(&file, read)).map_err(|error| error.within(file.display()))
        });
        self.included.insert(key, outcome.clone());
        outcome
    }

    /// A model's folder names its file in `model.config`, perhaps in several versions.
    fn model_file(&mut self, path: &Path) -> Result<PathBuf, MapError> {
        let config = path.join("model.config");
        let file = if config.is_file() {
            let version = |sdf: &Node| version(*sdf).filter(|&version| version <= NEWEST_VERSION);
            let newest = |root: Node| {
                let sdf =
                    xml::children(root, "sdf").min_by_key(|sdf| std::cmp::Reverse(version(sdf)));
                Ok(path.join(sdf.map_or("model.sdf", xml::text)))
            };
            (self
                .files
                .text(&config)
                .and_then(|text| xml::with_root(&text, newest)))
            .map_err(|error| error.within(config.display()))?
        } else if path.is_dir() {
            path.join("model.sdf")
        } else {
            path.to_owned()
        };
        if !file.is_file() {
            return Err(MapError::new(format!(
                "there is no file {}",
                file.display()
            )));
        }
        Ok(file)
    }
}

/// Stands in for the ground plane that comes with Gazebo.
fn ground() -> Rc<Model> {
    let plane = DraftCollision {
        name: "collision".into(),
        pose: Pose::default(),
        link: "link".into(),
        link_pose: Pose::default(),
        geometry: Ok(Geometry::Shape(Shape::Plane {
            normal: Vector3::z(),
            size: Vector2::repeat(100.0),
        })),
    };
    let draft = Draft {
        collisions: vec![plane],
        ..Draft::default()
    };
    Rc::new(draft.resolve())
}

fn name_of<'a>(element: Node<'a, '_>) -> &'a str {
    xml::attribute(element, "name").unwrap_or(xml::name(element))
}

/// `<experimental:params>` edits the included model, which is harmless for these elements only.
fn check_changes(include: Node) -> Result<(), MapError> {
    let harmless = ["visual", "sensor", "plugin", "light", "inertial"];
    let params = (include.children()).filter(|&node| xml::name(node) == "params");
    match params
        .flat_map(xml::elements)
        .find(|&change| !harmless.contains(&xml::name(change)))
    {
        Some(change) => Err(MapError::new(format!(
            "<experimental:params> changes a <{}>, which cannot be read",
            xml::name(change)
        ))),
        None => Ok(()),
    }
}
