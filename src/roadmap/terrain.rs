//! What a roadmap remembers of its sources, to say why a point is not free.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::site::Site;
use crate::geometry::{Point, distance, nearest_on_segment, orientation};
use crate::map::{Grid, MapOptions, Obstacle, PolygonMap};
use crate::outline::{Bitmap, CellRule};

/// Why a point is outside free space.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Blocker {
    OutsideMap,
    Unknown,
    Occupied,
    Keepout,
    Layer(String),
    Obstacle,
}

pub(super) type Layers = BTreeMap<Arc<str>, Arc<[Obstacle]>>;

/// The columns where a row's runs of cells begin and end.
type Runs = Arc<[u32]>;

/// A grid's blocked and unknown cells as runs, in far less memory than the grid.
#[derive(Clone)]
pub(super) struct Cells {
    site: Site,
    resolution: f64,
    width: usize,
    /// By row: the blocked cells, then those of them that are unknown.
    rows: Vec<[Runs; 2]>,
}

/// One row of a grid, a bit for each cell.
#[derive(Default)]
pub(super) struct RowBits {
    pub(super) blocked: Vec<u64>,
    unknown: Vec<u64>,
    bounds: Vec<u32>,
}

impl Cells {
    /// Reads a grid once, for these runs and for the bitmap to trace.
    pub(super) fn read(grid: &Grid, rule: CellRule, outside_is_blocked: bool) -> (Self, Bitmap) {
        let mut bitmap = Bitmap::new(grid.width, grid.height, outside_is_blocked);
        let none: Runs = Arc::new([]);
        let mut cells = Self {
            site: Site::of_grid(grid),
            resolution: grid.resolution,
            width: grid.width,
            rows: vec![[none.clone(), none]; grid.height],
        };
        let mut bits = RowBits::default();
        for y in 0..grid.height {
            cells.read_row(grid, y, rule, &mut bits);
            for (word, &blocked) in bits.blocked.iter().enumerate() {
                bitmap.set_word(word, y, blocked);
            }
        }
        (cells, bitmap)
    }

    pub(super) fn of_mask(mask: &Grid, options: &MapOptions) -> (Self, Bitmap) {
        Self::read(mask, CellRule::for_mask(options), false)
    }

    pub(super) fn read_row(&mut self, grid: &Grid, y: usize, rule: CellRule, bits: &mut RowBits) {
        bits.blocked.clear();
        bits.unknown.clear();
        for cells in grid.cells[y * grid.width..][..grid.width].chunks(64) {
            let (blocked, unknown) = rule.classify(cells);
            bits.blocked.push(blocked);
            bits.unknown.push(blocked & unknown);
        }
        for (kind, words) in [&bits.blocked, &bits.unknown].into_iter().enumerate() {
            bits.bounds.clear();
            let mut carry = 0;
            for (&word, start) in words.iter().zip((0..).step_by(64)) {
                let mut changes = word ^ (word << 1 | carry);
                carry = word >> 63;
                while changes != 0 {
                    bits.bounds.push(start + changes.trailing_zeros());
                    changes &= changes - 1;
                }
            }
            let below = &self.rows[y.saturating_sub(1)][kind];
            self.rows[y][kind] = match **below == *bits.bounds {
                true => below.clone(),
                false => bits.bounds[..].into(),
            };
        }
    }

    /// `None` for a free cell.
    fn at(&self, world: Point) -> Option<Blocker> {
        let cell = self.site.frame.inverse_transform_point(&world) / self.resolution;
        let is_within = |value: f64, count: usize| (0.0..=count as f64).contains(&value);
        if !is_within(cell.x, self.width) || !is_within(cell.y, self.rows.len()) {
            return Some(Blocker::OutsideMap);
        }
        let column = (cell.x as usize).min(self.width - 1) as u32;
        let row = &self.rows[(cell.y as usize).min(self.rows.len() - 1)];
        let holds = |runs: &Runs| runs.partition_point(|&bound| bound <= column) % 2 == 1;
        match [holds(&row[0]), holds(&row[1])] {
            [_, true] => Some(Blocker::Unknown),
            [blocked, _] => blocked.then_some(Blocker::Occupied),
        }
    }

