//! Going on from a label on a border segment: along it, and into the regions beside it.

use super::state::Pass;
use crate::geometry::dot;
use crate::mesh::EdgeId;
use crate::search::weighted::border_segments::BorderSegmentId;
use crate::search::weighted::steiner_points::SAME_PLACE;
use crate::search::weighted::view::View;
use crate::search::weighted::visibility::Sight;

impl Pass<'_> {
    pub(super) fn leave_border_segment(
        &mut self,
        sight: &mut Sight,
        index: u32,
        id: BorderSegmentId,
        at: f64,
    ) {
        let (query, label, border_segment) = (
            self.query,
            self.memory.labels[index as usize],
            self.memory.border_segments[id],
        );
        if let Some(spoke) = border_segment.corner_at(at) {
            self.join_border_segments(index, spoke);
            for view in &View::round_corner(&query, &label, spoke) {
                self.look(sight, index, view);
            }
            return;
        }
        self.offer_along(index, id, at);
        let is_source = label.parent == 0 && label.line.length < 10.0 * SAME_PLACE;
        let is_free = is_source || border_segment.span.contains(&at);
        for side in 0..2 {
            // Going back into the side that the line has paid for only makes a detour.
            let is_onwards = match border_segment.side_ahead(label.heading()) {
                Some(ahead) => ahead == side,
                None => {
                    let way = dot(border_segment.border.heading, label.heading()) * query.way;
                    is_free
                        || query.met(border_segment.rules[side]).price(label.heading())
                            > border_segment.price_along(way)
                }
            };
            if is_source || is_onwards {
                let mut view = View::beyond(&query, &label, &border_segment, side);
                if !is_free {
                    view.refract(&query, &label, (&border_segment, side), self.spread(id, at));
                }
                self.look(sight, index, &view);
            }
        }
    }

    /// Half the width of the beam from a place on a border segment.
    fn spread(&mut self, id: BorderSegmentId, at: f64) -> f64 {
        if !self.terms.has_beams {
            return f64::INFINITY;
        }
        let point = self.memory.border_segments[id].point(at);
        self.terms.spacing.between(point, point)
    }

    /// Every border segment that ends at the regions' corner has a Steiner point there, and the
    /// label is theirs.
    fn join_border_segments(&mut self, index: u32, spoke: EdgeId) {
        let (regions, space) = (self.query.regions, self.query.space);
        let cost = self.memory.labels[index as usize].cost;
        let borders = regions
            .mesh
            .spokes_from(spoke)
            .filter(|&side| regions.is_border(side));
        for side in borders {
            for id in self
                .memory
                .border_segments
                .on(side, regions, &space, self.probe)
            {
                let border_segment = self.memory.border_segments[id];
                let Some(at) = border_segment
                    .span
                    .into_iter()
                    .find(|&at| border_segment.corner_at(at) == Some(side))
                else {
                    continue;
                };
                let row = self.row(id);
                let steiner_point = self.memory.steiner_points.first_from(&row, at);
                if row.contains(&steiner_point)
                    && self.memory.steiner_points.all[steiner_point as usize].at == at
                {
                    self.memory.steiner_points.all[steiner_point as usize].cost = cost;
                }
                self.offer_along(index, id, at);
            }
        }
    }
}
