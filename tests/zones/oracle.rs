//! A dense brute-force search, and a judge of paths. Shares no code with the planner.

use cdt_planner::{Obstacle, Path, Point, Segment, Zone};

use crate::scene::Scene;

/// Between the points on the zones' borders.
const SPACING: f64 = 0.12;
/// Points round each corner of an obstacle.
const RAYS: usize = 20;
/// A line this near to a border may count as being on either side.
const HAIR: f64 = 3e-7;

type Side = [[f64; 2]; 2];

fn cross(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn minus(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0] - b[0], a[1] - b[1]]
}

fn length([a, b]: Side) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

fn along([a, b]: Side, fraction: f64) -> [f64; 2] {
    [
        a[0] + fraction * (b[0] - a[0]),
        a[1] + fraction * (b[1] - a[1]),
    ]
}

fn distance_to(point: [f64; 2], side: Side) -> f64 {
    let (step, offset) = (minus(side[1], side[0]), minus(point, side[0]));
    let fraction = (step[0] * offset[0] + step[1] * offset[1]) / length(side).powi(2).max(1e-30);
    length([point, along(side, fraction.clamp(0.0, 1.0))])
}

/// The fraction of the line at which it meets the side.
fn meeting(line: Side, side: Side) -> Option<f64> {
    let (step, other, offset) = (
        minus(line[1], line[0]),
        minus(side[1], side[0]),
        minus(side[0], line[0]),
    );
    let [on_line, on_side] =
        [cross(offset, other), cross(offset, step)].map(|x| x / cross(step, other));
    ((0.0..=1.0).contains(&on_line) && (-1e-9..=1.0 + 1e-9).contains(&on_side)).then_some(on_line)
}

fn ring(points: &[Point]) -> Vec<Side> {
    let following = points.iter().cycle().skip(1);
    (points.iter().zip(following))
        .map(|(a, b)| [[a.x, a.y], [b.x, b.y]])
        .collect()
}

fn fills(ring: &[Side], point: [f64; 2]) -> bool {
    let turn = |&[a, b]: &Side| {
        let is_passed = (a[1] <= point[1]) != (b[1] <= point[1]);
        let is_left = cross(minus(b, a), minus(point, a)) > 0.0;
        i32::from(is_passed && is_left == (a[1] < b[1])) * if is_left { 1 } else { -1 }
    };
    ring.iter().map(turn).sum::<i32>() != 0
}

pub struct Oracle {
    clearance: f64,
    walls: Vec<Side>,
    solids: Vec<Vec<Side>>,
    floor: Vec<Side>,
    /// Last first.
    rules: Vec<(Vec<Side>, f64, [f64; 2])>,
    nodes: Vec<[f64; 2]>,
    /// From each node to each, filled as needed.
    costs: Vec<f64>,
}

impl Oracle {
    pub fn new(scene: &Scene, clearance: f64) -> Self {
        let (keepouts, rules): (Vec<&Zone>, _) =
            scene.zones.iter().rev().partition(|zone| zone.keepout);
        let floor = ring(&scene.boundary);
        let mut solids: Vec<_> = keepouts.iter().map(|zone| ring(&zone.polygon)).collect();
        let mut walls = floor.clone();
        for obstacle in &scene.obstacles {
            match obstacle {
                Obstacle::Polygon(points) => solids.push(ring(points)),
                Obstacle::Wall(points) => walls.extend(&ring(points)[..points.len() - 1]),
                Obstacle::Points(points) => {
                    walls.extend(points.iter().flat_map(|&post| ring(&[post])))
                }
                _ => unreachable!(),
            }
        }
        walls.extend(solids.iter().flatten());
        let rule = |zone: &Zone| {
            let flow = zone
                .direction
                .map_or([0.0; 2], |angle| [angle.cos(), angle.sin()]);
            (ring(&zone.polygon), zone.weight, flow)
        };
        let rules = rules.into_iter().map(rule).collect();
        Self {
            clearance,
            walls,
            solids,
            floor,
            rules,
            nodes: Vec::new(),
            costs: Vec::new(),
        }
    }

    fn borders(&self) -> impl Iterator<Item = Side> {
        self.rules.iter().flat_map(|rule| rule.0.iter().copied())
    }

    pub fn fits(&self, point: Point) -> bool {
        let point = [point.x, point.y];
        fills(&self.floor, point)
            && !self.solids.iter().any(|solid| fills(solid, point))
            && self.clearance_of([point; 2]) >= self.clearance
    }

    fn clearance_of(&self, line: Side) -> f64 {
        let apart = |&wall: &Side| match meeting(line, wall) {
            Some(_) => 0.0,
            None => [
                (line[0], wall),
                (line[1], wall),
                (wall[0], line),
                (wall[1], line),
            ]
            .into_iter()
            .fold(f64::MAX, |least, (point, side)| {
                least.min(distance_to(point, side))
            }),
        };
        self.walls.iter().map(apart).fold(f64::MAX, f64::min)
    }

