//! Ways for a robot with an outline or a turning radius. `docs/vehicles.md` describes the method.

mod advice;
mod body;
mod field;
mod gate;
mod guide;
mod meeting;
mod node;
mod pilot;
mod polish;
mod search;
mod steering;
mod sweep;
mod threading;
mod track;
mod tree;

pub(crate) use body::Body;
pub(crate) use node::Root;
pub(crate) use pilot::Pilot;
pub(crate) use polish::{Course, Halt, OFFSET_COST, Way};
pub(crate) use search::PoseSearch;
pub(crate) use steering::Steering;
pub(crate) use sweep::{LEAST_CLEARANCE, Sweeper};
pub(crate) use track::Track;
fn tune(index: usize, default: f64) -> f64 {
    static VALUES: std::sync::OnceLock<Vec<f64>> = std::sync::OnceLock::new();
    let value = VALUES.get_or_init(|| {
        (0..32)
            .map(|i| std::env::var(format!("T{i}")).map_or(f64::NAN, |v| v.parse().unwrap()))
            .collect()
    })[index];
    if value.is_nan() { default } else { value }
}
