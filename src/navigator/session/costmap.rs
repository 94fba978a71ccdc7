//! A copy of the latest costmap, and how it differs from the live map's grid.

use nalgebra::{Isometry2, Vector2};

use crate::geometry::Point;
use crate::map::{Grid, Map, MapError, MapOptions};
use crate::navigator::host::Header;
use crate::navigator::live::{GridPatch, LiveMap, Source};
use crate::roadmap::Inflation;

const OCCUPIED: i8 = 100;
const UNKNOWN: i8 = -1;
/// Changes are noted for runs of this many cells.
const RUN: usize = 16;
/// Looking through more deferred cells than this would take longer than inserting them saves.
const MAX_DEFERRED: usize = 20_000;

/// Where a grid's cells lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layout {
    pub width: usize,
    pub height: usize,
    pub resolution: f64,
    /// `[x, y, yaw]` of the lower-left corner.
    pub origin: [f64; 3],
}

impl Layout {
    pub fn grid(&self, cells: Vec<i8>) -> Result<Grid, MapError> {
        Grid::new(self.width, self.height, self.resolution, self.origin, cells)
    }
}

fn cell_of(cost: u8) -> i8 {
    (OCCUPIED * i8::from(cost == 254)) | (UNKNOWN * i8::from(cost == 255))
}

pub(super) struct Costmap {
    pub(super) layout: Layout,
    costs: Vec<u8>,
    /// The live map's grid. Empty until it has been handed over.
    given: Vec<i8>,
    /// A bit for each run of costs that has changed since the last `follow`.
    changed: Vec<u64>,
    /// The lethal cells that the live map lacks.
    deferred: Vec<usize>,
    /// `Some` while that explains every cost.
    inflation: Option<Inflation>,
    /// The live map's painted costs are those of `costs`, as far as they have been followed.
    is_weighed: bool,
}

impl Costmap {
    pub(super) fn new(layout: Layout, costs: &[u8]) -> Result<Self, MapError> {
        // Untouched zeros take no time.
        layout.grid(vec![0; costs.len()])?;
        Ok(Self {
            layout,
            costs: costs.to_vec(),
            given: Vec::new(),
            changed: vec![0; costs.len().div_ceil(64 * RUN)],
            deferred: Vec::new(),
            inflation: None,
            is_weighed: false,
        })
    }

    /// Takes new costs, or returns false if they do not fit. It only compares and copies, since the
    /// caller may hold the costmap's lock.
    pub(super) fn update(&mut self, layout: Layout, costs: &[u8]) -> bool {
        if layout != self.layout || costs.len() != self.costs.len() {
            return false;
        }
        let blocks = self.costs.chunks_mut(64 * RUN).zip(costs.chunks(64 * RUN));
        for ((old, new), bits) in blocks.zip(&mut self.changed) {
            if old != new {
                for (index, (old, new)) in old.chunks(RUN).zip(new.chunks(RUN)).enumerate() {
                    *bits |= u64::from(old != new) << index;
                }
                old.copy_from_slice(new);
            }
        }
        true
    }

    pub(super) fn is_given(&self) -> bool {
        !self.given.is_empty()
    }

