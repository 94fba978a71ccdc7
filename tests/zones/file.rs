//! The zones file: what it may hold, what is refused, and reading it again.

use std::path::PathBuf;

use cdt_planner::navigator::zones::ZonesFile;
use cdt_planner::{Map, MapOptions, RoadmapEditor, Zone, Zones};

use crate::scene::{plan, rectangle};

const TRIANGLE: &str = "  - polygon: [[0, 0], [1, 0], [0, 1]]\n";

fn write(name: &str, text: &str) -> PathBuf {
    let file = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.zones.yaml"));
    std::fs::write(&file, text).unwrap();
    file
}

fn triangle() -> Zone {
    Zone::new([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]])
}

#[test]
fn every_key_is_read() {
    let text = format!(
        "zones:\n{TRIANGLE}    Weight: 4\n    direction: -1.5\n{TRIANGLE}    keepout: true\n{TRIANGLE}"
    );
    let zones = vec![
        triangle().weight(4.0).direction(-1.5),
        triangle().keepout(),
        triangle(),
    ];
    assert_eq!(
        Zones::load(write("keys", &text)).unwrap(),
        Zones::new(zones).unwrap()
    );
    for none in ["zones: []", "zones:\n"] {
        assert!(Zones::load(write("none", none)).unwrap().is_empty());
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    let cases = [
        ("    weight: 0\n", 3, "weight must be from 0.01 to 1000"),
        ("    weight: 1001\n", 3, "weight must be from 0.01 to 1000"),
        ("    weight: .nan\n", 3, "not a finite number"),
        ("    direction: north\n", 3, "not a finite number"),
        ("    keepout: maybe\n", 3, "true or false"),
        ("    wieght: 2\n", 3, "unknown key \"wieght\""),
        ("    weight: 2\n    weight: 3\n", 4, "given twice"),
        ("  - weight: 2\n", 3, "no `polygon`"),
        ("  - polygon: [[0, 0], [1, 1]]\n", 3, "at least 3"),
        (
            "  - polygon: [[0, 0], [1, 1], [1e9, 0]]\n",
            3,
            "not a position",
        ),
        ("lanes: []\n", 3, "unknown key \"lanes\""),
    ];
    for (tail, line, cause) in cases {
        let file = write("fault", &format!("zones:\n{TRIANGLE}{tail}"));
        let message = Zones::load(file).unwrap_err().to_string();
        let place = format!("fault.zones.yaml: line {line}:");
        assert!(
            message.contains(&place) && message.contains(cause),
            "{message}"
        );
    }
    for empty in ["", "# nothing\n", "{}"] {
        assert!(Zones::load(write("empty", empty)).is_err(), "{empty:?}");
    }
}

#[test]
fn the_limits_hold_for_files_and_programs() {
    let many = format!("zones:\n{}", TRIANGLE.repeat(10_001));
    let message = Zones::load(write("many", &many)).unwrap_err().to_string();
    assert!(
        message.contains("line 10002") && message.contains("limit of 10000"),
        "{message}"
    );

    let refusal = |zones| Zones::new(zones).unwrap_err().to_string();
    assert!(refusal(vec![Zone::new(vec![[0.0, 0.0]; 100_001])]).contains("limit of 100000"));
    assert!(
        refusal(vec![triangle(), triangle().weight(f64::NAN)]).starts_with("zone 1: the weight")
    );
    assert!(refusal(vec![triangle().direction(f64::INFINITY)]).contains("direction"));
    assert!(
        refusal(vec![Zone::new(rectangle(0.0, 0.0, f64::NAN, 1.0))]).contains("not a position")
    );
}

#[test]
fn each_change_of_the_file_is_reported_once() {
    let weighted = |weight: u8| write("live", &format!("zones:\n{TRIANGLE}    weight: {weight}\n"));
    let weight_of = |zones: Zones| zones.iter().next().unwrap().weight;
    let (mut file, zones) = ZonesFile::open(weighted(2), Default::default()).unwrap();
    assert_eq!(weight_of(zones), 2.0);
    assert!(file.poll().is_none());

    weighted(3);
    assert_eq!(weight_of(file.poll().unwrap().unwrap()), 3.0);
    assert!(file.poll().is_none());

    let path = weighted(0);
    assert!(
        file.poll()
            .unwrap()
            .unwrap_err()
            .to_string()
            .contains("line 3")
    );
    assert!(file.poll().is_none());

    std::fs::remove_file(path).unwrap();
    assert!(file.poll().unwrap().is_err());
    weighted(3);
    assert_eq!(weight_of(file.poll().unwrap().unwrap()), 3.0);
}

#[test]
fn the_demo_zones_do_what_their_file_says() {
    let mut editor = RoadmapEditor::new(MapOptions::default());
    editor
        .set_map(Map::load("maps/demo.yaml").unwrap())
        .unwrap();
    editor
        .set_zones(Zones::load("maps/demo.zones.yaml").unwrap())
        .unwrap();
    let roadmap = editor.commit().unwrap();
    assert!(plan(&roadmap, [1.5, 2.0], [10.5, 2.0]).length() < 10.0);
    assert!(plan(&roadmap, [10.5, 2.0], [1.5, 2.0]).length() > 12.0);
}
