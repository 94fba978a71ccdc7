//! The triangles that a path leads through.

use crate::geometry::Point;
use crate::path::{Path, polyline_of};
use crate::roadmap::Roadmap;
use crate::search::channel::Channel;

impl Roadmap {
    /// The triangles that the path leads through, for drawing.
    pub(crate) fn corridor(&self, path: &Path) -> Vec<[Point; 3]> {
        let (mesh, frame) = (self.mesh(), self.frame());
        let local = |point: &Point| frame.inverse_transform_point(point);
        let mut triangles = Vec::new();
        for leg in &path.legs {
            let points = polyline_of(&path.segments[leg.segments.clone()]);
            let start = local(points.first().unwrap_or(&path.start));
            let Some(first) = mesh
                .locate(start)
                .filter(|&first| mesh.free[first as usize])
            else {
                continue;
            };
            let mut channel = Channel::new(start, first);
            // A path from an older roadmap may meet a wall, and its corridor ends there.
            let _ = points
                .iter()
                .all(|point| channel.extend(mesh, local(point)));
            triangles.extend(channel.crossed.iter().map(|side| side / 3));
            triangles.push(channel.last_triangle());
        }
        triangles.sort_unstable();
        triangles.dedup();
        triangles
            .into_iter()
            .map(|triangle| self.triangle(triangle))
            .collect()
    }
}
