use cdt_planner::{Grid, Map, Obstacle, Point, PolygonMap};

use crate::support::{Folder, assert_mentions, assert_near, encodings, ros_map};

const IMAGE: &str = "P2 3 2 255  0 205 254  50 100 150";

fn grid(cells: [i8; 6]) -> Map {
    let grid = Grid::new(3, 2, 0.5, [-1.5, 2.0, 0.0], cells.to_vec());
    grid.unwrap().into()
}

fn points(coordinates: &[[f64; 2]]) -> Vec<Point> {
    coordinates.iter().copied().map(Point::from).collect()
}

#[test]
fn shades_become_cells_as_in_map_server() {
    let folder = Folder::new();
    folder.write("m.pgm", IMAGE);
    let plain = ros_map("m.pgm");
    for (yaml, cells) in [
        (plain.clone(), [100, -1, -1, 100, -1, 0]),
        (plain.clone() + "mode: scale", [100, 91, 48, 100, 0, 0]),
        (plain.clone() + "mode: Raw", [50, 100, -1, 0, -1, -1]),
        (
            plain.replace("negate: 0", "negate: true"),
            [-1, -1, -1, 0, 100, 100],
        ),
        (plain.replace("0.196", "0.45"), [100, -1, 0, 100, -1, 0]),
    ] {
        assert_eq!(folder.load("m.yaml", &yaml), grid(cells), "{yaml}");
    }
}

#[test]
fn a_ros_map_reads_the_same_however_it_is_saved() {
    let folder = Folder::new();
    folder.write("1er étage.pgm", IMAGE);
    let untidy = "# Étage\n---\nImage : 1er étage.pgm \n\nRESOLUTION: 0,5\n\
                  origin:\n  - '-1.5'\n  - \" 2 \"\n  - -nan\nnegate: False\n\
                  occupied_thresh: 65e-2\nfree_thresh: \".196\" # usual\nauthor: {a: [b]}\n";
    let names = [
        "/home/bob/1er étage.pgm",
        "C:\\maps\\1ER ÉTAGE.PGM",
        ".\\1er étage.pgm",
    ];
    let moved = names.map(|name| ros_map(name).into_bytes());
    let pasted = untidy.replace(": ", ":\u{a0}");
    for content in encodings(untidy)
        .into_iter()
        .chain(moved)
        .chain([pasted.into()])
    {
        assert_eq!(
            folder.load("M.YML", content),
            grid([100, -1, -1, 100, -1, 0])
        );
    }
}

#[test]
fn what_is_tolerated_is_warned_of() {
    let folder = Folder::new();
    folder.write("m.pgm", IMAGE);
    folder.write("m.yaml", ros_map("m.pgm"));
    assert_eq!(folder.run("info m.yaml").stderr, "");
    let odd = ros_map("/elsewhere/m.pgm").replace("0]", "-nan]");
    folder.write("m.yaml", odd + "mdoe: raw");
    let run = folder.run("info m.yaml --json");
    run.json(0);
    assert_mentions(&run.stderr, &["/elsewhere/m.pgm", "yaw", "mdoe"]);
    folder.write("m.yaml", ros_map("m.pgm").replace("0]", "0.5]"));
    assert_mentions(&folder.run("info m.yaml").stderr, &["yaw of 0.5", "AMCL"]);
}

#[test]
fn the_grey_of_unknown_cells_is_unknown_whatever_free_thresh_says() {
    let folder = Folder::new();
    folder.write("m.pgm", IMAGE);
    let saved = folder.load("m.yaml", ros_map("m.pgm").replace("0.196", "0.25"));
    assert_eq!(saved, grid([100, -1, -1, 100, -1, 0]));
}

#[test]
fn a_faulty_ros_map_is_refused_with_its_cause() {
    let folder = Folder::new();
    folder.write("m.pgm", IMAGE);
    for (good, bad, cause) in [
        ("0.5", "fine", ["line 2", "\"fine\" is not a finite number"]),
        ("0.5", ".inf", ["line 2", "not a finite number"]),
        ("0.5", "0", ["resolution", "at least"]),
        ("-1.5, 2, 0", "-1,5, 2,0, 0,0", ["line 3", "not a comma"]),
        ("-1.5, 2, 0", "-1.5, 2", ["line 3", "too few"]),
        ("-1.5, 2, 0", "nan, 2, 0", ["line 3", "not a finite number"]),
        ("-1.5, 2, 0", "1, 2, inf", ["line 3", "not a finite number"]),
        ("negate: 0", "negate: 2", ["line 4", "true or false"]),
        ("negate: 0", "negat: 1", ["`negate`", "missing"]),
        ("negate: 0", "negate: 0\nNegate: 1", ["line 5", "twice"]),
        ("negate: 0", "negate: 0\nwalls: []", ["line 5", "no shapes"]),
        ("0.65", "65", ["line 5", "between 0 and 1"]),
        ("0.65", "0.1", ["free_thresh", "swapped"]),
        ("m.pgm", "gone.pgm", ["gone.pgm", "No such file"]),
        ("image", "```\nimage", ["line 1", "character"]),
    ] {
        let message = folder.refusal("m.yaml", ros_map("m.pgm").replace(good, bad));
        assert_mentions(&message, &cause);
    }
    assert_mentions(&folder.refusal("m.yaml", ""), &["image", "boundary"]);
    assert_mentions(&folder.refusal("m.pgm", IMAGE), &[".yaml"]);
}

