//! Robots with an outline or a turning radius.

use std::f64::consts::TAU;

use cdt_planner::{Footprint, MotionModel, PlanErrorKind, Planner, Query, Vehicle};
use fastrand::Rng;

use crate::growth::peak_bytes;
use crate::maps::Subject;
use crate::report::Bound::{AtLeast, AtMost};
use crate::report::{Report, Target};
use crate::timing::{median, quantile, race};
use crate::trips;

const MEDIAN: Target = Target::each("a vehicle's median query, ms", AtMost(5.0));
const SLOW: Target = Target::each("a vehicle's 90th percentile, ms", AtMost(50.0));
const SOLVED: Target = Target::each("share of the witnessed trips solved", AtLeast(0.98));
const LENGTH: Target = Target::each("a vehicle's length / the witness's", AtMost(1.03));
const MEMORY: Target = Target::each("peak memory with vehicles, MB", AtMost(200.0));

/// For each vehicle, on a generated map.
const RANDOM_TRIPS: usize = 8;
const MOST_ROUNDS: usize = 3;
/// The clearance at which a disc gets between the ends of such a trip.
const ROOMY: f64 = 0.5;

struct Trip {
    query: Query,
    /// The length of a path that is known to exist.
    witness: Option<f64>,
}

/// Each with its name and its clearance.
fn fleet() -> [(&'static str, Vehicle, f64); 4] {
    let outline = |text: &str| text.parse::<Footprint>().expect("the footprint is simple");
    let cart = outline("[[0.5, 0.25], [-0.5, 0.25], [-0.5, -0.25], [0.5, -0.25]]");
    let forklift = outline(
        "[[1.1, -0.3], [1.1, -0.18], [0.55, -0.18], [0.55, 0.28], [1.1, 0.28], [1.1, 0.4], \
         [-0.2, 0.4], [-0.2, -0.3]]",
    );
    let steered = |model, radius| Vehicle::new(model).minimum_turning_radius(radius);
    let reversing = |radius| steered(MotionModel::ReedsShepp, radius);
    [
        ("cart", Vehicle::default().footprint(cart), 0.03),
        ("forklift", reversing(0.8).footprint(forklift), 0.05),
        ("car", steered(MotionModel::Dubins, 0.4), 0.22),
        ("van", reversing(1.0), 0.3),
    ]
}

pub fn measure(subject: &Subject, rounds: usize, report: &mut Report) {
    let mut trips = listed_trips(subject);
    let is_listed = !trips.is_empty();
    if subject.is_generated {
        trips = random_trips(subject);
    }
    if trips.is_empty() {
        return;
    }
    // Where Linux lets the peak be forgotten, it is that of this section alone. The heap that
    // earlier maps left behind counts too, so judge it in a run of one map.
    let _ = std::fs::write("/proc/self/clear_refs", "5");
    let [mut planner, mut other] = [(); 2].map(|()| Planner::new(&subject.roadmap));
    let lengths: Vec<Option<f64>> = (trips.iter())
        .map(|trip| planner.plan(&trip.query).ok().map(|path| path.length()))
        .collect();
    let mut plain = |index: usize| drop(planner.plan(&trips[index].query));
    let mut with_margin = |index: usize| {
        let query = trips[index].query.clone().preferred_clearance(0.5);
        drop(other.plan(&query.margin_detour(0.2).tolerance(0.3).escape_distance(0.5)));
    };
    let [times, shaped] = race(
        rounds.min(MOST_ROUNDS),
        trips.len(),
        [&mut plain, &mut with_margin],
    );

    let pairs = trips.iter().zip(&lengths);
    let stretches: Vec<f64> = pairs
        .filter_map(|(trip, length)| Some((*length)? / trip.witness?))
        .collect();
    let figures = [
        (
            "solved",
            SOLVED,
            lengths.iter().flatten().count() as f64 / trips.len() as f64,
        ),
        ("length / witness", LENGTH, median(&stretches)),
        ("median ms", MEDIAN, 1e3 * median(&times)),
        ("p90 ms", SLOW, 1e3 * quantile(&times, 0.9)),
        ("peak MB", MEMORY, peak_bytes() / 1e6),
    ];
    let mut cells = vec![("trips", trips.len() as f64)];
    for (name, target, value) in figures {
        // The targets are for trips that are known to have a way, on maps of a building's size.
        if is_listed {
            report.judge(target, &subject.name, value);
        }
        cells.push((name, value));
    }
    cells.push(("options / plain", median(&shaped) / median(&times)));
    report.row("Vehicles", &subject.name, &cells);
}

/// Those with a witness in `MAP.VEHICLE.trips.csv`: two poses, and its length.
fn listed_trips(subject: &Subject) -> Vec<Trip> {
    let mut trips = Vec::new();
    for (name, vehicle, clearance) in fleet() {
        let file =
            (subject.file.as_ref()).map(|map| map.with_extension(format!("{name}.trips.csv")));
        let text = file.and_then(|file| std::fs::read_to_string(file).ok());
        for line in text.unwrap_or_default().lines() {
            let row: Vec<Option<f64>> = line.split(',').map(|cell| cell.parse().ok()).collect();
            if let [
                Some(x),
                Some(y),
                start_yaw,
                Some(to_x),
                Some(to_y),
                goal_yaw,
                witness @ Some(_),
            ] = row[..]
            {
                let query = Query::new([x, y], [to_x, to_y])
                    .start_yaw(start_yaw)
                    .goal_yaw(goal_yaw);
                let query = query.vehicle(vehicle.clone()).clearance(clearance);
                trips.push(Trip { query, witness });
            }
        }
    }
    trips
}

/// With random yaws at which the vehicle fits, between points that a roomy disc joins.
fn random_trips(subject: &Subject) -> Vec<Trip> {
    let (mut random, mut planner) = (Rng::with_seed(1), Planner::new(&subject.roadmap));
    let ends = trips::random(&subject.roadmap, ROOMY, 4 * RANDOM_TRIPS);
    let mut trips = Vec::new();
    for (_, vehicle, clearance) in fleet() {
        let queries = ends.iter().map(|trip| {
            let query = trip
                .exact_query()
                .vehicle(vehicle.clone())
                .clearance(clearance);
            query
                .start_yaw(TAU * random.f64())
                .goal_yaw(TAU * random.f64())
        });
        let fits = |query: &Query| {
            let kind = planner.plan(query).err().map(|error| error.kind());
            !matches!(
                kind,
                Some(PlanErrorKind::StartBlocked | PlanErrorKind::GoalBlocked)
            )
        };
        let queries = queries.filter(fits).take(RANDOM_TRIPS);
        trips.extend(queries.map(|query| Trip {
            query,
            witness: None,
        }));
    }
    trips
}