    /// The line's cost, and the ground that it loses against directions.
    fn bill(&self, line: Side) -> (f64, f64) {
        let (step, size) = (minus(line[1], line[0]), length(line).max(1e-30));
        let mut cuts: Vec<f64> = self
            .borders()
            .filter_map(|side| meeting(line, side))
            .chain([0.0, 1.0])
            .collect();
        cuts.sort_by(f64::total_cmp);
        let (mut cost, mut lost) = (0.0, 0.0);
        for part in cuts.windows(2) {
            let [x, y] = along(line, f64::midpoint(part[0], part[1]));
            let [left, right] = [HAIR, -HAIR].map(|aside| {
                let point = [x - aside * step[1] / size, y + aside * step[0] / size];
                let rule = self.rules.iter().find(|rule| fills(&rule.0, point));
                let (weight, flow) = rule.map_or((1.0, [0.0; 2]), |rule| (rule.1, rule.2));
                let backwards = -(flow[0] * step[0] + flow[1] * step[1]) / size;
                (if backwards > 2e-5 { backwards } else { 0.0 }, weight)
            });
            let (backwards, weight) = if left < right { left } else { right };
            cost += (part[1] - part[0]) * size * weight;
            lost += (part[1] - part[0]) * size * backwards;
        }
        (cost, lost)
    }

    fn edge(&self, line: Side) -> f64 {
        if self.clearance_of(line) < self.clearance.max(1e-6) {
            return f64::INFINITY;
        }
        let (cost, lost) = self.bill(line);
        if lost < 1e-9 { cost } else { f64::INFINITY }
    }

    fn spread_nodes(&mut self) {
        let mut nodes = Vec::new();
        for side in self.borders() {
            let count = (length(side) / SPACING).ceil();
            nodes.extend((0..count as usize).map(|index| along(side, index as f64 / count)));
            nodes.extend(
                self.borders()
                    .filter_map(|other| Some(along(side, meeting(side, other)?))),
            );
        }
        let step = std::f64::consts::TAU / RAYS as f64;
        let radius = (self.clearance + 1e-5) / (step / 2.0).cos();
        for &[x, y] in self.walls.iter().flatten() {
            let angles = (0..RAYS).map(|ray| (ray as f64 + 0.5) * step);
            nodes.extend(angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]));
        }
        nodes.retain(|&node| self.fits(node.into()));
        nodes.sort_by(|a, b| a.partial_cmp(b).unwrap());
        nodes.dedup();
        self.costs = vec![f64::NAN; nodes.len().pow(2)];
        self.nodes = nodes;
    }

    /// The cost of a safe and lawful way, a little over the least; infinity if it finds none.
    pub fn least_cost(&mut self, start: Point, goal: Point) -> f64 {
        if self.nodes.is_empty() {
            self.spread_nodes();
        }
        let ([start, goal], count) = ([start, goal].map(|end| [end.x, end.y]), self.nodes.len());
        let least_weight = self
            .rules
            .iter()
            .fold(1.0_f64, |least, rule| least.min(rule.1));
        let mut best = self.edge([start, goal]);
        let mut costs: Vec<f64> = self
            .nodes
            .iter()
            .map(|&node| self.edge([start, node]))
            .collect();
        let mut open: Vec<usize> = (0..count).collect();
        while let Some(place) =
            (0..open.len()).min_by(|&a, &b| costs[open[a]].total_cmp(&costs[open[b]]))
        {
            let from = open.swap_remove(place);
            if costs[from] >= best {
                break;
            }
            best = best.min(costs[from] + self.edge([self.nodes[from], goal]));
            for &to in &open {
                let line = [self.nodes[from], self.nodes[to]];
                if costs[from] + least_weight * length(line) < costs[to].min(best) {
                    if self.costs[from * count + to].is_nan() {
                        self.costs[from * count + to] = self.edge(line);
                    }
                    costs[to] = costs[to].min(costs[from] + self.costs[from * count + to]);
                }
            }
        }
        best
    }

    /// The first fault of a path from `start` to `goal`: a gap, a wall, a direction or its cost.
    pub fn fault(&self, path: &Path, start: Point, goal: Point) -> Option<String> {
        let (mut at, mut cost, mut lost) = (start, 0.0, 0.0);
        for segment in path.segments() {
            if (segment.point_at(0.0) - at).norm() > 1e-8 {
                return Some(format!("a gap at {at}"));
            }
            let pieces = if matches!(segment, Segment::Arc { .. }) {
                400
            } else {
                1
            };
            for piece in 1..=pieces {
                let to = segment.point_at(f64::from(piece) / f64::from(pieces));
                let line = [[at.x, at.y], [to.x, to.y]];
                let slack = if pieces > 1 { 1e-5 } else { 1e-8 };
                let clearance = self.clearance_of(line);
                if clearance < self.clearance - slack || clearance == 0.0 {
                    return Some(format!("{clearance} m from a wall near {to}"));
                }
                let bill = self.bill(line);
                (at, cost, lost) = (to, cost + bill.0, lost + bill.1);
            }
        }
        let dearest = self
            .rules
            .iter()
            .fold(1.0_f64, |most, rule| most.max(rule.1));
        let reported = path.cost().unwrap_or(f64::NAN);
        if (at - goal).norm() > 1e-8 {
            Some(format!("ends {} short", (at - goal).norm()))
        } else if lost > 1e-4 {
            Some(format!("goes {lost} m against a direction"))
        } else if (reported - cost).abs() <= 1e-3 * cost + 1e-5 * dearest {
            None
        } else {
            Some(format!("says {reported}, but costs {cost}"))
        }
    }
}
