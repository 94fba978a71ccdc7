use serde_json::json;

use crate::support::{Folder, HALL, TWO_ROOMS, assert_mentions, assert_near, ros_map, two_rooms};

#[test]
fn a_path_is_printed_as_json_or_as_text() {
    let folder = two_rooms();
    let run = folder.run("plan m.yaml --start 1,2 --goal 9,2 --json");
    let answer = run.json(0);
    assert_eq!((&answer["status"], run.stderr.as_str()), (&json!("ok"), ""));
    assert_eq!(answer["points"], json!([[1.0, 2.0], [9.0, 2.0]]));
    for (key, value) in [
        ("length", 8.0),
        ("min_clearance", 0.3),
        ("escape_length", 0.0),
        ("goal_offset", 0.0),
    ] {
        assert_near(&answer[key], value);
    }
    assert!(answer["planning_us"].as_f64().unwrap() > 0.0);
    let text = folder.run("plan m.yaml --start 1,2 --goal 9,2").stdout;
    assert_mentions(&text, &["8.000 m", "0.300 m"]);
}

#[test]
fn a_refusal_exits_1_and_explains() {
    let folder = two_rooms();
    let plan = |rest: &str| folder.run(&format!("plan m.yaml --json {rest}")).json(1);
    let narrow = plan("--start 1,2 --goal 9,2 --clearance 0.4");
    assert_eq!(narrow["status"], "no_path");
    assert_near(&narrow["max_clearance"], 0.3);
    assert_near(&narrow["bottleneck"][0], 5.0);
    assert_near(&narrow["bottleneck"][1], 2.0);
    for (ends, status) in [
        ("--start 0.1,2 --goal 9,2", "start_blocked"),
        ("--start 1,2 --goal 9.9,2", "goal_blocked"),
        ("--start -1,2 --goal 9,2", "start_outside_map"),
        ("--start 1,2 --goal 9,-2", "goal_outside_map"),
    ] {
        let answer = plan(ends);
        assert_eq!(answer["status"], status);
        assert!(answer["message"].is_string() && answer.get("bottleneck").is_none());
    }
    assert_eq!(
        plan("--start 1,2 --via 2,2 --via 5,1 --goal 9,2")["failed_via"],
        1
    );

    folder.write("m.yaml", TWO_ROOMS.replace("1.7", "2.3"));
    let shut = plan("--start 1,2 --goal 9,2");
    assert_eq!(
        (&shut["max_clearance"], shut.get("bottleneck")),
        (&json!(0.0), Some(&json!(null)))
    );
}

#[test]
fn negative_coordinates_work_as_typed_and_via_points_in_order() {
    let folder = Folder::new();
    folder.write("m.yaml", HALL);
    let run =
        folder.run("plan --start -1.5,2 --via -.5,2 --via=-4.5,-1 --goal '-4.5, -3' m.yaml --json");
    assert_near(&run.json(0)["length"], 1.0 + 5.0 + 2.0);
}

#[test]
fn the_path_options_reach_the_planner() {
    let folder = two_rooms();
    let plan = |rest: &str| folder.run(&format!("plan m.yaml --json {rest}")).json(0);
    assert_near(
        &plan("--start 1,2 --goal 9.9,2 --tolerance 0.5")["goal_offset"],
        0.15,
    );
    assert_near(
        &plan("--start 0.1,2 --goal 3,2 --escape-distance 0.5")["min_clearance"],
        0.1,
    );
    let past_the_door = "--start 2,1 --goal 8,1 --clearance 0.1";
    assert_near(
        &plan(&format!("{past_the_door} --search fast"))["min_clearance"],
        0.1,
    );
    let centred = plan(&format!("{past_the_door} --preferred-clearance 0.8"));
    assert!(
        centred["min_clearance"].as_f64().unwrap() > 0.28,
        "{centred}"
    );
}

#[test]
fn the_map_options_reach_the_roadmap() {
    let folder = Folder::new();
    let corridor = |name: &str, middle: u8| {
        folder.write(&format!("{name}.pgm"), format!("P2 3 1 255 0 {middle} 0"));
        folder.write(
            &format!("{name}.yaml"),
            ros_map(&format!("{name}.pgm")) + "mode: raw",
        );
    };
    corridor("unknown", 255);
    corridor("costly", 99);
    corridor("free", 0);
    for (arguments, code) in [
        ("unknown.yaml", 1),
        ("--allow-unknown unknown.yaml", 0),
        ("--allow-unknown=false unknown.yaml", 1),
        ("costly.yaml", 1),
        ("costly.yaml --occupied-threshold 100", 0),
        ("free.yaml --keepout costly.yaml", 1),
        ("free.yaml --keepout unknown.yaml", 0),
    ] {
        let ends = "--start -1.25,2.25 --goal -0.25,2.25 --clearance 0.1";
        assert_eq!(
            folder.run(&format!("plan {arguments} {ends}")).code,
            code,
            "{arguments}"
        );
    }

    folder.write(
        "free.pgm",
        "P2 4 4 255  0 99 99 99  0 0 99 99  0 0 0 99  0 0 0 0",
    );
    let vertices = |simplify: &str| {
        let info = folder
            .run(&format!("info free.yaml --json --simplify {simplify}"))
            .json(0);
        info["obstacle_vertices"].as_u64().unwrap()
    };
    assert_eq!(vertices("0"), 10);
    assert!(vertices("0.5") < 10);
}

