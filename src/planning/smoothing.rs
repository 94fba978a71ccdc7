//! The last step for discs and vehicles alike: into the lane, and then wide bends that stay in it.

use super::bends::{Room, Terms, widen};
use super::lanes::{KeepSide, Lanes, shifted};
use super::query::Query;
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::roadmap::Roadmap;

/// A bend may take the robot this many metres farther from where its lane wants it, and this many
/// square metres in all.
const LANE_SLACK: [f64; 2] = [0.04, 0.05];

pub(super) struct Smoother<'a> {
    terms: Terms,
    lanes: Option<Lanes<'a>>,
}

impl<'a> Smoother<'a> {
    /// `None` if the query asks for neither. `clearance` is the distance that must be measured, and
    /// `half_width` that of the outline.
    pub(super) fn new(
        roadmap: &'a Roadmap,
        query: &Query,
        clearance: f64,
        half_width: f64,
        least_radius: f64,
    ) -> Option<Self> {
        let preferred = query.preferred_clearance.max(clearance);
        let has_zones = query.preferred_clearance > query.clearance
            && roadmap.zones().iter().any(|zone| zone.has_traffic_rule());
        let lanes = (has_zones || query.driving.keep_side != KeepSide::None).then_some(Lanes {
            roadmap,
            side: query.driving.keep_side,
            has_zones,
            half_width,
            clearance,
            margin: f64::midpoint(clearance, preferred),
        });
        let terms = Terms {
            radius: query.driving.preferred_turning_radius,
            least_radius,
            clearance,
            preferred,
            has_free_ends: [false; 2],
        };
        (lanes.is_some() || terms.radius > least_radius).then_some(Self { terms, lanes })
    }

    pub(super) fn has_lanes(&self) -> bool {
        self.lanes.is_some()
    }

    /// For motions that lead forwards or turn on the spot. `None` if they stay as they are.
    pub(super) fn smooth(
        &self,
        room: &mut dyn Room,
        motions: &[Motion],
        has_free_ends: [bool; 2],
    ) -> Result<Option<Vec<Motion>>, PlanError> {
        let terms = Terms {
            has_free_ends,
            ..self.terms
        };
        let Some(lanes) = &self.lanes else {
            return widen(room, motions, terms);
        };
        let in_lane = shifted(room, lanes, motions, terms)?;
        let motions = in_lane.as_deref().unwrap_or(motions);
        let widened = widen(&mut InLane { room, lanes }, motions, terms)?;
        Ok(widened.or(in_lane))
    }
}

/// The room that a robot has without leaving its lane.
struct InLane<'a> {
    room: &'a mut dyn Room,
    lanes: &'a Lanes<'a>,
}

impl Room for InLane<'_> {
    fn along(&mut self, motion: &Motion, most: f64) -> f64 {
        self.room.along(motion, most)
    }

    fn keeps(&mut self, motion: &Motion, distance: f64) -> bool {
        self.room.keeps(motion, distance)
    }

    fn is_lawful(&mut self, old: &[Motion], new: &[Motion]) -> bool {
        self.room.is_lawful(old, new) && {
            let [before, after] = [old, new].map(|motions| self.lanes.shortfall(motions));
            (0..2).all(|measure| after[measure] <= before[measure] + LANE_SLACK[measure])
        }
    }

    fn check(&self) -> Result<(), PlanError> {
        self.room.check()
    }
}
