//! Planning among weights and directions.

mod finder;
mod weigher;

pub(super) use weigher::Weigher;
