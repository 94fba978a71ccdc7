//! The drawing as a viewer comes to hold it.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Board, Kind, Marker, Request, Scene};
use crate::geometry::{Point, side_distance_squared};
use crate::navigator::options::{Options, Value};
use crate::navigator::{Failure, Place, Snapshot};
use crate::{Grid, Map, MapOptions, Obstacle, Planner, PolygonMap, RoadmapEditor, Zone, Zones};

const TICK: Duration = Duration::from_millis(200);

/// A board, and what RViz would show of it.
struct Viewer {
    editor: RoadmapEditor,
    snapshot: Snapshot,
    options: Options,
    request: Arc<Request>,
    board: Board,
    now: Instant,
    shown: BTreeMap<(&'static str, i32), Arc<Marker>>,
}

impl Viewer {
    fn new(map: impl Into<Map>) -> Self {
        let mut editor = RoadmapEditor::new(MapOptions::default());
        editor.set_map(map.into()).unwrap();
        let (roadmap, options) = (editor.commit().unwrap(), Options::default());
        let mut viewer = Self {
            editor,
            snapshot: Snapshot {
                roadmap,
                frame: "map".into(),
                revision: 1,
                build_time: Duration::ZERO,
            },
            request: Arc::new(Request::new(&options)),
            options,
            board: Board::default(),
            now: Instant::now(),
            shown: BTreeMap::new(),
        };
        viewer.wait(TICK);
        viewer
    }

    /// Returns the bytes that were sent meanwhile.
    fn wait(&mut self, time: Duration) -> usize {
        let (end, mut bytes) = (self.now + time, 0);
        while self.now < end {
            self.now += TICK;
            let scene = Scene {
                snapshot: &self.snapshot,
                request: &self.request,
                viewers: 1,
            };
            for marker in self
                .board
                .update(scene, self.now)
                .unwrap_or_default()
                .markers
            {
                bytes += marker.bytes();
                self.shown.insert((marker.namespace, marker.id), marker);
            }
        }
        self.shown.retain(|_, marker| !marker.is_empty());
        bytes
    }

    /// Waits long enough for the slowest machine to have rested.
    fn commit(&mut self) {
        self.snapshot.roadmap = self.editor.commit().unwrap();
        self.snapshot.revision += 1;
        self.now += Duration::from_secs(1000);
        self.wait(TICK);
    }

    fn plan(&mut self, start: [f64; 2], goal: [f64; 2]) -> usize {
        let place = |at: [f64; 2]| {
            Some(Place {
                position: at.into(),
                yaw: Some(0.0),
            })
        };
        let query = self
            .options
            .query(start.into(), goal.into())
            .start_yaw(0.0)
            .goal_yaw(0.0);
        let outcome = Planner::new(&self.snapshot.roadmap).plan(&query);
        let mut request = Request::new(&self.options);
        (request.start, request.goal, request.is_current) = (place(start), place(goal), true);
        request.outcome = Some(outcome.map(Arc::new).map_err(Failure::from));
        self.request = Arc::new(request);
        self.wait(TICK)
    }

    fn layer(&self, namespace: &str) -> Vec<&Marker> {
        let markers = self
            .shown
            .values()
            .filter(|marker| marker.namespace == namespace);
        markers.map(|marker| &**marker).collect()
    }

