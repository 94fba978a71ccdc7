use serde_json::{Value, json};

use crate::support::{Folder, HALL, TWO_ROOMS, assert_mentions, encodings};

const HEADER: &str = "start_x,start_y,goal_x,goal_y,clearance";

/// For each row its points, or else its message.
fn answers(content: impl AsRef<[u8]>) -> Vec<Value> {
    let folder = Folder::new();
    folder.write("m.yaml", HALL);
    folder.write("q.csv", content);
    let lines = folder.run("plan m.yaml --queries q.csv").json_lines(0);
    let essence = |answer: &Value| match answer["status"].as_str().unwrap() {
        "ok" => answer["points"].clone(),
        status => json!(format!("{status} {}", answer["message"].as_str().unwrap())),
    };
    lines.iter().map(essence).collect()
}

#[test]
fn a_query_file_reads_the_same_however_it_is_saved() {
    let expected = [
        json!([[-1.5, 2.0], [1234.5, 4.125]]),
        json!([[0.0, 0.0], [1.0, 1.0]]),
    ];
    let plain = format!("{HEADER},note\n-1.5,2,1234.5,4.125,0.2,café\n0,0,1,1,,\n");
    let spelt = [
        "Runs, week 3\n\n Start X , START_Y,\"goal-x (m)\",GoalY\n -1.5 , \"2\" ,1.2345e3,4.125\n,,,\n\n0,0,1,1,",
        "sep=;\ngoal_x;goal_y;start_x;start_y\n1.234,5;4,125;-1,5;2\n1;1;0;0\n",
        "start_x,start_y,goal_x,goal_y\n\"-1,5\",2,\"1234,5\",\"4,125\"\n0,0,1,1\n",
        "# start_x\tstart_y\tgoal_x\tgoal_y\n\u{2212}1.5\t2\t1,234.5\t4.125\n#9\t9\t9\t9\n0\t0\t1\t1",
        "note,start_x,start_y,goal_x,goal_y\n\"two\nlines, \"\"quoted\"\"\",-1.5,2,1234.5,4.125\n\
         note,start_x,start_y,goal_x,goal_y\n#2 5\" pipe,0,0,1,1\n",
    ];
    for content in encodings(&plain).into_iter().chain(spelt.map(Vec::from)) {
        assert_eq!(answers(&content), expected, "{}", content.escape_ascii());
    }
}

#[test]
fn one_bad_row_costs_only_its_own_answer() {
    let good = json!([[0.5, 0.0], [1.0, 1.0]]);
    for (row, cause) in [
        ("0,0,1", "goal_y is missing"),
        ("0,n/a,1,1,0", "start_y \"n/a\" is not a finite number"),
        ("0,0,NaN,1,0", "goal_x \"NaN\" is not a finite number"),
        ("0,0,1,1,inf", "clearance \"inf\" is not a finite number"),
        ("0,0,1,1,-0.1", "negative"),
        ("0,5,0,1,1,0,2", "7 fields"),
        ("0,0,\"1,234\",1,0", "thousands"),
        ("\"0,0,1,1,0", "start_x"),
        ("0,0,1,1,\"</b>\\", "\"</b>\\\\\""),
    ] {
        let found = answers(format!(
            "{HEADER}\n0.5,0,1,1,0\n{row}\n0.5,0,1,1,0\n{row}\n"
        ));
        assert_eq!([&found[0], &found[2]], [&good; 2], "{row}");
        for (answer, line) in [(&found[1], "q.csv: line 3"), (&found[3], "q.csv: line 5")] {
            assert_mentions(answer.as_str().unwrap(), &["invalid_request", line, cause]);
        }
    }
    let doubtful = answers("start_x;start_y;goal_x;goal_y\n0,5;0;1.234;1\n");
    assert_mentions(doubtful[0].as_str().unwrap(), &["line 2", "thousands"]);
}

#[test]
fn an_unusable_header_is_refused() {
    let folder = Folder::new();
    for (text, cause) in [
        ("", "no header"),
        ("1,2,3,4\n", "no header"),
        (
            "Title\nstart_x,start_y,goal_x,gaol_y\n",
            "line 2: the header lacks goal_y",
        ),
        (
            "start_x,start_y,goal_x,goal_y,Goal X\n",
            "line 1: the header has goal_x twice",
        ),
    ] {
        folder.write("q.csv", text);
        let run = folder.run("plan \"$DEMO\" --queries q.csv");
        run.assert_refused(&["q.csv", cause]);
    }
    folder.write("q.csv", "start_x,start_y,goal_x,goal_y,clearence\n");
    let run = folder.run("plan \"$DEMO\" --queries q.csv");
    assert_mentions(&run.stderr, &["\"clearence\" is ignored"]);
}

