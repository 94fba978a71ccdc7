//! Fills a region with straight strips, each part at the angle that takes the least driving.
//!
//! Scan lines cut a part at an angle, and a band of them makes the strips of one row. Rows that are
//! much shorter than the others, as in a side corridor, are then laid again as a part of their own.

use std::f64::consts::{FRAC_PI_2, PI};

use nalgebra::Rotation2;

use crate::error::PlanError;
use crate::geometry::polygon::sides_of;
use crate::geometry::region::Region;
use crate::geometry::{Point, Vector, angle_of, between, direction_at};
use crate::search::deadline::Deadline;

/// Scan lines in the band of one row.
const LINES: usize = 10;
/// A strip must cover this share of what the same driving would cover on open floor.
const LEAST_YIELD: f64 = 0.07;
/// Strips under this share of the longest one's length are laid again.
const SHORT: f64 = 0.4;
/// The share of their cost under which another angle replaces them.
const WORTH_A_PART: f64 = 0.97;
const MAX_DEPTH: usize = 3;
/// The directions of a part's sides are counted in this many bins.
const BINS: usize = 36;
/// A strip that only has to touch a spot is this long, as a share of the tool's width.
const SHORTEST: f64 = 0.01;

pub(super) struct Strips<'a> {
    pub(super) tool_width: f64,
    pub(super) spacing: f64,
    pub(super) turn_cost: f64,
    pub(super) angle: Option<f64>,
    pub(super) deadline: Deadline<'a>,
}

/// In a frame whose x axis runs along the strips.
#[derive(Clone, Copy)]
struct Strip {
    y: f64,
    /// How far the floor reaches in its band.
    extent: [f64; 2],
    /// How far the round tool has to go for that.
    ends: [f64; 2],
    area: f64,
}

impl Strip {
    fn length(&self) -> f64 {
        (self.ends[1] - self.ends[0]).max(0.0)
    }
}

/// The stretches of floor on evenly spaced lines.
struct Scan {
    angle: f64,
    bottom: f64,
    lines: Vec<Vec<[f64; 2]>>,
}

