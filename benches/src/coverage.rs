//! How long coverage takes on a floor and on a field, and at ten times their areas.

use cdt_planner::{
    Coverage, CoverageQuery, Map, MotionModel, Obstacle, Point, PolygonMap, Query, Vehicle,
};

use crate::maps::build;
use crate::report::Bound::AtMost;
use crate::report::{Report, Target};
use crate::scenes;
use crate::timing::timed;

const TABLE: &str = "Coverage";

const TIME: Target = Target::each("seconds to cover 1,000 m² or 5 ha", AtMost(0.3));
const GROWTH: Target = Target::each("coverage of ten times the area / of once", AtMost(20.0));

type Scene = fn(f64) -> (Map, CoverageQuery);

pub fn measure(rounds: usize, report: &mut Report) {
    let scenes: [(&str, Scene); 2] = [("scanned floor", floor), ("field with ponds", field)];
    for (name, scene) in scenes {
        let [small, large] = [1.0, 10.0].map(|times| {
            let (map, job) = scene(times);
            let roadmap = build(&map);
            roadmap.build_index();
            let runs = (0..rounds).map(|_| timed(|| Coverage::plan(&roadmap, &job)));
            let (seconds, coverage) = runs
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .expect("there is a round");
            let coverage = coverage.expect("the scene can be covered");
            let cells = [
                ("floor, m²", coverage.floor_area()),
                ("covered, %", 100.0 * coverage.covered()),
                ("length, m", coverage.path().length()),
                ("ms", 1e3 * seconds),
            ];
            report.row(TABLE, &format!("{name} x {times}"), &cells);
            seconds
        });
        report.judge(TIME, name, small);
        report.judge(GROWTH, name, large / small);
    }
}

/// A cleaner with a tool of 0.5 m, on 1,000 m² times `times`.
fn floor(times: f64) -> (Map, CoverageQuery) {
    let robot = Query::new([3.0, 3.0], [3.0, 3.0])
        .escape_distance(1.0)
        .escape_depth(1.0);
    let side = (660.0 * times.sqrt()) as usize;
    (scenes::scanned_floor(side), CoverageQuery::new(robot, 0.5))
}

/// A tractor with a tool of 2 m, on 5 ha times `times`, with a pond in every 2.5 ha.
fn field(times: f64) -> (Map, CoverageQuery) {
    let (side, ponds) = (250.0 * times.sqrt(), 2 * times as usize);
    let outline = [
        [0.0, 0.0],
        [1.0, 0.0],
        [1.05, 1.0],
        [0.55, 0.95],
        [0.5, 0.6],
        [0.0, 0.65],
    ];
    let pond = |index: usize| {
        let share = (index as f64 + 0.5) / ponds as f64;
        let middle = Point::new(0.1 + 0.8 * share, 0.1 + 0.4 * (7.3 * share).fract()) * side;
        let corner = |step: u8| {
            let (sin, cos) = (f64::from(step) * 0.26).sin_cos();
            Point::new(middle.x + 6.0 * cos, middle.y + 6.0 * sin)
        };
        Obstacle::Polygon((0..24).map(corner).collect())
    };
    let boundary = outline.map(|corner| Point::from(corner) * side);
    let map = PolygonMap::new(boundary.into(), (0..ponds).map(pond).collect());
    let tractor = Vehicle::new(MotionModel::Dubins).minimum_turning_radius(2.0);
    let robot = Query::new([8.0, 8.0], [8.0, 8.0])
        .vehicle(tractor)
        .clearance(1.0);
    (
        map.expect("the field is valid").into(),
        CoverageQuery::new(robot, 2.0),
    )
}
