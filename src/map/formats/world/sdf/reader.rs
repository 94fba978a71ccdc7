//! Reads a world and, once each, the files that it includes.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use roxmltree::Node;

use super::frames::{Draft, Nested};
use super::model::{Fault, Model};
use super::pose::Pose;
use super::{geometry, xacro};
use crate::map::MapError;
use crate::map::formats::Files;
use crate::map::formats::world::limits::{MAX_MODEL_DEPTH, MAX_PARTS};
use crate::map::formats::world::resources::{Resources, is_scenery, model_name, not_found};
use crate::map::formats::world::xml;

/// The newest SDFormat that Gazebo Harmonic reads.
const NEWEST_VERSION: (u32, u32) = (1, 11);

/// The first world of the file, or a world of the model in it.
pub(crate) fn read(
    path: &Path,
    resources: &Resources,
    files: &mut Files,
) -> Result<Model, MapError> {
    let mut reader = Reader {
        resources,
        files,
        included: HashMap::new(),
    };
    reader.with_sdf(path, |reader, sdf| {
        match (xml::child(sdf, "world"), xml::child(sdf, "model")) {
            (Some(world), _) => reader.model(world, path, 0),
            (None, Some(_)) => reader.model(sdf, path, 0),
            (None, None) => Err(MapError::new("the file holds no <world> and no <model>")),
        }
    })
}

struct Reader<'a> {
    resources: &'a Resources,
    files: &'a mut Files,
    /// The model in each file; a light or an actor is none.
    included: HashMap<PathBuf, Result<Option<Nested>, MapError>>,
}

impl Reader<'_> {
    fn with_sdf<T>(
        &mut self,
        file: &Path,
        read: impl FnOnce(&mut Self, Node) -> Result<T, MapError>,
    ) -> Result<T, MapError> {
        xml::with_root(&self.files.text(file)?, |root| match xml::name(root) {
            "sdf" | "gazebo" => xacro::check(root, file).and_then(|()| read(self, root)),
            other => Err(MapError::new(format!(
                "this is not SDFormat: it begins with <{other}>, not <sdf>"
            ))),
        })
    }

    fn model(&mut self, element: Node, file: &Path, depth: usize) -> Result<Model, MapError> {
        let too_deep = || {
            MapError::new(format!(
                "models are nested past the limit of {MAX_MODEL_DEPTH}"
            ))
        };
        if depth > MAX_MODEL_DEPTH {
            return Err(too_deep());
        }
        let mut draft = Draft::default();
        for child in xml::elements(element) {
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
                "model" => draft.members.push(self.nested(child, file, depth + 1)),
                "include" => draft.members.extend(self.include(child, file, depth + 1)),
                "population" => tracing::warn!(
                    "{}: the <population> {name:?} is left out, as in Gazebo Harmonic",
                    file.display()
                ),
                _ => {}
            }
        }
        match draft.resolve() {
            model if model.depth > MAX_MODEL_DEPTH + 1 => Err(too_deep()),
            model if model.parts > MAX_PARTS => Err(MapError::new(format!(
                "it is over the limit of {MAX_PARTS} models and collision shapes"
            ))),
            model => Ok(model),
        }
    }

    fn add_collisions(&self, link: Node, file: &Path, draft: &mut Draft) {
        let link_pose = Pose::in_frame(link, None);
        for collision in xml::children(link, "collision") {
            let mut pose = Pose::in_frame(collision, None);
            // Not by the link's name, which the branches of a xacro condition may share.
            if pose.relative_to.is_none() {
                pose.offset = (pose.offset).and_then(|own| Ok(link_pose.offset.clone()? * own));
                pose.relative_to.clone_from(&link_pose.relative_to);
            }
            let name = format!("{}::{}", name_of(link), name_of(collision));
            let geometry = geometry::read(collision, file, self.resources);
            draft.collisions.push((name, pose, geometry));
        }
    }

    fn nested(&mut self, model: Node, file: &Path, depth: usize) -> Nested {
        Nested {
            name: name_of(model).into(),
            pose: Pose::in_frame(model, None),
            placement_frame: xml::attribute(model, "placement_frame").map(str::to_owned),
            merged: false,
            model: self
                .model(model, file, depth)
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
            None if is_scenery(uri) => return None,
            None => Err(Fault::Missing(not_found("model", uri))),
        };
        let mut nested = found.transpose()?.unwrap_or_else(|fault| Nested {
            name: model_name(uri),
            pose: Pose::default(),
            placement_frame: None,
            merged: false,
            model: Err(fault),
        });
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
            let read = |reader: &mut Self, sdf: Node| match xml::child(sdf, "model") {
                Some(model) => Ok(Some(reader.nested(model, &file, depth))),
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
            let version = |sdf: &Node| {
                let (major, minor) = xml::attribute(*sdf, "version")?.split_once('.')?;
                Some((major.parse().ok()?, minor.parse().ok()?)).filter(|&v| v <= NEWEST_VERSION)
            };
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
