//! The options, and how the robot's shape fills in those that are left to it.

use super::body::Body;
use crate::navigator::failure::Failure;
use crate::navigator::options::{Front, OptionError, Options, Rule, Settings, Spec, Value, specs};

/// Poses follow a path to within a millimetre, and a start may be short by another.
const POSE_SLACK: f64 = 0.002;
/// The room that is preferred beside a robot of any size: what a path follower cuts off a corner.
const ROOM: f64 = 0.35;

/// A session's options. Their defaults are the [robot's](Spec::robot_default) in the plugin.
pub fn offered_options() -> impl Iterator<Item = Spec> {
    specs(Front::Plugin).copied().map(widened)
}

/// With the values that leave an option to the robot's shape.
fn widened(mut spec: Spec) -> Spec {
    match (spec.name, &mut spec.rule) {
        ("clearance", Rule::Real { min, .. }) => {
            *min = -1.0;
            spec.meaning = "Least distance to any obstacle, in metres, from a round robot's centre \
                            or from an outline; negative takes the costmap's robot plus margin";
        }
        ("preferred_clearance", Rule::Real { min, .. }) => {
            *min = -1.0;
            spec.meaning = "Distance kept wherever the route has room, in metres; negative leaves \
                            0.35 m beside the robot, or more to stay out of the inflation";
        }
        ("footprint", _) => {
            spec.meaning = "The robot's outline in its own frame; empty takes the costmap's, and \
                            [] makes the robot round";
        }
        _ => {}
    }
    spec
}

#[derive(Clone, Debug)]
pub(super) struct Setup {
    pub(super) options: Settings,
    /// `None` follows the body.
    clearance: Option<f64>,
    preferred_clearance: Option<f64>,
    outline: Outline,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Outline {
    OfTheBody,
    Given,
    None,
}

impl Setup {
    pub(super) fn new(default: fn(&Spec) -> &'static str) -> Self {
        let blank = Self {
            options: Settings::new(Front::Plugin),
            clearance: None,
            preferred_clearance: None,
            outline: Outline::OfTheBody,
        };
        let defaults = specs(Front::Plugin).map(|spec| (spec.name, default(spec)));
        blank
            .with(defaults)
            .expect("the defaults are within their ranges")
    }

    /// A copy with these options set, each from what a user would type.
    pub(super) fn with<'a>(
        &self,
        settings: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self, OptionError> {
        let mut changed = self.clone();
        for (name, typed) in settings {
            changed.set(name, typed)?;
        }
        changed.options.validate()?;
        Ok(changed)
    }

    fn set(&mut self, name: &str, typed: &str) -> Result<(), OptionError> {
        let spec = specs(Front::Plugin).find(|spec| spec.name == name);
        let spec =
            spec.ok_or_else(|| OptionError::Unknown(format!("there is no option '{name}'")))?;
        let value = spec.rule.read(typed);
        let distance = match name {
            "clearance" => Some(&mut self.clearance),
            "preferred_clearance" => Some(&mut self.preferred_clearance),
            _ => None,
        };
        if let (Some(distance), &Value::Real(metres)) = (distance, &value) {
            *distance = (!(-1.0..0.0).contains(&metres)).then_some(metres);
            if distance.is_none() {
                return Ok(());
            }
        }
        if name == "footprint" {
            self.outline = match typed.split_whitespace().collect::<String>().as_str() {
                "" => Outline::OfTheBody,
                "[]" => Outline::None,
                _ => Outline::Given,
            };
        }
        self.options.set(name, &value)
    }

    /// The options of a request for this body, on cells of this size with this inflation radius.
    pub(super) fn options_for(
        &self,
        body: Option<&Body>,
        cell: f64,
        inflation_radius: f64,
    ) -> Result<Options, Failure> {
        let mut options = Options::clone(&self.options);
        let margin = options.plugin.margin;
        let mut set = |name, value| options.set(name, &value).map_err(Failure::invalid);
        let has_outline = match (self.outline, body) {
            (Outline::OfTheBody, Some(Body::Outline(footprint))) => {
                set("footprint", Value::Text(footprint.to_string()))?;
                true
            }
            (outline, _) => outline == Outline::Given,
        };
        let fitting = match has_outline {
            // Nav2 checks a path by drawing the outline from cell to cell, up to half a cell off.
            true => Some(margin.max(cell / 2.0 + POSE_SLACK)),
            false => body.map(|body| body.radius() + margin.max(POSE_SLACK)),
        };
        // A footprint has been through 32 bits, which would show as 0.24999999977 in messages.
        let fitting = fitting.map(|metres| (metres * 1e6).round() / 1e6);
        let clearance = self.clearance.or(fitting).ok_or_else(|| {
            Failure::invalid("the robot's size is unknown: set clearance or a footprint")
        })?;
        // Inflation is measured to the robot's origin, and an outline's clearance to its edge.
        let roomy = match has_outline {
            true => ROOM.max(inflation_radius - body.map_or(0.0, Body::inscribed_radius)),
            false => inflation_radius.max((clearance - margin).max(0.0) + ROOM),
        };
        set("clearance", Value::Real(clearance))?;
        let preferred = self.preferred_clearance.unwrap_or(roomy);
        set("preferred_clearance", Value::Real(preferred))?;
        Ok(options)
    }
}
