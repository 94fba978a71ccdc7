//! Gives a path its speeds, from the robot's limits and those of the zones.

use crate::geometry::Point;
use crate::geometry::curve::Curve;
use crate::geometry::motion::Motion;
use crate::map::zones::Zones;
use crate::outline::enclose;
use crate::path::cut::{fraction_at, part};
use crate::path::{Path, Segment, SpeedLimits, Stretch, Timing};

pub(crate) fn timing(path: &Path, limits: SpeedLimits, zones: &Zones) -> Timing {
    let slow = Vec::from_iter(zones.iter().filter_map(|zone| {
        let bounds = enclose(zone.polygon.iter().copied())?;
        Some((zone, zone.max_speed?, bounds))
    }));
    let (mut stretches, mut turning, mut last) = (Vec::new(), 0.0, None::<Motion>);
    for motion in path.drive_motions() {
        let mut is_from_rest = last
            .replace(motion)
            .is_none_or(|last| last.gear() != motion.gear() || last.drift != motion.drift);
        let Some(track) = Segment::track_of(&motion) else {
            turning += motion.turn.abs() / limits.angular_speed;
            continue;
        };
        let (middle, reach) = (track.point_at(0.5), track.length() / 2.0);
        let near =
            Vec::from_iter(slow.iter().filter(|(_, _, [low, high])| {
                (middle.sup(low).inf(high) - middle).norm() <= reach
            }));
        let mut cuts = vec![0.0, 1.0];
        cuts.extend(
            near.iter()
                .flat_map(|(zone, ..)| crossings(&track, &zone.polygon)),
        );
        cuts.sort_by(f64::total_cmp);
        for segment in cuts
            .windows(2)
            .filter_map(|ends| part(&track, ends[0], ends[1]))
        {
            let within = near
                .iter()
                .filter(|(zone, ..)| zone.contains(segment.point_at(0.5)));
            stretches.push(Stretch {
                segment,
                limit: within.fold(limits.on(&segment), |least, &&(_, speed, _)| {
                    least.min(speed)
                }),
                is_from_rest: std::mem::take(&mut is_from_rest),
            });
        }
    }
    Timing::new(&stretches, limits.acceleration, turning)
}

/// The fractions of the track at which it crosses the ring.
fn crossings(track: &Segment, ring: &[Point]) -> Vec<f64> {
    let curve = track.curve();
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    let points = edges.flat_map(|(&from, &to)| {
        let is_on_edge = move |&point: &Point| {
            (-1e-9..=1.0 + 1e-9).contains(&fraction_at(&Segment::Line { from, to }, point))
        };
        curve
            .crossings(&Curve::line(from, to))
            .into_iter()
            .flatten()
            .filter(is_on_edge)
    });
    let fractions = points.map(|point| fraction_at(track, point));
    fractions
        .filter(|fraction| (0.0..1.0).contains(fraction))
        .collect()
}
