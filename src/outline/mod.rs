//! Maps and obstacles as lines in a local frame, ready to be triangulated.

mod bitmap;
mod clip;
mod shapes;
mod simplify;
mod trace;

pub(crate) use bitmap::{Bitmap, CellRule};
pub(crate) use clip::segment as clip_segment;
pub(crate) use shapes::{Role, Shapes};
pub(crate) use simplify::Simplifier;
pub(crate) use trace::{Corner, Step, rings};
