//! Zones: weights, directions and keepouts.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::error::{MapError, validate_point};
use super::polygons::Obstacle;
use crate::geometry::Point;
use crate::geometry::polygon::winds_round;
use crate::limits::MOTION_LIMITS;

/// Zones in one set.
pub(crate) const MAX_ZONES: usize = 10_000;
/// Corners of all their polygons together.
pub(crate) const MAX_ZONE_CORNERS: usize = 100_000;
/// Characters in a name.
const MAX_NAME: usize = 200;
const WEIGHTS: RangeInclusive<f64> = 0.01..=1000.0;

/// A part of the map with a traffic rule. Weights and directions apply to the robot's origin.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Zone {
    /// Its outline, filled by the non-zero rule. It may reach beyond the map.
    pub polygon: Vec<Point>,
    /// What a metre costs here, from 0.01 to 1000. Outside all zones it costs 1.
    pub weight: f64,
    /// Makes it one-way: no step has a component against this heading, in radians.
    pub direction: Option<f64>,
    /// Makes it an obstacle, from which the clearance is kept.
    pub keepout: bool,
    /// What pictures and refusals call it.
    pub name: Option<String>,
    /// A limit on the speeds of timed paths, in m/s. Where zones overlap, the lowest holds.
    pub max_speed: Option<f64>,
}

impl Zone {
    /// A two-way zone of weight 1.
    pub fn new(polygon: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self {
            polygon: polygon.into_iter().map(Into::into).collect(),
            weight: 1.0,
            direction: None,
            keepout: false,
            name: None,
            max_speed: None,
        }
    }

    /// Sets what a metre costs here.
    pub fn weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Makes the zone one-way.
    pub fn direction(self, heading: f64) -> Self {
        let direction = Some(heading);
        Self { direction, ..self }
    }

    /// Makes the zone an obstacle.
    pub fn keepout(self) -> Self {
        let keepout = true;
        Self { keepout, ..self }
    }

    /// Names the zone, in up to 200 characters.
    pub fn name(self, name: impl Into<String>) -> Self {
        let name = Some(name.into());
        Self { name, ..self }
    }

    /// Limits the speed here.
    pub fn max_speed(self, speed: f64) -> Self {
        let max_speed = Some(speed);
        Self { max_speed, ..self }
    }

    /// Whether it sets the weight and the direction. One that only limits the speed leaves those of
    /// the zones under it.
    pub(crate) fn has_traffic_rule(&self) -> bool {
        let is_plain = self.weight == 1.0 && self.direction.is_none();
        !(self.keepout || (is_plain && self.max_speed.is_some()))
    }

    pub(crate) fn contains(&self, point: Point) -> bool {
        winds_round(&self.polygon, point)
    }

    fn validate(&self) -> Result<(), MapError> {
        if self.polygon.len() < 3 {
            let count = self.polygon.len();
            return Err(MapError::new(format!(
                "the polygon has {count} points but needs at least 3"
            )));
        }
        if let Some(heading) = self.direction.filter(|heading| !heading.is_finite()) {
            return Err(MapError::new(format!(
                "the direction must be finite, not {heading}"
            )));
        }
        (self.name.as_deref().map(check_name).transpose()).map_err(MapError::new)?;
        (self.max_speed.map(check_speed).transpose()).map_err(MapError::new)?;
        check_weight(self.weight).map_err(MapError::new)?;
        self.polygon.iter().copied().try_for_each(validate_point)
    }
}

/// A site's zones, in order. Where they overlap, the last one sets both the weight and the
/// direction, but nothing opens a keepout zone. Clones share them.
///
/// ```
/// use cdt_planner::{Map, MapOptions, Planner, Query, RoadmapEditor, Zone, Zones};
///
/// let wet_floor = Zone::new([[5.0, 0.0], [7.0, 0.0], [7.0, 4.0], [5.0, 4.0]]).weight(10.0);
/// let mut editor = RoadmapEditor::new(MapOptions::default());
/// editor.set_map(Map::load("maps/demo.yaml")?)?;
/// editor.set_zones(Zones::new(vec![wet_floor])?)?;
///
/// let query = Query::new([1.5, 2.0], [10.5, 2.0]).clearance(0.2);
/// let path = Planner::new(&editor.commit()?).plan(&query)?;
/// assert!(path.length() > 11.0 && path.cost() < Some(13.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Zones(Arc<[Zone]>);

impl Zones {
    /// Fails if a zone has under three corners, a number is out of range, or there are too many
    /// zones or corners.
    pub fn new(zones: Vec<Zone>) -> Result<Self, MapError> {
        let corners = zones.iter().map(|zone| zone.polygon.len()).sum();
        check_size(zones.len(), corners).map_err(MapError::too_large)?;
        for (index, zone) in zones.iter().enumerate() {
            (zone.validate()).map_err(|error| error.within(format_args!("zone {index}")))?;
        }
        Ok(Self(zones.into()))
    }

    /// The zones, first to last.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Zone> + DoubleEndedIterator {
        self.0.iter()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn has_directions(&self) -> bool {
        self.iter().any(|zone| zone.direction.is_some())
    }

    pub(crate) fn keepouts(&self) -> impl Iterator<Item = Obstacle> {
        let keepouts = self.iter().filter(|zone| zone.keepout);
        keepouts.map(|zone| Obstacle::Polygon(zone.polygon.clone()))
    }
}

pub(crate) fn check_weight(weight: f64) -> Result<f64, String> {
    let (least, most) = WEIGHTS.into_inner();
    (WEIGHTS.contains(&weight).then_some(weight))
        .ok_or_else(|| format!("the weight must be from {least} to {most}, not {weight}"))
}

pub(crate) fn check_speed(speed: f64) -> Result<f64, String> {
    let (least, most) = MOTION_LIMITS.into_inner();
    (MOTION_LIMITS.contains(&speed).then_some(speed))
        .ok_or_else(|| format!("the max_speed must be from {least} to {most} m/s, not {speed}"))
}

/// Line breaks and other control characters become spaces, since a name stands within a line.
pub(crate) fn check_name(name: &str) -> Result<String, String> {
    match name.chars().count() {
        ..=MAX_NAME => Ok(name.replace(char::is_control, " ")),
        count => Err(format!(
            "the name has {count} characters, but the limit is {MAX_NAME}"
        )),
    }
}

pub(crate) fn check_size(zones: usize, corners: usize) -> Result<(), String> {
    if zones > MAX_ZONES {
        Err(format!(
            "there are more zones than the limit of {MAX_ZONES}"
        ))
    } else if corners > MAX_ZONE_CORNERS {
        Err(format!(
            "the zones have more corners than the limit of {MAX_ZONE_CORNERS}"
        ))
    } else {
        Ok(())
    }
}
