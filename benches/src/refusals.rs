//! How soon a planner knows that there is no path.

use cdt_planner::{MapOptions, Obstacle, PlanErrorKind, Planner, Point, Query, RoadmapEditor};

use crate::report::Bound::AtMost;
use crate::report::{Report, Target};
use crate::scenes;
use crate::timing::{median, timed};

const REFUSAL_TABLE: &str = "no_path between two halves of a map (median µs)";

const REFUSAL: Target = Target::each("no_path after a change / a path across", AtMost(1.0));
const INDEXED_REFUSAL: Target =
    Target::each("no_path / on a map a hundredth the size", AtMost(3.0));

/// Start and goal each have half the map, and the only door between them is too narrow: as it is
/// drawn, or once a post has been put in it.
pub fn measure(_: usize, report: &mut Report) {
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
