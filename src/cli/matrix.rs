//! `cdt-planner matrix`.

use std::process::ExitCode;

use serde_json::json;

use super::arguments::MatrixArguments;
use super::failure::Failure;
use super::input::Input;
use super::output::print;
use super::progress::Progress;
use super::stations::Stations;
use crate::parallel::{cores, try_map};
use crate::planning::Matrix;

type Measure = fn(&Matrix, usize, usize) -> Option<f64>;

pub(super) fn run(arguments: &MatrixArguments, progress: &Progress) -> Result<ExitCode, Failure> {
    let (flags, jobs) = (
        &arguments.input.flags,
        arguments.jobs.map_or_else(cores, usize::from),
    );
    let mut files = flags.files();
    let points = Stations::read(&arguments.points, flags, &mut files)?;
    let roadmap = Input::read(&arguments.input, &mut files, progress)?.build(progress)?;
    progress.counted_stage("Planning", points.stations.len());
    let advance = || progress.advance(1);
    let matrix = Matrix::build_on(&roadmap, &points.stations, &flags.pattern(), jobs, &advance)?;
    let faults = points.report(matrix.faults());

    progress.stage("Writing");
    let text = match arguments.json {
        true => as_json(&matrix, &points.names, &faults, jobs),
        false => as_csv(&matrix, &points.names, jobs),
    };
    progress.suspend(|| print(text.as_bytes()))?;
    Ok(ExitCode::SUCCESS)
}

/// Each row's numbers to six decimals, with commas between them.
fn rows(matrix: &Matrix, measure: Measure, no_path: &str, jobs: usize) -> Vec<String> {
    let row = |(): &mut (), from| {
        let values =
            (0..matrix.size()).map(|to| Some((1e6 * measure(matrix, from, to)?).round() / 1e6));
        let list = serde_json::to_string(&Vec::from_iter(values))?;
        Ok::<_, serde_json::Error>(list.trim_matches(['[', ']']).replace("null", no_path))
    };
    try_map(matrix.size(), jobs, || (), row).expect("numbers always serialise")
}

fn as_json(matrix: &Matrix, names: &[String], faults: &[(usize, String)], jobs: usize) -> String {
    let faults = faults
        .iter()
        .map(|(row, message)| json!({"index": row, "name": names[*row], "message": message}));
    let mut text = format!(
        "{{\"names\":{},\"faults\":{}",
        json!(names),
        json!(Vec::from_iter(faults))
    );
    let tables: [(_, Measure, _); 3] = [
        ("lengths", Matrix::length, true),
        ("costs", Matrix::cost, matrix.has_costs()),
        ("durations", Matrix::duration, matrix.has_durations()),
    ];
    for (key, measure, _) in tables.into_iter().filter(|table| table.2) {
        let rows = rows(matrix, measure, "null", jobs)
            .into_iter()
            .map(|row| format!("[{row}]"));
        text += &format!(",\"{key}\":[{}]", Vec::from_iter(rows).join(","));
    }
    text + "}\n"
}

fn as_csv(matrix: &Matrix, names: &[String], jobs: usize) -> String {
    let names = Vec::from_iter(names.iter().map(|name| cell(name)));
    let mut text = names
        .iter()
        .fold("from".to_owned(), |line, name| line + "," + name)
        + "\n";
    for (name, row) in names.iter().zip(rows(matrix, Matrix::length, "", jobs)) {
        text.extend([name, ",", &row, "\n"]);
    }
    text
}

/// A name that a spreadsheet would run as a formula gets an apostrophe.
fn cell(name: &str) -> String {
    let guard = if name.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        "'"
    } else {
        ""
    };
    match name.contains([',', ';', '"', '\t', '\n', '\r']) {
        true => format!("\"{guard}{}\"", name.replace('"', "\"\"")),
        false => format!("{guard}{name}"),
    }
}
