use crate::info::{ROOMS, widths};
use crate::pictures::data_of;
use crate::support::{Folder, TWO_ROOMS, assert_mentions, assert_near, two_rooms};

const CAR: &str = "--motion-model REEDS_SHEPP --minimum-turning-radius 0.5";

#[test]
fn a_vehicle_gets_poses_that_meet_its_yaws() {
    let folder = two_rooms();
    let trip = "plan m.yaml --start 1,2,-0.5 --goal 3,2,1.5 --json";
    assert!(folder.run(trip).json(0).get("poses").is_none());
    let answer = folder.run(&format!("{trip} {CAR}")).json(0);
    let poses = answer["poses"].as_array().unwrap();
    for (pose, expected) in [
        (&poses[0], [1.0, 2.0, -0.5]),
        (&poses[poses.len() - 1], [3.0, 2.0, 1.5]),
    ] {
        (0..3).for_each(|index| assert_near(&pose[index], expected[index]));
    }
    let crossed = format!("{trip} --footprint '[[0, 0], [1, 1], [1, 0], [0, 1]]'");
    folder
        .run(&crossed)
        .assert_refused(&["--footprint", "crosses"]);
    folder
        .run(&format!("{trip} --start 1,2,nan"))
        .assert_refused(&["finite yaw"]);
}

#[test]
fn a_switch_takes_its_value_in_either_way() {
    let folder = two_rooms();
    for (switch, length) in [
        ("", 0.5..0.51),
        ("--allow-reversing", 0.5..0.51),
        ("--allow-reversing=false", 3.0..4.0),
        ("--allow-reversing False", 3.0..4.0),
    ] {
        let run = folder.run(&format!(
            "plan {CAR} {switch} m.yaml --start 3,2,0 --goal 2.5,2,0 --json"
        ));
        let found = run.json(0)["length"].as_f64().unwrap();
        assert!(length.contains(&(found + 1e-9)), "{switch}: {found}");
    }
}

#[test]
fn a_yaw_counts_only_for_a_vehicle() {
    let folder = Folder::new();
    folder.write("m.yaml", TWO_ROOMS);
    let rows = "start_x,start_y,goal_x,goal_y,Start yaw (rad),goal_yaw\n1,2,3,2,0.25,-0.5\n1,2,3,2,north,\n";
    folder.write("q.csv", rows);
    let round = folder.run("plan m.yaml --queries q.csv").json_lines(0);
    assert!(
        round
            .iter()
            .all(|line| line["status"] == "ok" && line.get("poses").is_none())
    );
    let car = "--motion-model dubins --minimum-turning-radius 0.5";
    let lines = folder
        .run(&format!("plan m.yaml --queries q.csv {car}"))
        .json_lines(0);
    let poses = lines[0]["poses"].as_array().unwrap();
    assert_near(&poses[0][2], 0.25);
    assert_near(&poses[poses.len() - 1][2], -0.5);
    assert_mentions(
        lines[1]["message"].as_str().unwrap(),
        &["line 3", "start_yaw"],
    );
}

#[test]
fn a_vehicle_is_held_back_by_the_gaps_under_its_width() {
    let folder = Folder::new();
    folder.write("m.yaml", ROOMS);
    let cart =
        "--footprint '[[0.5, 0.16], [-0.5, 0.16], [-0.5, -0.16], [0.5, -0.16]]' --clearance 0.01";
    let info = folder.run(&format!("info m.yaml --json {cart}")).json(0);
    assert_eq!(widths(&info["gaps"]), [0.2]);
}

#[test]
fn a_vehicle_shows_its_outline_and_where_it_reverses() {
    let folder = Folder::new();
    folder.write("m.yaml", TWO_ROOMS);
    let car = "--footprint '[[0.4, 0.2], [-0.2, 0.2], [-0.2, -0.2], [0.4, -0.2]]' --clearance 0.02 \
               --motion-model reeds_shepp --minimum-turning-radius 1 --picture out.svg";
    for (goal, reverses) in [("4,2,0", false), ("1,2,0", true)] {
        let run = folder.run(&format!("plan m.yaml --start 2,2,0 --goal {goal} {car}"));
        assert_eq!(run.code, 0, "{run:?}");
        assert!(data_of(&folder, "footprint").matches('z').count() >= 3);
        assert_eq!(!data_of(&folder, "reverse").is_empty(), reverses);
    }
}
