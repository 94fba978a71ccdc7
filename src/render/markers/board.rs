//! Keeps the drawing up to date, redrawing only the parts whose sources have changed.

use std::sync::Arc;
use std::time::Instant;

use super::canvas::Canvas;
use super::marker::Update;
use super::outbox::Outbox;
use super::request::{self, Request};
use super::{blocked, mesh, overlays};
use crate::geometry::{Point, distance};
use crate::mesh::History;
use crate::navigator::Snapshot;

/// After a part has been drawn, a changing map leaves it alone for this many times as long.
const REST: u32 = 20;
/// The focus follows the request in steps of this many metres.
const FOCUS_STEP: f64 = 3.0;

#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub snapshot: &'a Snapshot,
    /// A new request is told from the last by its address.
    pub request: &'a Arc<Request>,
    /// The number of subscribers.
    pub viewers: usize,
}

#[derive(Default)]
pub struct Board {
    outbox: Outbox,
    viewers: usize,
    frame: String,
    bounds: [Point; 2],
    focus: Point,
    request: Option<Arc<Request>>,
    drawn: [Option<Drawn>; PARTS.len()],
}

#[derive(Clone, Copy)]
enum Part {
    Map,
    Zones,
    Layers,
    Mesh,
    Gaps,
}

const PARTS: [Part; 5] = [Part::Map, Part::Zones, Part::Layers, Part::Mesh, Part::Gaps];

/// What a part was drawn from.
struct Drawn {
    revision: u64,
    base: History,
    focus: Point,
    radius: f64,
    rested: Instant,
}

impl Board {
    /// What to send now, if anything. Call it about five times a second.
    pub fn update(&mut self, scene: Scene, now: Instant) -> Option<Update> {
        let Scene {
            snapshot,
            request,
            viewers,
        } = scene;
        if viewers == 0 {
            *self = Self::default();
            return None;
        }
        let (roadmap, bounds) = (&snapshot.roadmap, snapshot.roadmap.bounds());
        let has_moved = self.frame != snapshot.frame;
        if has_moved || self.bounds != bounds {
            (self.drawn, self.request, self.bounds) = (Default::default(), None, bounds);
            self.frame.clone_from(&snapshot.frame);
        }
        let focus = request
            .focus()
            .unwrap_or(nalgebra::center(&bounds[0], &bounds[1]));
        if distance(focus, self.focus) > FOCUS_STEP {
            self.focus = focus;
        }

        for part in PARTS {
            if self.is_due(part, scene, now) {
                self.redraw(part, scene, now);
            }
        }
        if !self
            .request
            .replace(request.clone())
            .is_some_and(|old| Arc::ptr_eq(&old, request))
        {
            let mut canvas = Canvas::new(bounds);
            request::draw(&mut canvas, roadmap, request);
            self.outbox.replace(PARTS.len(), canvas.markers, now);
        }
        let has_new_viewer = std::mem::replace(&mut self.viewers, viewers) < viewers;
        self.outbox.take(has_new_viewer || has_moved, now)
    }

    fn is_due(
        &self,
        part: Part,
        Scene {
            snapshot, request, ..
        }: Scene,
        now: Instant,
    ) -> bool {
        let Some(drawn) = &self.drawn[part as usize] else {
            return true;
        };
        let is_stale = match part {
            Part::Map => !drawn.base.is_same(&snapshot.roadmap.base_mesh().history),
            Part::Gaps if drawn.radius != request.radius => return true,
            _ => drawn.revision != snapshot.revision || drawn.focus != self.focus,
        };
        is_stale && now >= drawn.rested
    }

    fn redraw(
        &mut self,
        part: Part,
        Scene {
            snapshot, request, ..
        }: Scene,
        now: Instant,
    ) {
        let (roadmap, focus, radius) = (&snapshot.roadmap, self.focus, request.radius);
        let (mut canvas, started) = (Canvas::new(self.bounds), Instant::now());
        match part {
            Part::Map => blocked::draw(&mut canvas, roadmap),
            Part::Zones => overlays::draw_zones(&mut canvas, roadmap, focus),
            Part::Layers => overlays::draw_layers(&mut canvas, roadmap, focus),
            Part::Mesh => mesh::draw(&mut canvas, roadmap, focus),
            Part::Gaps => mesh::draw_gaps(&mut canvas, roadmap, radius, focus),
        }
        self.outbox.replace(part as usize, canvas.markers, now);
        self.drawn[part as usize] = Some(Drawn {
            revision: snapshot.revision,
            base: roadmap.base_mesh().history.clone(),
            focus,
            radius,
            rested: now + started.elapsed() * REST,
        });
    }
}
