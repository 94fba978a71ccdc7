//! A world's `<state>`, in which Gazebo Classic saves where the models have got to.

use std::collections::{HashMap, HashSet};

use nalgebra::{Isometry3, Vector3};
use roxmltree::Node;

use super::geometry::values;
use super::pose::Pose;
use crate::map::MapError;
use crate::map::formats::world::xml;

/// Each entry is under a scoped name, such as `shelf::link`. Poses are in the world's frame.
#[derive(Default)]
pub(crate) struct State {
    pub(crate) model_poses: HashMap<String, Isometry3<f64>>,
    pub(crate) link_poses: HashMap<String, Isometry3<f64>>,
    pub(crate) scales: HashMap<String, Vector3<f64>>,
    pub(crate) deleted: HashSet<String>,
}

impl State {
    pub(super) fn read(state: Node) -> Result<Self, MapError> {
        let deletions = xml::children(state, "deletions").flat_map(xml::elements);
        let mut found = Self {
            deleted: deletions.map(|name| xml::text(name).to_owned()).collect(),
            ..Self::default()
        };
        found.add_parts(state, "")?;
        Ok(found)
    }

    fn add_parts(&mut self, parent: Node, scope: &str) -> Result<(), MapError> {
        for part in
            xml::elements(parent).filter(|&part| ["model", "link"].contains(&xml::name(part)))
        {
            let name = format!(
                "{scope}{}",
                xml::attribute(part, "name").unwrap_or_default()
            );
            let within = |error: MapError| error.within(format_args!("the <state> of {name}"));
            let pose = Pose::of(part).map(|pose| pose.offset).transpose();
            let entry = pose.map_err(within)?.map(|pose| (name.clone(), pose));
            if xml::name(part) == "link" {
                self.link_poses.extend(entry);
                continue;
            }
            self.model_poses.extend(entry);
            let scale = Vector3::from(values(part, "scale", [1.0; 3]).map_err(within)?);
            if scale != Vector3::repeat(1.0) {
                self.scales.insert(name.clone(), scale.abs());
            }
            self.add_parts(part, &format!("{name}::"))?;
        }
        Ok(())
    }
}
