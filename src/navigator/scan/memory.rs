//! Remembers marks until rays pass through them. Each tile of the floor is one obstacle layer, so
//! that a change costs the roadmap only its own tile.

use std::collections::{BTreeMap, BTreeSet};

use super::mark::{Cell, Mark};
use super::readings::Readings;
use super::sweep::Sweep;
use crate::geometry::polygon::convex_hull;
use crate::geometry::{Point, distance};
use crate::map::Obstacle;
use crate::roadmap::Roadmap;

/// The names of the layers begin with this.
const LAYER_PREFIX: &str = "scan ";
/// The side of a tile, in cells: 4 m.
const TILE_CELLS: i64 = 80;
/// The side of a block, in cells: 20 cm.
const BLOCK_CELLS: i64 = 4;
/// No two marks of a tile are further apart, in metres.
const TILE_DIAGONAL: f64 = 5.7;
/// Past either limit, the tiles farthest from the laser are forgotten.
pub(super) const MAX_TILES: usize = 256;
pub(super) const MAX_MARKS: usize = 20_000;

type Tile = [i64; 2];

#[derive(Debug, Default)]
pub struct ScanMemory {
    /// None is empty.
    tiles: BTreeMap<Tile, BTreeMap<Cell, Mark>>,
    /// The tiles whose layers are out of date, and those that have layers.
    changed: BTreeSet<Tile>,
    given: BTreeSet<Tile>,
}

impl ScanMemory {
    /// Clears what the rays pass through, and marks the hits that the map does not explain
    /// within `tolerance`. Returns how many marks had to be forgotten to stay within the limits.
    pub fn see(
        &mut self,
        sweep: &Sweep,
        roadmap: &Roadmap,
        tolerance: f64,
    ) -> Result<usize, String> {
        sweep.validate()?;
        let readings = Readings::of(sweep, roadmap, tolerance);
        let laser = Point::from(sweep.poses[0].translation.vector.xy());
        let news: Vec<Mark> = readings.news.iter().map(Mark::at).collect();
        let hit: BTreeSet<Cell> = news.iter().map(Mark::cell).collect();

        let reach = f64::from(sweep.range_max) + TILE_DIAGONAL;
        for (&tile, marks) in self
            .tiles
            .iter_mut()
            .filter(|(_, marks)| how_far(marks, laser) <= reach)
        {
            let before = marks.len();
            marks
                .retain(|cell, mark| hit.contains(cell) || !mark.is_seen_through(sweep, &readings));
            self.changed.extend((marks.len() != before).then_some(tile));
        }
        self.tiles.retain(|_, marks| !marks.is_empty());

        for mark in news {
            let tile = mark.cell().map(|index| index.div_euclid(TILE_CELLS));
            let marks = self.tiles.entry(tile).or_default();
            let has_grown = marks.get_mut(&mark.cell()).map(|known| known.absorb(&mark));
            if has_grown.unwrap_or_else(|| marks.insert(mark.cell(), mark).is_none()) {
                self.changed.insert(tile);
            }
        }
        Ok(self.forget_farthest(laser))
    }

    pub fn clear(&mut self) {
        self.tiles.clear();
        self.changed.clone_from(&self.given);
    }

    pub fn has_changes(&self) -> bool {
        !self.changed.is_empty()
    }

    /// The layers that differ from what was last taken, by name. An empty one is to be removed.
    pub fn take_changes(&mut self) -> Vec<(String, Vec<Obstacle>)> {
        let mut layers = Vec::new();
        for tile in std::mem::take(&mut self.changed) {
            let obstacles = match self.tiles.get(&tile) {
                Some(marks) => {
                    self.given.insert(tile);
                    obstacles(marks)
                }
                None if self.given.remove(&tile) => Vec::new(),
                None => continue,
            };
            layers.push((format!("{LAYER_PREFIX}{},{}", tile[0], tile[1]), obstacles));
        }
        layers
    }

    fn forget_farthest(&mut self, laser: Point) -> usize {
        let count: usize = self.tiles.values().map(BTreeMap::len).sum();
        if count <= MAX_MARKS && self.tiles.len() <= MAX_TILES {
            return 0;
        }
        let mut by_distance: Vec<(f64, Tile)> = (self
            .tiles
            .iter()
            .map(|(&tile, marks)| (how_far(marks, laser), tile)))
        .collect();
        by_distance.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut forgotten = 0;
        while (count - forgotten > MAX_MARKS || self.tiles.len() > MAX_TILES)
            && let Some((_, tile)) = by_distance.pop()
        {
            forgotten += self.tiles.remove(&tile).map_or(0, |marks| marks.len());
            self.changed.insert(tile);
        }
        forgotten
    }
}

/// Whether a roadmap's layer of this name holds a laser's marks.
pub fn is_scan_layer(name: &str) -> bool {
    let tile = name
        .strip_prefix(LAYER_PREFIX)
        .and_then(|tile| tile.split_once(','));
    tile.is_some_and(|(column, row)| column.parse::<i64>().is_ok() && row.parse::<i64>().is_ok())
}

/// One for each block. The roadmap's work grows with their number.
fn obstacles(marks: &BTreeMap<Cell, Mark>) -> Vec<Obstacle> {
    let mut blocks: BTreeMap<Cell, Vec<Point>> = BTreeMap::new();
    for (cell, mark) in marks {
        let block = cell.map(|index| index.div_euclid(BLOCK_CELLS));
        blocks.entry(block).or_default().extend(mark.corners());
    }
    let hulls = blocks.into_values().map(convex_hull);
    hulls.map(Obstacle::Polygon).collect()
}

/// To within a tile's diagonal.
fn how_far(marks: &BTreeMap<Cell, Mark>, from: Point) -> f64 {
    (marks.values().next()).map_or(0.0, |mark| distance(mark.middle(), from))
}
