//! A roadmap that follows its inputs. They are put in order and merged in `pending`, and applied
//! by `builder`, which swaps in a new snapshot. Inputs are counted, so that a request can wait for
//! those that came before it. While a layer, the mask or the zones cannot be used, requests fail.

mod arrivals;
mod base;
mod builder;
mod copies;
mod editor;
mod history;
mod inbox;
mod layer;
mod map;
mod mask;
mod patches;
mod pending;
mod placement;
mod state;
mod zoning;

pub use base::{GridPatch, Source};
pub use copies::Copies;
pub use layer::Layer;
pub use map::LiveMap;
pub use mask::flat_pose;
pub use state::{MapState, Snapshot};
