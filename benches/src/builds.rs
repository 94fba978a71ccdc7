//! The cost of a roadmap, against spade's bulk load of the same outlines.

use std::collections::HashMap;

use cdt_planner::{Planner, Point, internals};
use spade::{ConstrainedDelaunayTriangulation, Point2};

use crate::grid_peer::is_blocked;
use crate::maps::{self, Subject};
use crate::outlines;
use crate::report::Bound::AtMost;
use crate::report::{Report, Target};
use crate::timing::timed;

const TIME_TABLE: &str = "Building (times in ms)";
const SIZE_TABLE: &str = "Size";

const REFINEMENT: Target = Target::each("refinement / spade", AtMost(0.5));
const FIRST_ANSWER: Target = Target::each("first answer / (2 spade + a pass)", AtMost(1.0));
const INDEX: Target = Target::each("index / base build, from 10,000 vertices", AtMost(10.0));
const MEMORY: Target = Target::each("bytes a vertex, from 10,000 vertices", AtMost(500.0));

pub fn measure(subject: &Subject, rounds: usize, report: &mut Report) {
    let name = &subject.name;
    let (vertices, sides) = constraints(&outlines::rings(&subject.roadmap));
    let cells = subject.grid().map(|grid| internals::grid_parts(grid).3);
    let mut trips = subject.trips.clone();
    trips.sort_by(|a, b| {
        (a.goal - a.start)
            .norm()
            .total_cmp(&(b.goal - b.start).norm())
    });
    let typical = trips[trips.len() / 2];

    let (mut best, mut stats) = ([f64::INFINITY; 8], subject.roadmap.stats());
    for _ in 0..rounds {
        let input = (vertices.clone(), sides.clone());
        let (spade, _) = timed(|| {
            ConstrainedDelaunayTriangulation::<_>::bulk_load_cdt(input.0, input.1)
                .expect("spade takes the outlines")
        });
        let (pass, _) = timed(|| cells.map(|all| all.iter().filter(|&&c| is_blocked(c)).count()));
        let (base, roadmap) = timed(|| maps::build(&subject.map));
        let (query, _) = timed(|| Planner::new(&roadmap).plan(&typical.query()));
        let (index, ()) = timed(|| roadmap.build_index());
        stats = roadmap.stats();
        let [extract, triangulate, refine] =
            [stats.extract, stats.triangulate, stats.refine].map(|time| time.as_secs_f64());
        let times = [
            spade,
            pass,
            extract,
            triangulate,
            refine,
            base,
            base + query,
            index,
        ];
        best = std::array::from_fn(|stage| best[stage].min(1e3 * times[stage]));
    }
    let [
        spade,
        pass,
        extract,
        triangulate,
        refine,
        base,
        first_answer,
        index,
    ] = best;
    let promptness = first_answer / (2.0 * spade + pass);
    if cells.is_some() {
        report.judge(FIRST_ANSWER, name, promptness);
    }
    let cells = [
        ("spade", spade),
        ("pass", pass),
        ("extract", extract),
        ("triangulate", triangulate),
        ("refine", refine),
        ("/ spade", report.judge(REFINEMENT, name, refine / spade)),
        ("first answer", first_answer),
        ("/ allowed", promptness),
        ("index", index),
        ("/ base", index / base),
    ];
    report.row(TIME_TABLE, name, &cells);

    let vertices = stats.obstacle_vertices as f64;
    let bytes = stats.memory_bytes as f64 / vertices;
    if vertices >= 10_000.0 {
        report.judge(INDEX, name, index / base);
        report.judge(MEMORY, name, bytes);
    }
    let cells = [
        ("vertices", vertices),
        ("Steiner %", 100.0 * stats.steiner_points as f64 / vertices),
        ("triangles", stats.triangles as f64),
        ("MB", stats.memory_bytes as f64 / 1e6),
        ("bytes a vertex", bytes),
    ];
    report.row(SIZE_TABLE, name, &cells);
}

/// Without duplicate vertices, which would take spade down a slower road.
fn constraints(rings: &[Vec<Point>]) -> (Vec<Point2<f64>>, Vec<[usize; 2]>) {
    let (mut vertices, mut sides, mut known) = (Vec::new(), Vec::new(), HashMap::new());
    let mut id = |point: Point| {
        let entry = known.entry([point.x.to_bits(), point.y.to_bits()]);
        *entry.or_insert_with(|| {
            vertices.push(Point2::new(point.x, point.y));
            vertices.len() - 1
        })
    };
    for ring in rings {
        let next = ring.iter().cycle().skip(1);
        sides.extend(ring.iter().zip(next).map(|(&a, &b)| [id(a), id(b)]));
    }
    (vertices, sides)
}
