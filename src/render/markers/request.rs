//! Draws the latest request: its ends, the robot, and its path or why there is none.

use std::cmp::Ordering;
use std::f64::consts::TAU;
use std::sync::Arc;

use super::canvas::{Canvas, rim, strokes};
use super::styles::{
    BOTTLENECK, CORRIDOR, FOOTPRINTS, GOAL, PATH, PLATE, REASON, REVERSE, REVERSE_FOOTPRINTS,
    ROBOT, START,
};
use crate::geometry::motion::Gear;
use crate::geometry::{Point, Vector, advance, direction_at, distance};
use crate::navigator::options::Options;
use crate::navigator::{Failure, Place};
use crate::path::{Footprint, Path, Pose};
use crate::render::scene::narrowest_radius;
use crate::roadmap::Roadmap;

const MAX_FOOTPRINTS: usize = 80;
const MAX_CORRIDOR: usize = 6_000;
const LETTERS_IN_A_LINE: usize = 44;
const MAX_LINES: usize = 8;
/// The places that are tried for the reason, over the map's height.
const PLATE_STEPS: i32 = 40;
/// The room that RViz's letters and spaces take, as shares of their height.
const LETTER_WIDTH: f64 = 0.45;
const SPACE_WIDTH: f64 = 0.4;

/// What was asked and answered, in the map's frame.
#[derive(Clone, Debug)]
pub struct Request {
    pub start: Option<Place>,
    pub goal: Option<Place>,
    /// `None` until there is a goal.
    pub outcome: Option<Result<Arc<Path>, Failure>>,
    /// The path was planned on the scene's roadmap, and so can be traced through it.
    pub is_current: bool,
    /// Half the narrowest gap that the robot might pass.
    pub(super) radius: f64,
    clearance: f64,
    footprint: Option<Footprint>,
}

impl Request {
    /// A request with these options, of which nothing else is known yet.
    pub fn new(options: &Options) -> Self {
        let query = options.query(Point::origin(), Point::origin());
        Self {
            start: None,
            goal: None,
            outcome: None,
            is_current: false,
            radius: narrowest_radius(&query),
            clearance: query.clearance,
            footprint: query.vehicle.footprint,
        }
    }

    fn failure(&self) -> Option<&Failure> {
        self.outcome.as_ref()?.as_ref().err()
    }

    /// Where a user would look closely.
    pub(super) fn focus(&self) -> Option<Point> {
        let end = self.start.or(self.goal).map(|end| end.position);
        self.failure()
            .and_then(|failure| failure.bottleneck)
            .or(end)
    }

    /// The footprint, or else the circle that has to stay free, with a stroke for the heading.
    fn robot_at(&self, Place { position, yaw }: Place) -> Vec<[Point; 2]> {
        let heading = yaw.unwrap_or(0.0);
        let on_circle = |angle| advance(position, direction_at(angle), self.clearance);
        let outline = match &self.footprint {
            Some(footprint) => footprint.at(Pose { position, heading }),
            None => (0..32)
                .map(|step| on_circle(f64::from(step) * TAU / 32.0))
                .collect(),
        };
        let ahead = outline
            .iter()
            .map(|corner| (corner - position).dot(&direction_at(heading)));
        let nose = advance(position, direction_at(heading), ahead.fold(0.0, f64::max));
        rim(&outline).chain(yaw.map(|_| [position, nose])).collect()
    }
}

pub(super) fn draw(canvas: &mut Canvas, roadmap: &Roadmap, request: &Request) {
    let path = (request.outcome.as_ref()).and_then(|outcome| outcome.as_deref().ok());
    let disc_path = path.filter(|path| request.is_current && path.drive.is_none());
    // Its tint would pass for a zone.
    let corridor = disc_path
        .filter(|_| !roadmap.has_costs())
        .map(|path| roadmap.corridor(path));
    let focus = request.focus().unwrap_or(canvas.bounds[0]);
    canvas.draw_near(
        &CORRIDOR,
        corridor.into_iter().flatten(),
        focus,
        MAX_CORRIDOR,
    );
    draw_path(canvas, path);

    let ends = [request.start, request.goal];
    let outlines = ends.into_iter().flatten();
    let outlines = Vec::from_iter(outlines.flat_map(|end| request.robot_at(end)));
    canvas.draw(&ROBOT, outlines.iter().copied());
    canvas.draw(&START, request.start.map(|start| [start.position]));
    canvas.draw(&GOAL, request.goal.map(|goal| [goal.position]));
    let failure = request.failure();
    canvas.draw(
        &BOTTLENECK,
        failure.and_then(|failure| Some([failure.bottleneck?])),
    );
    if let Some(failure) = failure {
        let middle = nalgebra::center(&canvas.bounds[0], &canvas.bounds[1]);
        let place = request
            .goal
            .or(request.start)
            .map_or(middle, |end| end.position);
        let mut shown = outlines.into_flattened();
        shown.extend(failure.bottleneck);
        write(canvas, &reason(failure), place, &shown);
    }
}

