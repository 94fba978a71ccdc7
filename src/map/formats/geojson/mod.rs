//! GeoJSON, read by the `geojson` crate, and OpenMower's `map.json`.

mod objects;
mod openmower;
mod spelling;

pub(super) use objects::features;
