//! What the markers show. A request only leaves a note here; all drawing waits for a viewer.

use std::sync::Arc;
use std::time::{Duration, Instant};

use cdt_planner::Roadmap;
use cdt_planner::markers::{Board, Request, Scene, Update};
use cdt_planner::navigator::options::Options;
use cdt_planner::navigator::{Failure, Route, Snapshot, Trip};

#[derive(Default)]
pub(crate) struct Display {
    board: Board,
    request: Option<Arc<Request>>,
    /// The revision of the roadmap that the request was planned on.
    planned_on: u64,
}

impl Display {
    pub(crate) fn note(
        &mut self,
        (options, trip): (&Options, &Trip),
        answer: &Result<Route, Failure>,
        revision: u64,
    ) {
        let mut request = Request::new(options);
        (request.start, request.goal) = (Some(trip.start), Some(trip.goal));
        let path = answer.as_ref().map(|route| route.path.clone());
        (request.outcome, request.is_current) = (Some(path.map_err(Failure::clone)), true);
        (self.request, self.planned_on) = (Some(Arc::new(request)), revision);
    }

    pub(crate) fn close(&mut self) {
        self.board = Board::default();
    }

    pub(crate) fn update(
        &mut self,
        (roadmap, revision): (Roadmap, u64),
        options: &Options,
        viewers: usize,
    ) -> Update {
        let request = (self.request).get_or_insert_with(|| Arc::new(Request::new(options)));
        if request.is_current && revision != self.planned_on {
            let mut outdated = Request::clone(request);
            outdated.is_current = false;
            *request = Arc::new(outdated);
        }
        let snapshot = &Snapshot {
            roadmap,
            frame: String::new(),
            revision,
            build_time: Duration::ZERO,
        };
        let scene = Scene {
            snapshot,
            request,
            viewers,
        };
        self.board.update(scene, Instant::now()).unwrap_or_default()
    }
}
