//! A navigator under a host whose clock and transforms the test sets.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use cdt_planner::navigator::options::{Front, Settings, Value};
use cdt_planner::navigator::{
    Failure, Fault, Fit, GridPatch, Header, Host, Input, Layer, Navigator, Route, Source, Trip,
};
use cdt_planner::{Grid, Map, Obstacle, PlanErrorKind, Point};
use nalgebra::{Isometry3, Vector3};

/// Where the clock starts, in seconds.
pub const START: f64 = 1000.0;
pub const NO_PATH: Option<Fault> = Some(Fault::Plan(PlanErrorKind::NoPath));
/// The cells of a room of 10 m by 6 m.
pub const SIZE: [usize; 2] = [100, 60];
pub const RESOLUTION: f64 = 0.1;

pub fn seconds(seconds: f64) -> Duration {
    Duration::from_secs_f64(seconds)
}

#[derive(Default)]
pub struct TestHost {
    elapsed: Mutex<Duration>,
    /// Frames in the map's, by their names and stamps.
    links: Mutex<Vec<(String, Duration, Isometry3<f64>)>>,
    pub refusals: Mutex<Vec<String>>,
}

impl Host for TestHost {
    fn now(&self) -> Duration {
        seconds(START) + self.run_time()
    }

    fn run_time(&self) -> Duration {
        *self.elapsed.lock().unwrap()
    }

    fn transform(&self, from: &Header, to: &str, fit: Fit) -> Result<Isometry3<f64>, String> {
        let links = self.links.lock().unwrap();
        let known = (links.iter()).filter(|(frame, ..)| *frame == from.frame && to == "map");
        let found = if from.stamp.is_zero() {
            known.max_by_key(|(_, stamp, _)| *stamp)
        } else {
            let fitting = known.filter(|(_, stamp, _)| fit != Fit::Exact || *stamp == from.stamp);
            fitting.min_by_key(|(_, stamp, _)| stamp.abs_diff(from.stamp))
        };
        let missing = || format!("no transform from '{}'", from.frame);
        found.map(|(.., pose)| *pose).ok_or_else(missing)
    }

    fn refused(&self, input: Input, reason: &str) {
        (self.refusals.lock().unwrap()).push(format!("{}: {reason}", input.name()));
    }
}

pub struct Rig {
    pub host: Arc<TestHost>,
    pub navigator: Navigator,
}

impl Rig {
    pub fn new(options: &[(&str, &str)]) -> Self {
        let mut settings = Settings::new(Front::Node);
        for (name, typed) in options {
            let value = settings.spec(name).unwrap().rule.read(typed);
            settings.set(name, &value).unwrap();
        }
        Self::with(settings)
    }

    pub fn with(mut settings: Settings) -> Self {
        // No test may depend on how busy the machine is.
        (settings.set("max_planning_time", &Value::Integer(600))).unwrap();
        let host = Arc::<TestHost>::default();
        let navigator = Navigator::new(settings, host.clone()).unwrap();
        Self { host, navigator }
    }

    /// An empty room, with a grid from the start of the clock.
    pub fn room(options: &[(&str, &str)]) -> Self {
        let rig = Self::new(options);
        rig.send_grid(floor(0), START);
        rig.navigator.map.refresh();
        rig
    }

    pub fn set(&self, name: &str, typed: &str) -> Result<(), String> {
        let value = self
            .navigator
            .settings()
            .spec(name)
            .unwrap()
            .rule
            .read(typed);
        Ok(self.navigator.set(&[(name, Some(value))])?)
    }

    pub fn advance(&self, time: f64) {
        *self.host.elapsed.lock().unwrap() += seconds(time);
    }

    pub fn send_transform(&self, frame: &str, stamp: f64, [x, y, yaw]: [f64; 3]) {
        let pose = Isometry3::new(Vector3::new(x, y, 0.0), Vector3::z() * yaw);
        (self.host.links.lock().unwrap()).push((frame.into(), seconds(stamp), pose));
    }

    pub fn send_grid(&self, grid: Grid, stamp: f64) {
        (self.navigator.map).set_map(Map::Grid(grid), header("map", stamp), Source::Grid);
    }

    /// Builds or takes away a wall across the room, 20 cm thick from this column on.
    pub fn send_wall(&self, column: usize, value: i8, stamp: f64) {
        let cells = vec![value; 2 * SIZE[1]];
        self.navigator
            .map
            .patch(patch([column, 0], 2, cells, stamp));
    }

    pub fn plan(&self, start: [f64; 2], goal: [f64; 2]) -> Result<Route, Failure> {
        (self.navigator).plan(&Trip::new(Point::from(start), Point::from(goal)))
    }

    /// What keeps a robot from crossing the room.
    pub fn crossing(&self) -> Option<Fault> {
        self.plan([1.0, 3.0], [9.0, 3.0]).err().map(|why| why.fault)
    }

    /// Takes the refusals so far, of which there must be one, with these words.
    #[track_caller]
    pub fn expect_refusal(&self, words: &str) {
        let refusals = std::mem::take(&mut *self.host.refusals.lock().unwrap());
        assert!(
            matches!(&refusals[..], [one] if one.contains(words)),
            "{refusals:?}"
        );
    }
}

pub fn header(frame: &str, stamp: f64) -> Header {
    Header {
        frame: frame.into(),
        stamp: seconds(stamp),
    }
}

pub fn grid(width: usize, cells: Vec<i8>) -> Grid {
    Grid::new(width, cells.len() / width, RESOLUTION, [0.0; 3], cells).unwrap()
}

/// The room, with `value` in a wall across its middle.
pub fn floor(value: i8) -> Grid {
    let cell = |index| {
        if (index % SIZE[0]) / 2 == 25 {
            value
        } else {
            0
        }
    };
    grid(SIZE[0], (0..SIZE[0] * SIZE[1]).map(cell).collect())
}

pub fn patch([x, y]: [usize; 2], width: usize, cells: Vec<i8>, stamp: f64) -> GridPatch {
    GridPatch {
        header: header("map", stamp),
        x: x as i32,
        y: y as i32,
        width: width as u32,
        height: (cells.len() / width) as u32,
        cells,
    }
}

pub fn layer(obstacle: Obstacle, frame: &str, stamp: f64) -> Layer {
    Layer {
        header: header(frame, stamp),
        obstacles: vec![obstacle],
        ..Layer::default()
    }
}

pub fn rectangle([left, bottom, right, top]: [f64; 4]) -> Obstacle {
    let corners = [[left, bottom], [right, bottom], [right, top], [left, top]];
    Obstacle::Polygon(corners.map(Point::from).to_vec())
}