#[test]
fn a_polygon_map_reads_the_same_however_it_is_saved() {
    let triangle = points(&[[1.0, 0.5], [2.0, 0.5], [2.0, 1.0]]);
    let obstacles = vec![
        Obstacle::Polygon(triangle.clone()),
        Obstacle::Wall(triangle),
        Obstacle::Points(points(&[[0.5, 1.5]])),
    ];
    let boundary = points(&[[0.0, 0.0], [3.0, 0.0], [3.0, 2.0]]);
    let expected = Map::from(PolygonMap::new(boundary, obstacles).unwrap());
    let text = "# Café [\nBoundary : [[0, 0], ['3', 0.], [+3, \"2,0\"]]\n\n\
                OBSTACLES:\n- &t [[1, .5], [2,0.5],\n   [ 2e0 , 1 ],]\nwalls: [*t]\n\
                points:\n  - - 0.5\n    - 1.5";
    let folder = Folder::new();
    for content in encodings(text) {
        assert_eq!(folder.load("m.yaml", content), expected);
    }
}

#[test]
fn a_faulty_polygon_map_never_loses_an_obstacle() {
    let folder = Folder::new();
    for (rest, cause) in [
        (
            "obstacle: [[[1, 1], [2, 1], [2, 2]]]",
            "unknown key \"obstacle\"",
        ),
        ("image: m.pgm", "unknown key \"image\""),
        ("boundary: [[0, 0], [1, 0], [1, 1]]", "twice"),
        ("walls: [[1, 1], [2, 1]]", "a point [x, y]"),
        ("walls: [[]]", "at least 1"),
        ("points: [[1,5, 2,5]]", "not a comma"),
        ("points: [[1]]", "too few"),
        ("points: [[1, .nan]]", "not a finite number"),
        ("points: [[1, 1e999]]", "not a finite number"),
        ("points: [[1, 1e9]]", "limit"),
    ] {
        let text = format!("boundary: [[0, 0], [3, 0], [3, 2]]\n\n{rest}\n");
        assert_mentions(&folder.refusal("m.yaml", text), &["line 3", cause]);
    }
    let two = "boundary: [[0, 0], [3, 0], [3, 2]]\n---\npoints: [[1, 1]]";
    assert_mentions(&folder.refusal("m.yaml", two), &["more than one document"]);
    let misspelt = folder.refusal("m.yaml", "boundry: [[0, 0], [3, 0], [3, 2]]");
    assert_mentions(&misspelt, &["line 1", "boundry"]);
}

#[test]
fn wkt_reads_the_same_however_it_is_saved() {
    let corners = points(&[[0.0, 0.0], [3.0, 0.0], [3.0, 2.5], [0.0, 0.0]]);
    let expected = Map::from(PolygonMap::new(corners, Vec::new()).unwrap());
    let folder = Folder::new();
    for text in [
        "POLYGON ((0 0, 3 0, 3 2.5, 0 0))",
        "# Café\n\n  polygon(( 0\t0 ,3e0 0,\n+3 2.5,0 0 ) ) ;\n",
        "POLYGON Z ((0 0 1, 3 0 1, 3 2.5 1, 0 0 1))",
        "SRID=32633;MULTIPOLYGON(((0 0 1,3 0 1,3 2.5 1,0 0 1)))",
        "WKT\n\"MultiPolygonZM (((0 0 1 2, 3 0 1 2, 3 2.5 1 2, 0 0 1 2)), EMPTY)\"",
        "GEOMETRYCOLLECTION (POLYGON EMPTY, GEOMETRYCOLLECTION (POLYGON ((0 0, 3 0, 3 2.5, 0 0))))",
    ] {
        for content in encodings(text) {
            assert_eq!(folder.load("m.WKT", content), expected, "{text}");
        }
    }
}

#[test]
fn wkt_holes_are_obstacles_and_areas_are_united() {
    let folder = Folder::new();
    let text = "POLYGON ((-9 -9, 9 -9, 9 9, -9 9), (0 4, -1 -8, 1 -8))\n\
                POLYGON ((9 -9, 20 -9, 20 9, 9 9))";
    folder.write("m.wkt", text);
    let run = folder.run("plan m.wkt --start -3,0 --goal 12,-1 --clearance 0 --json");
    assert_near(&run.json(0)["length"], 5.0 + 13.0);
}

