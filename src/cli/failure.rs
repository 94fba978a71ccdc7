//! How a run ends badly.

use std::io;
use std::path::PathBuf;

use crate::map::MapError;

pub(super) const NO_PATH: u8 = 1;
pub(super) const BAD_INPUT: u8 = 2;

#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Input(#[from] MapError),
    #[error("cannot write the {what} {}: {cause}", file.display())]
    File {
        what: &'static str,
        file: PathBuf,
        cause: io::Error,
    },
    #[error("cannot write the results: {0}")]
    Output(io::Error),
    #[error("cannot start a thread: {0}; try fewer --jobs")]
    Thread(io::Error),
}
