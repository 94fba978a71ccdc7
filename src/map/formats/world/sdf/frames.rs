//! Resolves poses that are relative to each other into their model's frame.

use std::collections::HashMap;
use std::rc::Rc;

use nalgebra::Isometry3;

use super::model::{Collision, Fault, Geometry, Member, Model, Placement};
use super::pose::Pose;
use crate::map::MapError;
use crate::map::text::quoted;

/// A model's own frame; a world calls its own `world`.
const OWN_FRAMES: [&str; 2] = ["__model__", "world"];

/// A model as its parent writes it.
#[derive(Clone)]
pub(super) struct Nested {
    pub(super) name: String,
    pub(super) pose: Pose,
    /// The frame in the model that `pose` places, if it is not the model's own.
    pub(super) placement_frame: Option<String>,
    /// Its frames are known by their bare names in the parent.
    pub(super) merged: bool,
    pub(super) model: Result<Rc<Model>, Fault>,
}

/// A model whose poses are still as they were written.
#[derive(Default)]
pub(super) struct Draft {
    /// Links, joints and frames.
    pub(super) frames: Vec<(String, Pose)>,
    pub(super) members: Vec<Nested>,
    pub(super) collisions: Vec<DraftCollision>,
}

pub(super) struct DraftCollision {
    pub(super) name: Rc<str>,
    pub(super) pose: Pose,
    pub(super) link: Rc<str>,
    pub(super) link_pose: Pose,
    pub(super) geometry: Result<Geometry, Fault>,
}

impl Draft {
    pub(super) fn resolve(self) -> Model {
        let mut model = Model::default();
        let mut written = HashMap::new();
        for (name, pose) in self.frames {
            written.entry(name).or_insert(pose);
        }
        let mut member_poses = Vec::new();
        for (index, nested) in self.members.into_iter().enumerate() {
            let pose = nested.own_pose();
            // As in libsdformat, a merged model leaves its name to any link that has it.
            let frame = match nested.merged {
                true => format!("_merged__{}__model__", nested.name),
                false => nested.name.clone(),
            };
            written.entry(frame.clone()).or_insert(pose.clone());
            member_poses.push(pose);
            model.named.entry(nested.name.clone()).or_insert(index);
            model.merged.extend(nested.merged.then_some(index));
            let (parts, depth) = (nested.model.as_ref()).map_or((0, 0), |m| (m.parts, m.depth));
            model.parts = model.parts.saturating_add(parts).saturating_add(1);
            model.depth = model.depth.max(depth + 1);
            model.members.push(Member {
                name: nested.name.into(),
                frame,
                pose: Ok(Isometry3::identity()),
                model: nested.model,
            });
        }

        let mut names: Vec<&String> = written.keys().collect();
        names.sort();
        for name in names {
            resolve_chain(name, &written, &mut model);
        }
        for (index, pose) in member_poses.iter().enumerate() {
            model.members[index].pose = model.place(pose);
        }
        for draft in self.collisions {
            let link_pose = model.place(&draft.link_pose);
            let pose = match draft.pose.relative_to {
                Some(_) => model.place(&draft.pose),
                None => (link_pose.clone()).and_then(|link| Ok(link * draft.pose.offset?)),
            };
            model.collisions.push(Collision {
                name: draft.name,
                link: draft.link,
                link_pose,
                pose,
                geometry: draft.geometry,
            });
        }
        model.parts = model.parts.saturating_add(model.collisions.len());
        model
    }
}

impl Nested {
    pub(super) fn unplaced(name: String, model: Result<Rc<Model>, Fault>) -> Self {
        Self {
            name,
            pose: Pose::default(),
            placement_frame: None,
            merged: false,
            model,
        }
    }

    fn own_pose(&self) -> Pose {
        let mut pose = self.pose.clone();
        if let (Some(frame), Ok(model)) = (&self.placement_frame, &self.model) {
            pose.offset =
                (pose.offset).and_then(|offset| Ok(offset * model.frame(frame)?.inverse()));
        }
        pose
    }
}

/// Resolves the frame `name`, after those that it hangs on. A loop, since chains can be long.
fn resolve_chain<'a>(name: &'a str, written: &'a HashMap<String, Pose>, model: &mut Model) {
    let mut chain = Vec::new();
    let mut next = Some(name);
    while let Some((name, pose)) = next.and_then(|name| written.get_key_value(name))
        && !model.frames.contains_key(name)
    {
        // This is what a frame finds if the chain comes back here.
        let circle = format!("the pose of {} is relative to itself", quoted(name));
        model
            .frames
            .insert(name.clone(), Err(MapError::new(circle)));
        chain.push((name, pose));
        next = (pose.relative_to.as_deref()).and_then(|frame| {
            let holder = || Some(&model.holder_of(frame)?.0.frame);
            let own = (written.get_key_value(frame)).or_else(|| written.get_key_value(holder()?));
            own.map(|(name, _)| name.as_str())
        });
    }
    for (name, pose) in chain.into_iter().rev() {
        let placement = model.place(pose);
        model.frames.insert(name.clone(), placement);
    }
}

impl Model {
    fn place(&self, pose: &Pose) -> Placement {
        let offset = pose.offset.clone()?;
        match &pose.relative_to {
            Some(frame) => Ok(self.frame(frame)? * offset),
            None => Ok(offset),
        }
    }

    fn frame(&self, name: &str) -> Placement {
        if OWN_FRAMES.contains(&name) {
            return Ok(Isometry3::identity());
        }
        if let Some(placement) = self.frames.get(name) {
            return placement.clone();
        }
        match self.holder_of(name) {
            Some((member, inner)) => match &member.model {
                Ok(model) => Ok(self.frame(&member.frame)? * model.frame(inner)?),
                Err(Fault::Missing(error) | Fault::Unreadable(error)) => {
                    Err(error.clone().within(format!("the frame {}", quoted(name))))
                }
            },
            None => Err(MapError::new(format!("there is no frame {}", quoted(name)))),
        }
    }

    /// The member that holds the frame `name`, and the frame's name in there.
    fn holder_of<'a>(&self, name: &'a str) -> Option<(&Member, &'a str)> {
        let scoped = name.match_indices("::").find_map(|(at, _)| {
            Some((
                &self.members[*self.named.get(&name[..at])?],
                &name[at + 2..],
            ))
        });
        let knows = |member: &&Member| {
            (member.model.as_ref()).is_ok_and(|model| {
                model.frames.contains_key(name) || model.holder_of(name).is_some()
            })
        };
        let mut merged = self.merged.iter().map(|&index| &self.members[index]);
        scoped.or_else(|| Some((merged.find(knows)?, name)))
    }
}