fn draw_path(canvas: &mut Canvas, path: Option<&Path>) {
    let drive = path.and_then(|path| path.drive.as_ref());
    let tracks = match drive {
        Some(drive) => drive.tracks(),
        None => Vec::from_iter(path.map(|path| (Gear::Forward, path.points()))),
    };
    let outlines = drive.map_or(Vec::new(), |drive| drive.outlines(MAX_FOOTPRINTS));
    let styles = [
        (Gear::Forward, PATH, FOOTPRINTS),
        (Gear::Reverse, REVERSE, REVERSE_FOOTPRINTS),
    ];
    for (gear, track_style, outline_style) in styles {
        let tracks = tracks.iter().filter(|track| track.0 == gear);
        canvas.draw(&track_style, tracks.flat_map(|(_, track)| strokes(track)));
        let outlines = outlines.iter().filter(|outline| outline.0 == gear);
        canvas.draw(
            &outline_style,
            outlines.flat_map(|(_, outline)| rim(outline)),
        );
    }
}

/// In lines. RViz's font has little but ASCII.
fn reason(failure: &Failure) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let text = format!("{}.", failure.message.trim_end_matches('.'));
    let text = text.replace(|letter: char| !letter.is_ascii(), "?");
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < LETTERS_IN_A_LINE => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines.truncate(MAX_LINES);
    if let Some(first) = lines.first_mut() {
        first[..1].make_ascii_uppercase();
    }
    let fitting = (failure.max_clearance * 1e3 + 1e-6).floor() / 1e3;
    lines.extend((fitting > 0.0).then(|| format!("A clearance of {fitting} m would fit.")));
    lines
}

/// On a plate near `place`, which as far as it can be is within the map and hides none of `shown`.
fn write(canvas: &mut Canvas, lines: &[String], place: Point, shown: &[Point]) {
    let (height, [low, high]) = (canvas.size(&REASON), canvas.bounds);
    let longest = lines.iter().map(String::len).max().unwrap_or(0);
    let half = Vector::new(
        longest as f64 * LETTER_WIDTH + 1.0,
        lines.len() as f64 + 1.0,
    ) * height
        / 2.0;
    let room = half + Vector::repeat(height);
    let middles = [0.0, -1.0, 1.0].into_iter().flat_map(|across| {
        (-PLATE_STEPS..=PLATE_STEPS).map(move |step| {
            let up = f64::from(step) / f64::from(PLATE_STEPS) * (high.y - low.y);
            let middle = place + Vector::new(across * 2.0 * room.x, up);
            middle.inf(&(high - half)).sup(&(low + half))
        })
    });
    let demerits = |middle: &Point| {
        let hides = shown.iter().any(|point| (point - middle).abs() < room);
        (hides, distance(*middle, place))
    };
    let middle = middles
        .min_by(|a, b| {
            demerits(a)
                .partial_cmp(&demerits(b))
                .unwrap_or(Ordering::Equal)
        })
        .unwrap_or(place);

    let [a, b, c, d] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
        .map(|signs| middle + half.component_mul(&Vector::from(signs)));
    canvas.draw(&PLATE, [[a, b, c], [a, c, d]]);
    let text = canvas.add(&REASON, 0, Vec::new());
    text.text = lines.join("\n");
    text.scale[0] = SPACE_WIDTH * height;
    text.position[..2].copy_from_slice(middle.coords.as_slice());
}
