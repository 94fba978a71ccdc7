use std::path::{Path, PathBuf};

use cdt_planner::{Grid, MapOptions, Obstacle, Point, PolygonMap, Roadmap};

use crate::images::png;
use crate::support::{Folder, HALL, Run, assert_mentions, ros_map};

/// With too little memory for anything that the files below claim to hold.
fn capped(folder: &Folder, arguments: &str) -> Run {
    folder.shell(&format!("ulimit -v 500000; \"$PLANNER\" {arguments}"))
}

#[test]
fn an_image_header_that_lies_costs_no_memory() {
    let folder = Folder::new();
    folder.write("m.yaml", ros_map("image"));
    for (image, cause) in [
        (b"P5 24000 24000 255\nabc".to_vec(), "has only 22 bytes"),
        (b"P2 24000 24000 255\n1 2".to_vec(), "has only 22 bytes"),
        (
            b"P5 2000000000 2000000000 255\nabc".to_vec(),
            "limit of 625000000 cells",
        ),
        (
            b"P5 2000000 1 255\nabc".to_vec(),
            "limit of 1000000 cells a side",
        ),
        (png([24_000; 2], [8, 6], &[], &[0; 9]), "has only"),
        (
            png([90_000; 2], [8, 0], &[], &[0; 9]),
            "limit of 625000000 cells",
        ),
        (
            [png([24_000; 2], [8, 6], &[], &[0; 9]), vec![0; 99_999]].concat(),
            "not enough memory",
        ),
    ] {
        folder.write("image", image);
        capped(&folder, "info m.yaml").assert_refused(&["m.yaml", cause]);
    }
}

#[test]
fn an_oversized_file_is_not_read() {
    let folder = Folder::new();
    folder.write("m.yaml", ros_map("huge"));
    folder.shell("truncate -s 5G huge huge.wkt");
    capped(&folder, "info m.yaml").assert_refused(&["limit of 4 GiB"]);
    capped(&folder, "info huge.wkt").assert_refused(&["limit of 512 MiB"]);
    capped(&folder, "plan \"$DEMO\" --queries huge").assert_refused(&["limit of 512 MiB"]);
}

#[test]
fn deep_nesting_is_refused() {
    let folder = Folder::new();
    for (name, text) in [
        ("m.yaml", format!("boundary: {}", "[".repeat(1_000_000))),
        (
            "m.yaml",
            format!("image: a\nnote: {}", "[\"] #\", ".repeat(100_000)),
        ),
        ("m.wkt", "GEOMETRYCOLLECTION(".repeat(100_000)),
    ] {
        assert_mentions(
            &folder.refusal(name, text),
            &["nested deeper than the limit of 32"],
        );
    }
    let dashes = format!("boundary:\n{}1", "- ".repeat(100_000));
    assert_mentions(
        &folder.refusal("m.yaml", dashes),
        &["line 2", "invalid type"],
    );
}

#[test]
fn aliases_cannot_multiply_a_map() {
    let folder = Folder::new();
    let many = format!("{HALL}points: [&p [0, 0]{}]", ", *p".repeat(10_001));
    assert_mentions(&folder.refusal("m.yaml", many), &["limit of 10000 aliases"]);

    let wall = "[0, 0], ".repeat(1_000);
    folder.write(
        "m.yaml",
        format!("{HALL}walls: [&w [{wall}]{}]", ", *w".repeat(9_000)),
    );
    capped(&folder, "info m.yaml").assert_refused(&["limit of 8000000 vertices"]);

    let levels = (1..40).map(|n| format!("k{n}: &k{n} [{}]\n", format!("*k{}, ", n - 1).repeat(9)));
    folder.write(
        "m.yaml",
        format!("k0: &k0 0\n{}{HALL}", levels.collect::<String>()),
    );
    capped(&folder, "info m.yaml").assert_refused(&["unknown key \"k0\""]);
}

#[test]
fn too_many_vertices_or_rows_are_refused_before_they_fill_memory() {
    let folder = Folder::new();
    folder.write(
        "m.yaml",
        format!("boundary: [{}]", "[0,0],".repeat(8_000_001)),
    );
    capped(&folder, "info m.yaml").assert_refused(&["limit of 8000000 vertices"]);
    folder.write(
        "m.wkt",
        format!("POLYGON(({}0 0))", "0 0,".repeat(8_000_000)),
    );
    capped(&folder, "info m.wkt").assert_refused(&["limit of 8000000 vertices"]);
    folder.write("q.csv", "0\n".repeat(10_000_001));
    capped(&folder, "plan \"$DEMO\" --queries q.csv").assert_refused(&["limit of 10000000 lines"]);
}