impl Strips<'_> {
    /// The ends of each strip. They are within half a tool's width of the region.
    pub(super) fn lay(&self, region: &Region) -> Result<Vec<[Point; 2]>, PlanError> {
        let mut lines = Vec::new();
        self.lay_parts(region, 0, &mut lines).map(|_| lines)
    }

    /// Returns the cost.
    fn lay_parts(
        &self,
        region: &Region,
        depth: usize,
        lines: &mut Vec<[Point; 2]>,
    ) -> Result<f64, PlanError> {
        let mut total = 0.0;
        for part in region.parts() {
            self.deadline.check()?;
            let as_left = part.area() / (LEAST_YIELD * self.tool_width);
            if as_left < self.turn_cost {
                total += as_left;
                continue;
            }
            let (angle, mut strips) = self.best_layout(&part);
            let longest = strips.iter().map(Strip::length).fold(0.0, f64::max);
            let short = Vec::from_iter(
                strips
                    .iter()
                    .copied()
                    .filter(|strip| strip.length() < SHORT * longest),
            );
            if short.len() > 1 && self.angle.is_none() && depth < MAX_DEPTH {
                let mut others = Vec::new();
                let cost = self.lay_parts(
                    &part.within(&self.bands(&short, angle)),
                    depth + 1,
                    &mut others,
                )?;
                if cost < WORTH_A_PART * self.cost(&short) {
                    strips.retain(|strip| strip.length() >= SHORT * longest);
                    lines.append(&mut others);
                    total += cost;
                }
            }
            total += self.cost(&strips);
            strips.retain(|strip| self.cost_if_driven(strip) < self.cost_if_left(strip));
            lines.extend(strips.iter().map(|strip| self.line(strip, angle)));
        }
        Ok(total)
    }

    fn best_layout(&self, part: &Region) -> (f64, Vec<Strip>) {
        let rings: Vec<Vec<Point>> = part.shapes().flatten().collect();
        let cheapest = |scan: &Scan, phases: &[usize]| {
            let layouts = phases.iter().map(|&phase| self.rows(scan, phase));
            let priced = layouts.map(|strips| (self.cost(&strips), strips));
            priced
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap_or_default()
        };
        let angles = self
            .angle
            .map_or_else(|| likely_angles(&rings), |angle| vec![angle]);
        // The first row flush with one edge of the part, or the last row with the other.
        let trials = angles.into_iter().map(|angle| {
            let scan = self.scan(&rings, angle);
            let flush = (LINES - scan.lines.len() % LINES) % LINES;
            (cheapest(&scan, &[0, flush]).0, scan)
        });
        let Some((_, scan)) = trials.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return (0.0, Vec::new());
        };
        (scan.angle, cheapest(&scan, &Vec::from_iter(0..LINES)).1)
    }

    fn scan(&self, rings: &[Vec<Point>], angle: f64) -> Scan {
        let (turn, step) = (Rotation2::new(-angle), self.spacing / LINES as f64);
        let heights = rings.iter().flatten().map(|point| (turn * point).y);
        let bottom = heights.fold(f64::INFINITY, f64::min);
        let mut crossings: Vec<Vec<f64>> = Vec::new();
        for side in rings.iter().flat_map(|ring| sides_of(ring)) {
            let [a, b] = side.map(|end| turn * end);
            let line_above = |y: f64| ((y - bottom) / step - 0.5).ceil() as usize;
            let passed = line_above(a.y.min(b.y))..line_above(a.y.max(b.y));
            crossings.resize(crossings.len().max(passed.end), Vec::new());
            for line in passed {
                let share = (bottom + (line as f64 + 0.5) * step - a.y) / (b.y - a.y);
                crossings[line].push(a.x + share.clamp(0.0, 1.0) * (b.x - a.x));
            }
        }
        let stretches = |mut xs: Vec<f64>| {
            xs.sort_by(f64::total_cmp);
            xs.as_chunks().0.to_vec()
        };
        let lines = crossings.into_iter().map(stretches).collect();
        Scan {
            angle,
            bottom,
            lines,
        }
    }

    /// The strips when the first band begins `phase` lines under the part.
    fn rows(&self, scan: &Scan, phase: usize) -> Vec<Strip> {
        let (step, half) = (self.spacing / LINES as f64, self.tool_width / 2.0);
        let (mut strips, mut band) = (Vec::<Strip>::new(), Vec::new());
        for first in (0..scan.lines.len() + phase).step_by(LINES) {
            let y = scan.bottom + (first as f64 - phase as f64) * step + self.spacing / 2.0;
            for within in 0..LINES {
                let line = (first + within)
                    .checked_sub(phase)
                    .and_then(|at| scan.lines.get(at));
                let aside = (within as f64 + 0.5) * step - self.spacing / 2.0;
                let ahead = (half * half - aside * aside).sqrt();
                band.extend(line.into_iter().flatten().map(|&[from, to]| Strip {
                    y,
                    extent: [from, to],
                    ends: [from + ahead, to - ahead],
                    area: (to - from) * step,
                }));
            }
            band.sort_unstable_by(|a, b| a.extent[0].total_cmp(&b.extent[0]));
            for next in band.drain(..) {
                match strips
                    .last_mut()
                    .filter(|last| last.y == y && last.extent[1] >= next.extent[0])
                {
                    Some(last) => {
                        last.extent[1] = last.extent[1].max(next.extent[1]);
                        last.ends = [
                            last.ends[0].min(next.ends[0]),
                            last.ends[1].max(next.ends[1]),
                        ];
                        last.area += next.area;
                    }
                    None => strips.push(next),
                }
            }
        }
        strips
    }

    fn cost(&self, strips: &[Strip]) -> f64 {
        let cost = |strip| self.cost_if_driven(strip).min(self.cost_if_left(strip));
        strips.iter().map(cost).sum()
    }

    fn cost_if_driven(&self, strip: &Strip) -> f64 {
        strip.length() + self.turn_cost
    }

    fn cost_if_left(&self, strip: &Strip) -> f64 {
        strip.area / (LEAST_YIELD * self.tool_width)
    }

    fn line(&self, strip: &Strip, angle: f64) -> [Point; 2] {
        let middle = (strip.ends[0] + strip.ends[1]) / 2.0;
        let half = strip.length().max(SHORTEST * self.tool_width) / 2.0;
        [middle - half, middle + half].map(|x| Rotation2::new(angle) * Point::new(x, strip.y))
    }

    /// The rectangles that the strips stand for, a hair larger so that neighbours join.
    fn bands(&self, strips: &[Strip], angle: f64) -> Region {
        let (turn, half) = (Rotation2::new(angle), 0.501 * self.spacing);
        let corners = |&Strip {
                           y,
                           extent: [from, to],
                           ..
                       }: &Strip| {
            [
                (from, y - half),
                (to, y - half),
                (to, y + half),
                (from, y + half),
            ]
            .map(|(x, y)| turn * Point::new(x, y))
        };
        let rings: Vec<[Point; 4]> = strips.iter().map(corners).collect();
        Region::of_rings(rings.iter().map(|ring| &ring[..]))
    }
}

/// The directions that the longest sides have, the square to the first of them, and a few others.
fn likely_angles(rings: &[Vec<Point>]) -> Vec<f64> {
    // Doubled angles make a side and its opposite alike.
    let mut bins = [Vector::zeros(); BINS];
    for [from, to] in rings.iter().flat_map(|ring| sides_of(ring)) {
        let (side, angle) = (between(from, to), angle_of(between(from, to)));
        let bin = ((angle + PI) / PI * BINS as f64).round() as usize % BINS;
        bins[bin] += direction_at(2.0 * angle) * side.norm_squared();
    }
    bins.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
    let mut angles = Vec::from_iter(bins[..4].iter().map(|&sum| angle_of(sum) / 2.0));
    let first = angles[0];
    angles.extend([FRAC_PI_2, PI / 6.0, PI / 3.0, -PI / 6.0, -PI / 3.0].map(|turn| first + turn));
    angles
}
