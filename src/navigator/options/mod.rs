//! Every option, declared once with its name, default, range and meaning. Flags, ROS parameters,
//! the plugin's parameters and profiles are made from these declarations.

mod driving;
mod error;
mod map;
mod node;
pub(crate) mod parameter_file;
mod plugin;
mod query;
mod settings;
mod spec;
mod speed;
mod table;
#[cfg(test)]
mod tests;
mod value;
mod vehicle;
mod world;
mod zones;

pub use error::OptionError;
pub use node::{NodeOptions, expand_home, frame_name};
pub use settings::Settings;
pub use spec::{Declared, Front, Scope, Spec};
pub use table::{Options, specs};
pub use value::{Rule, Value};
