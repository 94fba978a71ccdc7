//! Turns shapes into markers, at sizes that suit the map.

use std::collections::BTreeMap;

use super::marker::{Kind, Marker};
use super::styles::Style;
use crate::geometry::{Point, Vector, distance_squared};

/// The length of the map's longer side on a screen.
const PIXELS: f64 = 900.0;
/// A layer of more shapes is cut into tiles, so that a change sends only some of them again.
const SHAPES_IN_ONE_MARKER: usize = 1_000;
/// Each style's markers have this many ids to themselves.
const IDS: i32 = 1 << 16;
/// From one style's level to the next, in metres. The highest is just above the floor.
const LEVEL_HEIGHT: f64 = 0.004;

pub(super) struct Canvas {
    pub(super) bounds: [Point; 2],
    pub(super) markers: Vec<Marker>,
}

impl Canvas {
    pub(super) fn new(bounds: [Point; 2]) -> Self {
        Self {
            bounds,
            markers: Vec::new(),
        }
    }

    /// The map's longer side.
    pub(super) fn extent(&self) -> f64 {
        (self.bounds[1] - self.bounds[0]).max().max(1.0)
    }

    /// In metres, when the whole map is in view.
    pub(super) fn pixel(&self) -> f64 {
        self.extent() / PIXELS
    }

    pub(super) fn size(&self, style: &Style) -> f64 {
        (style.pixels * self.pixel()).min(style.largest)
    }

    /// `part` tells apart the markers of one style.
    pub(super) fn add(&mut self, style: &Style, part: i32, mut points: Vec<Point>) -> &mut Marker {
        // RViz draws in 32 bits, which far from the origin needs points relative to a nearby pose.
        let corner = self.bounds[0].coords;
        let origin = if corner.amax() > 1e4 {
            corner
        } else {
            Vector::zeros()
        };
        points.iter_mut().for_each(|point| *point -= origin);
        let [_, red, green, blue] = style
            .color
            .to_be_bytes()
            .map(|byte| f32::from(byte) / 255.0);
        self.markers.push(Marker {
            namespace: style.namespace,
            id: style.level * IDS + part,
            kind: style.kind,
            scale: [if style.kind == Kind::Triangles {
                1.0
            } else {
                self.size(style)
            }; 3],
            color: [red, green, blue, style.opacity],
            position: [
                origin.x,
                origin.y,
                f64::from(style.level - 20) * LEVEL_HEIGHT,
            ],
            points,
            text: String::new(),
        });
        let last = self.markers.len() - 1;
        &mut self.markers[last]
    }

    pub(super) fn draw<const N: usize>(
        &mut self,
        style: &Style,
        shapes: impl IntoIterator<Item = [Point; N]>,
    ) {
        self.draw_near(style, shapes, self.bounds[0], usize::MAX);
    }

    /// Of more than `most` shapes, only the tiles nearest to `focus` are drawn.
    pub(super) fn draw_near<const N: usize>(
        &mut self,
        style: &Style,
        shapes: impl IntoIterator<Item = [Point; N]>,
        focus: Point,
        most: usize,
    ) {
        let shapes: Vec<[Point; N]> = shapes.into_iter().collect();
        if shapes.len() <= SHAPES_IN_ONE_MARKER {
            self.add(style, 0, shapes.into_flattened());
            return;
        }
        let tiles = Tiles::for_count(shapes.len(), self);
        let mut by_tile: BTreeMap<[i32; 2], Vec<[Point; N]>> = BTreeMap::new();
        for shape in shapes {
            by_tile.entry(tiles.of(shape[0])).or_default().push(shape);
        }
        let mut by_tile = Vec::from_iter(by_tile);
        let from_focus = |tile| distance_squared(tiles.middle(tile), tiles.middle(tiles.of(focus)));
        by_tile.sort_by(|a, b| from_focus(a.0).total_cmp(&from_focus(b.0)));
        let mut room = most;
        for ([column, row], mut shapes) in by_tile {
            if room == 0 {
                break;
            }
            shapes.truncate(room);
            room -= shapes.len();
            self.add(
                style,
                1 + row * Tiles::MOST + column,
                shapes.into_flattened(),
            );
        }
    }
}

/// A square lattice over the map.
struct Tiles {
    corner: Point,
    side: f64,
}

impl Tiles {
    /// Along one side of the map.
    const MOST: i32 = 128;

    /// Their size changes seldom as the number of shapes does.
    fn for_count(shapes: usize, canvas: &Canvas) -> Self {
        let along = (4 * shapes / SHAPES_IN_ONE_MARKER)
            .isqrt()
            .next_power_of_two();
        Self {
            corner: canvas.bounds[0],
            side: canvas.extent() / (along as f64).min(Self::MOST.into()),
        }
    }

    fn of(&self, point: Point) -> [i32; 2] {
        [0, 1].map(|axis| {
            (((point[axis] - self.corner[axis]) / self.side) as i32).clamp(0, Self::MOST - 1)
        })
    }

    fn middle(&self, tile: [i32; 2]) -> Point {
        self.corner + Vector::from(tile.map(|index| (f64::from(index) + 0.5) * self.side))
    }
}

/// The sides of a polyline.
pub(super) fn strokes(line: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    line.windows(2).map(|ends| [ends[0], ends[1]])
}

/// The sides of a polygon.
pub(super) fn rim(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    (ring.iter().zip(ring.iter().cycle().skip(1))).map(|(&from, &to)| [from, to])
}

/// The two strokes of the cross that marks a post.
pub(super) fn cross(post: Point, size: f64) -> [[Point; 2]; 2] {
    [1.0, -1.0].map(|slope| [-size, size].map(|step| post + Vector::new(step, slope * step)))
}
