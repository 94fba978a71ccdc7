//! The options that only the Nav2 plugin has.

use super::spec::{Declared, Front, Scope};

#[derive(Clone, Debug, Default)]
pub struct PluginOptions {
    pub margin: f64,
    /// Empty for none.
    pub mask_topic: String,
}

const PLUGIN: &[Front] = &[Front::Plugin];

#[rustfmt::skip]
pub(super) const OPTIONS: &[Declared<PluginOptions>] = &[
    Declared::length("margin", "0.02", |to: &mut PluginOptions, metres| to.margin = metres)
        .means("Metres added to the costmap's radius, or kept from its footprint")
        .only(PLUGIN),
    Declared::text("mask_topic", "", "the name of a topic, or empty", |to: &mut PluginOptions, topic| {
        to.mask_topic = topic.to_owned();
        Ok(())
    })
        .means("The topic of a graded keepout mask, for mask_weight")
        .scope(Scope::Front).only(PLUGIN),
];
