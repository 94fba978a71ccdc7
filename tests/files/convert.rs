use std::fs;

use cdt_planner::Map;
use fastrand::Rng;
use serde_json::json;

use crate::support::{Folder, TWO_ROOMS, assert_mentions, ros_map};

/// The length for each row of `q.csv`, or infinity without a path.
fn lengths(folder: &Folder, map: &str, clearance: f64) -> Vec<f64> {
    let run = folder.run(&format!(
        "plan {map} --queries q.csv --jobs 1 --clearance {clearance}"
    ));
    let answers = run.json_lines(0).into_iter();
    answers
        .map(|answer| answer["length"].as_f64().unwrap_or(f64::INFINITY))
        .collect()
}

#[track_caller]
fn convert(folder: &Folder, arguments: &str) {
    let run = folder.run(&format!("convert {arguments}"));
    assert_eq!((run.code, run.stdout.as_str()), (0, ""), "{run:?}");
}

/// Writes `m.yaml`, about 10 m wide, and trips across it. Odd seeds give a turned, speckled grid.
fn write_scene(folder: &Folder, seed: u64) {
    let mut random = Rng::with_seed(seed);
    let mut at = || 10.0 * random.f64();
    let rows: String = (0..60)
        .map(|_| format!("{},{},{},{}\n", at(), at(), at(), at()))
        .collect();
    folder.write("q.csv", format!("start_x,start_y,goal_x,goal_y\n{rows}"));
    if seed % 2 == 1 {
        let shades: String = (0..400)
            .map(|_| ["0 ", "205 ", "254 "][(at() as usize).min(2)])
            .collect();
        folder.write("m.pgm", format!("P2 20 20 255 {shades}"));
        folder.write(
            "m.yaml",
            ros_map("m.pgm").replace("-1.5, 2, 0", "0.3, -0.2, 0.05"),
        );
        return;
    }
    let mut shape = |corners: usize| {
        let [x, y] = [at(), at()];
        Vec::from_iter((0..corners).map(|_| [x + 0.4 * at() - 2.0, y + 0.4 * at() - 2.0]))
    };
    let map = json!({
        "boundary": [[0, 0], [10, 0], [10, 10], [0, 10]],
        "obstacles": Vec::from_iter((0..12).map(|_| shape(5))),
        "walls": Vec::from_iter((0..4).map(|_| shape(3))),
        "points": shape(5),
    });
    folder.write("m.yaml", map.to_string());
}

#[test]
fn outlines_give_the_same_paths_when_they_are_read_again() {
    let (folder, mut paths) = (Folder::new(), 0);
    for seed in 0..16 {
        write_scene(&folder, seed);
        let expected = lengths(&folder, "m.yaml", 0.1);
        paths += expected.iter().filter(|length| length.is_finite()).count();
        for out in [
            "out.wkt",
            "out.geojson",
            "out.yaml",
            "out.json --datum 52.5,-179.99999",
        ] {
            convert(&folder, &format!("m.yaml {out}"));
            for (found, &expected) in lengths(&folder, out, 0.1).into_iter().zip(&expected) {
                let is_same = found == expected || (found - expected).abs() < 1e-3;
                assert!(is_same, "{seed} {out}: {found} for {expected}");
            }
        }
    }
    assert!(paths > 150, "{paths}");
}

#[test]
fn a_ros_map_is_as_safe_as_its_source_and_loses_under_a_cell() {
    const DIAGONAL: f64 = 0.02 * std::f64::consts::SQRT_2;
    let folder = Folder::new();
    for seed in 0..8 {
        write_scene(&folder, seed);
        convert(&folder, "m.yaml out.yaml --resolution 0.02");
        let found = lengths(&folder, "out.yaml --simplify 0", 0.1);
        // A start may be a millimetre short of the clearance.
        let least = lengths(&folder, "m.yaml --simplify 0", 0.1);
        let most = lengths(&folder, "m.yaml --simplify 0", 0.101 + DIAGONAL);
        for ((found, least), most) in found.into_iter().zip(least).zip(most) {
            assert!(
                least - 1e-3 <= found && found <= most + 1e-3,
                "{seed}: {least} {found} {most}"
            );
        }
    }
}

#[test]
fn a_grid_keeps_every_cell_at_its_own_resolution() {
    let folder = Folder::new();
    write_scene(&folder, 1);
    let source = folder.load("m.yaml", ros_map("m.pgm"));
    convert(&folder, "m.yaml 'a: \"b\".yaml' --resolution 0.5");
    assert_eq!(Map::load(folder.0.join("a: \"b\".yaml")).unwrap(), source);
}

#[test]
fn a_localiser_finds_a_rooms_boundary_but_not_a_worlds() {
    let folder = Folder::new();
    let first_row = || {
        let image = image::open(folder.0.join("out.pgm")).unwrap().into_luma8();
        let mut shades = image.as_raw()[..image.width() as usize].to_vec();
        shades.dedup();
        shades
    };
    folder.write("m.yaml", TWO_ROOMS);
    convert(&folder, "m.yaml out.yaml --resolution 0.1");
    assert_eq!(first_row(), [0]);

    let world = "<sdf version='1.9'><world name='w'><model name='m'><link name='l'><collision name='c'>\
                 <geometry><box><size>1.03 2.07 1</size></box></geometry></collision></link></model></world></sdf>";
    folder.write("w.sdf", world);
    folder.write("q.csv", "start_x,start_y,goal_x,goal_y\n-3,0,3,0\n");
    convert(&folder, "w.sdf out.yaml --resolution 0.05");
    assert_eq!(first_row(), [254]);
    let [exact, cells] = ["w.sdf", "out.yaml"].map(|map| lengths(&folder, map, 0.25)[0]);
    assert!(
        6.5 < exact && exact <= cells && cells < exact + 0.05,
        "{exact} {cells}"
    );
}

#[test]
fn keepouts_are_written_and_plain_numbers_stay_plain() {
    let folder = Folder::new();
    folder.write("m.yaml", "boundary: [[0, 0], [6, 0], [6, 4], [0, 4]]");
    folder.write(
        "z.yaml",
        "zones: [{polygon: [[1, 1], [2.1, 1], [2.1, 2]], keepout: true}]",
    );
    convert(&folder, "m.yaml out.wkt --zones z.yaml --clearance 0.3");
    let text = fs::read_to_string(folder.0.join("out.wkt")).unwrap();
    assert_mentions(&text, &["MULTIPOLYGON", "2.1 2", "6 4"]);
    assert_eq!(text.matches(',').count(), 8, "{text}");
}

#[test]
fn what_cannot_be_written_is_refused() {
    let folder = Folder::new();
    folder.write("m.yaml", TWO_ROOMS);
    folder.write("full.yaml", "boundary: [[0, 0], [1, 1], [2, 2]]");
    for (arguments, cause) in [
        ("m.yaml out.dxf", ".wkt, .geojson"),
        ("m.yaml out.pgm --resolution 0.1", "ends in .yaml"),
        ("m.yaml out.yaml --resolution 0", "at least"),
        (
            "m.yaml out.yaml --resolution 0.0001",
            "limit of 625000000 cells",
        ),
        ("m.yaml gone/out.wkt", "cannot write the map gone/out.wkt"),
        ("full.yaml out.wkt", "no free space"),
    ] {
        folder
            .run(&format!("convert {arguments}"))
            .assert_refused(&[cause]);
    }
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 2);
}
