//! The obstacle points beside a route, in the order in which it passes them.

use std::f64::consts::TAU;

use crate::error::PlanError;
use crate::geometry::arc::Arc;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{
    Point, Vector, advance, angle_of, between, direction_at, distance, distance_squared, left_of,
    scaled, side_distance_squared,
};
use crate::path::{Segment, length_of};
use crate::search::deadline::MAX_SEARCH_BYTES;
use crate::search::marks::Marks;
use crate::search::probe::Probe;
use crate::search::router::Router;
use crate::search::space::ConfigSpace;

/// Walls are sampled at the preferred clearance, but no finer than this many metres.
const FINEST_STEP: f64 = 0.05;
/// Nor in more steps than this along the whole route.
const MOST_STEPS: f64 = 20_000.0;
/// Steps over sites between two looks at the clock.
pub(super) const ROUND: usize = 256;
/// A site, with what sizing it takes and the room that its list grows into.
const SITE_BYTES: usize = 3 * size_of::<Site>();

#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    pub(super) point: Point,
    /// The wall that the point samples; for a vertex, the point twice.
    pub(super) wall: [Point; 2],
    /// 1 on the route's left, -1 on its right.
    pub(super) side: f64,
    /// How far along the route it is passed, and the route's direction there.
    pub(super) station: f64,
    pub(super) heading: Vector,
    /// The angle that the route turns round it.
    pub(super) sweep: f64,
    /// Half the distance to the nearest obstacle on the route's other side.
    pub(super) room: f64,
    pub(super) radius: f64,
}

impl Site {
    fn new(point: Point, wall: [Point; 2], side: f64, station: f64, heading: Vector) -> Self {
        Self {
            point,
            wall,
            side,
            station,
            heading,
            sweep: 0.0,
            room: 0.0,
            radius: 0.0,
        }
    }

    pub(super) fn pivot(&self) -> Pivot {
        Pivot {
            centre: self.point,
            offset: self.side * self.radius,
        }
    }
}

/// Whatever lies within twice `preferred` can matter: the route moves by up to `preferred`.
pub(super) fn gather(
    router: &mut Router,
    route: &[Segment],
    preferred: f64,
    sites: &mut Vec<Site>,
    seen: &mut Marks,
) -> Result<(), PlanError> {
    sites.clear();
    let mut gatherer = Gatherer {
        space: &router.space,
        probe: &mut router.scratch.probe,
        seen,
        reach: 2.0 * preferred,
        step: preferred
            .max(FINEST_STEP)
            .max(length_of(route) / MOST_STEPS),
        station: 0.0,
    };
    for segment in route {
        let first = sites.len();
        match *segment {
            Segment::Line { from, to } => gatherer.beside_line(Tangent::joining(from, to), sites),
            Segment::Arc {
                centre,
                radius,
                start_angle,
                sweep,
            } => {
                gatherer.outside_arc(centre, radius, start_angle, sweep, sites);
            }
        }
        router.deadline.check()?;
        router.deadline.check_memory(sites.len() * SITE_BYTES)?;
        sites[first..].sort_unstable_by(|a, b| a.station.total_cmp(&b.station));
        gatherer.station += segment.length();
    }
    Ok(())
}

struct Gatherer<'a> {
    space: &'a ConfigSpace<'a>,
    probe: &'a mut Probe,
    seen: &'a mut Marks,
    reach: f64,
    step: f64,
    station: f64,
}

