//! A named set of obstacles, which lies on top of the base map and outlives it.

use std::fmt;
use std::time::Duration;

use nalgebra::Point3;

use crate::map::Obstacle;
use crate::navigator::host::{Fit, Header, Host};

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

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Name {
    Reported(String),
    /// A part of what the laser has marked. It begins with "scan ".
    Scanned(String),
}

impl Name {
    /// No reported layer has the name of a scanned one there.
    pub(super) fn in_roadmap(&self) -> String {
        match self {
            Self::Reported(name) if name.starts_with("scan ") => format!("{name} (reported)"),
            Self::Reported(name) | Self::Scanned(name) => name.clone(),
        }
    }

    pub(super) fn refuse(&self, cause: &str, host: &dyn Host) {
        let input = match self {
            Self::Reported(_) => "obstacles",
            Self::Scanned(_) => "scan",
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

/// A layer that has arrived.
pub(super) struct Received {
    pub(super) layer: Layer,
    /// In the clock's run time.
    pub(super) arrival: Duration,
}

impl Received {
    pub(super) fn has_expired(&self, run_time: Duration) -> bool {
        let lifetime = self.layer.lifetime;
        !lifetime.is_zero() && run_time.saturating_sub(self.arrival) >= lifetime
    }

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
