//! The keepout mask, which follows its frame as that drifts.

use std::time::Instant;

use nalgebra::{Isometry3, Vector3};

use crate::map::Grid;
use crate::navigator::failure::{Failure, Fault};
use crate::navigator::host::{Fit, Header, Host, Input};

/// The sine of the largest roll or pitch of a grid.
const MAX_TILT: f64 = 0.01;
/// The mask is placed anew once any of its cells may be this far off.
const DRIFT: f64 = 5e-4;
/// While its frame keeps moving, rest this many times as long as placing it took.
const REST: u32 = 4;

/// `[x, y, yaw]` of a pose that lies flat in the map's plane.
pub fn flat_pose(pose: &Isometry3<f64>) -> Result<[f64; 3], String> {
    let up = pose.rotation * Vector3::z();
    if up.z < 0.0 || up.xy().norm() > MAX_TILT {
        return Err("the grid is tilted out of the map's plane".into());
    }
    let forwards = pose.rotation * Vector3::x();
    let yaw = forwards.y.atan2(forwards.x);
    Ok([pose.translation.x, pose.translation.y, yaw])
}

pub(super) struct Mask {
    pub(super) grid: Grid,
    /// Empty for the map's.
    pub(super) frame: String,
}

impl Mask {
    fn is_in(&self, frame: &str) -> bool {
        [frame, ""].contains(&self.frame.as_str())
    }

    fn origin_in(&self, frame: &str, host: &dyn Host) -> Result<[f64; 3], String> {
        if self.is_in(frame) {
            return Ok(self.grid.origin);
        }
        // A mask's stamp says when its file was loaded, not when its frame was measured.
        let transform = host.transform(&Header::latest(&self.frame), frame, Fit::Near)?;
        let [x, y, yaw] = self.grid.origin;
        flat_pose(&(transform * Isometry3::new(Vector3::new(x, y, 0.0), Vector3::z() * yaw)))
    }

    fn at(&self, origin: [f64; 3]) -> Result<Grid, String> {
        let grid = &self.grid;
        let cells = grid.cells.clone();
        let moved = Grid::new(grid.width, grid.height, grid.resolution, origin, cells);
        moved.map_err(|error| error.to_string())
    }

    /// At most how far a cell moves from one origin to the other.
    fn shift(&self, from: [f64; 3], to: [f64; 3]) -> f64 {
        let reach = (self.grid.width as f64).hypot(self.grid.height as f64) * self.grid.resolution;
        let turn = 2.0 * ((to[2] - from[2]) / 2.0).sin().abs();
        (to[0] - from[0]).hypot(to[1] - from[1]) + reach * turn
    }
}

/// A mask, its removal, or why its message is malformed.
pub(super) type NextMask = Result<Option<Mask>, String>;

/// Puts a mask into the roadmap or takes it out, or else changes nothing.
pub(super) type Commit<'a> = &'a mut dyn FnMut(Option<Grid>) -> Result<(), String>;

#[derive(Default)]
pub(super) struct MaskFollower {
    /// The mask in the roadmap, and its origin there.
    placed: Option<(Mask, [f64; 3])>,
    /// What is to replace it.
    next: Option<Option<Mask>>,
    /// Why the roadmap does not have the mask where it belongs.
    fault: Option<String>,
    /// Why the newest mask was refused.
    refusal: Option<String>,
    is_moving: bool,
    rest_until: Option<Instant>,
}

impl MaskFollower {
    pub(super) fn receive(&mut self, mask: NextMask) {
        self.refusal = mask.as_ref().err().cloned();
        self.next = mask.ok();
    }

    /// What requests get while the roadmap lacks the newest mask.
    pub(super) fn failure(&self) -> Option<Failure> {
        let refused = self.refusal.as_ref().map(|cause| (Fault::NoMap, cause));
        let (fault, cause) =
            refused.or(self.fault.as_ref().map(|cause| (Fault::Transform, cause)))?;
        Some(Failure::new(
            fault,
            format!("the keepout mask cannot be used: {cause}"),
        ))
    }

    /// Brings the roadmap up to date with the mask and its frame.
    pub(super) fn follow(&mut self, frame: &str, host: &dyn Host, commit: Commit) {
        let outcome = self.replace(frame, host, commit);
        let fault = outcome.and_then(|()| self.shift(frame, host, commit)).err();
        if let (Some(cause), None) = (&fault, &self.fault) {
            tracing::warn!("Refusing requests until the keepout mask can be placed: {cause}");
        }
        self.fault = fault;
        self.is_moving = (self.placed.as_ref()).is_some_and(|(mask, _)| !mask.is_in(frame));
    }

    /// Fails if the new mask has to wait for its frame.
    fn replace(&mut self, frame: &str, host: &dyn Host, commit: Commit) -> Result<(), String> {
        let origin = match &self.next {
            None => return Ok(()),
            Some(None) => None,
            Some(Some(mask)) => Some(mask.origin_in(frame, host)?),
        };
        let new = self.next.take().flatten().zip(origin);
        let grid = new.as_ref().map(|(mask, origin)| mask.at(*origin));
        match grid.transpose().and_then(commit) {
            Ok(()) => self.placed = new,
            Err(cause) => host.refused(Input::Mask, self.refusal.insert(cause)),
        }
        Ok(())
    }

    fn shift(&mut self, frame: &str, host: &dyn Host, commit: Commit) -> Result<(), String> {
        let Some((mask, placed_at)) = &mut self.placed else {
            return Ok(());
        };
        let origin = mask.origin_in(frame, host)?;
        let started = Instant::now();
        let is_resting = self.fault.is_none() && self.rest_until.is_some_and(|end| started < end);
        let shift = mask.shift(*placed_at, origin);
        // A jump, as after relocalising, cannot wait.
        if shift > DRIFT && !(is_resting && shift < mask.grid.resolution) {
            commit(Some(mask.at(origin)?))?;
            *placed_at = origin;
            self.rest_until = Some(Instant::now() + started.elapsed() * REST);
        }
        Ok(())
    }

    /// Whether something can change though no input arrives.
    pub(super) fn needs_polling(&self) -> bool {
        self.is_moving || self.fault.is_some()
    }
}
