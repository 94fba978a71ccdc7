//! Planning among weights and directions.

mod corners;
mod finder;
mod weigher;

pub(super) use weigher::Weigher;
