//! A robot's outline.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::error::PlanError;
use crate::geometry::Point;
use crate::geometry::polygon::self_contact;
use crate::geometry::pose::Pose;

const MAX_FOOTPRINT_CORNERS: usize = 256;
const MAX_FOOTPRINT_REACH: f64 = 1e3;

/// A robot's outline in its own frame, where x is ahead and y to the left: any simple polygon.
/// It reads and displays as Nav2 spells it, and clones share the corners.
///
/// ```
/// use cdt_planner::Footprint;
///
/// let cart: Footprint = "[[0.5, 0.25], [-0.5, 0.25], [-0.5, -0.25], [0.5, -0.25]]".parse()?;
/// assert_eq!(cart.corners().len(), 4);
/// # Ok::<(), cdt_planner::PlanError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Footprint(Arc<[Point]>);

impl Footprint {
    /// The corners may wind either way, and may end with the first again.
    ///
    /// # Errors
    /// When there are under three or too many, one is not finite, or the outline meets itself.
    pub fn new(corners: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, PlanError> {
        let mut corners: Vec<Point> = corners.into_iter().map(Into::into).collect();
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        match fault_of(&corners) {
            Some(fault) => Err(PlanError::invalid(format!("the footprint {fault}"))),
            None => Ok(Self(corners.into())),
        }
    }

    /// The corners, in the order that they were given.
    pub fn corners(&self) -> &[Point] {
        &self.0
    }

    /// The corners of the outline of a robot that stands at `pose`.
    pub fn at(&self, pose: Pose) -> Vec<Point> {
        self.0.iter().map(|&corner| pose.carry(corner)).collect()
    }
}

fn fault_of(corners: &[Point]) -> Option<String> {
    let count = corners.len();
    let shown = |index: usize| format!("({}, {})", corners[index].x, corners[index].y);
    if count < 3 {
        return Some(format!("needs at least 3 different corners, not {count}"));
    }
    if count > MAX_FOOTPRINT_CORNERS {
        return Some(format!(
            "has {count} corners, more than the limit of {MAX_FOOTPRINT_CORNERS}"
        ));
    }
    let is_near = |corner: &Point| corner.x.hypot(corner.y) <= MAX_FOOTPRINT_REACH;
    if let Some(index) = corners.iter().position(|corner| !is_near(corner)) {
        return Some(format!(
            "has the corner {}, which is not a finite point within {MAX_FOOTPRINT_REACH} m of the \
             robot's origin",
            shown(index)
        ));
    }
    let [first, second] = self_contact(corners)?;
    Some(format!(
        "crosses or touches itself: the side from {} to {} meets that from {} to {}",
        shown(first),
        shown((first + 1) % count),
        shown(second),
        shown((second + 1) % count),
    ))
}

impl FromStr for Footprint {
    type Err = PlanError;

    fn from_str(text: &str) -> Result<Self, PlanError> {
        let corners = corners_in(text).ok_or_else(|| {
            PlanError::invalid(
                "the footprint must be a list of [x, y] corners in metres, such as \
                 [[0.5, 0.25], [-0.5, 0.25], [-0.5, -0.25], [0.5, -0.25]]",
            )
        })?;
        Self::new(corners)
    }
}

/// Not JSON: Nav2's users also write `.5`, `+1` and `1.`.
fn corners_in(text: &str) -> Option<Vec<[f64; 2]>> {
    let mut rest = text.trim().strip_prefix('[')?.strip_suffix(']')?.trim();
    let mut corners = Vec::new();
    while !rest.is_empty() {
        let (pair, after) = rest.strip_prefix('[')?.split_once(']')?;
        let (x, y) = pair.split_once(',')?;
        corners.push([x.trim().parse().ok()?, y.trim().parse().ok()?]);
        let after = after.trim_start();
        rest = after.strip_prefix(',').unwrap_or(after).trim_start();
    }
    Some(corners)
}

impl fmt::Display for Footprint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let corners: Vec<String> = (self.0.iter())
            .map(|corner| format!("[{}, {}]", corner.x, corner.y))
            .collect();
        write!(out, "[{}]", corners.join(", "))
    }
}
