//! Why a mesh could not be made, and what is done about it.

use crate::geometry::Point;
use crate::limits::MAX_CROSSINGS;
use crate::map::MapError;
use crate::mesh::Site;
use crate::outline::Shortfall;

/// Why a mesh could not be made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    TooManyCrossings,
    TooLarge(Shortfall),
    /// Rounding left no valid triangles near this point.
    Degenerate(Point),
}

/// Tries again, merging more of what nearly coincides, if rounding leaves no valid mesh.
pub(crate) fn with_rounding<T>(
    site: &Site,
    mut attempt: impl FnMut(f64) -> Result<T, Fault>,
) -> Result<T, MapError> {
    let mut result = attempt(site.rounding());
    for factor in [8.0, 64.0, 512.0] {
        if matches!(result, Err(Fault::Degenerate(_))) {
            tracing::debug!("nearly coincident shapes: merging {factor} times as far");
            result = attempt(factor * site.rounding());
        }
    }
    result.map_err(|fault| explain(site, fault))
}

fn explain(site: &Site, fault: Fault) -> MapError {
    match fault {
        Fault::TooManyCrossings => MapError::too_large(format!(
            "the shapes cross or overlap at more than the limit of {MAX_CROSSINGS} places"
        )),
        Fault::TooLarge(shortfall) => shortfall.into(),
        Fault::Degenerate(point) => {
            let point = site.frame * point;
            MapError::new(format!(
                "the shapes near ({:.3}, {:.3}) coincide too nearly to be told apart; \
                 round their coordinates",
                point.x, point.y
            ))
        }
    }
}
