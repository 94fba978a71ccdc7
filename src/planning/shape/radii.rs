//! How far the route should keep from each site.

use std::collections::VecDeque;

use super::sites::{ROUND, Site};
use crate::error::PlanError;
use crate::geometry::{Point, Vector, advance, between, distance, distance_squared, dot};
use crate::search::deadline::Deadline;

/// The share of the preferred clearance by which the route may stray from the middle of a narrow
/// passage, except at its narrowest. Without it the route would follow every bump of rough walls.
const STRAY: f64 = 0.1;
/// How fast circles grow with the distance from an end that is near an obstacle. Below 1, the route
/// leaves such an end at a slant instead of at a right angle.
const GROWTH: f64 = 0.6;

/// Memory that is reused.
#[derive(Debug, Default)]
pub(super) struct Sizer {
    /// The sites on the route's right, and on its left.
    hands: [Vec<Facing>; 2],
    /// Stations of sites whose room may be the least within a window, that room rising.
    narrowest: VecDeque<(f64, f64)>,
}

/// Comes after [`measure_room`]. `ends` are the route's two ends, each with its clearance.
pub(super) fn assign(
    sites: &mut [Site],
    least: f64,
    preferred: f64,
    ends: [(Point, f64); 2],
    length: f64,
    Sizer { narrowest, .. }: &mut Sizer,
) {
    narrowest.clear();
    let mut ahead = 0;
    for index in 0..sites.len() {
        let station = sites[index].station;
        while let Some(site) = sites
            .get(ahead)
            .filter(|site| site.station <= station + 2.0 * preferred)
        {
            while narrowest.back().is_some_and(|&(_, room)| room >= site.room) {
                narrowest.pop_back();
            }
            narrowest.push_back((site.station, site.room));
            ahead += 1;
        }
        while narrowest
            .front()
            .is_some_and(|&(at, _)| at < station - 2.0 * preferred)
        {
            narrowest.pop_front();
        }

        let site = &mut sites[index];
        let mut radius = site.room;
        if let Some(&(_, room)) = narrowest.front().filter(|_| radius < preferred) {
            radius = room.max(radius - STRAY * preferred).min(radius);
        }
        for ((end, clearance), along) in ends.into_iter().zip([station, length - station]) {
            if clearance < preferred && along < 4.0 * preferred {
                radius = radius.min(clearance + GROWTH * (distance(end, site.point) - clearance));
            }
        }
        site.radius = radius.max(least);
    }
}

/// A site's wall, laid out so that its distance takes no branch and no division.
#[derive(Clone, Copy, Debug)]
struct Facing {
    station: f64,
    from: Point,
    side: Vector,
    /// One over the side's squared length; 0 for a vertex.
    scale: f64,
}

impl Facing {
    fn new(site: &Site) -> Self {
        let side = between(site.wall[0], site.wall[1]);
        let squared = dot(side, side);
        Self {
            station: site.station,
            from: site.wall[0],
            side,
            scale: if squared > 0.0 { 1.0 / squared } else { 0.0 },
        }
    }

    #[inline(always)]
    fn distance_squared(&self, point: Point) -> f64 {
        let along = dot(between(self.from, point), self.side) * self.scale;
        distance_squared(point, advance(self.from, self.side, along.clamp(0.0, 1.0)))
    }
}

/// Circles of half the distance to the other side never overlap one from that side.
pub(super) fn measure_room(
    sites: &mut [Site],
    preferred: f64,
    Sizer { hands, .. }: &mut Sizer,
    deadline: Deadline,
) -> Result<(), PlanError> {
    hands.iter_mut().for_each(Vec::clear);
    for site in sites.iter() {
        hands[usize::from(site.side > 0.0)].push(Facing::new(site));
    }
    let mut passed = [0; 2];
    for (index, site) in sites.iter_mut().enumerate() {
        if index % ROUND == ROUND - 1 {
            deadline.check()?;
        }
        let own = usize::from(site.side > 0.0);
        passed[own] += 1;
        let (behind, ahead) = hands[1 - own].split_at(passed[1 - own]);
        let mut gap_squared = (2.0 * preferred).powi(2);
        let mut approach = |other: &Facing| {
            // A wall's nearest point may be half a sampling step from its sample.
            let along = (other.station - site.station).abs() - preferred / 2.0;
            let may_be_nearer = along * along.abs() < gap_squared;
            let squared = other.distance_squared(site.point);
            if may_be_nearer & (squared < gap_squared) {
                gap_squared = squared;
            }
            may_be_nearer
        };
        let _ = ahead.iter().all(&mut approach);
        let _ = behind.iter().rev().all(&mut approach);
        site.room = gap_squared.sqrt() / 2.0;
    }
    Ok(())
}
