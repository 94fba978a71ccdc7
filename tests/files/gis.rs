use cdt_planner::{LoadOptions, Map};

use crate::support::{Folder, assert_mentions, assert_near, encodings};

const WEST: &str = "POLYGON ((0 0,4 0,4 4,0 0),(2 1,3 1,3 2,2 1))";
const EAST: &str = "POLYGON ((5 0,9 0,9 4.5,5 0))";
const WEST_JSON: &str = "[[[0,0],[4,0],[4,4],[0,0]], [[2,1],[3,1],[3,2],[2,1]]]";
const EAST_JSON: &str = "[[[5,0],[9,0],[9,4.5],[5,0]]]";

fn polygon(coordinates: &str) -> String {
    format!(r#"{{"type": "Polygon", "coordinates": {coordinates}}}"#)
}

fn feature(geometry: &str) -> String {
    format!(
        r#"{{"type": "Feature", "properties": {{"type": "é", "a": NaN}}, "geometry": {geometry}}}"#
    )
}

#[test]
fn wkt_reads_the_same_as_gis_programs_copy_and_export_it() {
    let folder = Folder::new();
    let expected = folder.load("m.wkt", format!("{WEST}\n{EAST}"));
    for text in [
        format!(
            "wkt_geom\tid\tname\n{WEST}\t1\tPolygon (west)\nNULL\t2\t\"\n{EAST}\t3\t5\" pipe\n"
        ),
        format!("{WEST}\t1\n{EAST}\t2\tnorth"),
        format!("WKT,\n\"{WEST}\",\n\"{EAST}\",\n"),
        format!("id,note,WKT,area\n1,\"two,\n\"\"lines\"\"\",\"{WEST}\",7\n\n2,,\"{EAST}\",9"),
        format!("Plots\nName;geometry\ncafé;{WEST}\nName;geometry\nb;{EAST}\n"),
        format!(" id | st_astext\n----+----\n  1 | {WEST}\n  2 | {EAST}\n(2 rows)\n"),
        format!(
            "Layer name: a\nGeometry: Polygon\nLayer SRS WKT:\n  AXIS[\"x\"]\nOGRFeature(a):0\n  \
             id (Integer) = 1\n  {WEST}\n\nOGRFeature(a):1\n  {EAST}\n\n"
        ),
        format!("{WEST} PolygonZ ((5 0 nan, 9 0 -nan, 9 4.5 1.#QNAN, 5 0 inf))"),
        format!("MultiSurface ({WEST}, CurvePolygon (CompoundCurve ((5 0,9 0,9 4.5,5 0))))"),
    ] {
        for content in encodings(&text) {
            assert_eq!(folder.load("m.csv", content), expected, "{text}");
        }
    }
}

#[test]
fn a_faulty_table_never_loses_a_hole() {
    let folder = Folder::new();
    for (row, cause) in [
        ("1,POLYGON ((0 0,4 0,4 4)),(2 1,3 1,3 2))", "brackets"),
        ("1,\"POLYGON ((0 0,4 0,4 4)),(2 1,3 1,3 2))\"", "brackets"),
        ("1,POINT (1 2)", "a line or a point"),
        ("1,CURVEPOLYGON (CIRCULARSTRING (0 0,4 0,0 0))", "arcs"),
        ("1", "ends before its geometry"),
    ] {
        assert_mentions(
            &folder.refusal("m.wkt", format!("id,wkt\n{row}\n")),
            &["line 2", cause],
        );
    }
}

#[test]
fn areas_whose_shared_edge_differs_by_rounding_are_one() {
    let folder = Folder::new();
    for east in [
        "4.0000004 1, 9 1, 9 3, 4.0000007 3",
        "4.0000005 0, 9 0, 9 4, 4.0000005 4",
    ] {
        folder.write(
            "m.wkt",
            format!("MULTIPOLYGON (((0 0, 4 0, 4 4, 0 4)), (({east})))"),
        );
        let run = folder.run("plan m.wkt --start 1,2 --goal 8,2 --json");
        assert_near(&run.json(0)["length"], 7.0);
    }
}

#[test]
fn geojson_reads_the_same_however_it_is_wrapped_and_saved() {
    let folder = Folder::new();
    let expected = folder.load("m.wkt", format!("{WEST}\n{EAST}"));
    let (west, east) = (polygon(WEST_JSON), polygon(EAST_JSON));
    let features = [feature(&west), feature("null"), feature(&east)];
    let high = polygon(r#"[[[5, 0, 7], ["9", 0, null], [9, 45e-1, NaN], [5, 0]]]"#);
    for text in [
        format!(r#"{{"Coordinates": [{WEST_JSON}, {EAST_JSON}], "TYPE": "multipolygon"}}"#),
        format!(r#"{{"type": "GeometryCollection", "geometries": [{west}, {high}]}}"#),
        format!(
            r#"{{"type": "FeatureCollection", "bbox": [0], "features": [{}]}}"#,
            features.join(",\n")
        ),
        features.join("\n"),
    ] {
        for content in encodings(&text) {
            assert_eq!(folder.load("m.GeoJSON", content), expected, "{text}");
        }
    }
    let fence = feature(r#"{"type": "LineString", "coordinates": [[0, 0], [1, 1]]}"#);
    folder.write("m.json", format!("[{west}, {fence}]"));
    assert_mentions(
        &folder.run("info m.json").stderr,
        &["ignoring 1 lines or points"],
    );
}

#[test]
fn faulty_geojson_is_refused_with_its_place() {
    let folder = Folder::new();
    let east = polygon(EAST_JSON);
    for (text, cause) in [
        (polygon("[[0, 0], [4, 0], [4, 4]]"), ["line 2", "Polygon"]),
        (polygon(&format!("[{EAST_JSON}]")), ["line 2", "Polygon"]),
        (polygon("[[[0, 0], [4, 0]]]"), ["feature 1", "3 points"]),
        (
            polygon("[[[0, 0], [4], [4, 4]]]"),
            ["feature 1", "a position is"],
        ),
        (
            polygon("[[[0, 0], [4, 1e9], [4, 4]]]"),
            ["feature 1", "limit"],
        ),
        (
            polygon("[[[0, 0], [4, NaN], [4, 4]]]"),
            ["feature 1", "finite"],
        ),
        (
            polygon("[[[0, 0], [4, north], [4, 4]]]"),
            ["line 2", "rth]"],
        ),
        (
            east.replace("coordinates", "coords"),
            ["line 2", "coordinates"],
        ),
        (east.replace("Polygon", "Topology"), ["line 2", "Topology"]),
        (
            feature(&east).replace("geometry", "geom"),
            ["feature 1", "lacks the key"],
        ),
        (
            polygon(&format!("{EAST_JSON}, \"coordinates\": []")),
            ["line 2", "duplicate"],
        ),
    ] {
        assert_mentions(&folder.refusal("m.json", format!("\n{text}")), &cause);
    }
    assert_mentions(&folder.refusal("m.json", feature("null")), &["no polygon"]);
}

#[test]
fn degrees_become_metres_east_and_north_of_the_datum() {
    let folder = Folder::new();
    let field = polygon("[[[-70.001, -45], [-70, -45], [-70, -44.999], [-70.001, -44.999]]]");
    let advice = folder.refusal("m.geojson", field);
    assert_mentions(&advice, &["degrees", "datum", "-45,-70.001"]);
    folder.run("info m.geojson").assert_refused(&["--datum"]);
    folder.write(
        "m.wkt",
        "POLYGON ((-70.001 -45, -70 -45, -70 -44.999, -70.001 -44.999))",
    );
    assert_mentions(
        &folder.run("info m.wkt").stderr,
        &["read as metres", "--datum"],
    );

    // On WGS 84 at 45°, a degree of longitude is 78,847 m, and one of latitude 111,132 m.
    for file in ["m.geojson", "m.wkt"] {
        let bounds = &folder
            .run(&format!("info {file} --datum -45,-70 --json"))
            .json(0)["bounds"];
        for (found, expected) in [
            (&bounds[0][0], -78.847),
            (&bounds[1][0], 0.0),
            (&bounds[1][1], 111.132),
        ] {
            assert!(
                (found.as_f64().unwrap() - expected).abs() < 2e-3,
                "{bounds}"
            );
        }
    }
    folder
        .run("info m.geojson --datum -70,-45")
        .assert_refused(&["latitude first"]);
    let mut options = LoadOptions::default();
    options.datum = Some([-45.0, -70.0]);
    assert!(Map::load_with(folder.0.join("m.geojson"), &options).is_ok());
    let in_metres = Map::load_with(folder.write("m.json", polygon(EAST_JSON)), &options);
    assert_mentions(&in_metres.unwrap_err().to_string(), &["a file in metres"]);
}

#[test]
fn fields_that_lie_far_apart_look_like_degrees_too() {
    let field = |east| {
        polygon(&format!(
            "[[[{east}, 1], [{east}.001, 1], [{east}, 1.001]]]"
        ))
    };
    let message = Folder::new().refusal("m.json", [2, 9].map(field).concat());
    assert_mentions(&message, &["degrees"]);
}
