//! A tangent between two corners' circles, for many radii at once.

use crate::geometry::Point;
use crate::mesh::EdgeId;
use crate::search::learnt::circle::Circle;

/// The radii that links serve: the clearances of most indoor robots. The lower the first, the more
/// cracks a view looks through, and the more it costs.
pub(super) const BAND: [f64; 2] = [0.09, 0.6];

#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Link {
    pub(in crate::search) centre: Point,
    pub(in crate::search) circle: Circle,
    /// Leaves the far corner, on the side from which the disc touches it.
    pub(in crate::search) spoke: EdgeId,
    /// The tangent is blocked at any radius outside these two.
    pub(in crate::search) least: f32,
    pub(in crate::search) most: f32,
    /// The radius at which it was measured and found free, or 0. A smaller disc sweeps only a part
    /// of that area, but for its two end positions if the path changes its sense of turning.
    pub(in crate::search) measured: f32,
}
