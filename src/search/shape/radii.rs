//! How far the route should keep from each site.

use super::sites::Site;
use crate::geometry::{Point, distance, side_distance_squared};

/// The share of the preferred clearance by which the route may stray from the middle of a narrow
/// passage, except at its narrowest. Without it the route would follow every bump of rough walls.
const STRAY: f64 = 0.1;
/// How fast circles grow with the distance from an end that is near an obstacle. Below 1, the route
/// leaves such an end at a slant instead of at a right angle.
const GROWTH: f64 = 0.6;

/// `ends` are the route's two ends, each with its clearance.
pub(super) fn assign(
    sites: &mut [Site],
    least: f64,
    preferred: f64,
    ends: [(Point, f64); 2],
    length: f64,
) {
    measure_room(sites, preferred);
    // Stations of sites whose room may be the least within the window, that room rising.
    let mut narrowest = std::collections::VecDeque::<(f64, f64)>::new();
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

/// Circles of half the distance to the other side never overlap one from that side.
fn measure_room(sites: &mut [Site], preferred: f64) {
    let mut sides = [
        Vec::with_capacity(sites.len()),
        Vec::with_capacity(sites.len()),
    ];
    for site in sites.iter() {
        sides[usize::from(site.side > 0.0)].push((site.station, site.wall));
    }
    let mut passed = [0; 2];
    for site in sites {
        let own = usize::from(site.side > 0.0);
        passed[own] += 1;
        let (others, middle) = (&sides[1 - own], passed[1 - own]);
        let mut gap_squared = (2.0 * preferred).powi(2);
        let mut approach = |&(station, [a, b]): &(f64, [Point; 2])| {
            // A wall's nearest point may be half a sampling step from its sample.
            let along = ((station - site.station).abs() - preferred / 2.0).max(0.0);
            let may_be_nearer = along * along < gap_squared;
            if may_be_nearer {
                gap_squared = gap_squared.min(side_distance_squared(site.point, a, b));
            }
            may_be_nearer
        };
        let _ = others[middle..].iter().all(&mut approach);
        let _ = others[..middle].iter().rev().all(&mut approach);
        site.room = gap_squared.sqrt() / 2.0;
    }
}
