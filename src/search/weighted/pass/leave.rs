//! Going on from a label on a gate: along it, and into the regions beside it.

use super::state::Pass;
use crate::geometry::dot;
use crate::mesh::EdgeId;
use crate::search::weighted::gates::GateId;
use crate::search::weighted::sight::Sight;
use crate::search::weighted::stations::SAME_PLACE;
use crate::search::weighted::view::View;

impl Pass<'_> {
    pub(super) fn leave_gate(&mut self, sight: &mut Sight, index: u32, id: GateId, at: f64) {
        let (course, label, gate) = (
            self.course,
            self.memory.labels[index as usize],
            self.memory.gates[id],
        );
        if let Some(spoke) = gate.corner_at(at) {
            self.join_gates(index, spoke);
            for view in &View::round_corner(&course, &label, spoke) {
                self.look(sight, index, view);
            }
            return;
        }
        self.offer_along(index, id, at);
        let is_source = label.parent == 0 && label.line.length < 10.0 * SAME_PLACE;
        let is_free = is_source || gate.span.contains(&at);
        for side in 0..2 {
            // Going back into the side that the line has paid for only makes a detour.
            let is_onwards = match gate.side_ahead(label.heading()) {
                Some(ahead) => ahead == side,
                None => {
                    let way = dot(gate.border.heading, label.heading()) * course.way;
                    is_free
                        || course.met(gate.rules[side]).price(label.heading())
                            > gate.price_along(way)
                }
            };
            if is_source || is_onwards {
                let mut view = View::beyond(&course, &label, &gate, side);
                if !is_free {
                    view.refract(&course, &label, (&gate, side), self.spread(id, at));
                }
                self.look(sight, index, &view);
            }
        }
    }

    /// Half the width of the beam from a place on a gate.
    fn spread(&mut self, id: GateId, at: f64) -> f64 {
        if !self.terms.has_beams {
            return f64::INFINITY;
        }
        let point = self.memory.gates[id].point(at);
        self.terms.spacing.between(point, point)
    }

    /// Every gate that ends at the regions' corner has a station there, and the label is theirs.
    fn join_gates(&mut self, index: u32, spoke: EdgeId) {
        let (regions, space) = (self.course.regions, self.course.space);
        let cost = self.memory.labels[index as usize].cost;
        let borders = regions
            .mesh
            .spokes_from(spoke)
            .filter(|&side| regions.is_border(side));
        for side in borders {
            for id in self.memory.gates.on(side, regions, &space, self.probe) {
                let gate = self.memory.gates[id];
                let Some(at) = gate
                    .span
                    .into_iter()
                    .find(|&at| gate.corner_at(at) == Some(side))
                else {
                    continue;
                };
                let row = self.row(id);
                let station = self.memory.stations.first_from(&row, at);
                if row.contains(&station) && self.memory.stations.all[station as usize].at == at {
                    self.memory.stations.all[station as usize].cost = cost;
                }
                self.offer_along(index, id, at);
            }
        }
    }
}
