//! `margin_detour`: letting the preferred clearance pick the route, within a budget of cost.

mod avoid;
mod detour;
mod fit;

pub(super) use avoid::avoid_gaps;
pub(super) use detour::Detour;
pub(super) use fit::fit_shapes;
