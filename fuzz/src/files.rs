//! Any bytes, read as each kind of file, give a result or an error: never a panic or a hang.

#![no_main]

use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use cdt_planner::{LoadOptions, Map, MapOptions, Planner, Query, RoadmapEditor, Zones, internals};

const INPUT: &str = "input";
const MAPS: [&str; 4] = ["map.yaml", "map.wkt", "map.geojson", "map.sdf"];
/// Each with the map that names it.
const PARTS: [(&str, &str); 4] = [
    ("image", "image.yaml"),
    ("mesh.stl", "stl.sdf"),
    ("mesh.obj", "obj.sdf"),
    ("mesh.dae", "dae.sdf"),
];
/// Near the field of `seeds/field.geojson`.
const DATUM: [f64; 2] = [48.0, 11.0];

/// Beside the fuzzer, under `target`. The input has every name there, and the files that the seeds
/// name are there too.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let name = format!("files-{}", std::process::id());
    let folder = std::env::current_exe().unwrap().with_file_name(name);
    fs::create_dir_all(&folder).unwrap();
    for name in MAPS.into_iter().chain(PARTS.map(|(part, _)| part)) {
        let _ = symlink(INPUT, folder.join(name));
    }
    for (part, map) in PARTS {
        fs::write(folder.join(map), map_naming(part)).unwrap();
    }
    fs::write(folder.join("demo.png"), "P2 2 2 255 254 0 205 254").unwrap();
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/worlds/samples");
    for sample in samples.read_dir().unwrap().map(Result::unwrap) {
        fs::copy(sample.path(), folder.join(sample.file_name())).unwrap();
    }
    folder
});

fn map_naming(part: &str) -> String {
    if part.starts_with("mesh") {
        return format!(
            "<sdf version='1.9'><world name='w'><model name='m'><link name='l'><collision name='c'>\
             <geometry><mesh><uri>{part}</uri></mesh></geometry></collision></link></model></world></sdf>"
        );
    }
    format!(
        "image: {part}\nresolution: 0.5\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\n\
         free_thresh: 0.196\n"
    )
}

fn plan(map: Map, zones: Zones) {
    let mut options = MapOptions::default();
    options.max_memory = 200.0;
    let mut editor = RoadmapEditor::new(options);
    let built = (editor.set_map(map))
        .and_then(|()| editor.set_zones(zones))
        .and_then(|()| editor.commit());
    if let Ok(roadmap) = built {
        let _ = Planner::new(&roadmap).plan(&Query::new([0.3, 0.3], [2.6, 1.7]));
    }
}

fn read_map(name: &str, datum: Option<[f64; 2]>) {
    let mut options = LoadOptions::default();
    options.datum = datum;
    match Map::load_with(FOLDER.join(name), &options) {
        Ok(map) => plan(map, Zones::default()),
        Err(error) => assert!(error.to_string().contains(name), "{error}"),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = internals::count_queries(&String::from_utf8_lossy(bytes));
    // Overwriting would make the file system wait for the disk.
    let _ = fs::remove_file(FOLDER.join(INPUT));
    fs::write(FOLDER.join(INPUT), bytes).unwrap();
    for name in MAPS.into_iter().chain(PARTS.map(|(_, map)| map)) {
        read_map(name, None);
    }
    read_map("map.geojson", Some(DATUM));
    if let Ok(zones) = Zones::load(FOLDER.join(INPUT)) {
        let room = [[0.0, 0.0], [3.0, 0.0], [3.0, 2.0], [0.0, 2.0]].map(Into::into);
        let map = cdt_planner::PolygonMap::new(room.into(), Vec::new()).unwrap();
        plan(map.into(), zones);
    }
});
