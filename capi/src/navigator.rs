//! A session with the drawing of its roadmap and its latest answer.

use std::sync::Arc;
use std::time::Instant;

use cdt_planner::Pose;
use cdt_planner::markers::{Board, Request, Scene, Update};
use cdt_planner::navigator::session::Session;
use cdt_planner::navigator::{Failure, Route, Trip};

use crate::error::{Result, internal};

pub(crate) struct Navigator {
    pub(crate) session: Session,
    /// Of the latest request.
    pub(crate) partial_path: Arc<[Pose]>,
    board: Board,
    /// A request only leaves this note; all drawing waits for a viewer.
    request: Option<Arc<Request>>,
    /// The revision of the roadmap that the request was planned on.
    planned_on: u64,
}

impl Navigator {
    pub(crate) fn new() -> Result<Self> {
        Ok(Self {
            session: Session::new().map_err(internal)?,
            partial_path: Arc::new([]),
            board: Board::default(),
            request: None,
            planned_on: 0,
        })
    }

    /// Returns the clearance that was used too.
    pub(crate) fn plan(&mut self, trip: &Trip) -> Result<(Route, f64)> {
        self.partial_path = Arc::new([]);
        let answer = self.session.plan(trip)?;
        if let Err(failure) = &answer.outcome {
            self.partial_path = failure.partial_path.clone();
        }
        let mut request = Request::new(&answer.options);
        (request.start, request.goal) = (Some(trip.start), Some(trip.goal));
        let path = answer.outcome.as_ref().map(|route| route.path.clone());
        (request.outcome, request.is_current) = (Some(path.map_err(Failure::clone)), true);
        (self.request, self.planned_on) = (Some(Arc::new(request)), answer.revision);
        Ok((answer.outcome?, answer.options.clearance()))
    }

    pub(crate) fn draw(&mut self, viewers: usize) -> Result<Update> {
        if viewers == 0 {
            self.board = Board::default();
            return Ok(Update::default());
        }
        let (options, snapshot) = (self.session.options()?, &self.session.snapshot()?);
        let request = (self.request).get_or_insert_with(|| Arc::new(Request::new(&options)));
        if request.is_current && snapshot.revision != self.planned_on {
            let mut outdated = Request::clone(request);
            outdated.is_current = false;
            *request = Arc::new(outdated);
        }
        let scene = Scene {
            snapshot,
            request,
            viewers,
        };
        Ok(self.board.update(scene, Instant::now()).unwrap_or_default())
    }
}
