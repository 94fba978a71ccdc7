//! Obstacles and zones among the features of GeoJSON and WKT, and places in degrees.

use serde_json::{Value, json};

use crate::support::{Folder, assert_mentions, assert_near};

const LAWN: [f64; 4] = [0.0, 0.0, 10.0, 8.0];
const POND: [f64; 4] = [4.0, 2.0, 6.0, 6.0];
const STRAIGHT: f64 = 8.0;

fn ring([left, bottom, right, top]: [f64; 4]) -> [[f64; 2]; 4] {
    [[left, bottom], [right, bottom], [right, top], [left, top]]
}

fn feature(rings: &[[f64; 4]], properties: Value) -> String {
    let rings: Vec<_> = rings.iter().copied().map(ring).collect();
    let geometry = json!({"type": "Polygon", "coordinates": rings});
    json!({"type": "Feature", "properties": properties, "geometry": geometry}).to_string() + "\n"
}

fn wkt(sides: [f64; 4]) -> String {
    format!(
        "POLYGON (({}))",
        ring(sides).map(|[x, y]| format!("{x} {y}")).join(", ")
    )
}

/// The answer for a trip across the middle of the lawn.
fn across(name: &str, text: &str) -> Value {
    let folder = Folder::new();
    folder.write(name, text);
    let run = folder.run(&format!(
        "plan {name} --start 1,4 --goal 9,4 --clearance 0 --json"
    ));
    run.json(0)["length"].clone()
}

fn round_the_pond() -> f64 {
    2.0 + 2.0 * 13_f64.sqrt()
}

#[test]
fn a_polygon_within_a_larger_one_is_an_obstacle_unless_it_is_marked() {
    let lawn = feature(&[LAWN], json!({}));
    for (inner, properties, length) in [
        (POND, json!({}), round_the_pond()),
        (
            [4.0, -1e-7, 6.0, 6.0],
            json!({"name": "pond"}),
            round_the_pond(),
        ),
        (POND, json!({"Type": "Operation"}), STRAIGHT),
        (POND, json!({"name": "nav"}), STRAIGHT),
        ([4.0, -1.0, 6.0, 6.0], json!({}), STRAIGHT),
        (
            [4.0, -1.0, 6.0, 6.0],
            json!({"name": "Exclusion_2"}),
            round_the_pond(),
        ),
        (
            [4.0, -1.0, 6.0, 6.0],
            json!({"keepout": true}),
            round_the_pond(),
        ),
        (LAWN, json!({}), STRAIGHT),
    ] {
        assert_near(
            &across("m.geojson", &(feature(&[inner], properties) + &lawn)),
            length,
        );
    }
    assert_near(
        &across("m.wkt", &(wkt(LAWN) + &wkt(POND))),
        round_the_pond(),
    );
}

#[test]
fn an_island_stays_walkable() {
    let (lake, island) = ([-1.0, -1.0, 11.0, 9.0], feature(&[LAWN], json!({})));
    let shore = feature(&[[-9.0, -9.0, 20.0, 20.0], lake], json!({}));
    assert_near(&across("m.geojson", &(shore + &island)), STRAIGHT);
    let moat = feature(&[lake, [0.5, 0.5, 9.5, 7.5]], json!({"type": "obstacle"}));
    assert_near(&across("m.geojson", &(moat + &island)), STRAIGHT);
}

#[test]
fn every_layout_can_mark_an_obstacle() {
    let (lawn, bed) = (wkt(LAWN), wkt([4.0, -1.0, 6.0, 6.0]));
    let outline = |sides| ring(sides).map(|[x, y]| json!({"x": x, "y": y}));
    let area = |kind, sides| json!({"properties": {"type": kind}, "outline": outline(sides)});
    let mower = json!({"areas": [area("mow", LAWN), area("obstacle", POND), area("draft", LAWN)]});
    for (name, text) in [
        ("m.csv", format!("wkt,Type\n{lawn},mow\n{bed},keepout\n")),
        (
            "m.csv",
            format!("name;geom\nobstacle;SRID=1;{bed}\n5\" pipe;{lawn}\n"),
        ),
        (
            "m.csv",
            format!("wkt,note,type\n\"{lawn}\",\"open\n\"{bed}\",,obstacle\n"),
        ),
        ("m.txt", format!("{lawn}\t1\tlawn\n{bed}\t2\texclusion\n")),
        (
            "m.txt",
            format!(
                "OGRFeature(a):0\n  {lawn}\nOGRFeature(a):1\n  name (String) = obstacle\n  {bed}\n"
            ),
        ),
        ("map.json", mower.to_string()),
    ] {
        assert_near(&across(name, &text), round_the_pond());
    }
    let fence = format!("wkt,type\n{lawn},\n\"LINESTRING (5 0, 5 7)\",obstacle\n");
    assert_near(&across("m.csv", &fence), 10.0);
}

