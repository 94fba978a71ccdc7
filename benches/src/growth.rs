//! How time and memory grow with the map.

use std::process::Command;

use cdt_planner::Map;

use crate::report::Bound::AtMost;
use crate::report::{Report, Target};
use crate::timing::timed;
use crate::{maps, scenes};

const REFINEMENT: Target = Target::each("refinement a point / the smallest scene's", AtMost(2.0));
const TENFOLD_TIME: Target = Target::each("build time at ten times the size", AtMost(15.0));
const TENFOLD_MEMORY: Target = Target::each("peak memory at ten times the size", AtMost(12.0));

/// The points before and after refinement in the table of Lens and Boigelot.
const PAPER: [(usize, usize); 9] = [
    (1_227, 1_420),
    (5_558, 6_179),
    (15_042, 16_644),
    (30_205, 33_311),
    (54_990, 60_563),
    (136_168, 150_022),
    (325_058, 358_931),
    (649_632, 719_149),
    (1_298_879, 1_443_726),
];

pub fn refinement(rounds: usize, report: &mut Report) {
    let scenes = PAPER.map(|(points, _)| scenes::polygons(points));
    let mut best = [(f64::INFINITY, 0); PAPER.len()];
    for _ in 0..rounds.min(2) {
        for (scene, best) in scenes.iter().zip(&mut best) {
            let stats = maps::build(scene).stats();
            *best = (best.0.min(stats.refine.as_secs_f64()), stats.steiner_points);
        }
    }
    let smallest = best[0].0 / PAPER[0].0 as f64;
    for ((points, refined), (time, steiner_points)) in PAPER.into_iter().zip(best) {
        let (name, each) = (format!("{points} points"), time / points as f64);
        let cells = [
            ("ms", 1e3 * time),
            ("ns a point", 1e9 * each),
            (
                "/ smallest",
                report.judge(REFINEMENT, &name, each / smallest),
            ),
            ("Steiner %", 100.0 * steiner_points as f64 / points as f64),
            (
                "in the paper",
                100.0 * (refined - points) as f64 / points as f64,
            ),
        ];
        report.row("Refinement of random polygons", &name, &cells);
    }
}

type Scene = (&'static str, fn() -> Map);

/// A usual size, then ten times that.
const TENFOLD: [Scene; 4] = [
    ("grid of 4 million cells", || scenes::scanned_floor(2_000)),
    ("grid of 40 million cells", || scenes::scanned_floor(6_325)),
    ("100,000 vertices", || scenes::polygons(100_000)),
    ("1,000,000 vertices", || scenes::polygons(1_000_000)),
];
const CHILD_SCENE: &str = "CDT_PLANNER_BENCHMARK_SCENE";

/// Each build runs in a process of its own, whose peak memory the kernel knows.
pub fn tenfold(rounds: usize, report: &mut Report) {
    let mut best = [[f64::INFINITY; 2]; TENFOLD.len()];
    for _ in 0..rounds.div_ceil(5) {
        for ((name, _), best) in TENFOLD.iter().zip(&mut best) {
            let program = std::env::current_exe().expect("the benchmark knows its file");
            let output = Command::new(program).env(CHILD_SCENE, name).output();
            let output = output.expect("the benchmark starts itself").stdout;
            let text = String::from_utf8_lossy(&output);
            let mut figures = text.split_whitespace().flat_map(str::parse::<f64>);
            *best = best.map(|old| old.min(figures.next().expect("the child prints two figures")));
        }
    }
    for (index, (name, _)) in TENFOLD.iter().enumerate() {
        let ([time, memory], usual) = (best[index], best[index - index % 2]);
        if index % 2 == 1 {
            report.judge(TENFOLD_TIME, name, time / usual[0]);
            report.judge(TENFOLD_MEMORY, name, memory / usual[1]);
        }
        let cells = [
            ("build and index, ms", 1e3 * time),
            ("time / usual", time / usual[0]),
            ("peak MB", memory / 1e6),
            ("memory / usual", memory / usual[1]),
        ];
        report.row("Ten times the size", name, &cells);
    }
}

/// If [`tenfold`] started this process: prints the time and the peak memory of one build.
pub fn run_as_child() -> bool {
    let wanted = std::env::var(CHILD_SCENE).unwrap_or_default();
    let Some((_, scene)) = TENFOLD.iter().find(|(name, _)| *name == wanted) else {
        return false;
    };
    let before = peak_bytes();
    let map = scene();
    let (time, ()) = timed(|| maps::build(&map).build_index());
    println!("{time} {}", peak_bytes() - before);
    true
}

/// NaN where there is no `/proc`.
pub fn peak_bytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kilobytes = peak.and_then(|peak| peak.trim_end_matches("kB").trim().parse().ok());
    1024.0 * kilobytes.unwrap_or(f64::NAN)
}
