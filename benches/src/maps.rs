//! The maps to measure on, each with its queries.

use std::path::{Path, PathBuf};

use cdt_planner::{Grid, Map, MapOptions, Planner, Point, Query, Roadmap, internals};
use fastrand::Rng;

use crate::scenes;

const CLEARANCES: [f64; 3] = [0.1, 0.22, 0.5];

pub struct Subject {
    pub name: String,
    pub map: Map,
    /// With its index.
    pub roadmap: Roadmap,
    /// Those that have a path.
    pub trips: Vec<Trip>,
    pub is_generated: bool,
}

#[derive(Clone, Copy)]
pub struct Trip {
    pub start: Point,
    pub goal: Point,
    /// What the peers' maps are prepared for.
    pub clearance: f64,
}

impl Trip {
    /// Each call asks for a slightly different clearance, so that no cache for one radius helps.
    /// It errs downwards, where the path cannot be lost.
    pub fn query(&self) -> Query {
        let clearance = (self.clearance - 1e-4 * fastrand::f64()).abs();
        Query::new(self.start, self.goal).clearance(clearance)
    }
}

impl Subject {
    pub fn grid(&self) -> Option<&Grid> {
        match &self.map {
            Map::Grid(grid) => Some(grid),
            _ => None,
        }
    }

    /// At most `count` trips, evenly spread over all.
    pub fn sample(&self, count: usize) -> Vec<Trip> {
        let step = self.trips.len().div_ceil(count).max(1);
        self.trips.iter().copied().step_by(step).collect()
    }
}

pub enum Source {
    /// A name, and the file of queries that lies beside the map.
    Shared(String, PathBuf),
    Generated(&'static str, fn() -> Map),
}

pub fn sources(generated: bool) -> Vec<Source> {
    let entries = |folder: &Path| -> Vec<PathBuf> {
        let found = folder.read_dir().into_iter().flatten().flatten();
        found.map(|entry| entry.path()).collect()
    };
    let folders = entries(&crate::repository().join("../shared/maps"));
    let mut files: Vec<PathBuf> = folders.iter().flat_map(|folder| entries(folder)).collect();
    files.retain(|file| file.to_string_lossy().ends_with(".queries.csv"));
    files.sort();
    if files.is_empty() || generated {
        eprintln!("Using generated maps, not those of ../shared/maps.");
        return vec![
            Source::Generated("warehouse", || scenes::warehouse(1500)),
            Source::Generated("scanned_floor", || scenes::scanned_floor(1500)),
            Source::Generated("polygons", || scenes::polygons(15_000)),
        ];
    }
    let shared = files.into_iter().filter_map(|file| {
        let name = file.parent()?.file_name()?.to_string_lossy().into_owned();
        Some(Source::Shared(name, file))
    });
    shared.collect()
}

impl Source {
    pub fn name(&self) -> &str {
        match self {
            Self::Shared(name, _) => name,
            Self::Generated(name, _) => name,
        }
    }

    pub fn load(&self) -> Subject {
        let map = match self {
            Self::Shared(_, queries) => {
                let names =
                    ["yaml", "yml", "wkt"].map(|e| queries.with_extension("").with_extension(e));
                let file = names.iter().find(|file| file.exists());
                Map::load(file.expect("a map lies beside its queries")).expect("the map is valid")
            }
            Self::Generated(_, generate) => generate(),
        };
        let roadmap = build(&map);
        roadmap.build_index();
        let trips = match self {
            Self::Shared(_, queries) => listed_trips(queries),
            Self::Generated(..) => random_trips(&roadmap, 150),
        };
        Subject {
            name: self.name().to_owned(),
            is_generated: matches!(self, Self::Generated(..)),
            map,
            roadmap,
            trips,
        }
    }
}

pub fn build(map: &Map) -> Roadmap {
    Roadmap::build(map, &MapOptions::default()).expect("the map builds")
}

fn listed_trips(file: &Path) -> Vec<Trip> {
    let text = std::fs::read_to_string(file).expect("the queries can be read");
    let rows = text.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let trips = rows.filter(|row| row.get(5) == Some(&"path")).map(|row| {
        let number = |column: usize| row[column].parse().expect("a query holds numbers");
        Trip {
            start: Point::new(number(0), number(1)),
            goal: Point::new(number(2), number(3)),
            clearance: number(4),
        }
    });
    trips.collect()
}

/// Between the centres of random triangles that have room for the clearance.
fn random_trips(roadmap: &Roadmap, count: usize) -> Vec<Trip> {
    let centres: Vec<Point> = internals::free_triangles(roadmap)
        .map(|[a, b, c]| Point::from((a.coords + b.coords + c.coords) / 3.0))
        .collect();
    let (mut random, mut planner) = (Rng::with_seed(1), Planner::new(roadmap));
    let trips = (0..count).filter_map(|index| {
        let clearance = CLEARANCES[index % CLEARANCES.len()];
        (0..10_000).find_map(|_| {
            let [start, goal] = [(); 2].map(|()| centres[random.usize(..centres.len())]);
            // The margin keeps both ends clear of the peers' coarser obstacles.
            let roomy = Query::new(start, goal).clearance(clearance + 0.08);
            planner.plan(&roomy).is_ok().then_some(Trip {
                start,
                goal,
                clearance,
            })
        })
    });
    trips.collect()
}
