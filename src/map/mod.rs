//! Maps as users give them: occupancy grids and polygons, and the files that hold them.

mod annotations;
mod area;
mod error;
pub(crate) mod formats;
mod grid;
mod kind;
mod options;
mod polygons;
pub(crate) mod zones;

pub(crate) use annotations::{Annotations, Remark};
pub(crate) use area::Area;
pub(crate) use error::validate_point;
pub use error::{MapError, MapErrorKind};
pub use formats::LoadOptions;
pub(crate) use formats::{Files, load, load_mask, text};
pub use grid::Grid;
use grid::validate_size;
pub use kind::Map;
pub use options::MapOptions;
pub(crate) use polygons::validate_vertex_count;
pub use polygons::{Obstacle, PolygonMap};
