//! Exact distances for a point, from one vertex to all that it can reach.
//!
//! Windows of sight spread from the source, and from each vertex into the shadow that it casts. A
//! window is dropped once a vertex of its side offers a shorter way to all of it (Xin and Wang's
//! filter for Chen and Han's algorithm), which leaves a few windows for each triangle.

use super::sectors::Sectors;
use crate::geometry::{Point, Vector, advance, between, cross, distance, dot, is_clearly_left};
use crate::mesh::{EdgeId, Mesh, next, previous};
use crate::search::queue::Queue;

/// Metres. Rounding never drops a window that ties.
const SLACK: f64 = 1e-9;
/// Set on queue items that are windows; the others are sectors.
const WINDOW: u32 = 1 << 31;

#[derive(Clone, Copy)]
struct Window {
    root: Point,
    cost: f64,
    /// The half-edge by which it enters its next triangle: the tail is on the left.
    entry: EdgeId,
    /// Left and right, from the root.
    rays: [Vector; 2],
}

/// How a sector's vertex was last improved.
#[derive(Clone, Copy)]
struct Arrival {
    from: Point,
    /// Leaves the vertex, in the triangle through which the path arrives.
    spoke: EdgeId,
    is_spread: bool,
}

pub(super) struct DistanceField<'a> {
    mesh: &'a Mesh,
    sectors: &'a Sectors,
    /// By sector.
    pub(super) distances: Vec<f64>,
    arrivals: Vec<Arrival>,
    queue: Queue,
    windows: Vec<Window>,
    spare: Vec<u32>,
    /// Triangles that windows have entered, in all measurements.
    pub(super) steps: usize,
}

impl<'a> DistanceField<'a> {
    pub(super) fn new(mesh: &'a Mesh, sectors: &'a Sectors) -> Self {
        let arrival = Arrival {
            from: Point::origin(),
            spoke: 0,
            is_spread: false,
        };
        Self {
            mesh,
            sectors,
            distances: vec![f64::INFINITY; sectors.count()],
            arrivals: vec![arrival; sectors.count()],
            queue: Queue::default(),
            windows: Vec::new(),
            spare: Vec::new(),
            steps: 0,
        }
    }

    /// Measures from the tail of `source`. The distances of what it reaches must be infinite.
    /// Gives up, and is of no more use, once `steps` passes `most_steps`.
    pub(super) fn measure(&mut self, source: EdgeId, most_steps: usize) {
        self.reach(source, self.mesh.tail(source), 0.0);
        while self.steps <= most_steps
            && let Some((_, item)) = self.queue.pop()
        {
            if item & WINDOW != 0 {
                self.spare.push(item & !WINDOW);
                self.advance(self.windows[(item & !WINDOW) as usize]);
            } else if !std::mem::replace(&mut self.arrivals[item as usize].is_spread, true) {
                self.spread(item as usize);
            }
        }
    }

    #[inline(always)]
    fn reach(&mut self, spoke: EdgeId, from: Point, cost: f64) {
        let (sector, cost) = (
            self.sectors.of(spoke),
            cost + distance(from, self.mesh.tail(spoke)),
        );
        if cost < self.distances[sector] - SLACK {
            self.distances[sector] = cost;
            self.arrivals[sector] = Arrival {
                from,
                spoke,
                is_spread: false,
            };
            self.queue.push(cost, sector as u32);
        }
    }

