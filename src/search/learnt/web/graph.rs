//! A whole web, laid out so that a search looks nothing up.
//!
//! A *rail* is a free arc of a corner's circle, and a *track* is a rail in one sense of turning. A
//! place on a track is its *progress*: an angle that grows as the disc rolls on.

use std::collections::HashMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::Range;

use foldhash::fast::FixedState;

use super::survey::Strand;
use crate::geometry::tangent::Pivot;
use crate::geometry::{Point, STRAIGHT, within_turn};
use crate::mesh::{EdgeId, NONE, VertexId};
use crate::search::learnt::circle::Circle;
use crate::search::rolling::{FreeArc, free_arcs};
use crate::search::space::ConfigSpace;

/// Twice the rail's number, and one more for a right turn.
pub(in crate::search) type TrackId = u32;

#[derive(Clone, Debug)]
pub(in crate::search) struct Track {
    pub(in crate::search) pivot: Pivot,
    arc: FreeArc,
    /// That of its circle, or `NONE`.
    pub(in crate::search) knot: u32,
    /// Those that leave it, by their progress. Round a post they come twice.
    hops: Range<u32>,
}

/// A strand from one track to another.
#[derive(Clone, Debug)]
pub(in crate::search) struct Hop {
    /// Its length, and that of the way along its first track from a progress of 0.
    pub(in crate::search) weight: f64,
    /// Where it ends, with the track's knot and spoke.
    pub(in crate::search) point: Point,
    pub(in crate::search) progress: f64,
    pub(in crate::search) track: TrackId,
    pub(in crate::search) knot: u32,
    pub(in crate::search) spoke: EdgeId,
    /// The hops that the disc can roll on to from there.
    pub(in crate::search) onwards: Range<u32>,
}

/// How a way gets on to a knot's circle when it is driven backwards.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Ramp {
    pub(in crate::search) pivot: Pivot,
    /// The first track; the others follow in steps of two. A dropped knot has none.
    pub(in crate::search) track: TrackId,
    pub(in crate::search) tracks: u32,
    pub(in crate::search) spoke: EdgeId,
}

#[derive(Debug, Default)]
pub(in crate::search) struct Graph {
    pub(in crate::search) tracks: Vec<Track>,
    pub(in crate::search) hops: Vec<Hop>,
    /// By hop, the progress at which it leaves.
    pub(in crate::search) departures: Vec<f64>,
    /// By knot.
    pub(in crate::search) ramps: Vec<Ramp>,
}

impl Track {
    #[inline(always)]
    pub(in crate::search) fn sense(&self) -> f64 {
        1f64.copysign(self.pivot.offset)
    }

    /// Where a tangent with a heading of this angle touches the track, if it does.
    #[inline(always)]
    pub(in crate::search) fn progress_at(&self, heading: f64) -> Option<f64> {
        let normal = heading - self.sense() * FRAC_PI_2;
        let along = within_turn(within_turn(normal) - self.arc.begins);
        (along <= self.arc.span).then(|| self.sense() * along)
    }

    /// The reverse, from -π to π.
    #[inline(always)]
    pub(in crate::search) fn heading_at(&self, progress: f64) -> f64 {
        within_turn(within_turn(self.arc.begins) + self.sense() * (progress + FRAC_PI_2) - PI) - PI
    }

    /// The angle from one progress on to another, if a shortest path may roll it.
    #[inline(always)]
    pub(in crate::search) fn sweep(&self, from: f64, to: f64) -> Option<f64> {
        let mut sweep = to - from;
        if self.is_round() {
            sweep = within_turn(sweep + STRAIGHT) - STRAIGHT;
        }
        (-STRAIGHT..=self.longest_sweep())
            .contains(&sweep)
            .then(|| sweep.max(0.0))
    }

    #[inline(always)]
    fn is_round(&self) -> bool {
        self.arc.is_round
    }

    /// Round a free-standing post, more than half a turn is the long way.
    #[inline(always)]
    fn longest_sweep(&self) -> f64 {
        if self.is_round() { PI + STRAIGHT } else { TAU }
    }
}

