//! Turns grids and shapes into outlines in a local frame, ready to be triangulated.
//!
//! A grid becomes a `bitmap`, whose borders are followed by contour tracing (`trace`) and
//! straightened without ever freeing a blocked cell (`simplify`). Polygons are clipped to the map
//! (`clip`, after Sutherland and Hodgman). `cells` keeps the grid run-length encoded, and `memory`
//! bounds a build.

mod bitmap;
mod borders;
mod boxes;
mod cells;
mod clip;
mod memory;
mod row_bits;
mod runs;
mod shapes;
mod simplify;
mod span;
mod specks;
mod trace;

pub(crate) use bitmap::{Bitmap, CellRule};
pub(crate) use borders::{corner_point, outlines};
pub(crate) use boxes::{contains, enclose, grow, meets};
pub(crate) use cells::{Cell, Cells};
pub(crate) use clip::{ring as clip_ring, segment as clip_segment};
pub(crate) use memory::{Budget, Shortfall, VERTEX_BYTES};
pub(crate) use row_bits::RowBits;
pub(crate) use shapes::{Role, Shapes};
pub(crate) use simplify::Simplifier;
pub(crate) use span::Span;
pub(crate) use specks::Specks;
pub(crate) use trace::{Corner, Step};