    /// Gives the live map every change, but for new obstacle cells.
    pub(super) fn follow(&mut self, map: &LiveMap, options: &MapOptions) {
        if !self.is_given() {
            self.given = self.costs.iter().map(|&cost| cell_of(cost)).collect();
            self.changed.fill(0);
            let grid = self.grid(self.given.clone());
            map.set_map(Map::Grid(grid), Header::default(), Source::Grid);
        }
        let changed = &self.changed;
        (self.deferred).retain(|cell| changed[cell / RUN / 64] & (1 << (cell / RUN % 64)) == 0);
        let (mut due, mut explored, width) = (Vec::new(), 0, self.layout.width);
        self.is_weighed &= options.cost_weight != 1.0;
        for run in take_bits(&mut self.changed) {
            let cells = run * RUN..self.costs.len().min((run + 1) * RUN);
            for cell in cells.clone() {
                let (old, new) = (self.given[cell], cell_of(self.costs[cell]));
                if old == new {
                    continue;
                }
                if new == OCCUPIED && (old != UNKNOWN || options.allow_unknown) {
                    self.deferred.push(cell);
                } else {
                    due.push(cell);
                    explored += usize::from(old == UNKNOWN);
                }
            }
            let explains = |inflation: &Inflation| inflation.explains(&self.costs, width, cells);
            self.is_weighed = self.is_weighed && self.inflation.as_ref().is_some_and(explains);
        }
        self.give(due, map);
        // While exploring, the edit is large anyway and new cells are walls that paths would meet.
        if self.deferred.len() > MAX_DEFERRED || self.deferred.len() < explored {
            self.insert_all(map);
        }
        if !self.is_weighed && options.cost_weight != 1.0 {
            let inflation = Inflation::of_costs(&self.costs, width);
            let painted = inflation.painted(&self.costs, width);
            (self.inflation, self.is_weighed) = (painted.is_none().then_some(inflation), true);
            map.set_painted_costs(painted.map(|cells| self.grid(cells)));
        }
    }

    pub(super) fn has_deferred(&self) -> bool {
        !self.deferred.is_empty()
    }

    pub(super) fn insert_all(&mut self, map: &LiveMap) {
        let deferred = std::mem::take(&mut self.deferred);
        self.give(deferred, map);
    }

    /// Inserts the deferred cells within `reach` of any point. Returns whether there were any.
    pub(super) fn insert_near(&mut self, points: &[Point], reach: f64, map: &LiveMap) -> bool {
        let Layout {
            width,
            resolution,
            origin: [x, y, yaw],
            ..
        } = self.layout;
        let frame = Isometry2::new(Vector2::new(x, y), yaw);
        let in_cells = |point| frame.inverse_transform_point(point) / resolution;
        let mut points: Vec<Point> = points.iter().map(in_cells).collect();
        points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
        // A cell reaches less than its side from its centre.
        let reach = reach / resolution + 1.0;
        let is_near = |cell: &mut usize| {
            let (x, y) = ((*cell % width) as f64 + 0.5, (*cell / width) as f64 + 0.5);
            let first = points.partition_point(|point| point.x < x - reach);
            let mut abreast = points[first..]
                .iter()
                .take_while(|point| point.x <= x + reach);
            abreast.any(|point| (point.x - x).powi(2) + (point.y - y).powi(2) <= reach * reach)
        };
        let near: Vec<usize> = self.deferred.extract_if(.., is_near).collect();
        let any = !near.is_empty();
        self.give(near, map);
        any
    }

    fn give(&mut self, mut cells: Vec<usize>, map: &LiveMap) {
        let width = self.layout.width;
        cells.sort_unstable();
        for run in cells.chunk_by(|a, b| a + 1 == *b && b % width != 0) {
            for &cell in run {
                self.given[cell] = cell_of(self.costs[cell]);
            }
            map.patch(GridPatch {
                header: Header::default(),
                x: (run[0] % width) as i32,
                y: (run[0] / width) as i32,
                width: run.len() as u32,
                height: 1,
                cells: self.given[run[0]..][..run.len()].to_vec(),
            });
        }
    }

    fn grid(&self, cells: Vec<i8>) -> Grid {
        self.layout
            .grid(cells)
            .expect("the layout has been checked")
    }
}

/// The indices of the set bits, which are cleared.
fn take_bits(words: &mut [u64]) -> impl Iterator<Item = usize> {
    words.iter_mut().enumerate().flat_map(|(index, word)| {
        std::iter::from_fn(move || {
            let bit = (*word != 0).then(|| word.trailing_zeros() as usize)?;
            *word &= *word - 1;
            Some(64 * index + bit)
        })
    })
}
