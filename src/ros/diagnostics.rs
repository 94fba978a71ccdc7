//! Keeps count of queries and refused input, and reports on `/diagnostics` once a second.

use std::collections::HashMap;
use std::fmt::Display;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use r2r::diagnostic_msgs::msg::{DiagnosticArray, DiagnosticStatus, KeyValue};

use super::endpoints::{Endpoints, volatile};
use super::{Shared, convert, lock};

const PERIOD: Duration = Duration::from_secs(1);
/// How long a refusal keeps the level at WARN.
const WARNING_TIME: Duration = Duration::from_secs(10);
/// A publisher that repeats its mistake at a high rate must not flood the log.
const LOGGED_REFUSALS_A_SECOND: u32 = 10;

#[derive(Default)]
pub(super) struct Health(Mutex<Counts>);

#[derive(Default)]
struct Counts {
    queries: u64,
    failed_queries: u64,
    last_query: Duration,
    slowest_query: Duration,
    query_total: Duration,
    refusals: u64,
    last_refusal: Option<(Instant, String)>,
    /// By input, since the last report.
    recent_refusals: HashMap<&'static str, u32>,
}

impl Health {
    pub(super) fn count_query(&self, time: Duration, succeeded: bool) {
        let mut counts = lock(&self.0);
        counts.queries += 1;
        counts.failed_queries += u64::from(!succeeded);
        counts.last_query = time;
        counts.slowest_query = counts.slowest_query.max(time);
        counts.query_total += time;
    }

    /// Logs and counts a message that was not used.
    pub(super) fn refuse(&self, input: &'static str, reason: impl Display) {
        let refusal = convert::text(&format!("{input}: {reason}"));
        let mut counts = lock(&self.0);
        let recent = counts.recent_refusals.entry(input).or_default();
        *recent += 1;
        if *recent <= LOGGED_REFUSALS_A_SECOND {
            tracing::warn!("Refused {refusal}");
        }
        counts.refusals += 1;
        counts.last_refusal = Some((Instant::now(), refusal));
    }
}

pub(super) fn start(endpoints: &mut Endpoints, shared: &Arc<Shared>) -> r2r::Result<()> {
    let topic = endpoints.publisher("/diagnostics", volatile(10))?;
    let name = format!(
        "{}: planner",
        convert::frame(&endpoints.node.fully_qualified_name()?)
    );
    let shared = shared.clone();
    tokio::spawn(async move {
        loop {
            topic.publish(&DiagnosticArray {
                header: convert::header("", shared.clock.now()),
                status: vec![status(&shared, &name)],
            });
            tokio::time::sleep(PERIOD).await;
        }
    });
    Ok(())
}

fn status(shared: &Shared, name: &str) -> DiagnosticStatus {
    let map = shared.map.borrow().clone();
    let mut values = Vec::new();
    let mut add = |key: &str, value: &dyn Display| {
        values.push(KeyValue {
            key: key.to_owned(),
            value: convert::text(&value.to_string()),
        });
    };
    let milliseconds = |time: Duration| format!("{:.3}", time.as_secs_f64() * 1e3);

    if let Some(snapshot) = &map.snapshot {
        let stats = snapshot.roadmap.stats();
        let [low, high] = snapshot.roadmap.bounds();
        add("map_source", &map.source);
        add("map_frame", &snapshot.frame);
        add(
            "map_age_s",
            &format!(
                "{:.1}",
                map.received.map_or(0.0, |at| at.elapsed().as_secs_f64())
            ),
        );
        add(
            "map_size_m",
            &format!("{:.2} x {:.2}", high.x - low.x, high.y - low.y),
        );
        add("map_revision", &snapshot.revision);
        add("obstacle_vertices", &stats.obstacle_vertices);
        add("steiner_points", &stats.steiner_points);
        add("triangles", &stats.triangles);
        add("memory_bytes", &stats.memory_bytes);
        add("build_ms", &milliseconds(snapshot.build_time));
        add("indexed", &snapshot.roadmap.has_index());
        add("index_ms", &milliseconds(stats.index));
    }
    add("layers", &map.layers);

    let mut counts = lock(&shared.health.0);
    counts.recent_refusals.clear();
    add("queries", &counts.queries);
    add("failed_queries", &counts.failed_queries);
    add("last_query_ms", &milliseconds(counts.last_query));
    add(
        "mean_query_ms",
        &milliseconds(counts.query_total.div_f64(counts.queries.max(1) as f64)),
    );
    add("max_query_ms", &milliseconds(counts.slowest_query));
    add("refused_inputs", &counts.refusals);
    add(
        "last_refusal",
        &counts
            .last_refusal
            .as_ref()
            .map_or("", |(_, refusal)| refusal),
    );

    let refusal = counts
        .last_refusal
        .as_ref()
        .filter(|(at, _)| at.elapsed() < WARNING_TIME);
    let warning = if map.snapshot.is_none() {
        Some(map.why_missing())
    } else {
        map.left_out
            .clone()
            .or(refusal.map(|(_, refusal)| format!("refused {refusal}")))
    };
    let level = if warning.is_some() {
        DiagnosticStatus::WARN as u8
    } else {
        DiagnosticStatus::OK as u8
    };
    DiagnosticStatus {
        level,
        name: name.to_owned(),
        message: convert::text(warning.as_deref().unwrap_or("ready")),
        hardware_id: "none".into(),
        values,
    }
}
