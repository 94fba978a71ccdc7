//! Carries a kept search over to another state of the mesh.
//!
//! A bend stands if its way still holds. It has found every tangent that was free, or has a cone
//! waiting for it. Any other ends at a new corner or passes a wall that went, so it need only look
//! towards the edit.

use super::bend::{Bend, Standing};
use super::fan;
use super::frontier::{Lead, Proof};
use super::goal_tree::GoalTree;
use super::guide::cone_key;
use super::remains::{OldLead, Remains};
use super::search::TangentSearch;
use super::spread;
use super::upheaval::Upheaval;
use super::wedge::Wedge;
use crate::geometry::side_distance_squared;
use crate::mesh::{NONE, SlotSet};
use crate::search::sight::cone::Cone;
use crate::search::task::Task;

struct Resumption<'a> {
    old: &'a Remains,
    search: &'a mut TangentSearch,
    task: &'a Task<'a>,
    known: &'a GoalTree,
    upheaval: Upheaval,
    changed_triangles: SlotSet,
    /// Those that have lost a bend, which may have made other arrivals there needless.
    bereft_corners: SlotSet,
    /// By old bend, its place in the new tree, or `NONE`.
    places: Vec<u32>,
}

impl TangentSearch {
    /// In place of [`Self::begin`], for a task with the ends and the disc of the kept search. False
    /// if the mesh has forgotten the one on which that ran.
    pub(in crate::search) fn resume(
        &mut self,
        task: &Task,
        known: &GoalTree,
        old: &Remains,
    ) -> bool {
        let Some(changes) = task.space.mesh.history.since(&old.history) else {
            return false;
        };
        self.reset(task, true);
        // A goal on a side may be placed in either triangle.
        let left_by_goal = Some(old.goal_triangle).filter(|&old| old != task.goal.triangle);
        let mut resumption = Resumption {
            old,
            search: self,
            task,
            known,
            upheaval: Upheaval::of(&changes, task.goal.point, task.space.radius),
            changed_triangles: changes
                .triangles
                .iter()
                .copied()
                .chain(left_by_goal)
                .collect(),
            bereft_corners: SlotSet::default(),
            places: Vec::with_capacity(old.bends.len()),
        };
        resumption.carry_bends();
        resumption.carry_cones();
        resumption.carry_leads();
        resumption.look_towards_edit();
        true
    }
}

impl Resumption<'_> {
    fn carry_bends(&mut self) {
        self.places.push(0);
        for (index, (bend, corner)) in self.old.bends.iter().enumerate().skip(1) {
            let place = self
                .standing(index)
                .map_or(NONE, |bend| self.search.tree.add_at(*corner, bend));
            if place == NONE && !bend.is_goal() && bend.standing != Standing::Refuted {
                self.bereft_corners.add(*corner);
            }
            self.places.push(place);
        }
    }

    /// The bend as it is on the new mesh. One that is given up needlessly is found again.
    #[inline(always)]
    fn standing(&self, index: usize) -> Option<Bend> {
        let ((old, corner), space) = (&self.old.bends[index], &self.task.space);
        let parent = self.places[old.parent as usize];
        // A rival may have limited its sweep, and a blind one has not looked at all.
        if parent == NONE
            || old.standing == Standing::Refuted
            || index + 1 == self.old.bends.len()
            || self.bereft_corners.has(*corner)
            || old.blind > 0
        {
            return None;
        }
        let ends = [&self.old.bends[old.parent as usize].0, old];
        let [from, to] = ends.map(|end| end.pivot.touched_at(old.heading));
        if self.upheaval.may_change_circle(old.pivot)
            || (self.upheaval).may_block(|point| side_distance_squared(point, from, to).sqrt())
        {
            return None;
        }

        let mut bend = Bend { parent, ..*old };
        if self.upheaval.has_opened() {
            bend.bound = 0.0;
        }
        if self.changed_triangles.has(old.spoke / 3) || self.changed_triangles.has(old.triangle) {
            bend.spoke = space.mesh.spokes[*corner as usize];
            (bend.spoke, bend.triangle) = fan::arrival(space, &bend)?;
        }
        Some(bend)
    }

    /// Their keys hold while walls only come.
    fn carry_cones(&mut self) {
        for &(key, ref old) in &self.old.cones {
            let bend = self.places[old.bend as usize];
            if bend == NONE {
                continue;
            }
            let is_lost = old.entry == NONE || self.changed_triangles.has(old.entry / 3);
            let entry = if is_lost { NONE } else { old.entry };
            let cone = &Cone {
                bend,
                entry,
                ..*old
            };
            let key = match (self.upheaval.has_opened(), is_lost) {
                (false, _) => key,
                (true, false) => cone_key(self.task, &self.search.tree.bends[bend as usize], cone),
                (true, true) => 0.0,
            };
            self.search.frontier.push_cone(key, cone);
        }
    }

    /// One that came to nothing is tried again if a rival or a wall that stopped it may be gone.
    fn carry_leads(&mut self) {
        let has_opened = self.upheaval.has_opened();
        for old in &self.old.leads {
            let Some(lead) = self.lead(old) else {
                continue;
            };
            if lead.spoke == NONE
                || self.bereft_corners.has(old.corner)
                || has_opened && (old.key.is_some() || self.may_be_unblocked(old))
            {
                (self
                    .search
                    .proposer(self.task, Some(self.known), lead.parent))
                .again(lead);
            } else if let Some(key) = old.key {
                self.search.frontier.push_lead(key.into(), lead);
            } else {
                self.search.frontier.set_aside(lead);
            }
        }
    }

    /// The lead as it is on the new mesh, unless its bend or its corner is gone.
    #[inline(always)]
    fn lead(&self, old: &OldLead) -> Option<Lead> {
        let (mesh, mut lead) = (self.task.space.mesh, old.lead);
        lead.parent = Some(self.places[lead.parent as usize]).filter(|&place| place != NONE)?;
        if lead.proof != Proof::Deferred {
            lead.proof = Proof::Whole;
        }
        if lead.spoke != NONE && self.changed_triangles.has(lead.spoke / 3) {
            let vertex = mesh.vertices.get(old.corner as usize)?;
            if vertex.point != old.centre || !mesh.is_corner(old.corner) {
                return None;
            }
            (lead.spoke, lead.is_hidden) = (mesh.spokes[old.corner as usize], true);
        }
        Some(lead)
    }

    fn may_be_unblocked(&self, old: &OldLead) -> bool {
        let from = self.old.bends[old.lead.parent as usize].0.pivot.centre;
        let from_line = |point| side_distance_squared(point, from, old.centre).sqrt();
        (self.upheaval).may_unblock(|point| from_line(point) - self.task.space.radius)
    }

    fn look_towards_edit(&mut self) {
        let Some((centre, reach)) = self.upheaval.novelties() else {
            return;
        };
        for index in 0..self.search.tree.bends.len() as u32 {
            let proposer = &mut self.search.proposer(self.task, Some(self.known), index);
            if spread::may_lead_near(proposer, centre, reach) {
                spread::look(
                    proposer,
                    Wedge::round(proposer.bend.pivot.centre, centre, reach),
                );
            }
        }
    }
}
