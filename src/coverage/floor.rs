//! The floor that counts, and where the robot's origin may be while it works.

use super::links::Links;
use super::query::CoverageQuery;
use super::robot::Robot;
use crate::error::PlanError;
use crate::geometry::polygon::{box_corners, box_round, contains};
use crate::geometry::region::{Region, SAGITTA};
use crate::geometry::{Point, Vector};
use crate::map::{Area, Obstacle, PolygonMap};
use crate::roadmap::Roadmap;

/// Metres that strokes keep beyond the clearance, so that rounding never makes them unsafe.
pub(super) const MARGIN: f64 = 0.004;

pub(super) struct Floor {
    /// What the tool can touch, within the work area.
    pub(super) reachable: Region,
    /// The square metres of the work area's free space that it cannot.
    pub(super) unreachable_area: f64,
    /// Where the origin may be, with the tool inside the work area.
    pub(super) positions: Region,
    /// The part of that in which a wide tool does not overhang obstacles, if it is much smaller.
    pub(super) roomy: Option<Region>,
}

impl Floor {
    pub(super) fn new(
        roadmap: &Roadmap,
        job: &CoverageQuery,
        links: &mut Links,
    ) -> Result<Self, PlanError> {
        let (robot, half) = (Robot::of(&job.query), job.tool_width / 2.0);
        let work = work_area(roadmap, job);
        let mut free = free_space_at_start(roadmap, job);
        if let Some(work) = &work {
            let room = Vector::repeat(4.0 * (robot.side + half));
            let [low, high] = work.bounds();
            free = free.within(&Region::inside(&box_corners([low - room, high + room])));
        }
        let mut reached = Vec::new();
        for shape in configuration_space(roadmap, &free, robot.side).parts() {
            if links.is_reachable(shape.any_corner())? {
                reached.push(shape);
            }
        }
        let positions = Region::of_parts(reached);
        let wanted = work.as_ref().map_or(free.clone(), |work| free.within(work));
        let reachable = positions.offset(half).within(&wanted);
        if reachable.is_empty() {
            links.check_start()?;
            return Err(PlanError::invalid(match work {
                Some(_) => "the work area holds no floor that the robot can reach",
                None => "the robot has no room to move from its start",
            }));
        }
        let overhang = half - robot.side;
        let mut floor = Self {
            unreachable_area: (wanted.area() - reachable.area()).max(0.0),
            roomy: (overhang > half / 2.0).then(|| positions.offset(-overhang)),
            reachable,
            positions,
        };
        if let Some(work) = work {
            floor.keep_within(&work, half);
        }
        Ok(floor)
    }

    /// Where the area is narrower than the tool, the origin stays in it and the tool overhangs.
    fn keep_within(&mut self, work: &Region, half: f64) {
        let inner = work.offset(-half);
        let is_long = |part: &Region| part.area() > half * half;
        let narrow = work
            .minus(&inner.offset(1.5 * half))
            .parts()
            .into_iter()
            .filter(is_long);
        let allowed = Region::union_of(narrow.chain([inner]));
        self.positions = self.positions.within(&allowed);
        self.roomy = self.roomy.take().map(|roomy| roomy.within(&allowed));
    }
}

fn work_area(roadmap: &Roadmap, job: &CoverageQuery) -> Option<Region> {
    let union = |areas: &[Area]| Region::union_of(areas.iter().map(Area::region));
    let Some(PolygonMap {
        areas,
        obstacles,
        annotations,
    }) = &job.area
    else {
        let marked = &roadmap.terrain().annotations.work_areas;
        return (!marked.is_empty()).then(|| union(marked));
    };
    let holes = obstacles.iter().filter_map(|obstacle| match obstacle {
        Obstacle::Polygon(ring) => Some(Region::inside(ring)),
        _ => None,
    });
    let marked = &annotations.work_areas;
    let whole = union(if marked.is_empty() { areas } else { marked });
    Some(whole.minus(&Region::union_of(holes)))
}

/// The connected part that holds the start, or else those into which it might escape.
fn free_space_at_start(roadmap: &Roadmap, job: &CoverageQuery) -> Region {
    let (start, mut parts) = (job.query.start, roadmap.free_areas());
    let holds_start = |part: &Area| {
        contains(&part.outer, start) && !part.holes.iter().any(|hole| contains(hole, start))
    };
    let is_near = |part: &Area| {
        let [low, high] = box_round(part.outer.iter().copied());
        (low - start).max().max((start - high).max()) <= job.query.escape_depth + MARGIN
    };
    match parts.iter().any(holds_start) {
        true => parts.retain(holds_start),
        false => parts.retain(is_near),
    }
    let rings = parts
        .iter()
        .flat_map(|part| part.holes.iter().chain([&part.outer]));
    Region::of_rings(rings.map(Vec::as_slice))
}

/// Where a disc of this radius fits. Polygons stand for its arcs, and their sides keep the radius.
fn configuration_space(roadmap: &Roadmap, free: &Region, radius: f64) -> Region {
    let radius = (radius + MARGIN) / (1.0 - SAGITTA);
    let walls = roadmap.thin_walls().map(Vec::from);
    let thin: Vec<Vec<Point>> = walls
        .chain(roadmap.posts().map(|post| vec![post]))
        .collect();
    free.offset(-radius)
        .minus(&Region::swept(&thin, 2.0 * radius))
}