    /// Goes on from a vertex: along its sides, and into its shadow on either hand.
    fn spread(&mut self, sector: usize) {
        let (mesh, cost) = (self.mesh, self.distances[sector]);
        let Arrival {
            from, spoke: first, ..
        } = self.arrivals[sector];
        let root = mesh.tail(first);
        let onwards = between(from, root);
        for anticlockwise in [true, false] {
            let (mut spoke, mut is_shaded) = (first, from == root);
            loop {
                let (side, back) = (next(spoke), previous(spoke));
                let mut rays = [back, side].map(|end| between(root, mesh.tail(end)));
                let (far, exit, sense) = if anticlockwise {
                    (0, back, 1.0)
                } else {
                    (1, spoke, -1.0)
                };
                self.reach([back, side][far], root, cost);
                // The way in runs along or through the first triangle, which so holds no shadow.
                if !is_shaded
                    && sense * cross(onwards, rays[far]) > 0.0
                    && (spoke != first || dot(onwards, rays[far]) > 0.0)
                {
                    (is_shaded, rays[1 - far]) = (true, onwards);
                }
                if is_shaded {
                    self.launch(
                        Window {
                            root,
                            cost,
                            entry: side,
                            rays,
                        },
                        side,
                    );
                }
                if !self.sectors.is_open(mesh, exit) {
                    break;
                }
                let twin = mesh.edge(exit).twin;
                spoke = if anticlockwise { twin } else { next(twin) };
                if spoke == first {
                    return;
                }
            }
        }
    }

    #[inline(always)]
    fn launch(&mut self, mut window: Window, side: EdgeId) {
        if let Some(key) = self.pass(&mut window, side) {
            self.wait(key, window);
        }
    }

    #[inline(always)]
    fn wait(&mut self, key: f64, window: Window) {
        let slot = self.spare.pop().unwrap_or_else(|| {
            self.windows.push(window);
            self.windows.len() as u32 - 1
        });
        self.windows[slot as usize] = window;
        self.queue.push(key, slot | WINDOW);
    }

    /// Moves the window through a side, and gives its distance there unless it is of no use.
    #[inline(always)]
    fn pass(&self, window: &mut Window, side: EdgeId) -> Option<f64> {
        let mesh = self.mesh;
        if !self.sectors.is_open(mesh, side) || cross(window.rays[1], window.rays[0]) <= 0.0 {
            return None;
        }
        window.entry = mesh.edge(side).twin;
        let (right, left, width) = (mesh.tail(side), mesh.head(side), mesh.edge(side).width);
        let (to_right, along) = (between(window.root, right), between(right, left));
        let crossing = |ray| cross(to_right, ray) / cross(ray, along);
        let (high, low) = (crossing(window.rays[0]), crossing(window.rays[1]));
        // A ray along the side gives NaN, for which `min` and `max` take the whole side.
        let (high, low) = (high.min(1.0), low.max(0.0));
        let (high, low) = (high.max(0.0), low.min(1.0));
        let cost_at = |at| window.cost + distance(window.root, advance(right, along, at));
        let (at_high, at_low) = (cost_at(high), cost_at(low));
        let known = |end| self.distances[self.sectors.of(end)] + SLACK;
        let (by_left, by_right) = (known(next(side)), known(side));
        let is_beaten = by_left + (1.0 - low) * width < at_low || by_right + high * width < at_high;
        (!is_beaten).then(|| at_high.min(at_low))
    }

    fn advance(&mut self, mut window: Window) {
        let error = self.mesh.wall_error();
        loop {
            self.steps += 1;
            let exits = [previous(window.entry), next(window.entry)];
            let apex = between(window.root, self.mesh.tail(exits[0]));
            let beyond = [cross(window.rays[0], apex), cross(apex, window.rays[1])];
            if !is_clearly_left(window.rays[0], apex, error)
                && !is_clearly_left(apex, window.rays[1], error)
            {
                self.reach(exits[0], window.root, window.cost);
            }
            let mut parts = [window; 2];
            if beyond[0] < 0.0 && beyond[1] < 0.0 {
                (parts[0].rays[1], parts[1].rays[0]) = (apex, apex);
            }
            let mut keys = [None; 2];
            for side in 0..2 {
                if beyond[side] < 0.0 {
                    keys[side] = self.pass(&mut parts[side], exits[side]);
                }
            }
            window = match keys {
                [None, None] => return,
                [Some(_), None] => parts[0],
                [None, Some(_)] => parts[1],
                [Some(left), Some(right)] => {
                    self.wait(left, parts[0]);
                    return self.wait(right, parts[1]);
                }
            };
        }
    }
}
