//! Tells the copies of a message from other messages.

use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;
use r2r::cdt_planner::msg::{Obstacle, ObstacleLayer, PolygonMap};
use r2r::geometry_msgs::msg::Point;
use r2r::nav_msgs::msg::OccupancyGrid;

pub(super) trait Fingerprint {
    fn fingerprint(&self) -> u64;

    /// Equal for those messages of a topic that replace each other.
    fn subject(&self) -> u64 {
        0
    }
}

fn hash(content: impl Hash) -> u64 {
    FixedState::default().hash_one(content)
}

fn hash_points(points: &[Point]) -> u64 {
    let bits = |point: &Point| [point.x, point.y, point.z].map(f64::to_bits);
    (points.iter()).fold(0, |so_far, point| hash((so_far, bits(point))))
}

fn hash_obstacles(obstacles: &[Obstacle]) -> u64 {
    (obstacles.iter()).fold(0, |so_far, shape| {
        hash((so_far, shape.kind, hash_points(&shape.points)))
    })
}

impl Fingerprint for OccupancyGrid {
    fn fingerprint(&self) -> u64 {
        hash((format!("{:?}{:?}", self.header, self.info), &self.data))
    }
}

impl Fingerprint for PolygonMap {
    fn fingerprint(&self) -> u64 {
        let shapes = (hash_points(&self.boundary), hash_obstacles(&self.obstacles));
        hash((format!("{:?}", self.header), shapes))
    }
}

impl Fingerprint for ObstacleLayer {
    fn fingerprint(&self) -> u64 {
        let times = format!("{:?}{:?}", self.header, self.lifetime);
        hash((times, hash_obstacles(&self.obstacles)))
    }

    fn subject(&self) -> u64 {
        hash(&self.name)
    }
}