#[test]
fn constructors_refuse_what_is_not_finite_or_does_not_fit() {
    for (size, resolution, origin, count, cause) in [
        ([2, 2], 1.0, [0.0; 3], 3, "needs 4 cells"),
        ([0, 2], 1.0, [0.0; 3], 0, "empty"),
        ([usize::MAX, 2], 1.0, [0.0; 3], 4, "limit"),
        ([2, 2], f64::NAN, [0.0; 3], 4, "resolution"),
        ([2, 2], -1.0, [0.0; 3], 4, "resolution"),
        ([2, 2], 1e300, [0.0; 3], 4, "corner"),
        ([2, 2], 1.0, [f64::INFINITY, 0.0, 0.0], 4, "origin"),
        ([2, 2], 1.0, [0.0, 0.0, f64::NAN], 4, "yaw"),
    ] {
        let error = Grid::new(size[0], size[1], resolution, origin, vec![0; count]).unwrap_err();
        assert_mentions(&error.to_string(), &[cause]);
    }

    let triangle = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]].map(Point::from);
    let nowhere = Point::new(f64::NAN, 0.0);
    for (boundary, obstacles, cause) in [
        (triangle[..2].to_vec(), vec![], "3 points"),
        (vec![nowhere; 3], vec![], "boundary"),
        (
            triangle.to_vec(),
            vec![Obstacle::Points(vec![nowhere])],
            "obstacle 0",
        ),
        (triangle.to_vec(), vec![Obstacle::Wall(vec![])], "no points"),
    ] {
        let error = PolygonMap::new(boundary, obstacles).unwrap_err();
        assert_mentions(&error.to_string(), &[cause]);
    }

    let map = PolygonMap::new(triangle.to_vec(), vec![]).unwrap().into();
    for (threshold, simplify, cause) in [(0, 0.5, "occupied_threshold"), (65, f64::NAN, "simplify")]
    {
        let mut options = MapOptions::default();
        (options.occupied_threshold, options.simplify) = (threshold, simplify);
        assert_mentions(
            &Roadmap::build(&map, &options).unwrap_err().to_string(),
            &[cause],
        );
    }
}

#[test]
fn aliases_cannot_multiply_a_long_text() {
    let folder = Folder::new();
    let long = "0".repeat(500_000);
    for uses in [
        "*s : 1\n".repeat(9_000),
        format!("points: [{}]", "[*s, *s], ".repeat(4_500)),
    ] {
        folder.write("m.yaml", format!("a: &s {long}\n{uses}"));
        capped(&folder, "info m.yaml").assert_refused(&["aliases expand", "64 MiB"]);
    }
}

#[test]
fn brackets_that_only_seem_quoted_are_bounded_too() {
    // The quote in the block of text opens nothing, so all that follows it is the other way round.
    let nested = format!("a: |\n  \"\nb: {}", "[ \",\",".repeat(100_000));
    assert_mentions(&Folder::new().refusal("m.yaml", nested), &["brackets"]);
}

#[test]
fn geojson_is_bounded_in_depth_and_in_size() {
    let folder = Folder::new();
    let start = r#"{"type": "Polygon", "coordinates": "#;
    let deep = start.to_owned() + &"[".repeat(100_000);
    assert_mentions(&folder.refusal("m.json", deep), &["recursion limit"]);
    folder.write("m.json", format!("{start}[{}", "[],".repeat(8_000_001)));
    capped(&folder, "info m.json").assert_refused(&["limit of 8000000 vertices"]);
}

/// Each constant under the folder, with its value as the manual writes it.
fn constants(folder: &Path) -> Vec<(PathBuf, String, String)> {
    let mut found = Vec::new();
    for path in folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if path.is_dir() {
            found.extend(constants(&path));
            continue;
        }
        for line in std::fs::read_to_string(&path).unwrap().lines() {
            if let Some((_, constant)) = line.split_once("const ")
                && let Some((name, rest)) = constant.split_once(':')
                && let Some((_, value)) = rest.split_once("= ")
            {
                let value = (value.trim_end_matches(';'))
                    .replace(" << 20", " MiB")
                    .replace(" << 30", " GiB")
                    .replace('_', ",");
                found.push((path.clone(), name.to_owned(), value));
            }
        }
    }
    found
}

#[test]
fn the_manual_states_every_limit() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let constants = constants(&source);
    let manual = include_str!("../../docs/limits.md");
    for (file, name, _) in &constants {
        let is_stated = manual.contains(&format!("`{name}`"));
        assert!(
            is_stated || *file != source.join("limits.rs"),
            "docs/limits.md lacks {name}"
        );
    }
    for row in manual.lines().filter(|row| row.starts_with('|')) {
        for rest in row.split("| `M").skip(1) {
            let name = format!("M{}", rest.split('`').next().unwrap());
            let is_right = |(_, constant, value): &(_, String, String)| {
                let mut spellings = [value, value.trim_end_matches(".0")].into_iter();
                *constant == name && spellings.any(|value| row.contains(&format!("| {value} ")))
            };
            assert!(
                constants.iter().any(is_right),
                "no constant agrees with {row}"
            );
        }
    }
}

#[test]
fn an_error_has_the_kind_of_its_cause() {
    use cdt_planner::{Map, MapErrorKind};
    let folder = Folder::new();
    let lost = "<sdf><world><include><uri>model://lost</uri></include></world></sdf>";
    for (name, text, kind) in [
        ("m.wkt", "POLYGON (1)".to_owned(), MapErrorKind::Invalid),
        ("m.wkt", "MULTISURFACE(".repeat(99), MapErrorKind::TooLarge),
        ("m.yaml", "[".repeat(99), MapErrorKind::TooLarge),
        ("m.sdf", "<a>".repeat(999), MapErrorKind::TooLarge),
        ("m.yaml", ros_map("lost.pgm"), MapErrorKind::Missing),
        ("m.sdf", lost.to_owned(), MapErrorKind::Missing),
    ] {
        let error = Map::load(folder.write(name, text)).unwrap_err();
        assert_eq!(error.kind(), kind, "{error}");
    }
}
