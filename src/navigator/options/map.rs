//! The options that say how a map becomes obstacles.

use super::spec::{Declared, Scope};
use crate::MapOptions;
use crate::limits::{DISTANCES, MEGABYTES, SIMPLIFY_CELLS, THRESHOLDS};

#[rustfmt::skip]
pub(super) const OPTIONS: &[Declared<MapOptions>] = &[
    Declared::flag("allow_unknown", "false", |map: &mut MapOptions, allow| map.allow_unknown = allow)
        .on_costmap("true")
        .means("Unknown cells are free")
        .scope(Scope::Map),
    Declared::real("unknown_speck_area", "0", DISTANCES, |map: &mut MapOptions, area| map.unknown_speck_area = area)
        .means("A connected patch of unknown cells of at most this many square metres is free")
        .unit("AREA").scope(Scope::Map),
    Declared::integer("occupied_threshold", "65", THRESHOLDS, |map: &mut MapOptions, value| map.occupied_threshold = value as u8)
        .means("Cells of this value or more are blocked; use 100 for a Nav2 costmap")
        .scope(Scope::Map),
    Declared::real("simplify", "0.5", SIMPLIFY_CELLS, |map: &mut MapOptions, cells| map.simplify = cells)
        .means("Clearance, in cells, that simplifying a grid's outlines may cost; 0 keeps every cell corner")
        .unit("CELLS").scope(Scope::Map),
    Declared::real("max_memory", "0", MEGABYTES, |map: &mut MapOptions, most| map.max_memory = most)
        .means("Megabytes that building a roadmap may take; 0 means what the system still allows this process")
        .unit("MEGABYTES").scope(Scope::Map),
];
