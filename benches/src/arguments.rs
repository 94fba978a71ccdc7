//! The benchmark's command line.

use std::path::{Path, PathBuf};

pub const USAGE: &str = "\
Usage: cargo bench -p benchmarks -- [SECTION...] [MAP...] [OPTION...]

MAP keeps the maps whose name contains it. Paths are relative to the repository.

Options:
  --maps FOLDER    measure on each FOLDER/NAME/MAP.queries.csv and the map beside it,
                   instead of on generated maps
  --rounds N       time everything up to N times and keep the best (default 5)
  --plot FILE.svg  plot the query times
  --check          exit 1 if a ratio is outside its bound

Sections (default: all):";

#[derive(Default)]
pub struct Arguments {
    /// Names of sections, and parts of maps' names.
    pub words: Vec<String>,
    pub folder: Option<PathBuf>,
    pub rounds: usize,
    pub plot: Option<PathBuf>,
    pub check: bool,
}

impl Arguments {
    pub fn parse(mut words: impl Iterator<Item = String>) -> Option<Self> {
        let mut arguments = Self {
            rounds: 5,
            ..Self::default()
        };
        let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        while let Some(word) = words.next() {
            let mut path = || words.next().map(|path| repository.join(path));
            match word.as_str() {
                // Cargo adds it.
                "--bench" => {}
                "--check" => arguments.check = true,
                "--maps" => arguments.folder = Some(path()?),
                "--plot" => arguments.plot = Some(path()?),
                "--rounds" => arguments.rounds = words.next()?.parse().ok().filter(|&n| n > 0)?,
                option if option.starts_with('-') => return None,
                _ => arguments.words.push(word),
            }
        }
        Some(arguments)
    }
}
