//! `map_file` and `zones_file`, and the options that rebuild the roadmap.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use cdt_planner::navigator::Fault;

use crate::rig::{NO_PATH, Rig, floor};

const ROOM: &str = "boundary: [[0, 0], [10, 0], [10, 6], [0, 6]]";
const KEEPOUT: &str = "zones: [{polygon: [[4, -1], [5, -1], [5, 7], [4, 7]], keepout: true}]";
const COSTLY: &str = "zones: [{polygon: [[4, -1], [5, -1], [5, 7], [4, 7]], weight: 3}]";

fn file(name: &str, content: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("navigator-{name}"));
    std::fs::write(&path, content).unwrap();
    path
}

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

fn cost(rig: &Rig) -> Option<f64> {
    let route = rig.plan([1.0, 3.0], [9.0, 3.0]).ok()?;
    route.path.cost().map(|cost| (cost * 100.0).round() / 100.0)
}

#[track_caller]
fn eventually(condition: impl Fn() -> bool) {
    let started = Instant::now();
    while !condition() {
        assert!(started.elapsed() < Duration::from_secs(60));
        std::thread::sleep(Duration::from_millis(50));
    }
}

#[test]
fn a_file_never_ages() {
    let path = file("room.yaml", ROOM);
    let rig = Rig::new(&[("map_file", text(&path)), ("max_map_age", "1")]);
    rig.navigator.map.read_first_file();
    rig.advance(100.0);
    assert_eq!(rig.crossing(), None);
}

#[test]
fn an_option_of_the_reader_reads_the_file_again_unless_a_topic_has_replaced_it() {
    let ring = "[[8, 50], [8.001, 50], [8.001, 50.001], [8, 50.001], [8, 50]]";
    let field = format!(r#"{{"type": "Polygon", "coordinates": [{ring}]}}"#);
    let rig = Rig::new(&[("map_file", text(&file("field.geojson", &field)))]);
    rig.navigator.map.read_first_file();
    rig.expect_refusal("datum");
    rig.set("datum", "50,8").unwrap();
    assert!(rig.plan([1.0, 1.0], [60.0, 100.0]).is_ok());

    rig.send_grid(floor(100), 0.0);
    assert_eq!(rig.crossing(), NO_PATH);
    rig.set("datum", "50,7.9999").unwrap();
    assert_eq!(rig.crossing(), NO_PATH);
}

#[test]
fn zones_follow_their_file_and_the_last_good_ones_stay() {
    let path = file("live-zones.yaml", KEEPOUT);
    let rig = Rig::room(&[("zones_file", text(&path))]);
    assert_eq!(rig.crossing(), NO_PATH);

    std::fs::write(&path, "zones: [{weight: -1}]").unwrap();
    eventually(|| rig.crossing() == NO_PATH && !rig.host.refusals.lock().unwrap().is_empty());
    rig.expect_refusal("line 1");
    assert!(rig.set("zones_file", text(&path)).is_err());
    rig.send_grid(floor(0), 0.0);
    assert_eq!(rig.crossing(), NO_PATH);

    std::fs::write(&path, COSTLY).unwrap();
    eventually(|| cost(&rig) == Some(10.0));
    rig.set("zones_file", "").unwrap();
    assert_eq!((rig.crossing(), cost(&rig)), (None, None));
}

#[test]
fn nothing_is_planned_until_the_first_zones_can_be_read() {
    let path = file("late-zones.yaml", "zones: 7");
    let rig = Rig::room(&[("zones_file", text(&path))]);
    assert_eq!(rig.crossing(), Some(Fault::NoMap));
    rig.expect_refusal("late-zones.yaml");
    std::fs::write(&path, KEEPOUT).unwrap();
    eventually(|| rig.crossing() == NO_PATH);
}

#[test]
fn zones_may_be_set_before_the_first_map() {
    let rig = Rig::new(&[]);
    (rig.set("zones_file", text(&file("early-zones.yaml", KEEPOUT)))).unwrap();
    rig.send_grid(floor(0), 0.0);
    assert_eq!(rig.crossing(), NO_PATH);
}

#[test]
fn the_weights_of_greys_and_of_unknown_cells_change_live() {
    let masked = Rig::room(&[]);
    masked.navigator.map.set_mask(Some(floor(50)), "");
    masked.set("mask_weight", "11").unwrap();
    assert_eq!(cost(&masked), Some(9.0));

    let unknown = Rig::new(&[("allow_unknown", "true")]);
    unknown.send_grid(floor(-1), 0.0);
    unknown.set("unknown_weight", "6").unwrap();
    assert_eq!(cost(&unknown), Some(9.0));
}
