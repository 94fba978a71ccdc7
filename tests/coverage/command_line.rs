//! `cdt-planner cover`.

use serde_json::json;

use crate::support::{Folder, assert_mentions, two_rooms};

#[test]
fn the_answer_has_a_plans_keys_and_says_what_is_out_of_reach() {
    let folder = two_rooms();
    let job = "cover m.yaml --start 1,2 --clearance 0.35 --tool-width 0.7";
    let answer = folder.run(&format!("{job} --json --picture c.svg")).json(0);
    let number = |key: &str| answer[key].as_f64().unwrap();
    assert!(number("covered") > 0.99 && number("length") > 28.0);
    assert!(
        (number("floor_area") - 20.0).abs() < 0.5
            && (number("unreachable_area") - 20.0).abs() < 0.5
    );
    let last = answer["points"].as_array().unwrap().len() - 1;
    assert_eq!(
        answer["working"].as_array().unwrap().last().unwrap()[1],
        last
    );
    assert_mentions(
        &folder.shell("cat c.svg").stdout,
        &["\"working\"", "\"link\""],
    );
    assert_mentions(&folder.run(job).stdout, &["covered", "out of reach"]);

    folder.write("area.wkt", "POLYGON ((1 1, 3 1, 3 3, 1 3))");
    folder.write("done.csv", "Monday\nX (m);Y (m)\n1;1,3\n3;1,3\n");
    let part = folder.run(&format!("{job} --json --area area.wkt")).json(0);
    let rest = folder
        .run(&format!("{job} --json --area area.wkt --done done.csv"))
        .json(0);
    assert!((part["floor_area"].as_f64().unwrap() - 4.0).abs() < 1e-3);
    assert!(rest["length"].as_f64() < part["length"].as_f64());

    folder.write("done.csv", "x,y\n1,1\n2,n/a\n");
    folder
        .run(&format!("{job} --done done.csv"))
        .assert_refused(&["done.csv", "line 3"]);
    folder
        .run(&format!("{job} --area \"$DEMO\""))
        .assert_refused(&["polygons"]);
    assert_eq!(
        folder.run(&format!("{job} --tool-width 0 --json")).json(2)["status"],
        "invalid_request"
    );
    assert_eq!(
        folder.run(&format!("{job} --start 5,1 --json")).json(1)["status"],
        "start_blocked"
    );
}

#[test]
fn on_a_mowers_map_the_work_is_the_mowing_areas() {
    let area = |kind: &str, [left, bottom, right, top]: [i32; 4]| {
        let corners = [[left, bottom], [right, bottom], [right, top], [left, top]];
        json!({"properties": {"type": kind}, "outline": corners.map(|[x, y]| json!({"x": x, "y": y}))})
    };
    let areas = [
        area("mow", [0, 0, 6, 6]),
        area("nav", [5, 2, 11, 4]),
        area("mow", [10, 0, 14, 6]),
        area("obstacle", [2, 2, 3, 3]),
    ];
    let folder = Folder::new();
    folder.write("map.json", json!({"areas": areas}).to_string());
    let answer = folder
        .run("cover map.json --start 8,3 --clearance 0.2 --tool-width 0.4 --json")
        .json(0);
    assert!(
        (58.0..59.0).contains(&answer["floor_area"].as_f64().unwrap())
            && answer["covered"].as_f64() > Some(0.99)
    );
    let points = answer["points"].as_array().unwrap();
    for range in answer["working"].as_array().unwrap() {
        let [first, last] = [0, 1].map(|end| range[end].as_u64().unwrap() as usize);
        let is_west = |index: usize| points[index][0].as_f64() < Some(6.0);
        let is_east = |index: usize| points[index][0].as_f64() > Some(10.0);
        assert!((first..=last).all(is_west) || (first..=last).all(is_east));
    }
}

#[test]
fn a_speed_gives_a_duration_with_the_time_of_the_turns() {
    let run = two_rooms().run("cover m.yaml --start 1,2 --tool-width 0.7 --max-speed 0.5 --json");
    let answer = run.json(0);
    let (length, duration) = (
        answer["length"].as_f64().unwrap(),
        answer["duration"].as_f64().unwrap(),
    );
    assert!(
        (2.2 * length..5.0 * length).contains(&duration),
        "{duration} s for {length} m"
    );
    let count = |key: &str| answer[key].as_array().unwrap().len();
    assert_eq!(count("speeds"), count("points"));
}
