//! Finds the models and meshes that a world names. Nothing is downloaded.

use std::env;
use std::path::{Path, PathBuf};

use crate::map::{MapError, MapErrorKind};

const SEARCH_PATHS: [&str; 4] = [
    "GZ_SIM_RESOURCE_PATH",
    "GAZEBO_MODEL_PATH",
    "IGN_GAZEBO_RESOURCE_PATH",
    "SDF_PATH",
];

pub(super) struct Resources {
    /// Folders that hold models, in the order of search.
    folders: Vec<PathBuf>,
    /// Each holds `SERVER/OWNER/models/NAME/VERSION`.
    fuel_caches: Vec<PathBuf>,
}

impl Resources {
    pub(super) fn from_environment(world: &Path) -> Self {
        let beside = folder_of(world);
        let mut folders = vec![beside.to_owned(), beside.join("models")];
        for list in SEARCH_PATHS.iter().filter_map(env::var_os) {
            folders.extend(env::split_paths(&list).filter(|path| path != Path::new("")));
        }
        let classic = env::var_os("GAZEBO_RESOURCE_PATH").unwrap_or_default();
        for folder in env::split_paths(&classic).filter(|path| path != Path::new("")) {
            folders.extend(["", "Media/models", "media/models"].map(|path| folder.join(path)));
        }
        // A ROS package keeps `models` beside `worlds`, and its own name begins its URIs.
        folders.extend(["../models", "..", "../.."].map(|path| beside.join(path)));
        let in_home = |path| env::home_dir().map(|home| home.join(path));
        folders.extend(in_home(".gazebo/models"));
        let chosen = env::var_os("GZ_FUEL_CACHE_PATH").map(PathBuf::from);
        let fuel_caches = [chosen, in_home(".gz/fuel"), in_home(".ignition/fuel")];
        Self {
            folders,
            fuel_caches: fuel_caches.into_iter().flatten().collect(),
        }
    }

    /// The file or folder that `uri`, written in the file `from`, stands for.
    pub(super) fn find(&self, uri: &str, from: &Path, fits: fn(&Path) -> bool) -> Option<PathBuf> {
        let (scheme, path) = uri.split_once("://").unwrap_or(("file", uri));
        if let "http" | "https" = scheme {
            let address = FuelAddress::parse(path)?;
            let cached = self.cached(&address).find(|path| fits(path));
            return cached.or_else(|| self.in_folders(&address.as_path(), from, fits));
        }
        self.in_folders(Path::new(path), from, fits).or_else(|| {
            let (name, file) = path.split_once('/').unwrap_or((path, ""));
            let address = FuelAddress {
                owner: None,
                name,
                version: None,
                file,
            };
            let mut cached = (scheme == "model").then(|| self.cached(&address))?;
            cached.find(|path| fits(path))
        })
    }

    fn in_folders(&self, path: &Path, from: &Path, fits: fn(&Path) -> bool) -> Option<PathBuf> {
        let beside = folder_of(from);
        let siblings = beside.join("..");
        let folders = [beside]
            .into_iter()
            .chain(self.folders.iter().map(PathBuf::as_path));
        (folders.chain([siblings.as_path()]))
            .map(|folder| folder.join(path))
            .find(|path| fits(path))
    }

    /// The newest version comes first. Any server will do, since Fuel's has changed its name.
    fn cached(&self, address: &FuelAddress) -> impl Iterator<Item = PathBuf> {
        let is_named = |path: &PathBuf, name: &str| {
            (path.file_name()).is_some_and(|found| plain(&found.to_string_lossy()) == plain(name))
        };
        let version_of = |path: &PathBuf| path.file_name()?.to_str()?.parse::<u32>().ok();
        let mut versions: Vec<PathBuf> = (self.fuel_caches.iter())
            .flat_map(|cache| entries(cache))
            .flat_map(|server| entries(&server))
            .filter(|owner| address.owner.is_none_or(|name| is_named(owner, name)))
            .flat_map(|owner| entries(&owner.join("models")))
            .filter(|model| is_named(model, address.name))
            .flat_map(|model| entries(&model))
            .filter(|path| address.version.is_none() || version_of(path) == address.version)
            .collect();
        versions.sort_by_key(|path| std::cmp::Reverse(version_of(path)));
        let file = unescaped(address.file);
        versions.into_iter().map(move |folder| folder.join(&file))
    }
}

/// `SERVER/1.0/OWNER/models/NAME`, then perhaps `/VERSION`, and then perhaps `/files/FILE`.
struct FuelAddress<'a> {
    owner: Option<&'a str>,
    name: &'a str,
    version: Option<u32>,
    file: &'a str,
}

impl<'a> FuelAddress<'a> {
    fn parse(address: &'a str) -> Option<Self> {
        let (account, model) = address.split_once("/models/")?;
        let (model, file) = model.split_once("/files/").unwrap_or((model, ""));
        let mut words = model.split('/');
        Some(Self {
            owner: account.rsplit('/').next(),
            name: words.next()?,
            version: words.next().and_then(|version| version.parse().ok()),
            file,
        })
    }

    fn as_path(&self) -> PathBuf {
        Path::new(&unescaped(self.name)).join(unescaped(self.file))
    }
}

/// The model's name in a URI that names one.
pub(super) fn model_name(uri: &str) -> String {
    let fuel = FuelAddress::parse(uri).filter(|_| uri.starts_with("http"));
    let last = || uri.trim_end_matches('/').rsplit('/').next().unwrap_or(uri);
    unescaped(fuel.map_or_else(last, |address| address.name))
}

/// Gazebo Classic came with this model and with the sun, so neither has to be found.
pub(super) fn is_ground(uri: &str) -> bool {
    ["ground_plane", "ground plane"].contains(&plain(&model_name(uri)).as_str())
}

pub(super) fn is_sun(uri: &str) -> bool {
    plain(&model_name(uri)) == "sun"
}

pub(super) fn not_found(kind: &str, uri: &str) -> MapError {
    let place = if uri.starts_with("http") {
        "is not in Fuel's cache; open the world in Gazebo once, which downloads it"
    } else {
        "was not found; add the folder that holds it to GZ_SIM_RESOURCE_PATH"
    };
    MapError::of(MapErrorKind::Missing, format!("the {kind} {uri:?} {place}"))
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let found = folder.read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = found.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// Fuel's cache spells names in lower case, with or without their escapes.
fn plain(name: &str) -> String {
    unescaped(name).to_lowercase()
}

fn unescaped(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match (piece.get(..2)).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