#[test]
fn a_spreadsheet_error_is_a_bad_row_and_no_comment() {
    let folder = Folder::new();
    folder.write("m.yaml", TWO_ROOMS);
    let rows = "#N/A,2,2,2\n#TODO\n#DIV/0!,2,2,2\n# Bay 2, north\n####,2,2,2\n1,2,2,2\n";
    folder.write("q.csv", format!("start_x,start_y,goal_x,goal_y\n{rows}"));
    let lines = folder.run("plan m.yaml --queries q.csv").json_lines(0);
    let statuses: Vec<_> = lines.iter().map(|line| &line["status"]).collect();
    assert_eq!(statuses[..3], ["invalid_request"; 3]);
    assert_eq!(statuses[3..], ["ok"]);
}

#[test]
fn a_row_overrides_the_clearance_option() {
    let folder = Folder::new();
    folder.write("m.yaml", TWO_ROOMS);
    folder.write("q.csv", format!("{HEADER}\n1,2,9,2,0.2\n1,2,9,2,\n"));
    let lines = folder
        .run("plan m.yaml --queries q.csv --clearance 0.4")
        .json_lines(0);
    assert_eq!(
        [&lines[0]["status"], &lines[1]["status"]],
        ["ok", "no_path"]
    );
}

#[test]
fn answers_keep_their_order_on_any_number_of_threads() {
    let folder = Folder::new();
    folder.write("m.yaml", HALL);
    let rows: String = (0..1_999).map(|x| format!("{x},0,0,1,0\n")).collect();
    folder.write("q.csv", format!("{HEADER}\n{rows}"));
    for jobs in [1, 2, 7] {
        let lines = folder
            .run(&format!("plan m.yaml --queries q.csv --jobs {jobs}"))
            .json_lines(0);
        let starts = lines
            .iter()
            .map(|line| line["points"][0][0].as_f64().unwrap().round());
        assert!(starts.eq((0..1_999).map(f64::from)), "{jobs} jobs");
    }
}

#[test]
fn the_header_that_counts_is_the_one_above_the_row() {
    let (there, back) = (
        "start_x,start_y,goal_x,goal_y",
        "goal_x,goal_y,start_x,start_y",
    );
    let trip = json!([[1.0, 2.0], [3.0, 4.0]]);
    for text in [
        format!("# {back}\n{there}\n1,2,3,4\n"),
        format!("// {back}\n\n{there}\n# {back}\n1,2,3,4\n"),
        format!("# {back}\n# {there}\n1,2,3,4\n"),
        format!("# {back}\n#,{there}\n7,1,2,3,4\n"),
    ] {
        assert_eq!(answers(&text), std::slice::from_ref(&trip), "{text}");
    }
    let joined = answers(format!("# {there}\n1,2,3,4\n{back}\n3,4,1,2\n"));
    assert_eq!(joined, [trip.clone(), trip]);

    let folder = Folder::new();
    folder.write(
        "q.csv",
        format!("# {there}\ngoal_x,gaol_y,start_x,start_y\n3,4,1,2\n"),
    );
    let run = folder.run("plan \"$DEMO\" --queries q.csv");
    run.assert_refused(&["line 2: the header lacks goal_y"]);
}

#[test]
fn ignored_columns_are_named_once_and_answers_carry_their_clearance() {
    let folder = Folder::new();
    folder.write("m.yaml", TWO_ROOMS);
    let rows =
        "start_x,start_y,goal_x,goal_y,radius,note\n1,2,9,2,0.45,a\n-1,2,9,2,0.45,b\nx,,,,,\n";
    folder.write("q.csv", rows);
    for command in [
        "--queries q.csv",
        "--queries - < q.csv",
        "--queries - < <(cat q.csv)",
    ] {
        let run = folder.run(&format!("plan m.yaml --clearance 0.1 {command}"));
        assert_eq!(
            run.stderr
                .matches("\"radius\", \"note\" are ignored")
                .count(),
            1
        );
        let lines = run.json_lines(0);
        let clearances: Vec<_> = lines
            .iter()
            .map(|line| line["clearance"].as_f64())
            .collect();
        assert_eq!(clearances, [Some(0.1), Some(0.1), None]);
    }
    folder
        .run("plan m.yaml --queries - < m.yaml")
        .assert_refused(&["stdin: no header"]);
}
