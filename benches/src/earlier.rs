//! Sets this build's times beside those of another build of the benchmark.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::arguments::Arguments;
use crate::maps::Subject;
use crate::report::Bound::AtLeast;
use crate::report::{Report, Target};
use crate::{builds, replanning};

const TABLE: &str = "The other build's time / ours";
/// In each turn of a build.
const ROUNDS: usize = 2;

/// Table, column, and what the ratio is called and should be against the first release.
#[rustfmt::skip]
const COMPARED: [(&str, &str, Target); 5] = [
    (replanning::BLOCKED_TABLE, "both", Target::mean("a change on the path, then the same goal", AtLeast(3.0))),
    (replanning::BLOCKED_TABLE, "from farther on", Target::mean("the same from farther on", AtLeast(2.0))),
    (replanning::BLOCKED_TABLE, "anywhere", Target::mean("a change anywhere, then the same goal", AtLeast(3.0))),
    (replanning::CROWD_TABLE, "both", Target::mean("driving among passers-by", AtLeast(1.0))),
    (builds::TIME_TABLE, "first answer", Target::mean("first path", AtLeast(1.7))),
];
const CAMPUS: Target = Target::each("a change on the campus's path", AtLeast(8.0));

/// By the name of what is compared.
type Times = BTreeMap<String, f64>;

/// One build's turn.
fn times_on(subject: &Subject) -> Times {
    let mut report = Report::default();
    for measure in [builds::measure, replanning::blocked, replanning::crowded] {
        measure(subject, ROUNDS, &mut report);
    }
    let times = COMPARED.iter().filter_map(|(table, column, target)| {
        Some((
            target.measure.to_owned(),
            report.column(table, column).first()?.1,
        ))
    });
    times.collect()
}

/// The other build's part.
pub fn print_times(subject: &Subject) {
    for (measure, time) in times_on(subject) {
        println!("{measure}\t{time}");
    }
}

fn times_of(program: &Path, subject: &Subject, arguments: &Arguments) -> Times {
    let mut command = Command::new(program);
    command
        .args(["--times", &subject.name])
        .stderr(Stdio::inherit());
    if let Some(folder) = &arguments.folder {
        command.arg("--maps").arg(folder);
    }
    let output = command.output().expect("the other build starts");
    assert!(output.status.success(), "the other build failed");
    let text = String::from_utf8_lossy(&output.stdout);
    let times = text.lines().filter_map(|line| {
        let (measure, time) = line.split_once('\t')?;
        Some((measure.to_owned(), time.parse().ok()?))
    });
    times.collect()
}

/// The builds take turns, since the machine's speed changes within a minute. Each keeps its best.
pub fn compare(program: &Path, subject: &Subject, arguments: &Arguments, report: &mut Report) {
    let mut best = [Times::new(), Times::new()];
    for _ in 0..arguments.rounds {
        let turns = [times_of(program, subject, arguments), times_on(subject)];
        for (best, times) in best.iter_mut().zip(turns) {
            for (measure, time) in times {
                best.entry(measure)
                    .and_modify(|best| *best = best.min(time))
                    .or_insert(time);
            }
        }
    }
    for (index, (_, _, target)) in COMPARED.into_iter().enumerate() {
        let [Some(&theirs), Some(&ours)] = best.each_ref().map(|best| best.get(target.measure))
        else {
            continue;
        };
        let ratio = report.judge(target, &subject.name, theirs / ours);
        if index == 0 && subject.name.contains("campus") {
            report.judge(CAMPUS, &subject.name, ratio);
        }
        let cells = [("theirs", theirs), ("ours", ours), ("ratio", ratio)];
        report.row(
            TABLE,
            &format!("{}: {}", target.measure, subject.name),
            &cells,
        );
    }
}