/// A field of about 136 by 111 m, with its south-western corner at the datum.
fn field() -> Folder {
    let folder = Folder::new();
    folder.write(
        "m.geojson",
        feature(&[[5.5, 52.5, 5.502, 52.501]], json!({})),
    );
    folder
}

#[test]
fn zones_may_be_geojson_and_are_never_degrees_taken_for_metres() {
    let (folder, bed) = (field(), [5.5008, 52.5003, 5.5012, 52.5007]);
    let trip = "plan m.geojson --datum 52.5,5.5 --start 10,50 --goal 120,50 --json --zones";
    folder.write(
        "z.geojson",
        feature(&[bed], json!({"keep_out": "yes", "fill": "red"})),
    );
    assert!(folder.run(&format!("{trip} z.geojson")).json(0)["length"].as_f64() > Some(115.0));
    folder.write(
        "z.geojson",
        feature(&[[5.5008, 52.49, 5.5012, 52.51]], json!({"weight": 2})),
    );
    let cost = folder.run(&format!("{trip} z.geojson")).json(0)["cost"].as_f64();
    assert!((137.0..138.5).contains(&cost.unwrap()), "{cost:?}");

    folder.write("z.geojson", feature(&[bed], json!({"kepout": true})));
    (folder.run(&format!("{trip} z.geojson"))).assert_refused(&["feature 1", "no rule"]);
    for sides in [bed, [5.49, 52.49, 5.52, 52.52]] {
        folder.write(
            "z.yaml",
            json!({"zones": [{"polygon": ring(sides), "keepout": true}]}).to_string(),
        );
        (folder.run(&format!("{trip} z.yaml"))).assert_refused(&["z.yaml", "degrees"]);
    }
}

#[test]
fn points_in_degrees_are_marked_as_such_and_follow_the_datums_yaw() {
    let folder = field();
    let start = |flags: &str| {
        let run = folder.run(&format!(
            "plan m.geojson --goal 52.5008N,5.5015E --json {flags}"
        ));
        let point = run.json(0)["points"][0].clone();
        [0, 1].map(|axis| (point[axis].as_f64().unwrap() * 100.0).round() / 100.0)
    };
    assert_eq!(
        start("--datum 52.5,5.5 --start 52.5002N,5.5005E"),
        [33.95, 22.26]
    );
    assert_eq!(
        start("--datum 52.5,5.5,1.570796 --start 5.5005°e,52.5002°n,1"),
        [22.26, -33.95]
    );
    for flags in ["--start 5.5005,52.5002", "--start 9,9 --via 52.5002,5.5005"] {
        let run = folder.run(&format!(
            "plan m.geojson --datum 52.5,5.5 --goal 20,20 {flags}"
        ));
        run.assert_refused(&["degrees", "52.5002N"]);
    }
    (folder.run("plan \"$DEMO\" --start 1N,2W --goal 2,2")).assert_refused(&["--datum"]);
    (folder.run("info m.geojson --datum 52.5,5.5,90")).assert_refused(&["radians"]);
    folder.write(
        "q.csv",
        "start_x,start_y,goal_x,goal_y\n9,9,5.5005,52.5002\n9,9,20,20\n",
    );
    let run = folder.run("plan m.geojson --datum 52.5,5.5 --queries q.csv");
    assert_mentions(
        run.json_lines(0)[0]["message"].as_str().unwrap(),
        &["degrees"],
    );
    assert_eq!(run.json_lines(0)[1]["status"], "ok");
}
