//! Why options were not set.

/// Nothing has changed after any of these.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum OptionError {
    /// No option has the name.
    #[error("{0}")]
    Unknown(String),
    /// The value is out of range, of another type, or at odds with another option.
    #[error("{0}")]
    Invalid(String),
    /// A file cannot be read, or the roadmap cannot be built with the new values.
    #[error("{0}")]
    Unusable(String),
}

/// For front ends that only print the cause.
impl From<OptionError> for String {
    fn from(error: OptionError) -> Self {
        error.to_string()
    }
}