impl Graph {
    /// `knots` has each one's circle and strands; `None` for one that was dropped.
    pub(super) fn of<'a>(
        space: &ConfigSpace,
        knots: impl Iterator<Item = Option<(Circle, &'a [Strand])>> + Clone,
    ) -> Self {
        let mut graph = Self::default();
        let mut corners = HashMap::<VertexId, Range<TrackId>, FixedState>::default();
        for (knot, circle) in (0..).zip(knots.clone().map(|knot| knot.map(|knot| knot.0))) {
            let tracks = circle.map_or(0..0, |circle| {
                let corner = corners.entry(circle.corner());
                let both = corner.or_insert_with(|| graph.lay_tracks(space, circle.corner()));
                for track in tracks_of(both, circle) {
                    graph.tracks[track as usize].knot = knot;
                }
                both.start + (circle.reversed().0 & 1)..both.end
            });
            let first = graph.tracks.get(tracks.start as usize);
            graph.ramps.push(Ramp {
                pivot: first.map_or(Pivot::point(Point::origin()), |track| track.pivot),
                track: tracks.start,
                tracks: tracks.len().div_ceil(2) as u32,
                spoke: first.map_or(NONE, |track| track.arc.spoke),
            });
        }
        let mut hops = Vec::new();
        for (circle, strands) in knots.flatten() {
            for track in tracks_of(&corners[&circle.corner()], circle) {
                let found = strands.iter().filter_map(|strand| {
                    let to = tracks_of(corners.get(&strand.circle.corner())?, strand.circle);
                    graph.hop(track, to, strand)
                });
                hops.extend(found);
                graph.add_hops(track, &mut hops);
            }
        }
        for index in 0..graph.hops.len() {
            let Hop {
                track, progress, ..
            } = graph.hops[index];
            graph.hops[index].onwards = graph.onwards(track, progress);
        }
        graph.hops.shrink_to_fit();
        graph
    }

    fn lay_tracks(&mut self, space: &ConfigSpace, corner: VertexId) -> Range<TrackId> {
        let first = self.tracks.len() as u32;
        for arc in free_arcs(space, corner) {
            self.tracks.extend([1.0, -1.0].map(|sense| Track {
                pivot: Circle::new(corner, sense).pivot(space),
                arc,
                knot: NONE,
                hops: 0..0,
            }));
        }
        first..self.tracks.len() as u32
    }

    /// With the progress at which it leaves. `None` if the strand leaves another arc of the circle.
    fn hop(
        &self,
        from: TrackId,
        mut to: impl Iterator<Item = TrackId>,
        strand: &Strand,
    ) -> Option<(f64, Hop)> {
        let departure = self.tracks[from as usize].progress_at(strand.angle)?;
        to.find_map(|track| {
            let to = &self.tracks[track as usize];
            let hop = Hop {
                weight: strand.length + to.pivot.offset.abs() * departure,
                point: to.pivot.touched_at(strand.heading),
                progress: to.progress_at(strand.angle)?,
                track,
                knot: to.knot,
                spoke: strand.spoke,
                onwards: 0..0,
            };
            Some((departure, hop))
        })
    }

    /// Takes all that leave the track out of the list.
    fn add_hops(&mut self, track: TrackId, hops: &mut Vec<(f64, Hop)>) {
        let (track, first) = (&mut self.tracks[track as usize], self.hops.len() as u32);
        hops.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        // An arrival just past a progress of 0 may go on by a hop that rounding put just before it.
        let turns: &[f64] = if track.is_round() {
            &[-TAU, 0.0, TAU]
        } else {
            &[0.0]
        };
        for turn in turns {
            for (departure, hop) in hops.iter() {
                if !track.is_round() || (departure + turn - track.sense() * PI).abs() < TAU + 0.1 {
                    let weight = hop.weight + track.pivot.offset.abs() * turn;
                    self.departures.push(departure + turn);
                    self.hops.push(Hop {
                        weight,
                        ..hop.clone()
                    });
                }
            }
        }
        hops.clear();
        track.hops = first..self.hops.len() as u32;
    }

    /// The hops that the disc can roll on to from this progress.
    #[inline]
    pub(in crate::search) fn onwards(&self, track: TrackId, progress: f64) -> Range<u32> {
        let track = &self.tracks[track as usize];
        let departures = &self.departures[track.hops.start as usize..track.hops.end as usize];
        let before = |limit: f64| departures.partition_point(|&departure| departure < limit) as u32;
        let end = match track.is_round() {
            true => track.hops.start + before(progress + track.longest_sweep()),
            false => track.hops.end,
        };
        track.hops.start + before(progress - STRAIGHT)..end
    }

    pub(super) fn memory_bytes(&self) -> usize {
        self.tracks.capacity() * size_of::<Track>()
            + self.hops.capacity() * size_of::<Hop>()
            + self.departures.capacity() * size_of::<f64>()
            + self.ramps.capacity() * size_of::<Ramp>()
    }
}

/// Of all the tracks at a corner, those of one circle.
fn tracks_of(both: &Range<TrackId>, circle: Circle) -> impl Iterator<Item = TrackId> + use<> {
    (both.start + (circle.0 & 1)..both.end).step_by(2)
}