#[test]
fn faulty_wkt_is_refused_with_its_line() {
    let folder = Folder::new();
    for (text, cause) in [
        ("LINESTRING (0 0, 1 1)", "a line or a point"),
        ("CIRCLE (0 0, 1)", "found \"CIRCLE\""),
        ("POLYGON ((0 0, 3 0, 3 2, 0 0)", "the file ends"),
        (
            "POLYGON ((0 0, 3 0, 3 2, 0 0)), (1 1, 2 1, 2 2))",
            "found \",\"",
        ),
        ("POLYGON ((0 0, 3 0 3 2, 0 2, 0 0))", "comma"),
        ("POLYGON ((0,5 0,5, 3 0, 3 2))", "number"),
        ("POLYGON ((0 0, 3 NaN, 3 2))", "finite"),
        ("POLYGON ((0 0, 3 0))", "3 points"),
    ] {
        let message = folder.refusal("m.wkt", format!("\n{text}\n"));
        assert_mentions(&message, &["line 2", cause]);
    }
    assert_mentions(&folder.refusal("m.wkt", "POLYGON EMPTY"), &["no polygon"]);
}

#[test]
fn yaml_reads_the_same_from_other_tools() {
    let folder = Folder::new();
    folder.write("m.pgm", IMAGE);
    let plain = ros_map("m.pgm");
    let notes = |note: &str| format!("{plain}notes:\n{}", format!("  - {note}\n").repeat(40));
    for text in [
        format!("%YAML:1.0\n{plain}"),
        format!("%YAML:1.0\n---\n{plain}"),
        format!("{plain}---\n"),
        format!("---\n{plain}...\n\n--- # end\n"),
        notes("\"[1]\""),
        notes("'it''s {['"),
        notes(r#""\"[\\""#),
        ros_map("./src/robot/maps/m.pgm"),
        ros_map("../M.PGM"),
        ros_map("package://robot/maps/m.pgm"),
    ] {
        let expected = grid([100, -1, -1, 100, -1, 0]);
        assert_eq!(folder.load("m.yaml", &text), expected, "{text}");
    }
    let marked = format!("%YAML:1.0\n{}", plain.replace("0.5", "fine"));
    assert_mentions(&folder.refusal("m.yaml", marked), &["line 3"]);
    let tabs = folder.refusal("m.yaml", "boundary:\n\t- [0, 0]\n");
    assert_mentions(&tabs, &["line 2", "not with tabs"]);
}

#[test]
fn points_may_have_a_z_but_a_decimal_comma_is_none() {
    let folder = Folder::new();
    assert_eq!(
        folder.load(
            "m.yaml",
            "boundary: [[0, 0, 1], [3, 0, .nan], [3, 2, 0]]\npoints: [[2, 1]]"
        ),
        folder.load(
            "m.yaml",
            "boundary: [[0, 0], [3, 0], [3, 2]]\npoints: [[2, 1, 7]]"
        )
    );
    let message = folder.refusal("m.yaml", "boundary: [[0, 0], [3,5, 0], [3, 2]]");
    assert_mentions(&message, &["line 1", "not a comma"]);
}

#[test]
fn advice_on_the_unknown_grey_works_when_it_is_followed() {
    let folder = Folder::new();
    folder.write("m.pgm", IMAGE);
    let warnings = |yaml: String| {
        folder.write("m.yaml", yaml);
        folder.run("info m.yaml").stderr
    };
    let scale = warnings(ros_map("m.pgm") + "mode: scale");
    assert_mentions(&scale, &["(205) free", "trinary"]);
    assert!(!scale.contains("0.196 keeps"), "{scale}");
    assert_eq!(warnings(ros_map("m.pgm") + "mode: trinary"), "");
}

#[test]
fn a_map_without_free_space_gets_a_warning_with_advice_that_works() {
    let folder = Folder::new();
    folder.write("m.yaml", ros_map("m.pgm"));
    folder.write("m.pgm", "P2 2 1 255 205 0");
    assert_mentions(
        &folder.run("info m.yaml").stderr,
        &["no free cell", "--allow-unknown"],
    );
    assert_eq!(folder.run("info m.yaml --allow-unknown").stderr, "");
    folder.write("m.pgm", "P2 2 1 255 0 0");
    let black = folder.run("info m.yaml").stderr;
    assert!(
        black.contains("no free cell") && !black.contains("unknown"),
        "{black}"
    );
    folder.write("m.yaml", "boundary: [[0, 0], [1, 1], [2, 2]]");
    assert_mentions(&folder.run("info m.yaml").stderr, &["no free space"]);
}
