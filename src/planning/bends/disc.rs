//! The room that a round robot has.

use super::room::Room;
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::path::Segment;
use crate::planning::finder::Finder;
use crate::search::router::Router;

pub(in crate::planning) struct DiscRoom<'a, 'r> {
    pub(in crate::planning) router: &'a mut Router<'r>,
    pub(in crate::planning) finder: &'a mut dyn Finder,
}

impl Room for DiscRoom<'_, '_> {
    fn along(&mut self, motion: &Motion, most: f64) -> f64 {
        let (from, to) = (motion.from.position, motion.from.position);
        let track = Segment::track_of(motion).unwrap_or(Segment::Line { from, to });
        (self.router.scratch.probe).path_clearance(&self.router.space, &[track], most)
    }

    fn keeps(&mut self, motion: &Motion, distance: f64) -> bool {
        self.along(motion, distance) >= distance
    }

    fn is_lawful(&mut self, old: &[Motion], new: &[Motion]) -> bool {
        (self.finder).allows(&Segment::tracks_of(old), &Segment::tracks_of(new))
    }

    fn check(&self) -> Result<(), PlanError> {
        self.router.deadline.check()
    }
}
