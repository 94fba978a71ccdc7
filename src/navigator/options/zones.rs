//! The options for zones and weights.

use super::spec::{Declared, Scope};
use crate::limits;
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
    Declared::real("unknown_weight", "1", limits::WEIGHTS, |to: &mut MapOptions, cost| to.unknown_weight = cost)
        .robot("2")
        .means("With allow_unknown, what a metre through unknown cells costs")
        .unit("COST").scope(Scope::Map),
    Declared::real("mask_weight", "1", limits::WEIGHTS, |to: &mut MapOptions, cost| to.mask_weight = cost)
        .on_costmap("5")
        .means("A keepout mask's cell of value v that does not block costs 1 + (mask_weight - 1) * v / 100 a metre")
        .unit("COST").scope(Scope::Map),
    Declared::flag("graded_mask", "false", |to: &mut MapOptions, on| to.graded_mask = on)
        .on_costmap("true")
        .means("Only a keepout mask's cells of 100 block, whatever occupied_threshold is")
        .scope(Scope::Map),
    Declared::real("cost_weight", "1", limits::WEIGHTS, |to: &mut MapOptions, cost| to.cost_weight = cost)
        .on_costmap("5")
        .means("A costmap's cell of cost c costs 1 + (cost_weight - 1) * c / 252 a metre, unless inflation explains it")
        .unit("COST").scope(Scope::Map),
];
