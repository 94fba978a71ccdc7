//! A map's image. The format comes from the file's content, not from its name.

mod decode;
mod jpeg;
mod netpbm;
mod shades;
mod tiff;

pub(super) use decode::decode;
pub(super) use shades::{Paint, UNKNOWN};
