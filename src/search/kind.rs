//! The choice between the searches for a disc.

/// How hard to look for the shortest path. Both ways are equally safe and complete.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Search {
    /// The exact optimum.
    #[default]
    Shortest,
    /// Several times sooner on a large map, and on average under 1% longer.
    Fast,
}
