//! Measures the planner against its peers, as ratios from one run.

mod arguments;
mod builds;
mod coverage;
mod edits;
mod grid_peer;
mod grid_queries;
mod growth;
mod hard_scenes;
mod many_trips;
mod maps;
mod mesh_peer;
mod options;
mod outlines;
mod plot;
mod refusals;
mod replanning;
mod report;
mod robot;
mod scenes;
mod timing;
mod trips;
mod vehicles;
mod workloads;
mod zone_peer;
mod zones;

use std::process::ExitCode;

use arguments::{Arguments, USAGE};
use maps::Subject;
use report::Report;

enum Measure {
    OnEachMap(fn(&Subject, usize, &mut Report)),
    OnScenes(fn(usize, &mut Report)),
}

use Measure::{OnEachMap, OnScenes};

type Section = (&'static str, &'static str, Measure);

#[rustfmt::skip]
const SECTIONS: &[Section] = &[
    ("robot", "the robot defaults, on a costmap that a laser changes", OnEachMap(robot::measure)),
    ("queries", "against polyanya: all new, one clearance, one goal", OnEachMap(workloads::measure)),
    ("grid", "against A* on the inflated grid", OnEachMap(grid_queries::measure)),
    ("options", "every option on, against none", OnEachMap(options::measure)),
    ("zones", "among zones, against weighted A* on the grid", OnEachMap(zones::measure)),
    ("vehicles", "outlines and turning radii", OnEachMap(vehicles::measure)),
    ("matrix", "distance matrices, and the order of stops", OnEachMap(many_trips::matrices)),
    ("graph", "route graphs", OnEachMap(many_trips::graphs)),
    ("build", "the first path from a new map; memory; the index", OnEachMap(builds::measure)),
    ("edits", "a new obstacle, as a layer and as a patch", OnEachMap(edits::single)),
    ("replan", "400 cells change, then the same goal again", OnEachMap(replanning::blocked)),
    ("crowd", "one goal, the robot driving among passers-by", OnEachMap(replanning::crowded)),
    ("moving", "queries among 20 moving obstacles", OnEachMap(edits::moving)),
    ("coverage", "a floor and a field, and ten times their areas", OnScenes(coverage::measure)),
    ("refusals", "no_path on ever larger maps, also after a change", OnScenes(refusals::measure)),
    ("hard", "posts, fences, rough walls and fine curves", OnScenes(hard_scenes::measure)),
    ("weights", "ever more zones; ragged and shaded cells", OnScenes(zones::growth)),
    ("growth", "refinement on scenes of the paper's sizes", OnScenes(growth::refinement)),
    ("scale", "a build's time and memory at ten times the size", OnScenes(growth::tenfold)),
];

fn usage(complaint: &str) -> ExitCode {
    eprintln!("{complaint}{USAGE}");
    for (name, summary, _) in SECTIONS {
        eprintln!("  {name:<10} {summary}");
    }
    ExitCode::from(2)
}

fn main() -> ExitCode {
    if growth::run_as_child() {
        return ExitCode::SUCCESS;
    }
    let Some(arguments) = Arguments::parse(std::env::args().skip(1)) else {
        return usage("");
    };
    let is_section = |word: &&str| SECTIONS.iter().any(|section| section.0 == *word);
    let words = arguments.words.iter().map(String::as_str);
    let (named, map_names): (Vec<_>, Vec<_>) = words.partition(is_section);
    let is_wanted = |(name, _, measure): &&Section| match measure {
        _ if !named.is_empty() => named.contains(name),
        OnEachMap(_) => true,
        OnScenes(_) => map_names.is_empty(),
    };
    let sections: Vec<_> = SECTIONS.iter().filter(is_wanted).collect();

    let mut sources =
        (arguments.folder.as_deref()).map_or_else(maps::generated_sources, maps::sources_in);
    let is_named = |name: &str| map_names.iter().any(|part| name.contains(part));
    sources.retain(|source| map_names.is_empty() || is_named(source.name()));
    if sources.is_empty() {
        return usage("There is no such map or section.\n\n");
    }

    let mut report = Report::default();
    run(&sections, &sources, &arguments, &mut report);
    let is_within_bounds = report.print();
    if let Some(file) = &arguments.plot {
        std::fs::write(file, plot::query_times(&report)).expect("the plot can be written");
    }
    ExitCode::from(u8::from(arguments.check && !is_within_bounds))
}

fn run(
    sections: &[&Section],
    sources: &[maps::Source],
    arguments: &Arguments,
    report: &mut Report,
) {
    let (began, rounds) = (std::time::Instant::now(), arguments.rounds);
    let announce = |what: &str| eprintln!("{:4} s  {what}", began.elapsed().as_secs());
    for source in sources {
        let subject = std::cell::LazyCell::new(|| source.load());
        for (name, _, measure) in sections {
            if let OnEachMap(measure) = measure {
                announce(&format!("{}: {name}", source.name()));
                measure(&subject, rounds, report);
            }
        }
    }
    for (name, _, measure) in sections {
        if let OnScenes(measure) = measure {
            announce(name);
            measure(rounds, report);
        }
    }
}
