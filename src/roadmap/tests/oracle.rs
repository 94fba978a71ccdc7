//! Whether a disc gets from one point to another, found without any triangulation.
//!
//! It does not exactly when obstacles nearer to each other than its diameter form a loop round one
//! of the points and not the other. Such a loop crosses the line between them an odd number of times.

use fastrand::Rng;

use crate::geometry::{Point, TOUCHING};
use crate::mesh::{Mesh, TriangleId, sides};
use crate::roadmap::Roadmap;

pub(super) type Segment = [Point; 2];

fn side_of([a, b]: Segment, point: Point) -> f64 {
    (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x)
}

fn crosses(one: Segment, other: Segment) -> bool {
    let parts = |line, [a, b]: Segment| (side_of(line, a) > 0.0) != (side_of(line, b) > 0.0);
    parts(one, other) && parts(other, one)
}

fn nearest([a, b]: Segment, point: Point) -> Point {
    let (x, y) = (b.x - a.x, b.y - a.y);
    let along =
        ((point.x - a.x) * x + (point.y - a.y) * y) / (x * x + y * y).max(f64::MIN_POSITIVE);
    Point::new(
        a.x + x * along.clamp(0.0, 1.0),
        a.y + y * along.clamp(0.0, 1.0),
    )
}

fn length([a, b]: Segment) -> f64 {
    ((a.x - b.x).powi(2) + (a.y - b.y).powi(2)).sqrt()
}

pub(super) fn distance_to(segments: &[Segment], point: Point) -> f64 {
    let distances = segments
        .iter()
        .map(|&segment| length([point, nearest(segment, point)]));
    distances.fold(f64::INFINITY, f64::min)
}

/// The shortest link from one segment to the other.
fn gap(one: Segment, other: Segment) -> Segment {
    let [a, b] = one.map(|end| side_of(other, end));
    let crossing = crosses(one, other).then(|| one[0] + (one[1] - one[0]) * (a / (a - b)));
    let from_one = one
        .into_iter()
        .chain(crossing)
        .map(|point| [point, nearest(other, point)]);
    let from_other = other.map(|point| [nearest(one, point), point]);
    from_one
        .chain(from_other)
        .min_by(|&a, &b| length(a).total_cmp(&length(b)))
        .unwrap()
}

pub(super) fn winds_round(ring: &[Point], point: Point) -> bool {
    let ray = [point, Point::new(point.x + 1e4, point.y)];
    let sides = ring.iter().zip(ring.iter().cycle().skip(1));
    let crossed = sides.filter(|&(&a, &b)| crosses([a, b], ray));
    crossed
        .map(|(a, b)| if a.y < b.y { 1 } else { -1 })
        .sum::<i32>()
        != 0
}

pub(super) struct Oracle {
    segments: Vec<Segment>,
    /// Narrowest first.
    gaps: Vec<(f64, [usize; 2], Segment)>,
}

impl Oracle {
    pub(super) fn new(segments: Vec<Segment>) -> Self {
        let pairs = (0..segments.len()).flat_map(|i| (0..i).map(move |j| [i, j]));
        let mut gaps: Vec<_> = pairs
            .map(|[i, j]| ([i, j], gap(segments[i], segments[j])))
            .map(|(pair, link)| (length(link), pair, link))
            .collect();
        gaps.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        Self { segments, gaps }
    }

    /// The widest disc that gets through, if it fits at both ends.
    pub(super) fn widest(&self, ends: Segment) -> f64 {
        // For each segment, its parent in a forest and the parity of the way there.
        let mut parents: Vec<_> = (0..self.segments.len()).map(|i| (i, false)).collect();
        let root = |parents: &[(usize, bool)], mut i: usize| {
            let mut odd = false;
            while parents[i].0 != i {
                (i, odd) = (parents[i].0, odd ^ parents[i].1);
            }
            (i, odd)
        };
        for &(width, [i, j], [from, to]) in &self.gaps {
            let way = [
                [self.segments[i][0], from],
                [from, to],
                [to, self.segments[j][0]],
            ];
            let ((a, a_odd), (b, b_odd)) = (root(&parents, i), root(&parents, j));
            let odd = way
                .into_iter()
                .fold(a_odd ^ b_odd, |odd, leg| odd ^ crosses(leg, ends));
            if a != b {
                parents[a] = (b, odd);
            } else if odd {
                return width;
            }
        }
        f64::INFINITY
    }
}

/// Whether sides of at least this length lead from one triangle to the other.
pub(super) fn connects(mesh: &Mesh, [from, to]: [TriangleId; 2], width: f64) -> bool {
    let (mut seen, mut stack) = (vec![false; mesh.free.len()], vec![from]);
    while let Some(triangle) = stack.pop() {
        if !std::mem::replace(&mut seen[triangle as usize], true) {
            let wide = sides(triangle)
                .into_iter()
                .filter(|&edge| mesh.edge(edge).width >= width);
            stack.extend(wide.map(|edge| mesh.twin(edge) / 3));
        }
    }
    seen[to as usize]
}

/// Compares what is free, and the paper's theorem just under and over each bottleneck. All is in
/// the local frame. Returns how many pairs of points had a gap for their bottleneck.
pub(super) fn compare(
    roadmap: &Roadmap,
    segments: Vec<Segment>,
    is_free: impl Fn(Point) -> bool,
    rng: &mut Rng,
) -> usize {
    let (mesh, [low, high]) = (roadmap.mesh(), roadmap.base.site.window());
    let mut places = Vec::new();
    for _ in 0..48 {
        let point = Point::new(
            low.x + rng.f64() * (high.x - low.x),
            low.y + rng.f64() * (high.y - low.y),
        );
        let (triangle, room) = (mesh.locate(point).unwrap(), distance_to(&segments, point));
        if room > TOUCHING {
            assert_eq!(mesh.free[triangle as usize], is_free(point), "at {point}");
            places.extend(is_free(point).then_some((2.0 * room, point, triangle)));
        }
    }
    // Roomy places make the gaps between them matter.
    places.sort_by(|a, b| b.0.total_cmp(&a.0));
    places.truncate(12);
    rng.shuffle(&mut places);

    let (oracle, mut gaps) = (Oracle::new(segments), 0);
    for pair in places.windows(2) {
        let [(start_room, start, from), (goal_room, goal, to)] = [pair[0], pair[1]];
        let (widest, room) = (oracle.widest([start, goal]), start_room.min(goal_room));
        let (under, over) = (widest.min(room) - 1e-9, widest.max(TOUCHING) + 1e-9);
        if under > TOUCHING {
            assert!(
                connects(mesh, [from, to], under),
                "{under} fits from {start} to {goal}"
            );
        }
        if over < room {
            assert!(
                !connects(mesh, [from, to], over),
                "only {widest} fits from {start} to {goal}"
            );
            gaps += usize::from(widest > TOUCHING);
        }
    }
    gaps
}