    fn paints(&self, namespace: &str, point: [f64; 2]) -> bool {
        self.layer(namespace).iter().any(|marker| {
            let point = Point::new(point[0] - marker.position[0], point[1] - marker.position[1]);
            let is_near = |a, b| side_distance_squared(point, a, b).sqrt() <= marker.scale[0] / 2.0;
            let is_left = |a: Point, b: Point| (b - a).perp(&(point - a)) >= 0.0;
            match marker.kind {
                Kind::Lines => marker
                    .points
                    .chunks(2)
                    .any(|ends| is_near(ends[0], ends[1])),
                Kind::Triangles => (marker.points.as_chunks().0.iter()).any(|&[a, b, c]| {
                    is_left(a, b) == is_left(b, c) && is_left(b, c) == is_left(c, a)
                }),
                _ => marker.points.iter().any(|&dot| is_near(dot, dot)),
            }
        })
    }
}

fn square([x, y]: [f64; 2], half: f64) -> Vec<Point> {
    [[-half, -half], [half, -half], [half, half], [-half, half]]
        .map(|[dx, dy]| Point::new(x + dx, y + dy))
        .into()
}

/// A hall of 10 m with a pillar at (2, 8), parted at x = 5 by a wall with a door of 0.6 m.
fn hall() -> PolygonMap {
    let wall =
        |from: f64, to: f64| Obstacle::Wall(vec![Point::new(5.0, from), Point::new(5.0, to)]);
    let obstacles = vec![
        wall(0.0, 4.7),
        wall(5.3, 10.0),
        Obstacle::Polygon(square([2.0, 8.0], 0.5)),
    ];
    PolygonMap::new(square([5.0, 5.0], 5.0), obstacles).unwrap()
}

/// 100 m across, with a pillar of 0.2 m at every metre, and its upper right corner blocked.
fn orchard() -> Grid {
    let cell = |index: usize| {
        let (x, y) = (index % 500, index / 500);
        if (x % 5 == 0 && y % 5 == 0) || (x > 450 && y > 450) {
            100
        } else {
            0
        }
    };
    Grid::new(500, 500, 0.2, [0.0; 3], (0..500 * 500).map(cell).collect()).unwrap()
}

#[test]
fn each_kind_of_obstacle_and_zone_has_its_own_namespace() {
    let mut viewer = Viewer::new(hall());
    assert!(viewer.paints("blocked", [2.0, 8.1]) && viewer.paints("obstacles", [5.0, 1.0]));
    assert!(!viewer.paints("blocked", [4.0, 8.0]));

    let zones = vec![
        Zone::new(square([8.0, 8.0], 1.0)).weight(4.0),
        Zone::new(square([8.0, 2.0], 1.0)).direction(0.0),
        Zone::new(square([0.0, 0.0], 1.0)).keepout(),
    ];
    viewer.editor.set_zones(Zones::new(zones).unwrap()).unwrap();
    viewer
        .editor
        .set_layer("pallet", vec![Obstacle::Polygon(square([3.0, 3.0], 0.4))])
        .unwrap();
    viewer
        .editor
        .set_layer(
            "scan 0,1",
            vec![Obstacle::Polygon(square([1.0, 5.0], 0.02))],
        )
        .unwrap();
    viewer.commit();
    assert!(viewer.paints("reported", [3.1, 3.0]) && !viewer.paints("blocked", [3.1, 3.0]));
    assert!(viewer.paints("scanned", [1.01, 5.01]) && !viewer.paints("reported", [1.0, 5.0]));
    assert!(viewer.paints("zones", [8.1, 8.0]) && viewer.paints("zones", [0.5, 0.4]));
    let zones = viewer.layer("zones");
    let arrows = zones
        .iter()
        .find(|marker| marker.kind == Kind::Lines)
        .unwrap();
    assert!(
        arrows
            .points
            .chunks(6)
            .all(|arrow| arrow[0].x < arrow[1].x && (arrow[0].y - 2.0).abs() < 1.0)
    );

    viewer.editor.set_layer("pallet", Vec::new()).unwrap();
    viewer.commit();
    assert!(viewer.layer("reported").is_empty());
}

#[test]
fn on_a_large_map_the_robot_is_a_fine_outline_on_top_of_the_ends() {
    let mut viewer = Viewer::new(PolygonMap::new(square([0.0; 2], 200.0), Vec::new()).unwrap());
    viewer.plan([0.0, 0.0], [50.0, 0.0]);
    let height = |namespace| viewer.layer(namespace)[0].position[2];
    assert!(height("robot") > height("start").max(height("goal")));
    assert!(!viewer.paints("robot", [-0.1, 0.0]));
}

#[test]
fn the_reason_hides_neither_the_ends_nor_the_bottleneck() {
    let mut viewer = Viewer::new(hall());
    viewer.options.set("clearance", &Value::Real(0.4)).unwrap();
    for y in [3.5, 4.0, 4.5, 5.0, 5.5, 6.0, 6.5] {
        let (start, goal) = ([4.0, 10.0 - y], [6.0, y]);
        viewer.plan(start, goal);
        assert!(viewer.paints("bottleneck", [5.0, 5.0]) && !viewer.layer("reason").is_empty());
        for place in [start, goal, [6.0, y - 0.4], [6.0, y + 0.4], [5.0, 5.0]] {
            assert!(!viewer.paints("reason", place), "{place:?} for {goal:?}");
        }
    }
}

#[test]
fn a_refusal_shows_its_ends_its_reason_and_what_would_fit() {
    let mut viewer = Viewer::new(hall());
    viewer.options.set("clearance", &Value::Real(0.4)).unwrap();
    viewer.plan([2.0, 5.0], [9.0, 5.0]);
    assert!(viewer.paints("start", [2.0, 5.0]) && viewer.paints("goal", [9.0, 5.0]));
    assert!(viewer.paints("robot", [2.0, 5.4]) && viewer.paints("bottleneck", [5.0, 5.0]));
    assert!(viewer.paints("closed_gaps", [5.0, 5.1]) && viewer.layer("path").is_empty());
    assert!(
        viewer
            .layer("reason")
            .iter()
            .any(|marker| marker.text.contains("0.3 m would fit"))
    );

    viewer.options.set("clearance", &Value::Real(0.3)).unwrap();
    viewer.plan([2.0, 5.0], [9.0, 5.0]);
    assert!(viewer.paints("path", [7.0, 5.0]));
    assert!(
        ["reason", "bottleneck", "closed_gaps"]
            .iter()
            .all(|gone| viewer.layer(gone).is_empty())
    );
}

#[test]
fn a_vehicle_has_outlines_along_its_path_and_another_colour_in_reverse() {
    let mut viewer = Viewer::new(hall());
    let footprint = Value::Text("[[0.4, 0.2], [-0.4, 0.2], [-0.4, -0.2], [0.4, -0.2]]".into());
    viewer.options.set("footprint", &footprint).unwrap();
    viewer
        .options
        .set("minimum_turning_radius", &Value::Real(1.0))
        .unwrap();
    viewer
        .options
        .set("motion_model", &Value::Text("reeds_shepp".into()))
        .unwrap();
    let mut colors = Vec::new();
    for (from, to) in [(1.5, 3.5), (3.5, 1.5)] {
        viewer.plan([from, 2.0], [to, 2.0]);
        assert!(
            viewer.paints("footprints", [2.5, 2.2]) && viewer.paints("robot", [from + 0.4, 2.1])
        );
        colors.push(
            viewer
                .layer("path")
                .iter()
                .map(|marker| marker.color)
                .collect::<Vec<_>>(),
        );
    }
    assert!(colors[0].len() == 1 && colors[1].len() == 1 && colors[0] != colors[1]);
}

#[test]
fn a_large_map_is_drawn_whole_and_repeated_slowly() {
    let mut viewer = Viewer::new(orchard());
    for step in 0..90 {
        let pillar = [f64::from(step) + 0.1, f64::from(step * 37 % 90) + 0.1];
        assert!(viewer.paints("obstacles", pillar), "{pillar:?}");
    }
    assert!(viewer.paints("blocked", [95.0, 95.0]) && !viewer.paints("obstacles", [50.6, 50.6]));
    assert!(
        viewer
            .layer("obstacles")
            .iter()
            .all(|marker| marker.scale[0] >= 0.1)
    );

    viewer.plan([50.6, 50.6], [60.6, 55.6]);
    let whole: usize = viewer.shown.values().map(|marker| marker.bytes()).sum();
    let replanning: usize = (0..5)
        .map(|step| viewer.plan([50.6, 50.6 + 0.01 * f64::from(step)], [60.6, 55.6]))
        .sum();
    assert!(
        whole < 3_000_000 && replanning < 600_000,
        "{replanning} of {whole} bytes in a second"
    );

    let before = std::mem::take(&mut viewer.shown);
    viewer.wait(Duration::from_secs(7));
    assert!(viewer.shown == before, "what RViz clears must come back");
}

#[test]
fn a_small_drawing_comes_back_whole() {
    let mut viewer = Viewer::new(hall());
    let before = std::mem::take(&mut viewer.shown);
    assert_eq!(viewer.wait(Duration::from_secs(1)), 0);
    viewer.wait(Duration::from_millis(1400));
    assert!(viewer.shown == before);
}
