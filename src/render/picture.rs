//! Puts a picture's layers together.

use std::io;

use super::drawing::Drawing;
use super::view::View;
use super::{
    Picture, cell_layers, coverage_layers, frame, gap_layers, graph_layers, mesh_layers, png,
    route_layers, svg, zone_layers,
};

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
        let view = View::choose(self);
        let mut drawing = Drawing::default();
        let (roadmap, page) = (self.roadmap, &mut drawing);
        mesh_layers::obstacles(page, &view);
        let unknown = self.grid.filter(|_| !self.options.allow_unknown);
        if let Some(grid) = unknown {
            cell_layers::blocked_unknown(page, &view, grid, &self.options);
        }
        if let Some(mask) = self.mask {
            cell_layers::keepout(page, &view, mask, &self.options);
        }
        zone_layers::keepouts(page, &view, roadmap);
        mesh_layers::free_space(page, &view, roadmap);
        if let Some(grid) = self.grid.filter(|_| self.options.allow_unknown) {
            cell_layers::open_unknown(page, &view, grid);
        }
        route_layers::corridors(page, &view, roadmap, &self.routes);
        zone_layers::weights(page, &view, roadmap);
        if self.coverage.is_none() {
            mesh_layers::mesh(page, &view, roadmap);
        }
        zone_layers::directions(page, &view, roadmap);
        mesh_layers::walls(page, &view, roadmap, |wall| {
            !unknown.is_some_and(|grid| cell_layers::borders_unknown(grid, wall))
        });
        if self.coverage.is_none() {
            mesh_layers::steiner_points(page, &view, roadmap);
        }
        gap_layers::closed_gaps(page, &view, roadmap, self.radius);
        zone_layers::captions(page, &view, roadmap);
        let map_entries = drawing.legend.len();
        route_layers::routes(&mut drawing, &view, &self.routes);
        if let Some(coverage) = self.coverage {
            coverage_layers::coverage(&mut drawing, &view, coverage);
        }
        if let Some(graph) = self.graph {
            graph_layers::graph(&mut drawing, &view, graph);
        }
        // The routes are drawn last but read first.
        drawing.legend.rotate_left(map_entries);
        frame::surround(&mut drawing, &view, self);
        drawing
    }
}
