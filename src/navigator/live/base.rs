//! A base map and its patches, as they arrive.

use std::time::Duration;

use super::patches::Patch;
use crate::map::Map;
use crate::navigator::host::{Header, Input};

/// Where a base map came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    File,
    Grid,
    Polygons,
}

impl Source {
    pub fn input(self) -> Input {
        match self {
            Self::File => Input::MapFile,
            Self::Grid => Input::Grid,
            Self::Polygons => Input::Polygons,
        }
    }

    pub fn name(self) -> &'static str {
        self.input().name()
    }
}

pub(super) struct BaseMap {
    pub(super) map: Map,
    pub(super) about: About,
}

#[derive(Clone)]
pub(super) struct About {
    /// An empty frame is `global_frame`.
    pub(super) header: Header,
    pub(super) source: Source,
    /// In the clock's run time.
    pub(super) arrival: Duration,
    layout: Option<Layout>,
}

#[derive(Clone, PartialEq)]
struct Layout {
    size: [usize; 2],
    resolution: f64,
    origin: [f64; 3],
}

impl BaseMap {
    pub(super) fn new(map: Map, mut header: Header, source: Source, arrival: Duration) -> Self {
        let layout = match &map {
            Map::Grid(grid) => Some(Layout {
                size: [grid.width, grid.height],
                resolution: grid.resolution,
                origin: grid.origin,
            }),
            Map::Polygons(_) => {
                header.stamp = Duration::ZERO;
                None
            }
        };
        let about = About {
            header,
            source,
            arrival,
            layout,
        };
        Self { map, about }
    }
}

impl About {
    pub(super) fn frame<'a>(&'a self, global_frame: &'a str) -> &'a str {
        match self.header.frame.as_str() {
            "" => global_frame,
            frame => frame,
        }
    }

    pub(super) fn yaw(&self) -> Option<f64> {
        Some(self.layout.as_ref()?.origin[2])
    }

    /// Whether both are grids, with their cells in the same places.
    pub(super) fn has_cells_of(&self, other: &Self) -> bool {
        self.layout.is_some()
            && self.layout == other.layout
            && self.header.frame == other.header.frame
    }
}

/// A window of cells, row by row, from column `x` and row `y` on.
#[derive(Clone, Debug)]
pub struct GridPatch {
    pub header: Header,
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
    pub cells: Vec<i8>,
}

impl GridPatch {
    pub(super) fn validate(&self) -> Result<(), String> {
        let (width, height, count) = (self.width, self.height, self.cells.len());
        if u64::from(width) * u64::from(height) != count as u64 {
            return Err(format!("a patch of {width} x {height} has {count} cells"));
        }
        Ok(())
    }

    pub(super) fn has_window_of(&self, other: &Self) -> bool {
        let window = |patch: &Self| (patch.x, patch.y, patch.width, patch.height);
        window(self) == window(other) && self.header.frame == other.header.frame
    }

    /// The column and row at which it starts on this map, or why it is not a patch to that.
    pub(super) fn corner_on(&self, base: &About) -> Result<[usize; 2], String> {
        let layout = (base.layout.as_ref()).ok_or("the map is made of polygons, not cells")?;
        let (frame, grid_frame) = (&self.header.frame, &base.header.frame);
        if !frame.is_empty() && !grid_frame.is_empty() && frame != grid_frame {
            return Err(format!(
                "the patch is in the frame '{frame}', the grid in '{grid_frame}'"
            ));
        }
        let (x, y, width, height) = (self.x, self.y, self.width, self.height);
        let [columns, rows] = layout.size;
        let inside = |from: i32, count: u32, size: usize| {
            let from = usize::try_from(from).ok()?;
            (from.saturating_add(count as usize) <= size).then_some(from)
        };
        match (inside(x, width, columns), inside(y, height, rows)) {
            (Some(x), Some(y)) => Ok([x, y]),
            _ => Err(format!(
                "a patch of {width} x {height} at cell ({x}, {y}) reaches outside the grid of \
                 {columns} x {rows}"
            )),
        }
    }

    pub(super) fn on(&self, base: &About) -> Result<Patch, String> {
        let [x, y] = self.corner_on(base)?;
        Ok(Patch {
            x,
            y,
            width: self.width as usize,
            cells: self.cells.clone(),
        })
    }
}
