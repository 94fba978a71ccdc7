//! Which views are worth learning, and when: those that searches keep missing, for a share of the
//! work that the searches took.

use super::shared::Learnt;
use super::survey::Survey;
use super::view::{Band, Circle};
use crate::search::probe::Probe;
use crate::search::space::Space;
use crate::search::watch::Watch;

/// How often a view is missed before it is learnt.
const PATIENCE: u8 = 4;
/// Triangles that learning may read for each view that a search has missed: about a third of the
/// search's own time. A larger share slows the queries after a change more than it speeds up others.
const STEPS_PER_MISS: isize = 10;
/// Circles share counters, which only makes one learnt sooner or later than it would be.
const COUNTERS: usize = 1 << 16;

#[derive(Debug, Default)]
pub(in crate::search) struct Pupil {
    survey: Survey,
    misses: Vec<u8>,
    /// What the latest views took beyond their share, which later searches make up for.
    debt: isize,
}

impl Pupil {
    /// Takes note of the circles at which a search had to cast cones, and learns some.
    pub(in crate::search) fn study(
        &mut self,
        learnt: &Learnt,
        space: &Space,
        probe: &mut Probe,
        watch: &Watch,
        missed: &mut Vec<Circle>,
    ) {
        if missed.is_empty() {
            return;
        }
        self.misses.resize(COUNTERS, 0);
        let counter = |circle: &Circle| circle.0 as usize % COUNTERS;
        let mut credit = STEPS_PER_MISS * missed.len() as isize - self.debt;
        missed.sort_unstable();
        missed.dedup();
        missed.retain(|circle| {
            let count = &mut self.misses[counter(circle)];
            *count = count.saturating_add(1);
            *count >= PATIENCE
        });
        missed.sort_by_key(|circle| self.misses[counter(circle)]);
        while credit > 0
            && let Some(circle) = missed.pop()
            && watch.check().is_ok()
        {
            let band = Band::around(space.radius);
            credit -= learnt.learn(space, &mut self.survey, probe, circle, band) as isize;
            self.misses[counter(&circle)] = 0;
        }
        self.debt = (-credit).max(0);
    }
}