#[test]
fn bad_usage_exits_2_and_names_the_cause() {
    let folder = two_rooms();
    for (rest, cause) in [
        ("--start 1", "two numbers"),
        ("--start 1,5,2,5", "two numbers"),
        ("--goal nan,2", "finite"),
        ("--clearance -1", "0 or more"),
        ("--tolerance inf", "finite"),
        ("--simplify 11", "0 to 10"),
        ("--occupied-threshold 0", "--occupied-threshold"),
        ("--search best", "shortest, fast"),
        ("--jobs 0", "--jobs"),
        ("--picture out.pdf", ".svg or .png"),
        ("--queries q.csv", "cannot be used with"),
        ("--keepout m.yaml", "ROS map"),
        ("--keepout gone.yaml", "gone.yaml"),
    ] {
        let run = folder.run(&format!("plan m.yaml --start 1,2 --goal 9,2 {rest}"));
        run.assert_refused(&[cause]);
    }
    folder
        .run("plan m.yaml --start 1,2")
        .assert_refused(&["--goal"]);
    folder.run("").assert_refused(&["Usage"]);
}

#[test]
fn info_counts_and_times() {
    let folder = Folder::new();
    let name = "a \"quoted\" \\ name.yaml";
    folder.write(name, HALL);
    let info = folder.run("info *.yaml --json").json(0);
    assert_eq!(info["map"], name);
    assert_eq!(
        [
            &info["obstacle_vertices"],
            &info["steiner_points"],
            &info["triangles"]
        ],
        [4, 0, 2]
    );
    for key in [
        "memory_bytes",
        "load_ms",
        "extract_ms",
        "triangulate_ms",
        "refine_ms",
        "index_ms",
    ] {
        assert!(info[key].as_f64().unwrap() > 0.0, "{key}");
    }
    assert_mentions(
        &folder.run("info *.yaml").stdout,
        &["-2000.00 to 2000.00 m", "ready in"],
    );
}

#[test]
fn the_demo_map_has_a_short_cut_for_small_robots_only() {
    let lines = Folder::new()
        .run("plan \"$DEMO\" --queries \"${DEMO%yaml}queries.csv\"")
        .json_lines(0);
    let highest = |answer: &serde_json::Value| {
        let points = answer["points"].as_array().unwrap().iter();
        points
            .map(|point| point[1].as_f64().unwrap())
            .fold(0.0, f64::max)
    };
    assert!(highest(&lines[0]) < 3.1 && highest(&lines[1]) > 5.6);
}

#[test]
fn the_examples_in_the_help_and_the_manual_run() {
    let folder = Folder::new();
    folder.shell("ln -s \"${DEMO%/*}\" \"${DEMO%/*}/../config\" .");
    let helps = ["", "plan", "info", "convert"]
        .map(|command| folder.run(&format!("{command} --help")).stdout);
    let text = helps.concat() + include_str!("../../docs/command-line.md");
    let examples = text
        .lines()
        .filter_map(|line| line.trim().strip_prefix("cdt-planner "));
    let examples: Vec<_> = examples.filter(|line| line.contains("maps/")).collect();
    assert!(examples.len() >= 10);
    for example in examples {
        let run = folder.run(example);
        assert_eq!(run.code, 0, "{example}: {run:?}");
    }
    for option in helps[1]
        .split_whitespace()
        .filter(|word| word.starts_with("--"))
    {
        let name = option.split(['[', '=']).next().unwrap();
        let name = name.trim_end_matches([',', ';']);
        assert_mentions(include_str!("../../docs/command-line.md"), &[name]);
    }
}

#[test]
fn version_and_completions() {
    let folder = Folder::new();
    let version = concat!("cdt-planner ", env!("CARGO_PKG_VERSION"), "\n");
    assert_eq!(folder.run("--version").stdout, version);
    let script = "source <(\"$PLANNER\" completions bash); COMP_WORDS=(cdt-planner plan --tol); \
                  COMP_CWORD=2; _cdt__planner cdt-planner --tol plan; \
                  echo $COMPREPLY";
    assert_eq!(folder.shell(script).stdout, "--tolerance\n");
}

#[test]
fn a_closed_pipe_is_no_failure_and_a_full_disk_is_one() {
    let folder = two_rooms();
    folder.write(
        "q.csv",
        format!(
            "start_x,start_y,goal_x,goal_y\n{}",
            "1,2,9,2\n".repeat(20_000)
        ),
    );
    let run = folder.run("plan m.yaml --queries q.csv | head -n 1");
    assert_eq!(
        (&run.json(0)["status"], run.stderr.as_str()),
        (&json!("ok"), "")
    );
    for command in [
        "plan m.yaml --queries q.csv",
        "info m.yaml",
        "completions zsh",
    ] {
        let run = folder.run(&format!("{command} > /dev/full"));
        run.assert_refused(&["No space left"]);
    }
    assert_eq!(folder.run("info gone.yaml 2> /dev/full").code, 2);
}
