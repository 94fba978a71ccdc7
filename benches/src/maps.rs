//! The maps to measure on, each with its queries.

use std::path::{Path, PathBuf};

use cdt_planner::{Grid, Map, MapOptions, Point, Roadmap, RoadmapEditor, internals};

use crate::grid_peer;
use crate::scenes;
use crate::timing::median;
use crate::trips;
pub use crate::trips::Trip;

const CLEARANCES: [f64; 3] = [0.1, 0.22, 0.5];

pub struct Subject {
    pub name: String,
    pub map: Map,
    /// `None` for a generated map.
    pub file: Option<PathBuf>,
    /// With its index.
    pub roadmap: Roadmap,
    /// Those that have a path.
    pub trips: Vec<Trip>,
    pub is_generated: bool,
}

impl Subject {
    pub fn grid(&self) -> Option<&Grid> {
        match &self.map {
            Map::Grid(grid) => Some(grid),
            _ => None,
        }
    }

    /// The middle one of the trips' clearances.
    pub fn usual_clearance(&self) -> f64 {
        median(
            &self
                .trips
                .iter()
                .map(|trip| trip.clearance)
                .collect::<Vec<_>>(),
        )
    }

    /// At most `count` trips, evenly spread over all.
    pub fn sample(&self, count: usize) -> Vec<Trip> {
        let step = self.trips.len().div_ceil(count).max(1);
        self.trips.iter().copied().step_by(step).collect()
    }
}

pub enum Source {
    /// A name, and the file of queries that lies beside the map.
    File(String, PathBuf),
    Generated(&'static str, fn() -> Map),
}

/// Each `NAME/*.queries.csv` in the folder stands for the map beside it.
pub fn sources_in(folder: &Path) -> Vec<Source> {
    let entries = |folder: &Path| -> Vec<PathBuf> {
        let found = folder.read_dir().into_iter().flatten().flatten();
        found.map(|entry| entry.path()).collect()
    };
    let mut files: Vec<PathBuf> = entries(folder)
        .iter()
        .flat_map(|inner| entries(inner))
        .collect();
    files.retain(|file| file.to_string_lossy().ends_with(".queries.csv"));
    files.sort();
    let sources = files.into_iter().filter_map(|queries| {
        let name = queries
            .parent()?
            .file_name()?
            .to_string_lossy()
            .into_owned();
        Some(Source::File(name, queries))
    });
    sources.collect()
}

pub fn generated_sources() -> Vec<Source> {
    vec![
        Source::Generated("warehouse", || scenes::warehouse(1500)),
        Source::Generated("scanned_floor", || scenes::scanned_floor(1500)),
        Source::Generated("polygons", || scenes::polygons(15_000)),
    ]
}

impl Source {
    pub fn name(&self) -> &str {
        match self {
            Self::File(name, _) => name,
            Self::Generated(name, _) => name,
        }
    }

    pub fn load(&self) -> Subject {
        let (map, file) = match self {
            Self::File(_, queries) => {
                let names =
                    ["yaml", "yml", "wkt"].map(|e| queries.with_extension("").with_extension(e));
                let file = names.into_iter().find(|file| file.exists());
                let file = file.expect("a map lies beside its queries");
                (Map::load(&file).expect("the map is valid"), Some(file))
            }
            Self::Generated(_, generate) => (generate(), None),
        };
        let roadmap = build(&map);
        roadmap.build_index();
        let trips = match self {
            Self::File(_, queries) => trips::listed(queries),
            Self::Generated(..) => CLEARANCES
                .map(|clearance| trips::random(&roadmap, clearance, 50))
                .concat(),
        };
        Subject {
            name: self.name().to_owned(),
            is_generated: matches!(self, Self::Generated(..)),
            map,
            file,
            roadmap,
            trips,
        }
    }
}

pub fn build(map: &Map) -> Roadmap {
    Roadmap::build(map, &MapOptions::default()).expect("the map builds")
}

pub fn indexed_editor(subject: &Subject) -> (RoadmapEditor, Roadmap) {
    let mut editor = RoadmapEditor::new(MapOptions::default());
    let roadmap = (editor.set_map(subject.map.clone())).and_then(|()| editor.commit());
    let roadmap = roadmap.expect("the map builds");
    roadmap.build_index();
    (editor, roadmap)
}

/// The corner of the square of `side` cells round a point, and the cells in it.
pub fn window(grid: &Grid, centre: Point, side: usize) -> ([usize; 2], Vec<i8>) {
    let (size, resolution, _, cells) = internals::grid_parts(grid);
    let cell = grid_peer::frame(grid).inverse_transform_point(&centre) / resolution;
    let [x, y] = [0, 1].map(|axis| {
        (cell[axis] as usize)
            .saturating_sub(side / 2)
            .min(size[axis] - side)
    });
    let rows = cells.chunks(size[0]).skip(y).take(side);
    (
        [x, y],
        rows.flat_map(|row| &row[x..x + side]).copied().collect(),
    )
}
