//! The options, and how the robot's shape fills in those that are left to it.

use std::sync::LazyLock;

use cdt_planner::navigator::options::{Front, Options, Rule, Settings, Spec, Value, specs};

use crate::body::Body;
use crate::error::{Error, Result};

/// Where Nav2's users expect something else than `config/cdt_planner.yaml` gives the node.
const DEFAULTS: [(&str, &str); 4] = [
    ("clearance", "-1"),
    ("footprint", ""),
    ("allow_reversing", "false"),
    ("allow_unknown", "true"),
];
/// Poses follow a path to within a millimetre, and a start may be short by another.
const POSE_SLACK: f64 = 0.002;

/// An option as this interface offers it.
pub(crate) struct Offer {
    pub(crate) spec: Spec,
    pub(crate) default: String,
}

pub(crate) static OFFERS: LazyLock<Vec<Offer>> = LazyLock::new(|| {
    let shipped = Settings::shipped(Front::Plugin);
    let offer = |spec: &Spec| {
        let own = DEFAULTS.iter().find(|(name, _)| *name == spec.name);
        let default = match (own, &shipped.values()[spec.name]) {
            (Some((_, typed)), _) => (*typed).to_owned(),
            (None, Value::Text(text)) => text.clone(),
            (None, value) => value.to_string(),
        };
        let spec = widened(*spec);
        Offer { spec, default }
    };
    specs(Front::Plugin).map(offer).collect()
});

/// With the values that leave an option to the robot's shape.
fn widened(mut spec: Spec) -> Spec {
    match (spec.name, &mut spec.rule) {
        ("clearance", Rule::Real { min, .. }) => {
            *min = -1.0;
            spec.meaning = "Least distance to any obstacle, in metres, from a round robot's centre \
                            or from an outline; negative takes the costmap's robot plus margin";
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
pub(crate) struct Setup {
    pub(crate) options: Settings,
    /// `None` follows the body.
    clearance: Option<f64>,
    outline: Outline,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Outline {
    OfTheBody,
    Given,
    None,
}

impl Setup {
    pub(crate) fn new() -> Result<Self> {
        let blank = Self {
            options: Settings::new(Front::Plugin),
            clearance: None,
            outline: Outline::OfTheBody,
        };
        blank.with((OFFERS.iter()).map(|offer| (offer.spec.name, offer.default.as_str())))
    }

    /// A copy with these options set, each from what a user would type.
    pub(crate) fn with<'a>(
        &self,
        settings: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self> {
        let mut changed = self.clone();
        for (name, typed) in settings {
            changed.set(name, typed).map_err(Error::invalid)?;
        }
        changed.options.validate().map_err(Error::invalid)?;
        Ok(changed)
    }

    fn set(&mut self, name: &str, typed: &str) -> Result<(), String> {
        let offer = OFFERS.iter().find(|offer| offer.spec.name == name);
        let offer = offer.ok_or_else(|| format!("there is no option '{name}'"))?;
        let value = offer.spec.rule.read(typed);
        match (name, &value) {
            ("clearance", &Value::Real(metres)) if (-1.0..0.0).contains(&metres) => {
                self.clearance = None;
                return Ok(());
            }
            ("clearance", &Value::Real(metres)) => self.clearance = Some(metres),
            ("footprint", _) => {
                self.outline = match typed.split_whitespace().collect::<String>().as_str() {
                    "" => Outline::OfTheBody,
                    "[]" => Outline::None,
                    _ => Outline::Given,
                };
            }
            _ => {}
        }
        self.options.set(name, &value)
    }

    /// The options of a request for this body, on cells of this size.
    pub(crate) fn options_for(&self, body: Option<&Body>, cell: f64) -> Result<Options> {
        let mut options = Options::clone(&self.options);
        let margin = options.plugin.margin;
        // Nav2 checks a path by drawing the outline from cell to cell, up to half a cell off.
        let from_outline = margin.max(cell / 2.0 + POSE_SLACK);
        let fitting = match (self.outline, body) {
            (Outline::Given, _) => Some(from_outline),
            (Outline::OfTheBody, Some(Body::Outline(footprint))) => {
                let outline = Value::Text(footprint.to_string());
                options.set("footprint", &outline).map_err(Error::invalid)?;
                Some(from_outline)
            }
            (_, body) => body.map(|body| body.radius() + margin.max(POSE_SLACK)),
        };
        let clearance = self.clearance.or(fitting).ok_or_else(|| {
            Error::invalid("the robot's size is unknown: set clearance or a footprint")
        })?;
        (options.set("clearance", &Value::Real(clearance))).map_err(Error::invalid)?;
        Ok(options)
    }
}
