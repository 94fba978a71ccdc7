//! Sets this run's times beside those that another build has saved on the same machine.

use std::path::Path;

use crate::changes::REPLAN_TABLE;
use crate::report::Bound::AtLeast;
use crate::report::{Report, Target};

const TABLE: &str = "The other build's time / ours";

/// Table, column, and what the ratio is called and should be against the first release.
const COMPARED: [(&str, &str, Target); 2] = [
    (
        REPLAN_TABLE,
        "both",
        Target::mean("a change, then the same goal", AtLeast(3.0)),
    ),
    (
        "Building (times in ms)",
        "first answer",
        Target::mean("first path", AtLeast(1.7)),
    ),
];

pub fn save(report: &Report, file: &Path) {
    let lines = COMPARED.iter().flat_map(|&(table, column, target)| {
        let cells = report.column(table, column).into_iter();
        cells.map(move |(map, time)| format!("{}\t{map}\t{time}\n", target.measure))
    });
    std::fs::write(file, lines.collect::<String>()).expect("the times can be saved");
}

pub fn compare(report: &mut Report, file: &Path) {
    let text = std::fs::read_to_string(file).expect("the saved times can be read");
    let saved = |measure: &str, map: &str| {
        let key = format!("{measure}\t{map}\t");
        (text.lines()).find_map(|line| line.strip_prefix(&key)?.parse::<f64>().ok())
    };
    for (table, column, target) in COMPARED {
        let cells = report.column(table, column).into_iter();
        let times: Vec<_> = cells
            .filter_map(|(map, ours)| Some((map.to_owned(), saved(target.measure, map)?, ours)))
            .collect();
        for (map, theirs, ours) in times {
            let ratio = report.judge(target, &map, theirs / ours);
            let cells = [("theirs", theirs), ("ours", ours), ("ratio", ratio)];
            report.row(TABLE, &format!("{}: {map}", target.measure), &cells);
        }
    }
}