    /// For a point on an outline, or in a hollow that simplifying filled: the cell beside it.
    fn beside(&self, world: Point) -> Option<Blocker> {
        [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]
            .map(|step| self.site.frame * (Point::from(step).coords * 0.51 * self.resolution))
            .into_iter()
            .filter_map(|step| self.at(world + step))
            .find(|blocker| *blocker != Blocker::OutsideMap)
    }

    fn memory_bytes(&self) -> usize {
        let distinct = |kind: usize| {
            let alike = self
                .rows
                .chunk_by(move |a, b| Arc::ptr_eq(&a[kind], &b[kind]));
            alike
                .map(|rows| 16 + size_of_val(&*rows[0][kind]))
                .sum::<usize>()
        };
        size_of_val(&self.rows[..]) + distinct(0) + distinct(1)
    }
}

#[derive(Clone)]
pub(super) enum Ground {
    Cells(Arc<Cells>),
    /// The outer rings of the walkable areas.
    Boundaries(Arc<[Vec<Point>]>),
}

impl Ground {
    pub(super) fn of_polygons(map: &PolygonMap) -> Self {
        Self::Boundaries(map.areas.iter().map(|area| area.outer.clone()).collect())
    }
}

#[derive(Clone)]
pub(super) struct Terrain {
    pub(super) ground: Ground,
    pub(super) keepout: Option<Arc<Cells>>,
    pub(super) layers: Layers,
}

impl Terrain {
    pub(super) fn blocker_at(&self, world: Point) -> Blocker {
        let cells = match &self.ground {
            Ground::Cells(cells) => Some(cells),
            Ground::Boundaries(rings) if rings.iter().any(|ring| fills(ring, world)) => None,
            Ground::Boundaries(_) => return Blocker::OutsideMap,
        };
        let keepout = |look: fn(&Cells, Point) -> Option<Blocker>| {
            let forbidden = look(self.keepout.as_ref()?, world) == Some(Blocker::Occupied);
            forbidden.then_some(Blocker::Keepout)
        };
        let layer = || {
            let mut layers = self.layers.iter();
            let found = layers.find(|(_, shapes)| shapes.iter().any(|shape| covers(shape, world)));
            found.map(|(name, _)| Blocker::Layer(name.to_string()))
        };
        (cells.and_then(|cells| cells.at(world)))
            .or_else(|| keepout(Cells::at))
            .or_else(layer)
            .or_else(|| cells?.beside(world))
            .or_else(|| keepout(Cells::beside))
            .unwrap_or(Blocker::Obstacle)
    }

    pub(super) fn memory_bytes(&self) -> usize {
        let ground = match &self.ground {
            Ground::Cells(cells) => cells.memory_bytes(),
            Ground::Boundaries(rings) => rings.iter().map(|ring| size_of_val(&ring[..])).sum(),
        };
        let obstacles = self.layers.values().flat_map(|shapes| shapes.iter());
        ground
            + self
                .keepout
                .as_ref()
                .map_or(0, |cells| cells.memory_bytes())
            + obstacles
                .map(|shape| size_of_val(shape.points()))
                .sum::<usize>()
    }
}

fn touches(point: Point, a: Point, b: Point) -> bool {
    distance(point, nearest_on_segment(point, a, b)) <= crate::geometry::TOUCHING
}

/// Whether the point is on the ring, or inside it by the non-zero rule.
fn fills(ring: &[Point], point: Point) -> bool {
    let mut winding = 0;
    for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        if touches(point, a, b) {
            return true;
        }
        if (a.y <= point.y) != (b.y <= point.y) && (orientation(a, b, point) > 0.0) == (a.y < b.y) {
            winding += if a.y < b.y { 1 } else { -1 };
        }
    }
    winding != 0
}

fn covers(obstacle: &Obstacle, point: Point) -> bool {
    let points = obstacle.points();
    match obstacle {
        Obstacle::Polygon(ring) => fills(ring, point),
        Obstacle::Wall(_) if points.len() > 1 => points
            .windows(2)
            .any(|ends| touches(point, ends[0], ends[1])),
        _ => points.iter().any(|&post| touches(point, post, post)),
    }
}
