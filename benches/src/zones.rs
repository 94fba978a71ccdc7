//! Queries among zones: against a weighted grid A*, and as the zones multiply.

use std::f64::consts::TAU;
use std::hint::black_box;
use std::path::Path;

use cdt_planner::{
    Grid, Map, MapOptions, Planner, Point, Roadmap, RoadmapEditor, Zone, Zones, internals,
};
use fastrand::Rng;

use crate::maps::Subject;
use crate::report::Bound::{AtLeast, AtMost};
use crate::report::{Report, Target};
use crate::timing::{mean, median, quantile, race, timed};
use crate::trips::{self, Trip};
use crate::zone_peer::{Painted, Tables};

const FASTER: Target = Target::mean("Zones: times faster than weighted grid A*", AtLeast(5.0));
const TENFOLD: Target = Target::each("Zones: time at ten times the zones", AtMost(40.0));

/// On a map with `NAME.zones.yaml` and `NAME.zones.csv` beside it. A generated one gets 15 zones.
pub fn measure(subject: &Subject, rounds: usize, report: &mut Report) {
    let Some(grid) = subject.grid() else { return };
    let (zones, trips) = match &subject.file {
        Some(file) => match zones_beside(file) {
            Some(found) => found,
            None => return,
        },
        None => (
            scattered(15, size_of(grid)),
            trips::random(&subject.roadmap, 0.22, 20),
        ),
    };
    let (build, roadmap) =
        timed(|| build(subject.map.clone(), zones.clone(), MapOptions::default()));
    roadmap.build_index();
    let mut planner = Planner::new(&roadmap);
    let mut peers: Vec<(f64, Painted)> = Vec::new();
    for trip in &trips {
        if peers.iter().all(|peer| peer.0 != trip.clearance) {
            peers.push((trip.clearance, Painted::new(grid, &zones, trip.clearance)));
        }
    }

    let mut costs = [(); 2].map(|()| vec![None; trips.len()]);
    let [our_costs, their_costs] = &mut costs;
    let mut ours = |index: usize| {
        our_costs[index] = planner
            .plan(&trips[index].query())
            .ok()
            .and_then(|path| path.cost());
    };
    let peer_of = |trip: &Trip| peers.iter().position(|peer| peer.0 == trip.clearance);
    let peer_of =
        |index: usize| &peers[peer_of(&trips[index]).expect("each clearance has a peer")].1;
    let mut theirs = |index: usize| {
        their_costs[index] = peer_of(index).cost(trips[index].start, trips[index].goal);
    };
    let mut tables = Tables::default();
    let mut tuned = |index: usize| {
        black_box(peer_of(index).cost_by_tables(
            &mut tables,
            trips[index].start,
            trips[index].goal,
        ));
    };
    let [ours, theirs, tuned] = race(
        rounds.min(2),
        trips.len(),
        [&mut ours, &mut theirs, &mut tuned],
    );
    let pairs = costs[0].iter().zip(&costs[1]);
    let ratios: Vec<f64> = pairs
        .filter_map(|(&ours, &theirs)| Some(theirs? / ours?))
        .collect();
    let faster = report.judge(FASTER, &subject.name, median(&theirs) / median(&ours));
    let cells = [
        ("zones", zones.iter().len() as f64),
        ("build ms", 1e3 * build),
        ("median ms", 1e3 * median(&ours)),
        ("90th ms", 1e3 * quantile(&ours, 0.9)),
        ("grid A* ms", 1e3 * median(&theirs)),
        ("times faster", faster),
        ("tuned grid A* ms", 1e3 * median(&tuned)),
        ("times faster than that", median(&tuned) / median(&ours)),
        ("grid's cost / ours", mean(&ratios)),
    ];
    report.row("Zones", &subject.name, &cells);
}

fn zones_beside(map_file: &Path) -> Option<(Zones, Vec<Trip>)> {
    let [zones, trips] = ["zones.yaml", "zones.csv"].map(|ending| map_file.with_extension(ending));
    let load = || Zones::load(&zones).expect("the zones are valid");
    zones.exists().then(|| (load(), trips::listed(&trips)))
}

