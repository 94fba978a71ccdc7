//! A coverage path, with what it covers and what it leaves.

use std::ops::RangeInclusive;

use super::floor::Floor;
use super::pieces::{Piece, Sampled, joined, pieces, sampled};
use super::polyline::swept;
use super::query::CoverageQuery;
use super::route::Step;
use crate::error::PlanError;
use crate::geometry::Point;
use crate::geometry::pose::Pose;
use crate::geometry::region::Region;
use crate::path::Path;
use crate::roadmap::Roadmap;

/// Uncovered floor is listed if it is wider than this share of the tool's width.
const NOTICEABLE: f64 = 0.1;

/// One path along which a tool passes over the floor.
///
/// ```
/// use cdt_planner::{Coverage, CoverageQuery, Map, MapOptions, Query, Roadmap};
///
/// let roadmap = Roadmap::build(&Map::load("maps/demo.yaml")?, &MapOptions::default())?;
/// let robot = Query::new([1.5, 2.0], [1.5, 2.0]).clearance(0.2);
/// let coverage = Coverage::plan(&roadmap, &CoverageQuery::new(robot, 0.4))?;
/// assert!(coverage.covered() > 0.99);
/// for range in coverage.working() {
///     println!("tool on along {:?}", &coverage.points()[range.clone()]);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Coverage {
    path: Path,
    pieces: Vec<Piece>,
    points: Vec<Point>,
    working: Vec<RangeInclusive<usize>>,
    floor_area: f64,
    unreachable_area: f64,
    pub(crate) tool_width: f64,
    left: Region,
}

impl Coverage {
    /// The strokes and the links between them. Its closest approach is given as the clearance,
    /// unless it begins with an escape.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A polyline within a millimetre of the path, with a point wherever the tool goes on or off.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The ranges of [`points`](Self::points) along which the tool is on, in order.
    pub fn working(&self) -> &[RangeInclusive<usize>] {
        &self.working
    }

    /// The share of the reachable floor that the tool passes over while it is on, or already has.
    pub fn covered(&self) -> f64 {
        (1.0 - self.left.area() / self.floor_area).clamp(0.0, 1.0)
    }

    /// The square metres of the work area that the tool can touch from where the robot can get.
    pub fn floor_area(&self) -> f64 {
        self.floor_area
    }

    /// The square metres of free space there that it cannot touch: along walls, and behind gaps.
    pub fn unreachable_area(&self) -> f64 {
        self.unreachable_area
    }

    /// The patches of reachable floor that stay uncovered, without slivers under a tenth of the
    /// tool's width. Each is an outline and then its holes.
    pub fn uncovered(&self) -> Vec<Vec<Vec<Point>>> {
        let half = NOTICEABLE * self.tool_width / 2.0;
        self.left.offset(-half).offset(half).shapes().collect()
    }

    /// The polylines along which the tool is on, or those along which it is off.
    pub(crate) fn stretches(&self, is_working: bool) -> Vec<&[Point]> {
        let mut from = 0;
        let stretch = |range: &RangeInclusive<usize>| {
            let link = std::mem::replace(&mut from, *range.end())..=*range.start();
            &self.points[if is_working { range.clone() } else { link }]
        };
        self.working
            .iter()
            .map(stretch)
            .filter(|line| line.len() > 1)
            .collect()
    }

    /// Poses as those of [`Path::poses`], and the ranges of them along which the tool is on.
    ///
    /// # Errors
    /// When `spacing` is not positive, or so small that there would be too many poses.
    pub fn poses(&self, spacing: f64) -> Result<Sampled<Pose>, PlanError> {
        self.path.check_sampling(spacing, None)?;
        sampled(&self.pieces, |piece| piece.poses(spacing, None))
    }

    /// `left` is the floor that was uncovered before these steps.
    pub(super) fn new(
        roadmap: &Roadmap,
        job: &CoverageQuery,
        floor: &Floor,
        left: &Region,
        steps: Vec<Step>,
    ) -> Result<Self, PlanError> {
        let pieces = pieces(&job.query, steps);
        let (points, working) = sampled(&pieces, |piece| Ok(piece.points()))?;
        let tracks = working.iter().map(|range| &points[range.clone()]);
        Ok(Self {
            path: joined(roadmap, &job.query, &pieces),
            left: left.minus(&swept(tracks, job.tool_width)),
            floor_area: floor.reachable.area(),
            unreachable_area: floor.unreachable_area,
            tool_width: job.tool_width,
            pieces,
            points,
            working,
        })
    }
}
