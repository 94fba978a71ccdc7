//! Pictures of a roadmap and of paths on it, as SVG or PNG.

mod drawing;
mod font;
mod frame;
mod mesh_layers;
mod picture;
mod png;
mod route_layers;
mod scene;
mod svg;
mod view;

pub(crate) use picture::Format;
pub(crate) use scene::{MAX_ROUTES, Picture, Route};
