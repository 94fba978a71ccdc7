//! The host of a session's live map. It has no clock and no frames, and keeps what is refused.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::time::Duration;

use nalgebra::Isometry3;

use crate::navigator::host::{Fit, Header, Host, Input};
use crate::navigator::threads::lock;

/// Warnings that wait to be taken; older ones are dropped.
const MAX_WARNINGS: usize = 64;

#[derive(Default)]
pub(super) struct Reports {
    pub(super) warnings: Mutex<VecDeque<String>>,
    /// Why the roadmap is not that of the latest map.
    pub(super) refused_map: Mutex<Option<String>>,
}

impl Reports {
    pub(super) fn warn(&self, warning: String) {
        let mut warnings = lock(&self.warnings);
        if warnings.len() == MAX_WARNINGS {
            warnings.pop_front();
        }
        warnings.push_back(warning);
    }
}

impl Host for Reports {
    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn run_time(&self) -> Duration {
        Duration::ZERO
    }

    fn transform(&self, _: &Header, _: &str, _: Fit) -> Result<Isometry3<f64>, String> {
        Err("a session has only one frame".into())
    }

    fn refused(&self, input: Input, reason: &str) {
        match input {
            Input::ZonesFile => self.warn(format!("The last good zones stay: {reason}")),
            // The live map fails requests for these by itself.
            Input::Mask | Input::Layers | Input::Scan => {}
            Input::MapFile | Input::Grid | Input::Polygons | Input::Patches => {
                *lock(&self.refused_map) = Some(reason.to_owned());
            }
        }
    }
}
