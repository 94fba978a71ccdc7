//! The path between two places at which the disc fits.

use super::context::SearchContext;
use super::deadline::Deadline;
pub(crate) use super::driver::Routed;
use super::driver::{Connection, Driver};
use super::exact::is_line_barred;
use super::kind::Search;
use super::marks::Marks;
use super::rolling::Passes;
pub(crate) use super::scratch::Scratch;
use super::space::{ConfigSpace, MeshPoint};
use super::task::Task;
use super::widest::Widest;
use crate::geometry::tangent::Tangent;
use crate::path::Segment;

/// Finds ways for a disc of one size. Points are in the roadmap's local frame.
pub(crate) struct Router<'a> {
    pub(crate) context: SearchContext<'a>,
    pub(crate) space: ConfigSpace<'a>,
    pub(crate) deadline: Deadline<'a>,
    pub(crate) scratch: &'a mut Scratch,
    pub(crate) passes: Option<Passes<'a>>,
    longest: f64,
}

impl<'a> Router<'a> {
    pub(crate) fn new(
        context: SearchContext<'a>,
        clearance: f64,
        deadline: Deadline<'a>,
        scratch: &'a mut Scratch,
    ) -> Self {
        Self {
            context,
            space: ConfigSpace::new(context.mesh, context.extent, clearance),
            deadline,
            scratch,
            passes: None,
            longest: f64::INFINITY,
        }
    }

    /// The same router for a disc of another size.
    pub(crate) fn with_clearance(&mut self, clearance: f64) -> Router<'_> {
        let space = self.space.with_clearance(clearance);
        Router {
            passes: self.passes,
            longest: self.longest,
            context: self.context,
            space,
            deadline: self.deadline,
            scratch: self.scratch,
        }
    }

    /// The same router for paths that cross only sides that pass, and are no longer than `longest`.
    pub(crate) fn within<'b>(&'b mut self, passes: Passes<'b>, longest: f64) -> Router<'b> {
        Router {
            context: self.context,
            space: self.space,
            deadline: self.deadline,
            scratch: self.scratch,
            passes: Some(passes),
            longest,
        }
    }

    pub(crate) fn route(&mut self, start: MeshPoint, goal: MeshPoint, search: Search) -> Routed {
        let mut task = Task {
            passes: self.passes,
            longest: self.longest,
            ..Task::new(self.context, self.space, start, goal)
        };
        (self.go_straight(&task)).unwrap_or_else(|| self.go_round(&mut task, search))
    }

    fn go_round(&mut self, task: &mut Task, search: Search) -> Routed {
        task.consult_index();
        let mut connection = Connection::Unasked;
        if search == Search::Fast && task.passes.is_none() {
            let mut driver = self.driver(connection, None);
            if let Some(answer) = driver.fast(task)? {
                return Ok(answer);
            }
            connection = driver.connection;
        }
        self.go_shortest(task, connection)
    }

    fn go_shortest(&mut self, task: &mut Task, connection: Connection) -> Routed {
        let mut driver = self.driver(connection, Some(task));
        let Some((way, effort)) = driver.shortest(task)? else {
            return Ok(None);
        };
        // With sides forbidden, the path that was found need not be the shortest there is.
        if driver.goal.is_none() && task.passes.is_none() {
            (self.scratch.goals).note(&task.space, task.goal.point, effort);
        }
        Ok(Some(way))
    }

    /// The shortest route, if it is no longer than `longest`. For short ways: it needs no bounds.
    pub(crate) fn route_nearby(
        &mut self,
        start: MeshPoint,
        goal: MeshPoint,
        longest: f64,
    ) -> Routed {
        let mut task = Task {
            longest,
            ..Task::new(self.context, self.space, start, goal)
        };
        (self.go_straight(&task))
            .unwrap_or_else(|| self.go_shortest(&mut task, Connection::Unknown))
    }

    /// The route that crosses only the marked half-edges.
    pub(crate) fn route_within(
        &mut self,
        channel: &Marks,
        start: MeshPoint,
        goal: MeshPoint,
    ) -> Routed {
        let passes = |side| channel.get(side).is_some();
        (self.within(&passes, f64::INFINITY)).route(start, goal, Search::Shortest)
    }

    /// The answer, if the straight line settles it.
    #[inline]
    fn go_straight(&mut self, task: &Task) -> Option<Routed> {
        let (start, goal) = (task.start, task.goal);
        let line = Tangent::joining(start.point, goal.point);
        if line.length > task.longest {
            return Some(Ok(None));
        }
        (self
            .scratch
            .probe
            .is_clear(&task.space, start.triangle, &line)
            && !is_line_barred(task))
        .then(|| Ok(Some(Vec::from_iter(Segment::line(start.point, goal.point)))))
    }

    /// With what is known of the goal of the `task`, if one is given.
    fn driver(&mut self, connection: Connection, task: Option<&Task>) -> Driver<'_> {
        let Scratch {
            probe,
            graph,
            goals,
            searches,
        } = self.scratch;
        Driver {
            searches,
            probe,
            graph: graph.as_deref(),
            goal: task.and_then(|task| goals.find(&task.space, task.goal.point)),
            deadline: &self.deadline,
            connection,
        }
    }

    /// Whether a failure is known at once, from the index.
    pub(crate) fn knows_connections(&self) -> bool {
        self.context.index.is_some() && !self.context.has_layers()
    }

    /// Whether open sides lead from one place to the other.
    pub(crate) fn connects(&mut self, ends: [MeshPoint; 2]) -> bool {
        let on_base = self.context.widest_on_base(ends);
        !on_base.is_some_and(|widest| self.context.is_too_narrow(widest, self.space.min_gap))
            && self.widest(ends).width(self.space.mesh) >= self.space.min_gap
    }

    /// The widest way in the served mesh, where it is narrower than the disc.
    pub(crate) fn widest(&mut self, ends: [MeshPoint; 2]) -> Widest {
        let known = self
            .knows_connections()
            .then(|| self.context.widest_on_base(ends));
        let (ConfigSpace { mesh, min_gap, .. }, triangles) =
            (self.space, ends.map(|end| end.triangle));
        let flood = || (self.scratch.searches.widest).between(mesh, triangles, min_gap, usize::MAX);
        known.flatten().or_else(flood).unwrap_or(Widest::NoWay)
    }
}
