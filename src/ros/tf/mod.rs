//! The tree of frames that `/tf` and `/tf_static` describe.

mod buffer;
mod frames;

pub(super) use buffer::{TfError, When};
pub(super) use frames::Frames;
