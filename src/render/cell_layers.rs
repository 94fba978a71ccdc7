//! Draws what only a grid knows: which blocked space is unknown, and which a keepout mask forbids.

use std::ops::Range;

use nalgebra::Isometry2;

use super::drawing::{Color, Drawing, Pixel, Style};
use super::shapes::rings;
use super::view::View;
use super::zone_layers::KEEPOUT;
use crate::geometry::{Point, Vector, distance};
use crate::map::{Grid, MapOptions};

const UNKNOWN: Color = Color::new(0xaab3c0);

pub(super) fn blocked_unknown(
    drawing: &mut Drawing,
    view: &View,
    grid: &Grid,
    options: &MapOptions,
) {
    // Free cells next to unknown ones count, since a simplified outline leaves bits of them blocked.
    let margin = options.simplify.ceil() as usize;
    let shapes = regions(view, grid, |columns, rows| {
        let grown = |range: &Range<usize>| range.start.saturating_sub(margin)..range.end + margin;
        cells(grid, grown(&columns), grown(&rows)).any(|cell| cell < 0)
            && !cells(grid, columns, rows).any(|cell| is_occupied(cell, options))
    });
    drawing.add_labelled("unknown", Style::Fill(UNKNOWN), shapes, "unknown");
}

pub(super) fn open_unknown(drawing: &mut Drawing, view: &View, grid: &Grid) {
    let shapes = regions(view, grid, |columns, rows| {
        cells(grid, columns, rows).all(|cell| cell < 0)
    });
    let style = Style::Fill(UNKNOWN.faded(0.45));
    drawing.add_labelled("unknown", style, shapes, "unknown, and allowed");
}

pub(super) fn keepout(drawing: &mut Drawing, view: &View, mask: &Grid, options: &MapOptions) {
    let shapes = regions(view, mask, |columns, rows| {
        cells(mask, columns, rows).any(|cell| is_occupied(cell, options))
    });
    drawing.add_labelled("keepout", Style::Fill(KEEPOUT), shapes, "keepout");
}

/// Whether the cells round a wall's middle are unknown or quite free, so that it is no real wall.
pub(super) fn borders_unknown(grid: &Grid, [a, b]: &[Point; 2]) -> bool {
    let middle = frame(grid).inverse_transform_point(&nalgebra::center(a, b)) / grid.resolution;
    let near = |at: f64| (at - 1.0) as usize..(at + 2.0) as usize;
    let around = || cells(grid, near(middle.x), near(middle.y));
    around().any(|cell| cell < 0) && around().all(|cell| cell <= 0)
}

fn is_occupied(cell: i8, options: &MapOptions) -> bool {
    i16::from(cell) >= i16::from(options.occupied_threshold)
}

fn frame(grid: &Grid) -> Isometry2<f64> {
    let [x, y, yaw] = grid.origin;
    Isometry2::new(Vector::new(x, y), yaw)
}

/// Those of the box that lie in the grid.
fn cells(grid: &Grid, columns: Range<usize>, rows: Range<usize>) -> impl Iterator<Item = i8> {
    let columns = columns.start.min(grid.width)..columns.end.min(grid.width);
    let rows = grid
        .cells
        .chunks(grid.width)
        .take(rows.end)
        .skip(rows.start);
    rows.flat_map(move |row| &row[columns.clone()]).copied()
}

/// The rings round the blocks of cells that `is_in` chooses. A block is about a pixel, or one cell.
fn regions(
    view: &View,
    grid: &Grid,
    is_in: impl Fn(Range<usize>, Range<usize>) -> bool,
) -> Vec<Vec<Pixel>> {
    let (frame, [low, high]) = (frame(grid), view.bounds());
    let step =
        ((1.0 / (view.scale * grid.resolution)) as usize).clamp(1, grid.width.max(grid.height));
    let centre = frame.inverse_transform_point(&nalgebra::center(&low, &high)) / grid.resolution;
    let reach = distance(low, high) / 2.0 / grid.resolution;
    let blocks = |centre: f64, count: usize| {
        let in_view = (centre - reach) as usize..((centre + reach + 1.0) as usize).min(count);
        in_view
            .step_by(step)
            .map(move |first| first..(first + step).min(count))
    };
    let corner = |x: usize, y: usize| frame * (Point::new(x as f64, y as f64) * grid.resolution);

    // Each run of blocks becomes a box, which grows while the next row has the same run.
    let (mut sides, mut growing) = (Vec::new(), Vec::<(Range<usize>, Range<usize>)>::new());
    let mut finish = |(columns, rows): (Range<usize>, Range<usize>)| {
        let [a, b] = [columns.start, columns.end].map(|x| corner(x, rows.start));
        let [d, c] = [columns.start, columns.end].map(|x| corner(x, rows.end));
        if view.shows(&[a, b, c, d]) {
            sides.extend([[a, b], [b, c], [c, d], [d, a]]);
        }
    };
    for rows in blocks(centre.y, grid.height) {
        let mut runs: Vec<(Range<usize>, Range<usize>)> = Vec::new();
        for columns in blocks(centre.x, grid.width).filter(|c| is_in(c.clone(), rows.clone())) {
            match runs.last_mut() {
                Some((run, _)) if run.end == columns.start => run.end = columns.end,
                _ => runs.push((columns, rows.clone())),
            }
        }
        for (columns, below) in growing {
            match runs.binary_search_by_key(&columns.start, |(run, _)| run.start) {
                Ok(same) if runs[same].0 == columns => runs[same].1.start = below.start,
                _ => finish((columns, below)),
            }
        }
        growing = runs;
    }
    growing.into_iter().for_each(finish);
    rings(view, sides.into_iter())
}
