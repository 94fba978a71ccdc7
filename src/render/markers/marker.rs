//! What is sent to RViz.

use std::sync::Arc;

use crate::geometry::Point;

/// The values are those of `type` in `visualization_msgs/Marker`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Lines = 5,
    Spheres = 7,
    Squares = 8,
    Text = 9,
    Triangles = 11,
}

/// A `visualization_msgs/Marker` in the map's frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Marker {
    pub namespace: &'static str,
    pub id: i32,
    pub kind: Kind,
    pub scale: [f64; 3],
    /// Red, green, blue and opacity.
    pub color: [f32; 4],
    /// The points are relative to this.
    pub position: [f64; 3],
    pub points: Vec<Point>,
    pub text: String,
}

impl Marker {
    /// An empty marker stands for deleting the one with its namespace and id.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty() && self.text.is_empty()
    }

    /// About its size in a message.
    pub(super) fn bytes(&self) -> usize {
        200 + 24 * self.points.len() + self.text.len()
    }
}

/// One `visualization_msgs/MarkerArray`.
#[derive(Clone, Debug, Default)]
pub struct Update {
    /// It begins by deleting all markers, since a new viewer may hold those of an earlier run.
    pub deletes_all: bool,
    pub markers: Vec<Arc<Marker>>,
}
