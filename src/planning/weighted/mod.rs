//! Planning among weights and directions.

mod corners;
mod finder;
mod weigher;

pub(super) use corners::allows;
pub(super) use weigher::Weigher;
