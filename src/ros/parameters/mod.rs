//! The node's parameters. r2r's own handler accepts any value, so they are served here.

mod overrides;
mod reading;
mod values;
mod writing;

pub(super) use overrides::initial_settings;
pub(super) use reading::serve as serve_reading;
pub(super) use writing::serve as serve_writing;