/// One hall with ever more zones, and with ever more ragged or finely shaded cells.
pub fn growth(rounds: usize, report: &mut Report) {
    const TABLE: &str = "Ever more zones, in a hall of 50 m with 100 pillars";
    let mut before = None;
    for count in [10, 100, 1000] {
        let began = timed(|| {
            build(
                hall(|_, _| 0).into(),
                scattered(count, [50.0; 2]),
                MapOptions::default(),
            )
        });
        let (case, time) = (format!("{count} zones"), median_time(&began.1, rounds));
        let growth = before
            .replace(time)
            .map_or(1.0, |before| report.judge(TENFOLD, &case, time / before));
        report.row(
            TABLE,
            &case,
            &[
                ("build ms", 1e3 * began.0),
                ("median ms", 1e3 * time),
                ("growth", growth),
            ],
        );
    }

    const CELLS: &str = "Weights from cells, in the same hall";
    let mut options = MapOptions::default();
    (
        options.allow_unknown,
        options.unknown_weight,
        options.mask_weight,
    ) = (true, 2.0, 5.0);
    let mut rng = Rng::with_seed(1);
    let ranges: Vec<f64> = (0..720).map(|_| 8.0 + 16.0 * rng.f64()).collect();
    let scanned = hall(|x, y| {
        let ray = ((y - 25.0).atan2(x - 25.0) / TAU + 0.5) * 719.0;
        -i8::from((x - 25.0).hypot(y - 25.0) > ranges[ray as usize])
    });
    let speckled = hall(|_, _| -i8::from(rng.bool()));
    let greys = hall(|x, y| (30.0 + 30.0 * (x / 4.0).sin() * (y / 3.0).cos()) as i8);
    let cases = [
        ("720 rays into the unknown", scanned, None),
        ("every other cell unknown", speckled, None),
        ("smooth greys", hall(|_, _| 0), Some(greys)),
    ];
    for (case, grid, mask) in cases {
        let mut editor = RoadmapEditor::new(options);
        (editor
            .set_map(grid.into())
            .and_then(|()| editor.set_keepout(mask)))
        .expect("the grids are valid");
        let (build, roadmap) = timed(|| editor.commit().expect("the map is valid"));
        report.row(
            CELLS,
            case,
            &[
                ("build ms", 1e3 * build),
                ("median ms", 1e3 * median_time(&roadmap, rounds)),
            ],
        );
    }
}

fn median_time(roadmap: &Roadmap, rounds: usize) -> f64 {
    roadmap.build_index();
    let (mut rng, mut planner) = (Rng::with_seed(2), Planner::new(roadmap));
    // Between the rows of pillars.
    let mut end = || Point::new(1.0 + 48.0 * rng.f64(), 5.0 * f64::from(rng.u8(1..10)));
    let trips: Vec<Trip> = (0..21)
        .map(|_| Trip {
            start: end(),
            goal: end(),
            clearance: 0.25,
        })
        .collect();
    let mut plan = |index: usize| drop(planner.plan(&trips[index].query()));
    let [times] = race(rounds.min(3), trips.len(), [&mut plan]);
    median(&times)
}

fn build(map: Map, zones: Zones, options: MapOptions) -> Roadmap {
    let mut editor = RoadmapEditor::new(options);
    let set = editor.set_map(map).and_then(|()| editor.set_zones(zones));
    set.and_then(|()| editor.commit())
        .expect("the map and its zones are valid")
}

fn size_of(grid: &Grid) -> [f64; 2] {
    let (cells, resolution, ..) = internals::grid_parts(grid);
    cells.map(|count| count as f64 * resolution)
}

/// `floor` gives the value of the cell at a place between the pillars.
fn hall(mut floor: impl FnMut(f64, f64) -> i8) -> Grid {
    let is_pillar = |index: usize| (45..55).contains(&(index % 100));
    let cells = (0..1_000_000).map(|index| match [index % 1000, index / 1000] {
        place if place.into_iter().all(is_pillar) => 100,
        [x, y] => floor(0.05 * x as f64, 0.05 * y as f64),
    });
    Grid::new(1000, 1000, 0.05, [0.0; 3], cells.collect()).expect("the grid is valid")
}

/// Slanted rectangles that cover about a third of the floor, however many they are. Half are dear,
/// a quarter lanes, and a quarter one-way lanes.
fn scattered(count: usize, [width, height]: [f64; 2]) -> Zones {
    let mut rng = Rng::with_seed(count as u64);
    let side = (width * height / 3.0 / count as f64).sqrt();
    let zones = (0..count).map(|index| {
        let (middle, angle) = ([width * rng.f64(), height * rng.f64()], TAU * rng.f64());
        let frame = nalgebra::Isometry2::new(middle.into(), angle);
        let stretch = if index % 2 == 0 { 1.2 } else { 2.5 };
        let (x, y) = (side * stretch / 2.0, side / stretch / 2.0);
        let zone = Zone::new(
            [[-x, -y], [x, -y], [x, y], [-x, y]].map(|corner| frame * Point::from(corner)),
        );
        match index % 4 {
            1 => zone.weight(0.5),
            3 => zone.weight(0.5).direction(angle),
            _ => zone.weight(2.0 + 4.0 * rng.f64()),
        }
    });
    Zones::new(zones.collect()).expect("the zones are valid")
}
