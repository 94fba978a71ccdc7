//! Pictures of a roadmap and of paths on it, as SVG or PNG, and what other displays share of them.

mod arrow;
#[cfg(feature = "cli")]
mod cell_layers;
#[cfg(feature = "cli")]
mod coverage_layers;
#[cfg(feature = "cli")]
mod drawing;
#[cfg(feature = "cli")]
mod font;
#[cfg(feature = "cli")]
mod frame;
#[cfg(feature = "cli")]
mod gap_layers;
#[cfg(feature = "cli")]
mod graph_layers;
#[doc(hidden)]
pub mod markers;
#[cfg(feature = "cli")]
mod mesh_layers;
#[cfg(feature = "cli")]
mod picture;
#[cfg(feature = "cli")]
mod png;
#[cfg(feature = "cli")]
mod route_layers;
mod scene;
#[cfg(feature = "cli")]
mod shapes;
#[cfg(feature = "cli")]
mod speed_layer;
mod survey;
#[cfg(feature = "cli")]
mod svg;
#[cfg(feature = "cli")]
mod ticks;
#[cfg(feature = "cli")]
mod view;
#[cfg(feature = "cli")]
mod zone_layers;

#[cfg(feature = "cli")]
pub(crate) use picture::Format;
pub(crate) use scene::{MAX_ROUTES, Picture, Route, narrowest_radius};
pub(crate) use survey::{Gap, Parting, Places};
