//! Rasterises a drawing as PNG.

use std::io;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};
use tiny_skia::{FillRule, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::drawing::{Color, Drawing, Item, Pixel, Style};
use super::font;

/// Image pixels to a pixel of the drawing: sharp on a dense screen too.
const ZOOM: f32 = 1.5;

pub(super) fn encode(drawing: &Drawing) -> io::Result<Vec<u8>> {
    let [width, height] = drawing.size.map(|side| (side * ZOOM) as u32);
    let mut pixmap = Pixmap::new(width, height).ok_or(io::ErrorKind::InvalidInput)?;
    pixmap.fill(tiny_skia::Color::WHITE);
    for item in &drawing.items {
        draw(&mut pixmap, item);
    }
    let (pixels, _) = pixmap.data().as_chunks();
    let rgb: Vec<u8> = pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect();
    let mut bytes = Vec::new();
    PngEncoder::new_with_quality(&mut bytes, CompressionType::Default, FilterType::NoFilter)
        .write_image(&rgb, width, height, ExtendedColorType::Rgb8)
        .map_err(io::Error::other)?;
    Ok(bytes)
}

fn draw(pixmap: &mut Pixmap, item: &Item) -> Option<()> {
    match item {
        Item::Shapes { style, shapes, .. } => match *style {
            Style::Fill(color) => fill(pixmap, &polylines(shapes)?, color),
            Style::Line(color, width) => stroke(pixmap, &polylines(shapes)?, color, width),
            Style::Dots(color, radius) => {
                let mut discs = PathBuilder::new();
                for &[x, y] in shapes.iter().flatten() {
                    discs.push_circle(x, y, radius);
                }
                fill(pixmap, &discs.finish()?, color);
            }
        },
        Item::Text {
            text,
            at,
            size,
            color,
        } => {
            let letters = font::outline(text, *at, *size)?;
            fill(pixmap, &letters, *color);
            // The font is a light one; this brings it to a regular weight.
            stroke(pixmap, &letters, *color, size / 45.0);
        }
    }
    Some(())
}

fn polylines(shapes: &[Vec<Pixel>]) -> Option<tiny_skia::Path> {
    let mut path = PathBuilder::new();
    for shape in shapes {
        let (&[x, y], rest) = shape.split_first()?;
        path.move_to(x, y);
        rest.iter().for_each(|&[x, y]| path.line_to(x, y));
    }
    path.finish()
}

fn fill(pixmap: &mut Pixmap, path: &tiny_skia::Path, color: Color) {
    let zoom = Transform::from_scale(ZOOM, ZOOM);
    pixmap.fill_path(path, &paint(color), FillRule::Winding, zoom, None);
}

fn stroke(pixmap: &mut Pixmap, path: &tiny_skia::Path, color: Color, width: f32) {
    let pen = Stroke {
        width,
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        ..Stroke::default()
    };
    let zoom = Transform::from_scale(ZOOM, ZOOM);
    pixmap.stroke_path(path, &paint(color), &pen, zoom, None);
}

fn paint(color: Color) -> Paint<'static> {
    let [_, red, green, blue] = color.rgb.to_be_bytes();
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, (color.opacity * 255.0) as u8);
    paint
}
