//! `cdt-planner info`.

use std::process::ExitCode;
use std::time::Duration;

use serde::Serialize;

use super::arguments::CommonArguments;
use super::failure::Failure;
use super::input::Input;
use super::output::print;
use super::picture::Order;
use super::progress::Progress;
use crate::map::Files;

#[derive(Serialize)]
struct Info {
    map: String,
    /// The lower-left and the upper-right corner.
    bounds: [[f64; 2]; 2],
    obstacle_vertices: usize,
    steiner_points: usize,
    triangles: usize,
    memory_bytes: usize,
    load_ms: f64,
    extract_ms: f64,
    triangulate_ms: f64,
    refine_ms: f64,
    index_ms: f64,
}

pub(super) fn run(arguments: &CommonArguments, progress: &Progress) -> Result<ExitCode, Failure> {
    let mut files = Files::default();
    let input = Input::read(&arguments.input, &mut files, progress)?;
    let picture = Order::new(arguments, &input, &files)?;
    let load_time = input.load_time;
    let roadmap = input.build(progress)?;
    progress.stage("Indexing");
    roadmap.build_index();
    let stats = roadmap.stats();
    let milliseconds = |time: Duration| time.as_nanos() as f64 / 1e6;
    let info = Info {
        map: arguments.input.map.display().to_string(),
        bounds: roadmap.bounds().map(Into::into),
        obstacle_vertices: stats.obstacle_vertices,
        steiner_points: stats.steiner_points,
        triangles: stats.triangles,
        memory_bytes: stats.memory_bytes,
        load_ms: milliseconds(load_time),
        extract_ms: milliseconds(stats.extract),
        triangulate_ms: milliseconds(stats.triangulate),
        refine_ms: milliseconds(stats.refine),
        index_ms: milliseconds(stats.index),
    };
    let output = if arguments.json {
        serde_json::to_string(&info).expect("numbers and text always serialise") + "\n"
    } else {
        info.text()
    };
    progress.suspend(|| print(output.as_bytes()))?;

    if let Some(picture) = picture {
        picture.draw(&roadmap, Vec::new(), progress)?;
    }
    Ok(ExitCode::SUCCESS)
}

impl Info {
    fn text(&self) -> String {
        let [[left, bottom], [right, top]] = self.bounds;
        let ready = self.load_ms + self.extract_ms + self.triangulate_ms + self.refine_ms;
        let time = |milliseconds: f64| format!("{milliseconds:.1} ms");
        let memory = match self.memory_bytes as f64 {
            bytes @ ..1e6 => format!("{:.1} kB", bytes / 1e3),
            bytes => format!("{:.1} MB", bytes / 1e6),
        };
        let rows = [
            ("x", format!("{left:.2} to {right:.2} m")),
            ("y", format!("{bottom:.2} to {top:.2} m")),
            ("obstacle vertices", self.obstacle_vertices.to_string()),
            ("Steiner points", self.steiner_points.to_string()),
            ("triangles", self.triangles.to_string()),
            ("memory", memory),
            ("ready in", time(ready)),
            ("  load", time(self.load_ms)),
            ("  extract", time(self.extract_ms)),
            ("  triangulate", time(self.triangulate_ms)),
            ("  refine", time(self.refine_ms)),
            ("index (optional)", time(self.index_ms)),
        ];
        let lines = rows.map(|(name, value)| format!("  {name:<19}{value}\n"));
        format!("{}\n{}", self.map, lines.concat())
    }
}
