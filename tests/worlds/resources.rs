//! Where models and meshes are looked for. These run the program, which has its own environment.

use std::process::{Command, Output};

use crate::meshes::sample;
use crate::support::{CUBE, Folder, mesh, model, sdf, world};

const FUEL: &str = "https://fuel.gazebosim.org/1.0/Some%20One/models";

/// Plans from (2, 0) to itself.
fn run(folder: &Folder, content: &str, flags: &[&str]) -> (Output, String) {
    let path = |name| folder.0.join(name).into_os_string();
    let mut gz_path = path("nowhere:");
    gz_path.push(path("new"));
    let output = Command::new(env!("CARGO_BIN_EXE_cdt-planner"))
        .arg("plan")
        .arg(folder.write("package/worlds/test.sdf", world(content)))
        .args(["--start", "2,0", "--goal", "2,0", "--json"])
        .args(flags)
        .env_clear()
        .env("HOME", path("home"))
        .env("GZ_SIM_RESOURCE_PATH", gz_path)
        .env("GAZEBO_MODEL_PATH", path("classic"))
        .output()
        .unwrap();
    let log = String::from_utf8(output.stderr.clone()).unwrap();
    (output, log)
}

#[track_caller]
fn assert_finds_cube(folder: &Folder, content: &str, flags: &[&str]) -> String {
    let (output, log) = run(folder, content, flags);
    assert!(output.status.success(), "{log}");
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(
        (answer["min_clearance"].as_f64().unwrap() - 1.5).abs() < 1e-4,
        "{answer}"
    );
    log
}

fn include(uri: &str) -> String {
    format!("<include><uri>{uri}</uri></include>")
}

#[test]
fn models_and_their_meshes_are_found_in_every_usual_place() {
    for place in [
        "package/worlds",
        "package/worlds/models",
        "package/models",
        "new",
        "classic",
    ] {
        for uri in [
            "model://crate/meshes/cube.obj",
            "meshes/cube.obj",
            "file://meshes/cube.obj",
        ] {
            let folder = Folder::new();
            folder.write(
                &format!("{place}/crate/meshes/cube.obj"),
                sample("cube.obj"),
            );
            folder.write(
                &format!("{place}/crate/v2.sdf"),
                sdf(&model("crate", "", &mesh(uri, "1 1 1"))),
            );
            folder.write(
                &format!("{place}/crate/model.config"),
                "<model><sdf version='1.9'>v1.sdf</sdf><sdf version='1.10'>v2.sdf</sdf>
                 <sdf version='2.0'>v3.sdf</sdf></model>",
            );
            assert_finds_cube(&folder, &include("model://crate"), &[]);
        }
    }
}

#[test]
fn fuel_models_come_from_its_cache() {
    let folder = Folder::new();
    let cached = "home/.gz/fuel/fuel.ignitionrobotics.org/some one/models/big crate";
    let by_url = mesh(
        &format!("{FUEL}/Big Crate/10/files/meshes/cube.obj"),
        "1 1 1",
    );
    folder.write(
        &format!("{cached}/9/model.sdf"),
        sdf(&model("old", "", "<sphere/>")),
    );
    folder.write(
        &format!("{cached}/10/model.sdf"),
        sdf(&model("new", "", &by_url)),
    );
    folder.write(&format!("{cached}/10/meshes/cube.obj"), sample("cube.obj"));
    for name in ["Big Crate", "Big%20Crate/tip", "big crate/10"] {
        assert_finds_cube(&folder, &include(&format!("{FUEL}/{name}")), &[]);
    }
    assert_finds_cube(&folder, &include("model://Big Crate"), &[]);
    let (output, log) = run(&folder, &include(&format!("{FUEL}/Big Crate/11")), &[]);
    assert!(
        output.status.code() == Some(2) && log.contains("Fuel's cache"),
        "{log}"
    );
}

#[test]
fn what_is_missing_is_an_error_or_on_request_a_warning() {
    let folder = Folder::new();
    let cube = model("cube", "", CUBE);
    for (lost, name) in [
        (include("model://shelf"), "model://shelf"),
        (
            model("desk", "", &mesh("desk.stl", "1 1 1")),
            "desk::body::hull",
        ),
    ] {
        let (output, log) = run(&folder, &(cube.clone() + &lost), &[]);
        assert!(
            output.status.code() == Some(2) && log.contains(name),
            "{log}"
        );
        let log = assert_finds_cube(&folder, &(cube.clone() + &lost), &["--skip-missing"]);
        assert!(log.contains(name), "{log}");
    }
    let scenery = [
        "model://sun",
        "model://ground_plane",
        &format!("{FUEL}/Ground Plane"),
    ]
    .map(include);
    let log = assert_finds_cube(&folder, &(cube + &scenery.concat()), &[]);
    assert!(!log.contains("left out"), "{log}");
}

#[test]
fn the_flags_choose_the_heights_and_the_models() {
    let content = model("beam", "<pose>0 0 2 0 0 0</pose>", CUBE)
        + &model("robot", "<pose>2 0 2 0 0 0</pose>", CUBE);
    let flags = ["--height-range", "-1,1.6", "--ignore-models", "robot, typo"];
    let log = assert_finds_cube(&Folder::new(), &content, &flags);
    assert!(log.contains("typo"), "{log}");
}
