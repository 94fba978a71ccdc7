use serde_json::{Value, json};

use crate::support::{Folder, assert_mentions, assert_near, ros_map};

/// Four rooms in a row. The doors are 0.3 m and 0.4 m in the first wall, 0.9 m in the second, which
/// also has one of 0.45 m, and 0.2 m in the third. A cupboard of 0.4 m has a slot too.
pub const ROOMS: &str = "boundary: [[0, 0], [13, 0], [13, 6], [0, 6]]
walls: [[[3, 0], [3, 1]], [[3, 1.3], [3, 4]], [[3, 4.4], [3, 6]],
        [[7, 0], [7, 1]], [[7, 1.9], [7, 5]], [[7, 5.45], [7, 6]],
        [[11, 0], [11, 3]], [[11, 3.2], [11, 6]],
        [[0, 0.4], [0.4, 0.4], [0.4, 0.25]]]
";

pub fn widths(gaps: &Value) -> Vec<f64> {
    let gaps = gaps.as_array().unwrap().iter();
    gaps.map(|gap| (gap["width"].as_f64().unwrap() * 1e6).round() / 1e6)
        .collect()
}

#[test]
fn info_lists_the_doors_that_are_too_narrow() {
    let folder = Folder::new();
    folder.write("m.yaml", ROOMS);
    let info = folder.run("info m.yaml --json").json(0);
    assert_eq!(
        (widths(&info["gaps"]), &info["places"]),
        (vec![0.2, 0.3, 0.4], &json!(3))
    );
    assert_eq!(widths(&info["closed_short_cuts"]), [0.45]);
    assert_near(&info["gaps"][0]["at"][0], 11.0);
    assert_near(&info["gaps"][0]["at"][1], 3.1);
    assert_near(&info["gaps"][0]["area_behind"], 12.0);
    assert_near(&info["gaps"][2]["area_behind"], 18.0);
    assert_mentions(
        &folder.run("info m.yaml").stdout,
        &["3 places", "0.200 m wide at 11.00,3.10", "cuts off 18.0 m²"],
    );
    for (clearance, expected) in [
        ("0.1", vec![]),
        ("0.2", vec![0.2]),
        ("0.5", vec![0.2, 0.3, 0.4, 0.45, 0.9]),
    ] {
        let info = folder.run(&format!("info m.yaml --json --clearance {clearance}"));
        assert_eq!(widths(&info.json(0)["gaps"]), expected, "{clearance}");
    }
    assert_mentions(
        &folder.run("info m.yaml --clearance 9").stdout,
        &["fits nowhere"],
    );
}

#[test]
fn info_describes_a_grid() {
    let folder = Folder::new();
    folder.write("m.pgm", "P2 4 2 255  254 254 0 205  254 254 254 205");
    folder.write("m.yaml", ros_map("m.pgm"));
    let info = folder.run("info m.yaml --json").json(0);
    for (key, value) in [
        ("cells", json!([4, 2])),
        ("resolution", json!(0.5)),
        ("origin", json!([-1.5, 2.0, 0.0])),
        ("free_share", json!(0.625)),
        ("blocked_share", json!(0.125)),
        ("unknown_share", json!(0.25)),
    ] {
        assert_eq!(info[key], value);
    }
    assert_mentions(
        &folder.run("info m.yaml").stdout,
        &["4 x 2", "62.5%", "0.5 m", "-1.5,2"],
    );
}

/// The planner is the oracle: whatever it finds too narrow, `info` must have listed.
#[test]
fn the_free_point_is_free_and_every_bottleneck_is_listed() {
    let folder = Folder::new();
    let mut bottlenecks = 0;
    for seed in 0..12 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut at = || 12.0 * random.f64();
        let walls: Vec<_> = (0..30).map(|_| [at(), at(), at(), at()]).collect();
        let walls = walls
            .iter()
            .map(|[x, y, a, b]| [[*x, *y], [x + a / 2.0 - 3.0, y + b / 2.0 - 3.0]]);
        let map = json!({"boundary": [[0, 0], [12, 0], [12, 12], [0, 12]], "walls": Vec::from_iter(walls)});
        folder.write("m.yaml", map.to_string());
        let info = folder.run("info m.yaml --json --clearance 0.4").json(0);
        let (x, y) = (&info["free_point"][0], &info["free_point"][1]);
        let rows: String = (0..150)
            .map(|_| format!("{x},{y},{},{}\n", at(), at()))
            .collect();
        folder.write("q.csv", format!("start_x,start_y,goal_x,goal_y\n{rows}"));
        let listed = widths(&info["gaps"]);
        for answer in folder
            .run("plan m.yaml --queries q.csv --clearance 0.4")
            .json_lines(0)
        {
            assert_ne!(answer["status"], "start_blocked");
            let width = 2.0 * answer["max_clearance"].as_f64().unwrap_or(0.0);
            if width > 0.0 {
                assert!(
                    listed.iter().any(|gap| (gap - width).abs() < 1e-5),
                    "{seed}: {answer}"
                );
                bottlenecks += 1;
            }
        }
    }
    assert!(bottlenecks > 50, "{bottlenecks}");
}
