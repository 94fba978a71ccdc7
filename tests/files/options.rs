use crate::support::{Folder, assert_mentions, ros_map, two_rooms};

#[test]
fn messages_and_help_name_flags() {
    let folder = two_rooms();
    let blocked = "plan m.yaml --start 0.1,2 --goal 3,2";
    let json = folder
        .run(&format!("{blocked} --json --picture out.svg"))
        .json(1);
    for message in [
        json["message"].as_str().unwrap().to_owned(),
        folder.run(blocked).stdout,
        folder.shell("cat out.svg").stdout,
    ] {
        assert_mentions(&message, &["--escape-distance"]);
    }
    let run = folder.run("info m.yaml --motion-model dubins");
    run.assert_refused(&["--motion-model", "--minimum-turning-radius"]);
    let help = folder.run("plan --help").stdout;
    assert_mentions(&help, &["--via-tolerance", "--zones", "[default: 0.25]"]);
    assert!(!help.contains("preferred_clearance") && !help.contains("--pose-spacing"));

    folder.write("m.pgm", "P2 2 1 255 254 205");
    folder.write("m.yaml", ros_map("m.pgm"));
    let unknown = folder.run("plan m.yaml --start -1.25,2.25 --goal -0.75,2.25 --clearance 0");
    assert_mentions(&unknown.stdout, &["unknown", "--allow-unknown"]);
    assert!(!unknown.stdout.contains("permits"), "{unknown:?}");
}

#[test]
fn zones_give_a_cost() {
    let folder = two_rooms();
    let trip = "plan m.yaml --start 1,2 --goal 4,2 --json";
    assert!(folder.run(trip).json(0).get("cost").is_none());
    folder.write(
        "z.yaml",
        "zones: [{polygon: [[2, -1], [3, -1], [3, 5], [2, 5]], weight: 4}]",
    );
    let cost = folder.run(&format!("{trip} --zones z.yaml")).json(0)["cost"].as_f64();
    assert!((5.999..6.06).contains(&cost.unwrap()), "{cost:?}");
    folder
        .run(&format!("{trip} --zones m.yaml"))
        .assert_refused(&["m.yaml", "line 1"]);
}

#[test]
fn the_limits_on_time_and_memory_give_clear_refusals() {
    let folder = Folder::new();
    let posts: String = (0..2_500)
        .map(|n| format!("[{}.0{n}, {}], ", n % 50 + 1, n / 50 + 1))
        .collect();
    folder.write(
        "m.yaml",
        format!("boundary: [[0, 0], [52, 0], [52, 52], [0, 52]]\npoints: [{posts}]"),
    );
    let trip = "plan m.yaml --start 0.5,0.4 --goal 51.5,40.3 --json";
    assert_eq!(folder.run(trip).json(0)["status"], "ok");
    let late = folder
        .run(&format!("{trip} --max-planning-time 0.000001"))
        .json(1);
    assert_eq!(late["status"], "timeout");
    folder
        .run(&format!("{trip} --max-memory 0.01"))
        .assert_refused(&["m.yaml", "--max-memory"]);
}

#[test]
fn a_parameter_file_sets_what_no_flag_does() {
    let folder = two_rooms();
    folder.write(
        "p.yaml",
        "/**:\n  ros__parameters: {clearance: 0.1, allow_unknown: yes, global_frame: odom}\n\
         amcl:\n  ros__parameters: {clearance: 9}\n\
         /**/cdt_planner:\n  ros__parameters:\n    clearance: 0.2\n    tolerence: 1\n    \
         profiles: {wide: {clearance: 0.4}}\n",
    );
    let trip = "plan m.yaml --start 1,2 --goal 4,2 --json --params-file";
    for (flags, clearance) in [
        ("", 0.2),
        ("--profile wide", 0.4),
        ("--profile wide --clearance 0.3", 0.3),
    ] {
        let run = folder.run(&format!("{trip} p.yaml {flags}"));
        assert_eq!(run.json(0)["clearance"], clearance);
        assert_eq!(run.stderr.lines().count(), 1);
        assert_mentions(&run.stderr, &["p.yaml", "\"tolerence\""]);
    }
    let shipped = concat!(env!("CARGO_MANIFEST_DIR"), "/config/cdt_planner.yaml");
    let run = folder.run(&format!("{trip} '{shipped}'"));
    assert_eq!((run.code, run.stderr.as_str()), (0, ""));

    (folder.run(&format!("{trip} p.yaml --profile tall"))).assert_refused(&["profile \"tall\""]);
    (folder.run("convert m.yaml p.yaml --params-file p.yaml")).assert_refused(&["would replace"]);
    let aliases = format!("a: &a {}\nb: [{}]", "x".repeat(50_000), "*a,".repeat(9_000));
    for (text, cause) in [
        ("clearance: 0.2", "ros__parameters"),
        ("a: {ros__parameters: {clearance: -1}}", "clearance must be"),
        ("a: {ros__parameters: [}", "line 1"),
        (&aliases, "limit"),
        (
            "a/cdt_planner: {ros__parameters: {}}\nb/cdt_planner: {ros__parameters: {}}",
            "several robots",
        ),
    ] {
        folder.write("bad.yaml", text);
        (folder.run(&format!("{trip} bad.yaml"))).assert_refused(&["bad.yaml", cause]);
    }
}

#[test]
fn a_refusal_names_the_speck_area_that_would_help() {
    let folder = Folder::new();
    folder.write("m.yaml", ros_map("m.pgm").replace("0.5", "0.1"));
    let rows = [
        "254 254 254 254 254 254 254 ",
        "254 254 254 205 254 254 254 ",
    ];
    folder.write(
        "m.pgm",
        format!("P2 7 3 255 {}{}{}", rows[0], rows[1], rows[0]),
    );
    for goal in ["-0.92,2.15", "-1.15,2.15", "-1.05,2.15"] {
        let trip = format!("plan m.yaml --start -1.38,2.15 --goal {goal} --clearance 0.07");
        assert_mentions(&folder.run(&trip).stdout, &["--unknown-speck-area 0.01"]);
        assert_eq!(
            folder
                .run(&format!("{trip} --unknown-speck-area 0.01"))
                .code,
            0
        );
    }
}
