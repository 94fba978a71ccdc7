//! Roadmap queries for the vehicle's inscribed disc, which fits wherever the vehicle does.

use crate::error::{PlanError, PlanErrorKind};
use crate::geometry::pose::Pose;
use crate::geometry::{Point, side_distance_squared};
use crate::mesh::{TriangleId, sides};
use crate::path::{Segment, Vehicle};
use crate::planning::disc::DiscPlanner;
use crate::planning::query::Query;
use crate::planning::waypoint::Waypoint;
use crate::roadmap::Roadmap;
use crate::search::Search;
use crate::search::probe::Probe;
use crate::search::router::Router;
use crate::search::space::MeshPoint;
use crate::search::vehicle::{Body, Root};

/// Points and segments are in the roadmap's own frame.
pub(super) struct DiscRoutes<'a> {
    pub(super) roadmap: &'a Roadmap,
    pub(super) query: &'a Query,
    /// For the inscribed disc with the clearance.
    pub(super) router: Router<'a>,
    pub(super) disc: &'a mut DiscPlanner,
    pub(super) reachable: &'a mut Probe,
}

impl DiscRoutes<'_> {
    pub(super) fn place_of(&self, body: &Body, pose: Pose) -> Option<MeshPoint> {
        self.router.space.place(body.centre_at(pose))
    }

    /// Whether the disc gets from one of the starts to one of the goals.
    pub(super) fn connect(&mut self, body: &Body, starts: &[Root], goals: &[Root]) -> bool {
        let [starts, goals] = [starts, goals].map(|roots| {
            let mut places: Vec<MeshPoint> = roots
                .iter()
                .filter_map(|root| self.place_of(body, root.pose))
                .collect();
            places.sort_by_key(|place| place.triangle);
            places.dedup_by_key(|place| place.triangle);
            places
        });
        let (mesh, min_gap) = (self.router.space.mesh, self.router.space.min_gap);
        let mut pairs = starts
            .iter()
            .flat_map(|&start| goals.iter().map(move |&goal| [start, goal]));
        if pairs
            .next()
            .is_some_and(|ends| self.router.widest(ends).width(mesh) >= min_gap)
        {
            return true;
        }
        pairs.next().is_some() && {
            self.flood(starts.iter().map(|start| start.triangle));
            goals
                .iter()
                .any(|goal| self.reachable.has_reached(goal.triangle))
        }
    }

    /// Marks what the disc reaches from these triangles.
    pub(super) fn flood(&mut self, from: impl IntoIterator<Item = TriangleId>) {
        let space = self.router.space;
        self.reachable
            .flood(space.mesh, from, |side, _, _| space.is_open(side));
    }

    /// Whether the latest flood got to the pose.
    pub(super) fn has_reached(&self, body: &Body, pose: Pose) -> bool {
        self.place_of(body, pose)
            .is_some_and(|place| self.reachable.has_reached(place.triangle))
    }

    /// Whether the disc is cut off at every yaw that the ends allow, and not only at those that
    /// were tried. A free yaw puts the centre anywhere on a circle round the origin.
    pub(super) fn is_proved_cut_off(&mut self, body: &Body, ends: [&Waypoint; 2]) -> bool {
        let [starts, goals] = ends.map(|end| {
            let (centre, radius) = match end.yaw {
                Some(yaw) => (body.centre_at(Pose::new(end.point, yaw)), 0.0),
                None => (end.point, body.centre.coords.norm()),
            };
            self.triangles_near(centre, radius)
        });
        self.flood(starts);
        !goals
            .into_iter()
            .any(|goal| self.reachable.has_reached(goal))
    }

    /// The free triangles that meet a disc, and that the inscribed disc could leave.
    fn triangles_near(&mut self, centre: Point, radius: f64) -> Vec<TriangleId> {
        let space = self.router.space;
        let mut triangles = Vec::new();
        (self.reachable).flood(space.mesh, space.mesh.locate(centre), |side, a, b| {
            if side == sides(side / 3)[0] && space.mesh.borders_free(side) {
                triangles.push(side / 3);
            }
            side_distance_squared(centre, a, b) < radius * radius
        });
        triangles
    }

    /// The disc's cheapest route among the zones. With `is_wide`, the one that `margin_detour` picks.
    pub(super) fn cheapest(
        &mut self,
        body: &Body,
        ends: [Pose; 2],
        is_wide: bool,
    ) -> Result<Option<Vec<Segment>>, PlanError> {
        let clearance = self.router.space.clearance() - 2e-9;
        let [start, goal] = ends.map(|end| self.roadmap.frame() * body.centre_at(end));
        let mut query = Query::new(start, goal)
            .clearance(clearance)
            .vehicle(Vehicle::default());
        if is_wide {
            query.preferred_clearance = body.inscribed_radius + self.query.preferred_clearance;
            query.margin_detour = self.query.margin_detour;
        }
        match (self.disc).plan(
            self.roadmap,
            self.router.with_clearance(clearance),
            &query,
            None,
        ) {
            Ok(path) => {
                let to_local = self.roadmap.frame().inverse();
                Ok(Some(
                    path.segments
                        .iter()
                        .map(|segment| segment.transformed(&to_local))
                        .collect(),
                ))
            }
            Err(error)
                if matches!(
                    error.kind(),
                    PlanErrorKind::Timeout | PlanErrorKind::Cancelled
                ) =>
            {
                Err(error)
            }
            Err(_) => Ok(None),
        }
    }

    /// About the disc's shortest route, whatever the zones. Empty if there is none.
    pub(super) fn shortest(&mut self, ends: [Point; 2]) -> Result<Vec<Segment>, PlanError> {
        let (space, probe) = (self.router.space, &mut self.router.scratch.probe);
        Ok(match ends.map(|end| probe.room_at(&space, end)) {
            [Some(start), Some(goal)] => self
                .router
                .route(start, goal, Search::Fast)?
                .unwrap_or_default(),
            _ => Vec::new(),
        })
    }

    /// The point that lies this far along the disc's way between two points, or else the second.
    pub(super) fn point_along(
        &mut self,
        [from, to]: [Point; 2],
        mut length: f64,
    ) -> Result<Point, PlanError> {
        for segment in self.shortest([from, to])? {
            if segment.length() > length {
                return Ok(segment.point_at(length / segment.length()));
            }
            length -= segment.length();
        }
        Ok(to)
    }
}
