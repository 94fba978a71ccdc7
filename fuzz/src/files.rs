//! Any bytes, read as each kind of file, give a map or an error: never a panic or a hang.

#![no_main]

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use cdt_planner::{Map, MapOptions, Planner, Query, Roadmap, internals};

const ROS_MAP: &str = "image: demo.png\nresolution: 0.5\norigin: [0, 0, 0]\nnegate: 0\n\
                       occupied_thresh: 0.65\nfree_thresh: 0.196\n";

/// Beside the fuzzer, under `target`. A map that names demo.png finds an image there.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let name = format!("files-{}", std::process::id());
    let folder = std::env::current_exe().unwrap().with_file_name(name);
    fs::create_dir_all(folder.join("image")).unwrap();
    fs::write(folder.join("image/map.yaml"), ROS_MAP).unwrap();
    fs::write(folder.join("demo.png"), "P2 2 2 255 254 0 205 254").unwrap();
    folder
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = internals::count_queries(&String::from_utf8_lossy(bytes));
    for (written, loaded) in [
        ("map.yaml", "map.yaml"),
        ("map.wkt", "map.wkt"),
        ("image/demo.png", "image/map.yaml"),
    ] {
        // Overwriting would make the file system wait for the disk.
        let _ = fs::remove_file(FOLDER.join(written));
        fs::write(FOLDER.join(written), bytes).unwrap();
        match Map::load(FOLDER.join(loaded)) {
            Ok(map) => {
                if let Ok(roadmap) = Roadmap::build(&map, &MapOptions::default()) {
                    let _ = Planner::new(&roadmap).plan(&Query::new([0.3, 0.3], [2.6, 1.7]));
                }
            }
            Err(error) => assert!(error.to_string().contains(loaded), "{error}"),
        }
    }
});
