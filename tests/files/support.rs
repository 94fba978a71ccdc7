use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use cdt_planner::Map;
use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_cdt-planner");
pub const DEMO: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/maps/demo.yaml");
/// Empty, and centred on the origin.
pub const HALL: &str = "boundary: [[-2000, -2000], [2000, -2000], [2000, 2000], [-2000, 2000]]\n";
/// Two rooms, and between them a door of 0.6 m at (5, 2).
pub const TWO_ROOMS: &str = "boundary: [[0, 0], [10, 0], [10, 4], [0, 4]]
walls: [[[5, 0], [5, 1.7]], [[5, 2.3], [5, 4]]]
";

pub fn ros_map(image: &str) -> String {
    format!(
        "image: {image}\nresolution: 0.5\norigin: [-1.5, 2, 0]\nnegate: 0\n\
         occupied_thresh: 0.65\nfree_thresh: 0.196\n"
    )
}

/// A folder with [`TWO_ROOMS`] as `m.yaml`.
pub fn two_rooms() -> Folder {
    let folder = Folder::new();
    folder.write("m.yaml", TWO_ROOMS);
    folder
}

/// The same text as editors on other systems save it. Its letters must be in Latin-1.
pub fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        text.into(),
        text.replace('\n', "\r").into(),
        text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
    ]
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in {text:?}");
    }
}

#[track_caller]
pub fn assert_near(value: &Value, expected: f64) {
    let difference = value.as_f64().map(|value| (value - expected).abs());
    assert!(
        difference.is_some_and(|d| d < 1e-6),
        "{value} is not {expected}"
    );
}

/// An empty folder for the running test, with a space and an accent in its name.
pub struct Folder(pub PathBuf);

impl Folder {
    pub fn new() -> Self {
        static COUNT: std::sync::atomic::AtomicUsize = std::sync::atomic::AtomicUsize::new(0);
        let count = COUNT.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        let name = format!("café {}-{count}", std::process::id());
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.join(name);
        fs::write(&path, content).unwrap();
        path
    }

    #[track_caller]
    pub fn load(&self, name: &str, content: impl AsRef<[u8]>) -> Map {
        Map::load(self.write(name, content)).unwrap()
    }

    #[track_caller]
    pub fn refusal(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let message = Map::load(self.write(name, content))
            .unwrap_err()
            .to_string();
        assert_mentions(&message, &[name]);
        message
    }

    /// Runs `cdt-planner` here.
    pub fn run(&self, arguments: &str) -> Run {
        self.shell(&format!("\"$PLANNER\" {arguments}"))
    }

    pub fn shell(&self, script: &str) -> Run {
        let output = Command::new("bash")
            .args(["-o", "pipefail", "-c", script])
            .envs([("PLANNER", PROGRAM), ("DEMO", DEMO)])
            .current_dir(&self.0)
            .output()
            .unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|o| String::from_utf8(o).unwrap());
        assert!(!stderr.contains("panicked"), "{stderr}");
        Run {
            code: output.status.code().unwrap_or(-1),
            stdout,
            stderr,
        }
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn json_lines(&self, code: i32) -> Vec<Value> {
        assert_eq!(self.code, code, "{self:?}");
        let lines = self.stdout.lines();
        lines
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    #[track_caller]
    pub fn json(&self, code: i32) -> Value {
        let [object] = self.json_lines(code).try_into().unwrap();
        object
    }

    #[track_caller]
    pub fn assert_refused(&self, parts: &[&str]) {
        assert_eq!((self.code, self.stdout.as_str()), (2, ""), "{self:?}");
        assert_mentions(&self.stderr, parts);
    }
}
