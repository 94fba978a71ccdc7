//! The first answer after a change of the map.

use cdt_planner::{
    Grid, MapOptions, Obstacle, PlanErrorKind, Planner, Point, Query, RoadmapEditor, internals,
};

use crate::grid_peer;
use crate::maps::Subject;
use crate::report::Bound::AtMost;
use crate::report::{Report, Target};
use crate::scenes;
use crate::timing::{median, timed};
use crate::trips::{self, Trip};

pub const REPLAN_TABLE: &str = "400 cells change on the path, then the same goal (median µs)";
const REFUSAL_TABLE: &str = "no_path between two halves of a map (median µs)";

const REFUSAL: Target = Target::each("no_path after a change / a path across", AtMost(1.0));
const INDEXED_REFUSAL: Target =
    Target::each("no_path / on a map a hundredth the size", AtMost(3.0));

/// The side of the window that changes, in cells.
const SIDE: usize = 20;
const TRIPS: usize = 40;

/// The corner of the window round a point, and the cells in it.
fn window(grid: &Grid, centre: Point) -> ([usize; 2], Vec<i8>) {
    let (size, resolution, _, cells) = internals::grid_parts(grid);
    let cell = grid_peer::frame(grid).inverse_transform_point(&centre) / resolution;
    let [x, y] = [0, 1].map(|axis| {
        (cell[axis] as usize)
            .saturating_sub(SIDE / 2)
            .min(size[axis] - SIDE)
    });
    let rows = cells.chunks(size[0]).skip(y).take(SIDE);
    (
        [x, y],
        rows.flat_map(|row| &row[x..x + SIDE]).copied().collect(),
    )
}

/// An obstacle appears halfway along the path that a robot has been asking for. The time runs from
/// the patch to the new path. The obstacle then goes, and nobody builds the index again.
pub fn replan(subject: &Subject, rounds: usize, report: &mut Report) {
    let Some(grid) = subject.grid() else { return };
    let trips = trips::random(&subject.roadmap, subject.usual_clearance(), TRIPS);
    let mut best = vec![[f64::INFINITY; 2]; trips.len()];
    for _ in 0..rounds.min(2) {
        let mut editor = RoadmapEditor::new(MapOptions::default());
        let roadmap = (editor.set_map(subject.map.clone())).and_then(|()| editor.commit());
        let mut planner = Planner::new(
            &roadmap
                .inspect(|map| map.build_index())
                .expect("the map builds"),
        );
        for (trip, best) in trips.iter().zip(&mut best) {
            if let Some(times) = block_and_replan(&mut editor, &mut planner, grid, trip) {
                *best = [0, 1].map(|part| best[part].min(1e6 * times[part]));
            }
        }
    }
    best.retain(|times| times[0].is_finite());
    let of = |part: fn(&[f64; 2]) -> f64| median(&best.iter().map(part).collect::<Vec<_>>());
    let cells = [
        ("trips", best.len() as f64),
        ("edit", of(|times| times[0])),
        ("query", of(|times| times[1])),
        ("both", of(|times| times[0] + times[1])),
    ];
    report.row(REPLAN_TABLE, &subject.name, &cells);
}

/// The times of the edit and the query. `None` if the obstacle leaves no path.
fn block_and_replan(
    editor: &mut RoadmapEditor,
    planner: &mut Planner,
    grid: &Grid,
    trip: &Trip,
) -> Option<[f64; 2]> {
    let query = trip.exact_query();
    let path = planner
        .plan(&query)
        .and_then(|_| planner.plan(&query))
        .ok()?;
    let ([x, y], before) = window(grid, trips::point_along(&path, 0.5));
    let mut patch = |planner: &mut Planner, cells: &[i8]| {
        let roadmap = (editor.patch_grid(x, y, SIDE, SIDE, cells)).and_then(|()| editor.commit());
        planner.set_roadmap(&roadmap.expect("the patch is valid"));
    };
    let (edit, ()) = timed(|| patch(planner, &[100; SIDE * SIDE]));
    let (search, has_path) = timed(|| planner.plan(&query).is_ok());
    patch(planner, &before);
    has_path.then_some([edit, search])
}

/// Start and goal each have half the map, and the only door between them is too narrow: as it is
/// drawn, or once a post has been put in it.
pub fn refusals(_: usize, report: &mut Report) {
    let mut smallest = None;
    for points in [3_000, 30_000, 300_000] {
        let (map, side, door) = scenes::divided_polygons(points);
        let mut editor = RoadmapEditor::new(MapOptions::default());
        let roadmap = editor.set_map(map).and_then(|()| editor.commit());
        let roadmap = roadmap.expect("the map builds");
        let mut random = fastrand::Rng::with_seed(4);
        let queries = [(); 9].map(|()| {
            let [start, goal] = [0.05, 0.6].map(|left| {
                scenes::clearing(side, [left + 0.35 * random.f64(), 0.9 * random.f64()])
            });
            Query::new(start, goal)
        });
        let mut planner = Planner::new(&roadmap);
        let time = |planner: &mut Planner, query: &Query, clearance, refusal| {
            let (time, answer) = timed(|| planner.plan(&query.clone().clearance(clearance)));
            assert_eq!(answer.err().map(|error| error.kind()), refusal);
            1e6 * time
        };
        let no_path = Some(PlanErrorKind::NoPath);
        let unindexed = queries
            .each_ref()
            .map(|query| time(&mut planner, query, 0.2, no_path));
        roadmap.build_index();
        let indexed = queries
            .each_ref()
            .map(|query| time(&mut planner, query, 0.2, no_path));
        let across = queries
            .each_ref()
            .map(|query| time(&mut planner, query, 0.1, None));
        let changed = queries.each_ref().map(|query| {
            let post = Point::new(door.x, door.y + 0.02 * random.f64());
            let layer = editor.set_layer("post", vec![Obstacle::Points(vec![post])]);
            planner.set_roadmap(
                &layer
                    .and_then(|()| editor.commit())
                    .expect("the layer is valid"),
            );
            time(&mut planner, query, 0.1, no_path)
        });

        let name = format!("{points} points");
        let [unindexed, indexed, across, changed] =
            [unindexed, indexed, across, changed].map(|times| median(&times));
        report.judge(
            INDEXED_REFUSAL,
            &name,
            indexed / *smallest.get_or_insert(indexed),
        );
        let cells = [
            ("with the index", indexed),
            ("without it", unindexed),
            ("after a change", changed),
            ("a path across", across),
            (
                "change / path",
                report.judge(REFUSAL, &name, changed / across),
            ),
        ];
        report.row(REFUSAL_TABLE, &name, &cells);
    }
}
