//! A named set of obstacles, which lies on top of the base map and outlives it.

use std::fmt;
use std::time::Duration;

use nalgebra::Point3;

use crate::map::Obstacle;
use crate::navigator::failure::Fault;
use crate::navigator::host::{Fit, Header, Host, Input};

#[derive(Clone, Debug, Default)]
pub struct Layer {
    pub header: Header,
    /// None removes the layer.
    pub obstacles: Vec<Obstacle>,
    /// The z of each point in turn, as a camera's frame needs. Those left out are 0.
    pub heights: Vec<f64>,
    /// From its arrival. Zero: until it is replaced.
    pub lifetime: Duration,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Name {
    Reported(String),
    /// A part of what the laser has marked. It begins with "scan ".
    Scanned(String),
}

/// A reported layer's name in the roadmap, where none may have the name of a scanned one.
pub(super) fn in_roadmap(reported: &str) -> String {
    match reported.starts_with("scan ") {
        true => format!("{reported} (reported)"),
        false => reported.to_owned(),
    }
}

impl Name {
    pub(super) fn in_roadmap(&self) -> String {
        match self {
            Self::Reported(name) => in_roadmap(name),
            Self::Scanned(name) => name.clone(),
        }
    }

    pub(super) fn is_among(&self, reported: &[String]) -> bool {
        matches!(self, Self::Reported(name) if reported.contains(name))
    }

    pub(super) fn refuse(&self, cause: &str, host: &dyn Host) {
        let input = match self {
            Self::Reported(_) => Input::Layers,
            Self::Scanned(_) => Input::Scan,
        };
        host.refused(input, &format!("{self}: {cause}"));
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Reported(name) | Self::Scanned(name)) = self;
        write!(out, "the layer '{name}'")
    }
}

/// What becomes of the layer of one name.
pub(super) enum Update {
    /// In the map's frame.
    Set(Received),
    Remove,
    Fail(Unusable),
}

/// Why the newest version of a layer is not in the roadmap.
pub(super) struct Unusable {
    pub(super) fault: Fault,
    pub(super) cause: String,
    pub(super) expiry: Duration,
}

impl Unusable {
    pub(super) fn refused(cause: String, expiry: Duration) -> Self {
        Self {
            fault: Fault::NoMap,
            cause,
            expiry,
        }
    }

    pub(super) fn unplaced(cause: String) -> Self {
        Self {
            fault: Fault::Transform,
            cause,
            expiry: Duration::MAX,
        }
    }
}

/// A layer that has arrived.
pub(super) struct Received {
    pub(super) layer: Layer,
    /// In the clock's run time.
    pub(super) expiry: Duration,
}

/// When something that arrives now ends, in the clock's run time.
pub(super) fn expiry(lifetime: Duration, host: &dyn Host) -> Duration {
    match lifetime {
        Duration::ZERO => Duration::MAX,
        _ => host.run_time().saturating_add(lifetime),
    }
}

impl Received {
    pub(super) fn point_count(&self) -> usize {
        let obstacles = self.layer.obstacles.iter();
        obstacles.map(|obstacle| obstacle.points().len()).sum()
    }

    /// From then on it stays where it is, whatever its first frame does.
    pub(super) fn move_into(
        &mut self,
        frame: &str,
        fit: Fit,
        host: &dyn Host,
    ) -> Result<(), String> {
        let layer = &mut self.layer;
        if ![frame, ""].contains(&layer.header.frame.as_str()) {
            let transform = host.transform(&layer.header, frame, fit)?;
            let mut heights = std::mem::take(&mut layer.heights).into_iter();
            for obstacle in &mut layer.obstacles {
                let (Obstacle::Polygon(points) | Obstacle::Wall(points) | Obstacle::Points(points)) =
                    obstacle;
                for point in points {
                    let z = heights.next().unwrap_or(0.0);
                    let moved = transform * Point3::new(point.x, point.y, z);
                    *point = moved.xy();
                    layer.heights.push(moved.z);
                }
            }
            frame.clone_into(&mut layer.header.frame);
        }
        layer.header.stamp = Duration::ZERO;
        Ok(())
    }
}
