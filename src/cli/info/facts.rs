//! What `info` says. The fields' names are the JSON keys.

use std::time::Duration;

use serde::Serialize;

use crate::geometry::Point;
use crate::map::{Grid, MapOptions};
use crate::render::{self, Parting, Places};
use crate::roadmap::Roadmap;

#[derive(Serialize)]
pub(super) struct Facts {
    pub(super) map: String,
    /// The lower-left and the upper-right corner.
    pub(super) bounds: [[f64; 2]; 2],
    #[serde(flatten)]
    pub(super) cells: Option<Cells>,
    #[serde(flatten)]
    pub(super) build: Build,
    #[serde(flatten)]
    pub(super) reach: Reach,
}

#[derive(Serialize)]
pub(super) struct Cells {
    pub(super) cells: [usize; 2],
    pub(super) resolution: f64,
    pub(super) origin: [f64; 3],
    pub(super) free_share: f64,
    pub(super) blocked_share: f64,
    pub(super) unknown_share: f64,
}

#[derive(Serialize)]
pub(super) struct Build {
    pub(super) obstacle_vertices: usize,
    pub(super) steiner_points: usize,
    pub(super) triangles: usize,
    pub(super) memory_bytes: usize,
    pub(super) load_ms: f64,
    pub(super) extract_ms: f64,
    pub(super) triangulate_ms: f64,
    pub(super) refine_ms: f64,
    pub(super) index_ms: f64,
}

/// Where the robot can go.
#[derive(Serialize)]
pub(super) struct Reach {
    pub(super) clearance: f64,
    pub(super) free_area: f64,
    pub(super) free_point: Option<[f64; 2]>,
    pub(super) free_point_clearance: f64,
    pub(super) places: usize,
    /// Those that cut the map apart, narrowest first.
    pub(super) gaps: Vec<Gap>,
    /// Those with a way round, narrowest first.
    pub(super) closed_short_cuts: Vec<Gap>,
}

#[derive(Serialize)]
pub(super) struct Gap {
    pub(super) at: [f64; 2],
    pub(super) width: f64,
    ends: [[f64; 2]; 2],
    /// Only for the widest way into a place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) area_behind: Option<f64>,
}

impl Cells {
    pub(super) fn of(grid: &Grid, options: &MapOptions) -> Self {
        let threshold = options.occupied_threshold.cast_signed();
        let unknown = grid.cells.iter().filter(|&&cell| cell < 0).count();
        let blocked = grid.cells.iter().filter(|&&cell| cell >= threshold).count();
        let share = |count: usize| count as f64 / grid.cells.len() as f64;
        Self {
            cells: [grid.width, grid.height],
            resolution: grid.resolution,
            origin: grid.origin,
            free_share: share(grid.cells.len() - unknown - blocked),
            blocked_share: share(blocked),
            unknown_share: share(unknown),
        }
    }
}

impl Build {
    pub(super) fn of(roadmap: &Roadmap, load_time: Duration) -> Self {
        let stats = roadmap.stats();
        let milliseconds = |time: Duration| time.as_nanos() as f64 / 1e6;
        Self {
            obstacle_vertices: stats.obstacle_vertices,
            steiner_points: stats.steiner_points,
            triangles: stats.triangles,
            memory_bytes: stats.memory_bytes,
            load_ms: milliseconds(load_time),
            extract_ms: milliseconds(stats.extract),
            triangulate_ms: milliseconds(stats.triangulate),
            refine_ms: milliseconds(stats.refine),
            index_ms: milliseconds(stats.index),
        }
    }
}

impl Reach {
    pub(super) fn of(roadmap: &Roadmap, clearance: f64) -> Self {
        let mut places = Places::new(roadmap, clearance);
        let free_point = (places.free_point()).map(|(point, room)| rounded(point, room, clearance));
        let (count, free_area) = (places.count(), places.free_area());
        let (short_cuts, gaps): (Vec<_>, Vec<_>) =
            (places.gaps().into_iter()).partition(|gap| gap.parting == Parting::ShortCut);
        Self {
            clearance,
            free_area,
            free_point: free_point.map(|(point, _)| point.into()),
            free_point_clearance: free_point.map_or(0.0, |(_, room)| room),
            places: count,
            gaps: gaps.iter().map(Gap::of).collect(),
            closed_short_cuts: short_cuts.iter().map(Gap::of).collect(),
        }
    }
}

/// To a centimetre, for typing, if there is the room to spare.
fn rounded(point: Point, room: f64, clearance: f64) -> (Point, f64) {
    let short = point.map(|at| (at * 100.0).round() / 100.0 + 0.0);
    let left = room - (short - point).norm();
    if left > 0.0 && (left >= clearance || room < clearance) {
        (short, left)
    } else {
        (point, room)
    }
}

impl Gap {
    fn of(gap: &render::Gap) -> Self {
        Self {
            at: nalgebra::center(&gap.ends[0], &gap.ends[1]).into(),
            width: gap.width,
            ends: gap.ends.map(Into::into),
            area_behind: match gap.parting {
                Parting::Bottleneck { area } => Some(area),
                Parting::SideDoor | Parting::ShortCut => None,
            },
        }
    }
}
