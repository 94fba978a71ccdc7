//! Puts a picture's layers together, and saves it.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};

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
    /// The file is written whole or not at all.
    pub(crate) fn save(&self, file: &std::path::Path) -> io::Result<()> {
        let bytes = match Format::of(file)? {
            Format::Svg => svg::encode(&self.draw()).into_bytes(),
            Format::Png => png::encode(&self.draw())?,
        };
        replace_file(file, &bytes)
    }

    fn draw(&self) -> Drawing {
        let view = View::choose(self.roadmap, &self.routes);
        let mut drawing = Drawing::default();
        mesh_layers::free_space(&mut drawing, &view, self.roadmap);
        route_layers::corridors(&mut drawing, &view, self.roadmap, &self.routes);
        mesh_layers::mesh(&mut drawing, &view, self.roadmap, self.clearance);
        let map_entries = drawing.legend.len();
        route_layers::routes(&mut drawing, &view, &self.routes);
        // The routes are drawn last but read first.
        drawing.legend.rotate_left(map_entries);
        frame::surround(&mut drawing, &view, self);
        drawing
    }
}

fn replace_file(file: &std::path::Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming would replace a link, a pipe or a device instead of writing to it.
    let file = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
    if file.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(file, bytes);
    }
    let random = RandomState::new().hash_one(std::process::id());
    let draft = file.with_file_name(format!(".cdt-planner-{random:x}.tmp"));
    let mut output = File::create_new(&draft)?;
    (output.write_all(bytes))
        .and_then(|()| output.sync_all())
        .and_then(|()| fs::rename(&draft, &file))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}