impl Gatherer<'_> {
    fn beside_line(&mut self, line: Tangent, sites: &mut Vec<Site>) {
        let (reach, station) = (self.reach, self.station);
        let depths = |point| {
            let at = line.coordinates(point);
            [at.x, line.length - at.x, reach - at.y, reach + at.y]
        };
        self.collect(line.from, depths, |point, wall| {
            let at = line.coordinates(point);
            sites.push(Site::new(
                point,
                wall,
                1f64.copysign(at.y),
                station + at.x,
                line.heading,
            ));
        });
    }

    fn outside_arc(
        &mut self,
        centre: Point,
        radius: f64,
        start_angle: f64,
        sweep: f64,
        sites: &mut Vec<Site>,
    ) {
        let (sense, station, reach) = (sweep.signum(), self.station, self.reach + radius);
        let heading_at = |normal: Vector| scaled(left_of(normal), sense);
        let middle = direction_at(start_angle + sweep / 2.0);
        let halfway = station + radius * sweep.abs() / 2.0;
        let pivot = Site::new(centre, [centre; 2], sense, halfway, heading_at(middle));
        sites.push(Site {
            sweep: sweep.abs(),
            ..pivot
        });

        // In parts of under a third of a turn, each of which a triangle covers without much waste.
        let parts = (sweep.abs() / (TAU / 3.0)).ceil();
        for part in 0..parts as usize {
            let (first, turn) = (start_angle + sweep * part as f64 / parts, sweep / parts);
            let (sector, axis) = (
                Arc::new(centre, radius, first, turn),
                direction_at(first + turn / 2.0),
            );
            let depths = |point| {
                let ([a, b], ahead) = (sector.depths(point), axis.dot(&between(centre, point)));
                [a, b, reach - ahead, ahead - radius / 4.0]
            };
            self.collect(advance(centre, axis, radius), depths, |point, wall| {
                if distance_squared(centre, point) < reach * reach {
                    let normal = between(centre, point).normalize();
                    let turned = (sense * (angle_of(normal) - start_angle) + 1e-9).rem_euclid(TAU);
                    let station = station + radius * turned.min(sweep.abs());
                    sites.push(Site::new(point, wall, -sense, station, heading_at(normal)));
                }
            });
        }
    }

    /// Reports the vertices and samples the walls in a convex region, in which all four `depths`
    /// are positive, as far as the disc could get to them from `inside`.
    fn collect(
        &mut self,
        inside: Point,
        depths: impl Fn(Point) -> [f64; 4],
        mut report: impl FnMut(Point, [Point; 2]),
    ) {
        let (space, step) = (self.space, self.step);
        let seen = &mut *self.seen;
        seen.reset(space.mesh.vertices.len());
        // One more than fit, which ends the query.
        let mut room = MAX_SEARCH_BYTES / SITE_BYTES + 1;
        let mut report = |point, wall| {
            if room > 0 {
                room -= 1;
                report(point, wall);
            }
        };
        let start = space.place(inside).map(|place| place.triangle);
        self.probe.flood(space.mesh, start, |side, a, b| {
            let (at_a, at_b) = (depths(a), depths(b));
            if (0..4).fold(false, |any, bound| {
                any | ((at_a[bound] < 0.0) & (at_b[bound] < 0.0))
            }) {
                return false;
            }
            if at_a.iter().all(|&depth| depth >= 0.0) && seen.visit(space.mesh.edge(side).origin) {
                report(a, [a; 2]);
            }
            if !space.mesh.is_wall(side) {
                // A closed side that the disc overlaps may hide a corner that the route touches.
                return space.is_open(side)
                    || side_distance_squared(inside, a, b) < space.min_gap.powi(2);
            }
            let (mut enters, mut leaves) = (0f64, 1f64);
            for (at_a, at_b) in at_a.into_iter().zip(at_b) {
                if at_a < 0.0 {
                    enters = enters.max(at_a / (at_a - at_b));
                } else if at_b < 0.0 {
                    leaves = leaves.min(at_a / (at_a - at_b));
                }
            }
            if enters < leaves {
                let (from, to) = (
                    advance(a, between(a, b), enters),
                    advance(a, between(a, b), leaves),
                );
                let count = (distance(from, to) / step).ceil();
                for sample in 0..count as usize {
                    report(
                        advance(from, between(from, to), (sample as f64 + 0.5) / count),
                        [a, b],
                    );
                }
            }
            false
        });
    }
}
