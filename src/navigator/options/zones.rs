//! The options for zones and weights.

use super::spec::{Declared, Scope};
use crate::map::MapOptions;

#[derive(Clone, Debug, Default)]
pub struct ZoneOptions {
    /// Empty for none.
    pub file: String,
}

#[rustfmt::skip]
pub(super) const OPTIONS: &[Declared<ZoneOptions>] = &[
    Declared::text("zones_file", "", "the path of a readable zones file, or empty", |to: &mut ZoneOptions, path| {
        to.file = path.to_owned();
        Ok(())
    })
        .means("A file of costly zones, lanes, one-way aisles and keepouts")
        .unit("FILE").typed_as("zones").scope(Scope::Map),
];

#[rustfmt::skip]
pub(super) const WEIGHTS: &[Declared<MapOptions>] = &[
    Declared::real("unknown_weight", "1", 1.0..=1000.0, |to: &mut MapOptions, cost| to.unknown_weight = cost)
        .robot("2")
        .means("With allow_unknown, what a metre through unknown cells costs")
        .unit("COST").scope(Scope::Map),
    Declared::real("mask_weight", "1", 1.0..=1000.0, |to: &mut MapOptions, cost| to.mask_weight = cost)
        .means("A keepout mask's cell of value v that does not block costs 1 + (mask_weight - 1) * v / 100 a metre")
        .unit("COST").scope(Scope::Map),
];
