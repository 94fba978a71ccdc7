//! Which part of the world is shown, and where on the page.

use super::drawing::Pixel;
use super::ticks::{Ticks, label_room};
use super::{Picture, Route};
use crate::geometry::Point;
use crate::outline::clip_ring;

pub(super) const PAGE_WIDTH: f32 = 1200.0;
pub(super) const MARGIN: f32 = 24.0;
const TOP: f32 = 60.0;
const SHORTEST_SIDE: f64 = 240.0;
const TALLEST: f64 = 1100.0;
/// Beyond this many triangles single ones cannot be made out, so detail is left out.
const DENSE_TRIANGLES: usize = 20_000;

pub(super) struct View {
    centre: Point,
    /// Pixels to a metre.
    pub(super) scale: f64,
    /// The top-left and the bottom-right corner on the page.
    pub(super) window: [Pixel; 2],
    pub(super) is_dense: bool,
}

impl View {
    /// All free space, which leaves out a scan's unknown margins. On a dense map, only the
    /// surroundings of the routes.
    pub(super) fn choose(
        Picture {
            roadmap,
            routes,
            coverage,
            ..
        }: &Picture,
    ) -> Self {
        let free = Extent::of(roadmap.free_triangles().flatten());
        let free = free.unwrap_or(Extent(roadmap.bounds()));
        let near_map = Extent(roadmap.bounds()).grown(free.size());
        let mut places: Vec<Point> = routes.iter().flat_map(places).collect();
        places.extend(coverage.iter().flat_map(|coverage| coverage.points()));
        places.retain(|&place| near_map.contains(place));

        let is_large = roadmap.free_triangles().nth(DENSE_TRIANGLES).is_some();
        let shown = match Extent::of(places.iter().copied()) {
            Some(routes) if is_large => routes.grown(0.08 * routes.size().max(0.25 * free.size())),
            _ => {
                let all = Extent::of(places.into_iter().chain(free.0)).unwrap_or(free);
                all.grown(0.015 * all.size())
            }
        };
        let mut view = Self::fitting(shown);
        let mut visible = roadmap
            .free_triangles()
            .filter(|corners| view.shows(corners));
        let is_dense = visible.nth(DENSE_TRIANGLES).is_some();
        drop(visible);
        view.is_dense = is_dense;
        view
    }

    /// With room on the left for the labels of the y axis, whose length depends on the scale.
    fn fitting(shown: Extent) -> Self {
        let labels = label_room(&Self::fitting_from(MARGIN, shown).ticks(1));
        Self::fitting_from(MARGIN + labels, shown)
    }

    fn fitting_from(left: f32, Extent([low, high]): Extent) -> Self {
        let size = (high - low).map(|side| side.max(1e-6));
        let scale = (f64::from(PAGE_WIDTH - MARGIN - left) / size.x).min(TALLEST / size.y);
        let pixels = size.map(|side| (side * scale).max(SHORTEST_SIDE).round() as f32);
        Self {
            centre: nalgebra::center(&low, &high),
            scale,
            window: [[left, TOP], [left + pixels.x, TOP + pixels.y]],
            is_dense: false,
        }
    }

    /// The lower-left and the upper-right corner of what the window shows.
    pub(super) fn bounds(&self) -> [Point; 2] {
        let [[left, top], [right, bottom]] = self.window;
        let half = nalgebra::Vector2::new(right - left, bottom - top).cast() / (2.0 * self.scale);
        [self.centre - half, self.centre + half]
    }

    /// Along x, which is axis 0, or along y.
    pub(super) fn ticks(&self, axis: usize) -> Ticks {
        Ticks::new(self.bounds().map(|corner| corner[axis]), self.scale)
    }

    pub(super) fn pixels(&self, points: &[Point]) -> Vec<Pixel> {
        points.iter().map(|&point| self.pixel(point)).collect()
    }

    /// The part of a polygon near the window. A zone may reach further than pixels can be counted.
    pub(super) fn clipped(&self, corners: &[Point]) -> Vec<Point> {
        let shown = Extent(self.bounds());
        clip_ring(corners.to_vec(), shown.grown(0.1 * shown.size()).0)
    }

    /// A polygon as a line that ends where it began.
    pub(super) fn ring(&self, corners: &[Point]) -> Vec<Pixel> {
        let closed = corners.iter().chain(corners.first());
        closed.map(|&corner| self.pixel(corner)).collect()
    }

    pub(super) fn pixel(&self, point: Point) -> Pixel {
        let [[left, top], [right, bottom]] = self.window;
        [
            (left + right) / 2.0 + ((point.x - self.centre.x) * self.scale) as f32,
            (top + bottom) / 2.0 - ((point.y - self.centre.y) * self.scale) as f32,
        ]
    }

    /// Whether the box round these points reaches into the window.
    pub(super) fn shows(&self, points: &[Point]) -> bool {
        let [first, last] = self.window;
        (0..2).all(|axis| {
            let along = points.iter().map(|&point| self.pixel(point)[axis]);
            along.clone().any(|at| at >= first[axis]) && along.clone().any(|at| at <= last[axis])
        })
    }

    pub(super) fn visible_dots(&self, points: impl IntoIterator<Item = Point>) -> Vec<Pixel> {
        let visible = points.into_iter().filter(|&point| self.shows(&[point]));
        visible.map(|point| self.pixel(point)).collect()
    }
}

fn places(route: &Route) -> Vec<Point> {
    let mut places = match &route.result {
        Ok(path) => path.points(),
        Err(error) => error.bottleneck().into_iter().collect(),
    };
    places.extend(
        [route.query.start, route.query.goal]
            .iter()
            .chain(&route.query.via),
    );
    places
}

/// The lower-left and the upper-right corner of a box.
#[derive(Clone, Copy)]
struct Extent([Point; 2]);

impl Extent {
    fn of(points: impl Iterator<Item = Point>) -> Option<Self> {
        let boxes = points.map(|point| [point, point]);
        (boxes.reduce(|a, b| [a[0].inf(&b[0]), a[1].sup(&b[1])])).map(Self)
    }

    fn size(self) -> f64 {
        (self.0[1] - self.0[0]).max()
    }

    fn grown(self, margin: f64) -> Self {
        let [low, high] = self.0;
        Self([low.map(|at| at - margin), high.map(|at| at + margin)])
    }

    fn contains(self, point: Point) -> bool {
        self.0[0] <= point && point <= self.0[1]
    }
}
