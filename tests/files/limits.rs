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
fn the_manual_states_every_limit() {
    let source = include_str!("../../src/limits.rs").lines();
    let constants: Vec<_> = source
        .filter_map(|line| line.strip_prefix("pub(crate) const "))
        .collect();
    let manual = include_str!("../../docs/limits.md");
    for constant in &constants {
        let (name, rest) = constant.split_once(':').unwrap();
        let value = rest.split_once("= ").unwrap().1.trim_end_matches(';');
        let value = value
            .replace(" << 20", " MiB")
            .replace(" << 30", " GiB")
            .replace('_', ",");
        let row = manual
            .lines()
            .find(|row| row.contains(&format!("`{name}`")));
        let row = row.unwrap_or_else(|| panic!("docs/limits.md lacks {name}"));
        assert_mentions(row, &[&format!("| {value} ")]);
    }
    let rows = manual
        .lines()
        .filter(|row| row.starts_with('|') && row.contains("| `M"));
    assert_eq!(rows.count(), constants.len());
}
