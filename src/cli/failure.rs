//! How a run ends badly.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use crate::error::{PlanError, PlanErrorKind};
use crate::map::MapError;

const NO_PATH: u8 = 1;
pub(super) const BAD_INPUT: u8 = 2;

#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Input(#[from] MapError),
    #[error(transparent)]
    Refused(#[from] PlanError),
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

/// For a run with a single answer.
pub(super) fn exit_code<T>(result: &Result<T, PlanError>) -> ExitCode {
    ExitCode::from(match result {
        Ok(_) => 0,
        Err(error) if error.kind() == PlanErrorKind::InvalidRequest => BAD_INPUT,
        Err(_) => NO_PATH,
    })
}
