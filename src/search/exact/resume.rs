//! Carries a kept search over to another state of the mesh.
//!
//! A bend stands if its way still holds. It has found every tangent that was free, or has a cone
//! waiting for it. Any other ends at a new corner or passes a wall that went, so it need only look
//! towards those, and only if they lie in what it has seen.

use super::bend::{Bend, Standing};
use super::fan;
use super::frontier::{Lead, Proof, Waiting};
use super::goal_tree::GoalTree;
use super::guide::cone_key;
use super::novelties::Novelties;
use super::remains::Remains;
use super::search::TangentSearch;
use super::spread;
use super::upheaval::Upheaval;
use super::wedge::Wedge;
use crate::geometry::side_distance_squared;
use crate::mesh::{NONE, SlotSet};
use crate::search::task::Task;

struct Resumption<'a> {
    search: &'a mut TangentSearch,
    task: &'a Task<'a>,
    known: &'a GoalTree,
    upheaval: Upheaval,
    changed_triangles: SlotSet,
    /// The altered ones, and those that have lost a bend, which may have made others needless.
    upset_corners: SlotSet,
}

impl TangentSearch {
    /// In place of [`Self::begin`], for a task with the ends and the disc of the kept search, which
    /// it takes out of the `remains`. False if the mesh has forgotten the one on which that ran, or has another index.
    pub(in crate::search) fn resume(
        &mut self,
        task: &Task,
        known: &GoalTree,
        remains: &mut Remains,
    ) -> bool {
        let (space, goal) = (&task.space, task.goal);
        let changes = space.mesh.history.since(&remains.history);
        let Some(changes) = changes.filter(|changes| remains.suits(&task.context, changes)) else {
            return false;
        };
        remains.hand_back(self);
        self.forget_by_products();
        // A goal on a side may be placed in either triangle.
        let left_by_goal = Some(remains.goal_triangle).filter(|&old| old != goal.triangle);
        let mut novelties = Novelties::of(task, &changes);
        if left_by_goal.is_some() {
            novelties.add_point(goal.point);
        }
        let mut resumption = Resumption {
            search: self,
            task,
            known,
            upheaval: Upheaval::of(&changes, goal.point, space.radius),
            changed_triangles: changes.triangles.iter().copied().collect(),
            upset_corners: changes.vertices.iter().copied().collect(),
        };
        resumption.review_bends();
        resumption.review_frontier();
        resumption.look_towards(&novelties);
        true
    }
}

impl Resumption<'_> {
    fn review_bends(&mut self) {
        self.search.tree.unlink(&self.task.space, self.task.start);
        for index in 1..self.search.tree.bends.len() {
            let Bend {
                standing, corner, ..
            } = self.search.tree.bends[index];
            if standing == Standing::Refuted {
                continue;
            }
            if self.stands(index) && self.place_anew(index) {
                self.search.tree.link(index as u32);
            } else {
                self.search.tree.bends[index].standing = Standing::Refuted;
                self.upset_corners
                    .extend((corner != NONE).then_some(corner));
            }
        }
    }

    /// One that is given up needlessly is found again.
    #[inline(always)]
    fn stands(&self, index: usize) -> bool {
        let bends = &self.search.tree.bends;
        let (bend, parent) = (&bends[index], &bends[bends[index].parent as usize]);
        let [from, to] = [parent, bend].map(|end| end.pivot.touched_at(bend.heading));
        // A rival may have limited its sweep, and a blind one has not looked at all.
        parent.standing != Standing::Refuted
            && index + 1 < bends.len()
            && !self.upset_corners.has(bend.corner)
            && bend.blind == 0
            && !self.upheaval.may_change_circle(bend.pivot)
            && !(self.upheaval).may_block(|point| side_distance_squared(point, from, to).sqrt())
    }

    /// Finds the bend's triangles on the new mesh. False if it has none.
    #[inline(always)]
    fn place_anew(&mut self, index: usize) -> bool {
        let (space, bend) = (&self.task.space, &mut self.search.tree.bends[index]);
        if self.upheaval.has_opened() {
            bend.bound = 0.0;
        }
        if self.changed_triangles.has(bend.spoke / 3) || self.changed_triangles.has(bend.triangle) {
            bend.spoke = space.mesh.spokes[bend.corner as usize];
            let Some(place) = fan::arrival(space, bend) else {
                return false;
            };
            (bend.spoke, bend.triangle) = place;
        }
        true
    }

    /// The keys hold while walls only come.
    fn review_frontier(&mut self) {
        let frontier = &mut self.search.frontier;
        frontier.lose_entries(|entry| self.changed_triangles.has(entry / 3));
        let outdated = match self.upheaval.has_opened() {
            true => frontier.take_queue(),
            false => Vec::new(),
        };
        for place in 0..frontier.count_leads() {
            self.review_lead(place);
        }
        for item in outdated {
            match self.search.frontier.withdraw(item) {
                Waiting::Lead(lead) => self.propose_again(lead),
                Waiting::Cone(cone) if self.is_standing(cone.bend) => {
                    let key = match cone.entry {
                        NONE => 0.0,
                        _ => cone_key(
                            self.task,
                            &self.search.tree.bends[cone.bend as usize],
                            &cone,
                        ),
                    };
                    self.search.frontier.push_cone(key, &cone);
                }
                Waiting::Cone(_) => {}
            }
        }
    }

    /// One that came to nothing is tried again if a rival or a wall that stopped it may be gone.
    #[inline(always)]
    fn review_lead(&mut self, place: u32) {
        let (mesh, lead) = (self.task.space.mesh, self.search.frontier.lead_mut(place));
        if lead.proof != Proof::Deferred {
            lead.proof = Proof::Whole;
        }
        let is_upset = lead.corner == NONE || self.upset_corners.has(lead.corner);
        if lead.corner != NONE {
            if is_upset && !mesh.has_corner(lead.corner) {
                lead.parent = NONE;
            } else if self.changed_triangles.has(lead.spoke / 3) && lead.parent != NONE {
                (lead.spoke, lead.is_hidden) = (mesh.spokes[lead.corner as usize], true);
            }
        }
        let lead = *lead;
        if is_upset || self.upheaval.has_opened() && self.may_be_unblocked(lead) {
            self.search.frontier.lead_mut(place).parent = NONE;
            self.propose_again(lead);
        }
    }

    #[inline(always)]
    fn is_standing(&self, bend: u32) -> bool {
        self.search.tree.is_standing(bend)
    }

    #[inline(always)]
    fn propose_again(&mut self, lead: Lead) {
        if self.is_standing(lead.parent) {
            (self
                .search
                .proposer(self.task, Some(self.known), lead.parent))
            .again(lead);
        }
    }

    fn may_be_unblocked(&self, lead: Lead) -> bool {
        self.is_standing(lead.parent) && {
            let from = self.search.tree.bends[lead.parent as usize].pivot.centre;
            let to = self.task.space.mesh.point(lead.corner);
            let from_line = |point| side_distance_squared(point, from, to).sqrt();
            (self.upheaval).may_unblock(|point| from_line(point) - self.task.space.radius)
        }
    }

    fn look_towards(&mut self, novelties: &Novelties) {
        for index in 0..self.search.tree.bends.len() as u32 {
            if self.is_standing(index)
                && let Some((centre, reach)) = novelties.within(self.search.frontier.sight(index))
            {
                let proposer = &mut self.search.proposer(self.task, Some(self.known), index);
                if spread::may_lead_near(proposer, centre, reach) {
                    let wedge = Wedge::round(proposer.bend.pivot.centre, centre, reach);
                    spread::look(proposer, wedge);
                }
            }
        }
    }
}
