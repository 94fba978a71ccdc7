//! Puts a picture's layers together.

use std::io;

use super::drawing::Drawing;
use super::view::View;
use super::{Picture, frame, mesh_layers, png, route_layers, svg};

pub(crate) enum Format {
    Svg,
    Png,
}

impl Format {
    pub(crate) fn of(file: &std::path::Path) -> io::Result<Self> {
        let extension = file.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("svg") => Ok(Self::Svg),
            Some("png") => Ok(Self::Png),
            _ => Err(io::Error::other("a picture's name ends in .svg or .png")),
        }
    }
}

impl Picture<'_> {
    pub(crate) fn encode(&self, format: Format) -> io::Result<Vec<u8>> {
        match format {
            Format::Svg => Ok(svg::encode(&self.draw()).into_bytes()),
            Format::Png => png::encode(&self.draw()),
        }
    }

    fn draw(&self) -> Drawing {
        let view = View::choose(self.roadmap, &self.routes);
        let mut drawing = Drawing::default();
        mesh_layers::free_space(&mut drawing, &view, self.roadmap);
        route_layers::corridors(&mut drawing, &view, self.roadmap, &self.routes);
        mesh_layers::mesh(&mut drawing, &view, self.roadmap, self.radius);
        let map_entries = drawing.legend.len();
        route_layers::routes(&mut drawing, &view, &self.routes);
        // The routes are drawn last but read first.
        drawing.legend.rotate_left(map_entries);
        frame::surround(&mut drawing, &view, self);
        drawing
    }
}
