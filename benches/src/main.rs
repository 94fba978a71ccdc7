//! Measures the planner against its peers and its targets, as ratios from one run.

mod builds;
mod edits;
mod grid_peer;
mod growth;
mod maps;
mod mesh_peer;
mod outlines;
mod plot;
mod queries;
mod report;
mod scenes;
mod timing;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use maps::Subject;
use report::Report;

const USAGE: &str = "\
Usage: cargo bench -p benchmarks -- [SECTION...] [MAP...] [OPTION...]

Sections (default: all):
  queries   shortest and fast against polyanya; the length of fast paths
  grid      shortest against A* on the inflated grid
  options   every path option on, against none
  build     refinement and first answer against spade; memory; the index
  edits     a new obstacle, as a layer and as a grid patch, against a rebuild
  moving    queries among 20 moving obstacles, against queries at rest
  refusals  no_path on ever larger maps
  growth    refinement on scenes of the paper's sizes
  scale     time and memory at ten times the usual size

MAP keeps the maps whose name contains it. They come from ../shared/maps, or are generated.

Options:
  --generated      use the generated maps even where there are shared ones
  --rounds N       time everything N times and keep the best (default 5)
  --plot FILE.svg  plot the query times; relative to the repository
  --check          exit 1 if a target is missed";

type MapSection = fn(&Subject, usize, &mut Report);
type SceneSection = fn(usize, &mut Report);

const MAP_SECTIONS: [(&str, MapSection); 6] = [
    ("queries", queries::against_polyanya),
    ("grid", queries::against_grid),
    ("options", queries::with_options),
    ("build", builds::measure),
    ("edits", edits::single),
    ("moving", edits::moving),
];
const SCENE_SECTIONS: [(&str, SceneSection); 3] = [
    ("refusals", growth::refusals),
    ("growth", growth::refinement),
    ("scale", growth::tenfold),
];

#[derive(Default)]
struct Arguments {
    sections: Vec<String>,
    maps: Vec<String>,
    generated: bool,
    rounds: usize,
    plot: Option<PathBuf>,
    check: bool,
}

impl Arguments {
    fn parse(mut words: impl Iterator<Item = String>) -> Option<Self> {
        let mut arguments = Self {
            rounds: 5,
            ..Self::default()
        };
        let is_section = |word: &str| {
            MAP_SECTIONS.iter().any(|(name, _)| *name == word)
                || SCENE_SECTIONS.iter().any(|(name, _)| *name == word)
        };
        while let Some(word) = words.next() {
            match word.as_str() {
                "--generated" => arguments.generated = true,
                "--check" => arguments.check = true,
                "--rounds" => arguments.rounds = words.next()?.parse().ok().filter(|&n| n > 0)?,
                "--plot" => arguments.plot = Some(repository().join(words.next()?)),
                option if option.starts_with('-') => return None,
                section if is_section(section) => arguments.sections.push(word),
                _ => arguments.maps.push(word),
            }
        }
        Some(arguments)
    }

    fn names(&self, section: &str) -> bool {
        self.sections.iter().any(|name| name == section)
    }
}

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn main() -> ExitCode {
    if growth::run_as_child() {
        return ExitCode::SUCCESS;
    }
    // Cargo adds `--bench`.
    let words = std::env::args().skip(1).filter(|word| word != "--bench");
    let Some(arguments) = Arguments::parse(words) else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    let everything = arguments.sections.is_empty();
    let mut report = Report::default();

    let mut sections = MAP_SECTIONS.to_vec();
    sections.retain(|(name, _)| everything || arguments.names(name));
    if !sections.is_empty() {
        let mut sources = maps::sources(arguments.generated);
        let wanted = |name: &str| arguments.maps.iter().any(|part| name.contains(part));
        sources.retain(|source| arguments.maps.is_empty() || wanted(source.name()));
        if sources.is_empty() {
            eprintln!("No map or section is called that.\n\n{USAGE}");
            return ExitCode::from(2);
        }
        for source in sources {
            let subject = source.load();
            for (name, section) in &sections {
                eprintln!("{}: {name}", subject.name);
                section(&subject, arguments.rounds, &mut report);
            }
        }
    }
    for (name, section) in SCENE_SECTIONS {
        if everything && arguments.maps.is_empty() || arguments.names(name) {
            eprintln!("{name}");
            section(arguments.rounds, &mut report);
        }
    }

    let all_met = report.print();
    if let Some(file) = arguments.plot {
        std::fs::write(file, plot::query_times(&report)).expect("the plot can be written");
    }
    ExitCode::from(u8::from(arguments.check && !all_met))
}
