//! Finds the image of a ROS map that was moved, or saved on another machine.

use std::path::{Path, PathBuf};

/// The image as named or, with a warning, its likely place here.
pub(super) fn find(name: &str, yaml: &Path) -> PathBuf {
    let folder = yaml.parent().unwrap_or(Path::new(""));
    let named = folder.join(name);
    if named.exists() {
        return named;
    }
    let portable = name.replace('\\', "/");
    let file_name = portable.rsplit('/').next().unwrap_or_default();
    let mut places = [&portable, file_name]
        .into_iter()
        .map(|name| folder.join(name));
    let existing = |place: PathBuf| match place.is_file() {
        true => Some(place),
        false => in_other_case(&place),
    };
    let Some(found) = places.find_map(existing) else {
        return named;
    };
    let (yaml, used) = (yaml.display(), found.display());
    tracing::warn!("{yaml}: there is no image {name:?}; using {used}");
    found
}

/// The only file whose name differs from this one's in nothing but letter case, and in the letters
/// that were lost because the YAML is not in UTF-8.
fn in_other_case(path: &Path) -> Option<PathBuf> {
    let wanted = path.file_name()?.to_string_lossy().to_lowercase();
    let is_wanted = |name: &str| {
        let is_same = |(a, b)| a == b || a == char::REPLACEMENT_CHARACTER;
        name.chars().count() == wanted.chars().count()
            && wanted.chars().zip(name.chars()).all(is_same)
    };
    let mut matches = (Path::new(".").join(path.parent()?).read_dir().ok()?)
        .filter_map(|entry| Some(entry.ok()?.file_name()))
        .filter(|name| is_wanted(&name.to_string_lossy().to_lowercase()));
    let first = matches.next()?;
    let found = path.with_file_name(first);
    (matches.next().is_none() && found.is_file()).then_some(found)
}
