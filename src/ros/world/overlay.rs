//! An obstacle layer or the keepout mask: what lies on top of the base map and outlives it.

use std::fmt;
use std::time::Duration;

use nalgebra::{Isometry3, Vector3};
use r2r::cdt_planner::msg::Obstacle;
use r2r::geometry_msgs::msg::Point;
use r2r::std_msgs::msg::Header;

use crate::ros::{Shared, convert};
use crate::{Grid, MapError, RoadmapEditor};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Layer(String),
    Mask,
}

impl Key {
    pub(super) fn refuse(&self, cause: &str, shared: &Shared) {
        let topic = match self {
            Self::Layer(_) => "obstacles",
            Self::Mask => "keepout_filter_mask",
        };
        shared.health.refuse(topic, format!("{self}: {cause}"));
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Layer(name) => write!(out, "the layer '{name}'"),
            Self::Mask => write!(out, "the keepout mask"),
        }
    }
}

pub(super) enum Content {
    /// Still in three dimensions, as a camera's frame needs.
    Layer(Vec<Obstacle>),
    Mask(Grid),
}

pub(super) struct Overlay {
    pub(super) header: Header,
    pub(super) content: Content,
    /// In the clock's run time.
    pub(super) expiry: Option<Duration>,
}

impl Overlay {
    /// From then on it stays where it is, whatever its first frame does.
    pub(super) fn move_into(&mut self, frame: &str, shared: &Shared) -> Result<(), String> {
        if [frame, ""].contains(&convert::frame(&self.header.frame_id)) {
            self.header.stamp = Default::default();
            return Ok(());
        }
        let transform = shared
            .transform(&self.header, frame)
            .map_err(|error| error.to_string())?;
        match &mut self.content {
            Content::Layer(obstacles) => {
                for point in obstacles
                    .iter_mut()
                    .flat_map(|obstacle| &mut obstacle.points)
                {
                    let moved = transform * convert::position(point);
                    *point = Point {
                        x: moved.x,
                        y: moved.y,
                        z: moved.z,
                    };
                }
            }
            Content::Mask(grid) => {
                let [x, y, yaw] = grid.origin;
                let corner = Isometry3::new(Vector3::new(x, y, 0.0), Vector3::z() * yaw);
                let origin = convert::grid_origin(&(transform * corner))?;
                let moved = Grid::new(
                    grid.width,
                    grid.height,
                    grid.resolution,
                    origin,
                    grid.cells.clone(),
                );
                *grid = moved.map_err(|error| error.to_string())?;
            }
        }
        self.header = convert::header(frame, Duration::ZERO);
        Ok(())
    }
}

/// Puts an overlay into the roadmap, or takes it out.
pub(super) struct Edit {
    pub(super) key: Key,
    pub(super) overlay: Option<Overlay>,
}

impl Edit {
    pub(super) fn apply(&self, editor: &mut RoadmapEditor) -> Result<(), MapError> {
        match (
            &self.key,
            self.overlay.as_ref().map(|overlay| &overlay.content),
        ) {
            (Key::Layer(name), Some(Content::Layer(obstacles))) => {
                editor.set_layer(name, convert::obstacles(obstacles).map_err(MapError::new)?)
            }
            (Key::Layer(name), _) => editor.set_layer(name, Vec::new()),
            (Key::Mask, Some(Content::Mask(grid))) => editor.set_keepout(Some(grid.clone())),
            (Key::Mask, _) => editor.set_keepout(None),
        }
    }
}
