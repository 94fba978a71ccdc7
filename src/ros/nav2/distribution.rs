//! All that differs between the `nav2_msgs` of Humble, Jazzy and Lyrical.
//!
//! Fields that only some of them have are read and written by name, so that the same code builds on
//! each, and every layout can be tested on any.

use std::any::Any;

use r2r::geometry_msgs::msg::PoseStamped;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

/// An action's result without a path. Humble has no place for the error.
pub(super) fn result<R: DeserializeOwned + Default>(code: u16, message: &str) -> R {
    with_fields(json!({ "error_code": code, "error_msg": message }))
}

/// An answer of `is_path_valid`. Lyrical also says whether the path could be checked.
pub(super) fn validity<R: DeserializeOwned + Default>(
    is_valid: bool,
    invalid: Option<Vec<usize>>,
) -> R {
    with_fields(json!({
        "success": invalid.is_some(),
        "is_valid": is_valid,
        "invalid_pose_indices": invalid.unwrap_or_default(),
    }))
}

/// The via points of `ComputePathToPose`, which has them from Lyrical on.
pub(super) fn via_points(goal: &impl Serialize) -> Vec<PoseStamped> {
    poses_in(goal, "viapoints")
}

/// The `goals` of `ComputePathThroughPoses`: a list until Jazzy, and then a message that holds it.
pub(super) fn goals(mut goals: impl Serialize + Any) -> Vec<PoseStamped> {
    let list = (&mut goals as &mut dyn Any)
        .downcast_mut()
        .map(std::mem::take);
    list.unwrap_or_else(|| poses_in(&goals, "goals"))
}

/// Fields that the message lacks are passed over, and its others have their defaults.
fn with_fields<M: DeserializeOwned + Default>(fields: serde_json::Value) -> M {
    serde_json::from_value(fields).unwrap_or_default()
}

/// Through YAML's values, since JSON's lose a NaN that must be refused.
fn poses_in(message: &impl Serialize, field: &str) -> Vec<PoseStamped> {
    let mut fields = serde_yaml::to_value(message).unwrap_or_default();
    let poses = fields.get_mut(field).map(std::mem::take);
    serde_yaml::from_value(poses.unwrap_or_default()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;

    use super::*;

    fn poses() -> Vec<PoseStamped> {
        let mut poses = vec![PoseStamped::default(); 2];
        (poses[0].pose.position.x, poses[1].pose.position.y) = (1.5, f64::INFINITY);
        poses[0].header.frame_id = "odom".into();
        poses
    }

    #[test]
    fn goals_and_via_points_are_found_in_each_layout() {
        #[derive(Serialize)]
        struct Goals {
            goals: Vec<PoseStamped>,
        }
        #[derive(Serialize)]
        struct ToPose {
            viapoints: Vec<PoseStamped>,
        }
        assert_eq!(goals(poses()), poses());
        assert_eq!(goals(Goals { goals: poses() }), poses());
        assert_eq!(via_points(&ToPose { viapoints: poses() }), poses());
        assert_eq!(via_points(&Goals { goals: poses() }), []);
    }

    #[test]
    fn replies_get_the_fields_that_they_have() {
        #[derive(Default, Deserialize)]
        #[serde(default)]
        struct Reply {
            error_code: u16,
            success: bool,
            invalid_pose_indices: Vec<i32>,
        }
        assert_eq!(result::<Reply>(208, "no field for this").error_code, 208);
        let checked: Reply = validity(false, Some(vec![3]));
        assert!(checked.success && checked.invalid_pose_indices == [3]);
        assert!(!validity::<Reply>(false, None).success);
    }
}
