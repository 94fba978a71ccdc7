//! Links and strokes as paths of their own, and joined into one.

use std::ops::RangeInclusive;

use super::route::Step;
use super::stroke::segments_of;
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::path::{Drive, Path};
use crate::planning::{Query, timing};
use crate::roadmap::Roadmap;

/// Samples, and the ranges of them along which the tool is on.
pub(super) type Sampled<T> = (Vec<T>, Vec<RangeInclusive<usize>>);

#[derive(Clone, Debug)]
pub(super) struct Piece {
    path: Path,
    is_working: bool,
}

/// At least one. Strokes that follow each other without a link become one piece.
pub(super) fn pieces(query: &Query, steps: Vec<Step>) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut steps = steps.into_iter().peekable();
    while let Some(Step { link, mut motions }) = steps.next() {
        while let Some(next) = steps.next_if(|next| next.link.is_none()) {
            motions.extend(next.motions);
        }
        pieces.extend(link.map(|path| Piece {
            path,
            is_working: false,
        }));
        let path = path_of(query, motions[0].from, motions);
        pieces.push(Piece {
            path,
            is_working: true,
        });
    }
    if pieces.is_empty() {
        let start = Pose::new(query.start, query.start_yaw.unwrap_or(0.0));
        pieces.push(Piece {
            path: path_of(query, start, Vec::new()),
            is_working: false,
        });
    }
    pieces
}

fn path_of(query: &Query, start: Pose, motions: Vec<Motion>) -> Path {
    let mut path = Path::standing_at(start.position);
    let end = motions.last().map_or(start, Motion::end);
    (path.end, path.segments) = (end.position, segments_of(&motions));
    path.min_clearance = query.clearance;
    path.drive = (!query.vehicle.is_disc()).then(|| {
        Box::new(Drive {
            footprint: query.vehicle.footprint.clone(),
            start,
            end,
            motions,
            legs: Vec::new(),
        })
    });
    path
}

/// Each piece's first sample takes the place of the last one before it.
pub(super) fn sampled<T>(
    pieces: &[Piece],
    sample: impl Fn(&Path) -> Result<Vec<T>, PlanError>,
) -> Result<Sampled<T>, PlanError> {
    let (mut all, mut working) = (Vec::new(), Vec::new());
    for Piece { path, is_working } in pieces {
        all.pop();
        let first = all.len();
        all.extend(sample(path)?);
        working.extend(is_working.then(|| first..=all.len() - 1));
    }
    Ok((all, working))
}

pub(super) fn joined(roadmap: &Roadmap, query: &Query, pieces: &[Piece]) -> Path {
    let mut whole = Path::standing_at(query.start);
    whole.min_clearance = query.clearance;
    for Piece { path, .. } in pieces {
        whole.end = path.end;
        whole.segments.extend(&path.segments);
        whole.min_clearance = whole.min_clearance.min(path.min_clearance);
        whole.escape_length += path.escape_length;
        match (&mut whole.drive, &path.drive) {
            (Some(drive), Some(more)) => {
                drive.motions.extend(&more.motions);
                drive.end = more.end;
            }
            (drive, first) => drive.clone_from(first),
        }
    }
    let frame = roadmap.frame().inverse();
    let weighted = whole
        .segments
        .iter()
        .map(|segment| match roadmap.regions() {
            Some(regions) => regions.weighted_length(&segment.transformed(&frame)),
            None => segment.length(),
        });
    whole.cost = roadmap.has_costs().then(|| weighted.sum());
    let limits = query.driving.limits;
    whole.timing = (limits.speed > 0.0).then(|| Box::new(timing(&whole, limits, roadmap.zones())));
    whole
}
