//! Writes a drawing as SVG.

use super::drawing::{Color, Drawing, Item, Pixel, Style};

pub(super) fn encode(drawing: &Drawing) -> String {
    let [width, height] = drawing.size;
    let elements: String = drawing.items.iter().map(element).collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"Ubuntu, Helvetica, Arial, sans-serif\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\">\n{elements}</svg>\n"
    )
}

fn element(item: &Item) -> String {
    match item {
        Item::Shapes {
            name,
            style,
            shapes,
        } => {
            let stroke = |color, width: f32| {
                let paint = paint("stroke", color);
                format!("fill=\"none\" {paint} stroke-width=\"{width}\"")
            };
            let lines = shapes.iter().map(|shape| polyline(shape));
            let (look, data): (String, String) = match *style {
                Style::Fill(color) => (paint("fill", color), lines.map(|l| l + "z").collect()),
                Style::Line(color, width) => (stroke(color, width), lines.collect()),
                // The round ends of a line without length.
                Style::Dots(color, radius) => {
                    let dot = |&centre: &Pixel| polyline(&[centre]) + "h.01";
                    let dots = shapes.iter().flatten().map(dot);
                    (stroke(color, 2.0 * radius), dots.collect())
                }
            };
            format!("<path class=\"{name}\" {look} d=\"{data}\"/>\n")
        }
        Item::Text {
            text,
            at: [x, y],
            size,
            color,
        } => {
            let (paint, text) = (paint("fill", *color), escaped(text));
            format!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" {paint}>{text}</text>\n")
        }
    }
}

fn paint(property: &str, Color { rgb, opacity }: Color) -> String {
    if opacity < 1.0 {
        format!("{property}=\"#{rgb:06x}\" {property}-opacity=\"{opacity}\"")
    } else {
        format!("{property}=\"#{rgb:06x}\"")
    }
}

/// In relative steps, which are short, and between rounded points, so that no error adds up.
fn polyline(points: &[Pixel]) -> String {
    let mut data = String::new();
    let mut previous = [0.0; 2];
    for (index, point) in points.iter().enumerate() {
        let [x, y] = point.map(|value| (f64::from(value) * 10.0).round());
        let command = ['M', 'l', ' '][index.min(2)];
        let (right, down) = ((x - previous[0]) / 10.0, (y - previous[1]) / 10.0);
        data += &format!("{command}{right} {down}");
        previous = [x, y];
    }
    data
}

fn escaped(text: &str) -> String {
    (text.replace('&', "&amp;").replace('<', "&lt;")).replace('>', "&gt;")
}
