//! `matrix`, `graph`, `--reorder-via`, and the ids of query rows.

use serde_json::{Value, json};

use crate::support::{assert_mentions, assert_near, encodings, two_rooms};

const POINTS: &str =
    "Stations\nName;X (m);Y (m)\nquay;1;2\n=1+1;9,0;2\n\nwall;5;1\nbad;one;2\n\"a,b\";1;3\n";

#[test]
fn a_matrix_names_bad_rows_and_blocked_points_and_answers_the_rest() {
    let folder = two_rooms();
    for bytes in encodings(POINTS) {
        folder.write("p.csv", bytes);
        let run = folder.run("matrix m.yaml --points p.csv --json");
        let answer = run.json(0);
        assert_eq!(
            answer["names"],
            json!(["quay", "=1+1", "wall", "bad", "a,b"])
        );
        assert_eq!(answer["lengths"][0], json!([0.0, 8.0, null, null, 1.0]));
        assert_eq!(answer["lengths"][3], json!([null, null, null, null, null]));
        assert_eq!(
            [0, 1].map(|fault| answer["faults"][fault]["index"].clone()),
            [2, 3]
        );
        assert_mentions(&run.stderr, &["\"wall\"", "\"bad\"", "line 7"]);
    }
    let table = folder.run("matrix m.yaml --points p.csv").stdout;
    let lines = Vec::from_iter(table.lines());
    assert_eq!(
        lines[..2],
        ["from,quay,'=1+1,wall,bad,\"a,b\"", "quay,0.0,8.0,,,1.0"]
    );
}

#[test]
fn a_matrix_has_costs_among_zones_and_obeys_a_vehicles_yaws() {
    let folder = two_rooms();
    folder.write("p.csv", "x,y,yaw\n1,2,0\n3,2,0\n");
    folder.write(
        "z.yaml",
        "zones: [{polygon: [[0, 0], [4, 0], [4, 4], [0, 4]], weight: 2}]",
    );
    let answer = folder
        .run("matrix m.yaml --points p.csv --zones z.yaml --max-speed 0.5 --json")
        .json(0);
    assert_eq!(answer["names"], json!(["0", "1"]));
    assert_near(&answer["costs"][0][1], 4.0);
    assert_near(&answer["durations"][0][1], 5.0);

    let car = "--motion-model dubins --minimum-turning-radius 0.4 --clearance 0.1 --json";
    let answer = folder
        .run(&format!("matrix m.yaml --points p.csv {car}"))
        .json(0);
    let back = folder
        .run(&format!("plan m.yaml --start 3,2,0 --goal 1,2,0 {car}"))
        .json(0);
    assert_near(&answer["lengths"][0][1], 2.0);
    assert_near(&answer["lengths"][1][0], back["length"].as_f64().unwrap());
}

#[test]
fn too_many_points_and_a_file_without_a_header_are_refused() {
    let folder = two_rooms();
    folder.write("p.csv", "x,y\n".to_owned() + &"1,1\n".repeat(5001));
    folder
        .run("matrix m.yaml --points p.csv")
        .assert_refused(&["5001", "limit of 5000"]);
    folder.write("p.csv", "1,1\n");
    folder
        .run("graph m.yaml g.geojson --points p.csv")
        .assert_refused(&["p.csv", "x,y"]);
    folder
        .run("graph m.yaml m.yaml")
        .assert_refused(&["would replace"]);
}

#[test]
fn a_graph_has_what_nav2s_loader_reads() {
    let folder = two_rooms();
    folder.write("p.csv", POINTS);
    let run =
        folder.run("graph m.yaml g.geojson --points p.csv --frame floor --picture g.svg --json");
    assert_mentions(&run.stderr, &["\"wall\"", "\"bad\""]);
    let read = |name| std::fs::read_to_string(folder.0.join(name)).unwrap();
    let graph: Value = serde_json::from_str(&read("g.geojson")).unwrap();
    let features = graph["features"].as_array().unwrap();
    let (nodes, edges) = features.split_at(run.json(0)["nodes"].as_u64().unwrap() as usize);
    assert_eq!(
        nodes[2]["properties"],
        json!({"id": 2, "frame": "floor", "metadata": {"name": "a,b"}})
    );
    assert!(
        features
            .iter()
            .zip(0..)
            .all(|(feature, id)| feature["properties"]["id"] == id)
    );
    for edge in edges {
        let ends = ["startid", "endid"].map(|key| {
            &nodes[edge["properties"][key].as_u64().unwrap() as usize]["geometry"]["coordinates"]
        });
        assert_eq!(edge["geometry"]["coordinates"], json!([ends]));
        let width = &edge["properties"]["metadata"]["width"];
        assert!(width.is_f64() && width.as_f64() >= Some(0.5), "{width}");
    }
    assert!(
        edges
            .iter()
            .any(|edge| edge["properties"]["metadata"]["passage_width"] == 0.6)
    );
    assert_mentions(&read("g.svg"), &["two-way edge", "station"]);
}

#[test]
fn via_points_are_reordered_on_request() {
    let trip = "plan m.yaml --start 1,2 --via 7,2 --via 3,2 --goal 9,2 --reorder-via";
    let answer = two_rooms().run(&format!("{trip} --json")).json(0);
    assert_eq!(answer["via_order"], json!([1, 0]));
    assert_near(&answer["length"], 8.0);
    assert_mentions(&two_rooms().run(trip).stdout, &["via order", "1, 0"]);
}

#[test]
fn answers_keep_their_rows_ids_and_can_leave_out_the_points() {
    let folder = two_rooms();
    folder.write(
        "q.csv",
        "ID,start_x,start_y,goal_x,goal_y\n007,1,2,9,2\nb,x,2,9,2\n,1,2,5,1\n",
    );
    let run = folder.run("plan m.yaml --queries q.csv --no-points");
    let answers = run.json_lines(0);
    assert_eq!(
        json!(Vec::from_iter(answers.iter().map(|row| &row["id"]))),
        json!(["007", "b", null])
    );
    assert_near(&answers[0]["length"], 8.0);
    assert!(answers[0].get("points").is_none() && run.stderr.is_empty());
}

#[test]
fn a_long_batch_gets_the_answers_of_a_short_one() {
    let folder = two_rooms();
    let row = |y: u32| format!("1,{},9,0.5\n", 0.5 + f64::from(y) / 20.0);
    folder.write(
        "q.csv",
        "start_x,start_y,goal_x,goal_y\n".to_owned() + &String::from_iter((0..60).map(row)),
    );
    let answers = folder.run("plan m.yaml --queries q.csv").json_lines(0);
    let single = folder
        .run("plan m.yaml --start 1,1 --goal 9,0.5 --json")
        .json(0);
    assert_near(&answers[10]["length"], single["length"].as_f64().unwrap());
}
