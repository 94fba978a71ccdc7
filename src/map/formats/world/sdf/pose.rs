//! The `<pose>` element.

use nalgebra::{Isometry3, Quaternion, Translation3, UnitQuaternion};
use roxmltree::Node;

use super::model::Placement;
use crate::map::MapError;
use crate::map::formats::world::xml;
use crate::map::text::quoted;

/// A pose as it is written.
#[derive(Clone)]
pub(super) struct Pose {
    pub(super) offset: Placement,
    pub(super) relative_to: Option<String>,
}

impl Default for Pose {
    fn default() -> Self {
        Self {
            offset: Ok(Isometry3::identity()),
            relative_to: None,
        }
    }
}

impl Pose {
    /// The pose that `owner` gives itself, if any.
    pub(super) fn of(owner: Node) -> Option<Self> {
        let pose = xml::child(owner, "pose")?;
        // Before SDFormat 1.7 the attribute was called `frame`. Since then that one is ignored.
        let is_old = version(pose.document().root_element()).is_none_or(|version| version < (1, 7));
        let old_frame = xml::attribute(pose, "frame").filter(|_| is_old);
        let frame = xml::attribute(pose, "relative_to").or(old_frame);
        Some(Self {
            offset: offset(pose),
            relative_to: frame.map(str::to_owned),
        })
    }

    /// The same, or none at all, relative to `frame` unless it says otherwise.
    pub(super) fn in_frame(owner: Node, frame: Option<&str>) -> Self {
        let mut pose = Self::of(owner).unwrap_or_default();
        pose.relative_to = pose.relative_to.or(frame.map(str::to_owned));
        pose
    }
}

/// The major and minor number of an `<sdf>` element.
pub(super) fn version(sdf: Node) -> Option<(u32, u32)> {
    let (major, minor) = xml::attribute(sdf, "version")?.split_once('.')?;
    Some((major.parse().ok()?, minor.parse().ok()?))
}

fn offset(pose: Node) -> Placement {
    if xml::text(pose).is_empty() {
        return Ok(Isometry3::identity());
    }
    let (position, rotation) = match xml::attribute(pose, "rotation_format") {
        None | Some("euler_rpy") => {
            let [x, y, z, angles @ ..] = xml::array::<6>(pose)?;
            let degrees = xml::is_true(xml::attribute(pose, "degrees"));
            let [roll, pitch, yaw] = if degrees {
                angles.map(f64::to_radians)
            } else {
                angles
            };
            (
                [x, y, z],
                UnitQuaternion::from_euler_angles(roll, pitch, yaw),
            )
        }
        Some("quat_xyzw") => {
            let [x, y, z, i, j, k, w] = xml::array(pose)?;
            let rotation = UnitQuaternion::try_new(Quaternion::new(w, i, j, k), 1e-6);
            (
                [x, y, z],
                rotation.ok_or_else(|| MapError::new("the pose's quaternion is zero"))?,
            )
        }
        Some(other) => {
            return Err(MapError::new(format!(
                "a pose's rotation_format is euler_rpy or quat_xyzw, not {}",
                quoted(other)
            )));
        }
    };
    Ok(Isometry3::from_parts(
        Translation3::from(position),
        rotation,
    ))
}
