//! A weighted 8-connected A* on the inflated grid, with the zones painted into its cells.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f32::consts::SQRT_2;

use cdt_planner::{Grid, Point, Zone, Zones, internals};
use pathfinding::prelude::astar;

use crate::grid_peer::{self, Inflated};

const STEPS: [[i32; 2]; 8] = [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
    [1, 1],
    [-1, 1],
    [1, -1],
    [-1, -1],
];

pub struct Painted {
    inflated: Inflated,
    /// By cell: its weight, and a bit for each step that is lawful there.
    rules: Vec<(f32, u8)>,
    least_weight: f32,
}

/// What the tuned search keeps between queries.
#[derive(Default)]
pub struct Tables {
    /// By cell: the query that last reached it, and at what cost.
    reached: Vec<(u32, f32)>,
    query: u32,
    queue: BinaryHeap<Reverse<(u32, i32)>>,
}

impl Painted {
    pub fn new(grid: &Grid, zones: &Zones, clearance: f64) -> Self {
        let ([columns, rows], resolution, origin, cells) = internals::grid_parts(grid);
        let (mut cells, mut rules) = (
            cells.to_vec(),
            vec![(1.0, u8::MAX); (columns + 2) * (rows + 2)],
        );
        let frame = grid_peer::frame(grid);
        for zone in zones.iter() {
            let in_cells = |corner| frame.inverse_transform_point(corner) / resolution;
            let ring: Vec<Point> = zone.polygon.iter().map(in_cells).collect();
            let rule = (zone.weight as f32, lawful_steps(zone, origin[2]));
            for y in 0..rows {
                for x in columns_within(&ring, y as f64 + 0.5).filter(|&x| x < columns) {
                    match zone.keepout {
                        true => cells[y * columns + x] = 100,
                        false => rules[(y + 1) * (columns + 2) + x + 1] = rule,
                    }
                }
            }
        }
        let grid = Grid::new(columns, rows, resolution, origin, cells).expect("the grid was valid");
        Self {
            inflated: Inflated::new(&grid, clearance),
            least_weight: rules.iter().fold(1.0, |least, rule| rule.0.min(least)),
            rules,
        }
    }

    /// By the same library search as the peer without zones.
    pub fn cost(&self, start: Point, goal: Point) -> Option<f64> {
        const UNITS: f32 = 1000.0;
        let [start, goal] = [start, goal].map(|end| self.inflated.cell_at(end));
        let steps = |&cell: &i32| {
            self.steps(cell)
                .map(|(next, cost, _)| (next, (UNITS * cost).ceil() as u32))
        };
        let least = |&cell: &i32| (UNITS * self.least_cost(self.offset(cell, goal))) as u32;
        let (_, cost) = astar(&start, steps, least, |&cell| cell == goal)?;
        Some(f64::from(cost) / f64::from(UNITS) * self.inflated.resolution)
    }

    /// By a search written for speed, with flat tables that are never cleared.
    pub fn cost_by_tables(&self, tables: &mut Tables, start: Point, goal: Point) -> Option<f64> {
        const CLOSED: f32 = f32::NEG_INFINITY;
        let [start, goal] = [start, goal].map(|end| self.inflated.cell_at(end));
        let Tables {
            reached,
            query,
            queue,
        } = tables;
        *query += 1;
        reached.resize(self.rules.len(), (0, 0.0));
        reached[start as usize] = (*query, 0.0);
        queue.clear();
        queue.push(Reverse((0, start)));
        while let Some(Reverse((_, cell))) = queue.pop() {
            let before = std::mem::replace(&mut reached[cell as usize].1, CLOSED);
            if cell == goal {
                return Some(f64::from(before) * self.inflated.resolution);
            } else if before == CLOSED {
                continue;
            }
            let [across, up] = self.offset(cell, goal);
            for (next, step, [x, y]) in self.steps(cell) {
                let (cost, known) = (before + step, &mut reached[next as usize]);
                if known.0 != *query || cost < known.1 {
                    *known = (*query, cost);
                    let key = cost + self.least_cost([across + x, up + y]);
                    queue.push(Reverse((key.to_bits(), next)));
                }
            }
        }
        None
    }

    /// The free and lawful steps from a cell: where each leads, its cost in cells, and the step.
    fn steps(&self, cell: i32) -> impl Iterator<Item = (i32, f32, [i32; 2])> {
        let (weight, lawful) = self.rules[cell as usize];
        STEPS
            .into_iter()
            .enumerate()
            .filter_map(move |(index, [x, y])| {
                let next = cell + y * self.inflated.width + x;
                let cost = weight * if index < 4 { 1.0 } else { SQRT_2 };
                (lawful >> index & 1 == 1 && !self.inflated.blocked[next as usize]).then_some((
                    next,
                    cost,
                    [x, y],
                ))
            })
    }

    fn offset(&self, cell: i32, goal: i32) -> [i32; 2] {
        let width = self.inflated.width;
        [cell % width - goal % width, cell / width - goal / width]
    }

    fn least_cost(&self, offset: [i32; 2]) -> f32 {
        let [across, up] = offset.map(|cells| cells.abs() as f32);
        self.least_weight * (across.max(up) + (SQRT_2 - 1.0) * across.min(up))
    }
}

fn lawful_steps(zone: &Zone, yaw: f64) -> u8 {
    let flow = zone
        .direction
        .map_or((0.0, 0.0), |heading| (heading - yaw).sin_cos());
    let is_lawful = |[x, y]: [i32; 2]| flow.1 * f64::from(x) + flow.0 * f64::from(y) > -1e-3;
    (STEPS.into_iter().enumerate()).fold(0, |bits, (index, step)| {
        bits | u8::from(is_lawful(step)) << index
    })
}

/// The columns whose centres lie in a simple polygon at height `y`.
fn columns_within(ring: &[Point], y: f64) -> impl Iterator<Item = usize> {
    let sides = ring.iter().zip(ring.iter().cycle().skip(1));
    let mut crossings: Vec<usize> = (sides.filter(|(a, b)| (a.y <= y) != (b.y <= y)))
        .map(|(a, b)| (a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)).round() as usize)
        .collect();
    crossings.sort_unstable();
    (0..crossings.len() / 2).flat_map(move |pair| crossings[2 * pair]..crossings[2 * pair + 1])
}
