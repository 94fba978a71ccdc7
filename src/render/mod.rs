//! Pictures of a roadmap and of paths on it, as SVG or PNG, and what other displays share of them.

mod cell_layers;
mod coverage_layers;
mod drawing;
mod font;
mod frame;
mod gap_layers;
mod graph_layers;
#[doc(hidden)]
pub mod markers;
mod mesh_layers;
mod picture;
mod png;
mod route_layers;
mod scene;
mod shapes;
mod speed_layer;
mod survey;
mod svg;
mod ticks;
mod view;
mod zone_layers;

pub(crate) use picture::Format;
pub(crate) use scene::{MAX_ROUTES, Picture, Route, narrowest_radius};
pub(crate) use survey::{Gap, Parting, Places};
