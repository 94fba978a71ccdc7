//! A bounded spell of surveying for one web.

use super::store::Web;
use super::survey::Survey;
use crate::search::deadline::Deadline;
use crate::search::learnt::circle::Circle;
use crate::search::probe::Probe;
use crate::search::space::ConfigSpace;

/// Triangles that may be read to make a web whole on one state of a mesh.
const MOST_SWEPT: usize = 16_000_000;
/// A mesh that would have fewer of those for each vertex is not swept.
const LEAST_STEPS_PER_VERTEX: usize = 400;

pub(super) struct Lesson<'a> {
    pub(super) web: &'a mut Web,
    pub(super) space: &'a ConfigSpace<'a>,
    pub(super) deadline: &'a Deadline<'a>,
    pub(super) survey: &'a mut Survey,
    pub(super) probe: &'a mut Probe,
    pub(super) most_bytes: usize,
    /// Triangles read so far.
    pub(super) steps: usize,
}

impl Lesson<'_> {
    /// Surveys circles from the end of the list, until it has read `most` triangles.
    pub(super) fn learn_wanted(&mut self, wanted: &mut Vec<Circle>, most: usize) {
        while self.may_go_on(most)
            && let Some(circle) = wanted.pop()
        {
            if self.lacks(circle) && self.survey(circle) {
                self.web.insert(circle, self.survey);
            }
        }
    }

    /// Goes on through all circles, and lays the web out once it is whole. Tells whether there is
    /// more to do.
    pub(super) fn sweep(&mut self, most: usize) -> bool {
        let (mut sweep, vertices) = (self.web.sweep, self.space.mesh.vertices.len());
        let mut is_possible = vertices * LEAST_STEPS_PER_VERTEX <= MOST_SWEPT && !sweep.has_failed;
        while is_possible && self.web.graph().is_none() && self.may_go_on(most) {
            let circle = Circle(sweep.circles);
            if sweep.circles as usize == 2 * vertices {
                is_possible = self.web.lay_out(self.space, self.most_bytes);
                break;
            }
            if self.lacks(circle) {
                is_possible = self.survey(circle) && sweep.steps < MOST_SWEPT;
                if is_possible && self.survey.has_room {
                    self.web.insert(circle, self.survey);
                }
                sweep.steps += self.survey.steps;
            }
            sweep.circles += 1;
        }
        sweep.has_failed = !is_possible;
        self.web.sweep = sweep;
        is_possible && self.web.graph().is_none() && self.web.memory_bytes() < self.most_bytes
    }

    fn may_go_on(&self, most: usize) -> bool {
        self.steps < most
            && self.web.memory_bytes() < self.most_bytes
            && self.deadline.check().is_ok()
    }

    /// The circle may be from an earlier state of the mesh.
    fn lacks(&self, circle: Circle) -> bool {
        let (mesh, corner) = (self.space.mesh, circle.corner());
        mesh.has_corner(corner) && !self.web.has(circle)
    }

    fn survey(&mut self, circle: Circle) -> bool {
        let is_complete = self.survey.run(self.space, self.probe, circle);
        self.steps += self.survey.steps;
        is_complete
    }
}
