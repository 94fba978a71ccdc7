//! Reports on `/diagnostics` once a second.

use std::fmt::Display;
use std::sync::Arc;
use std::time::Duration;

use r2r::diagnostic_msgs::msg::{DiagnosticArray, DiagnosticStatus, KeyValue};

use super::convert;
use super::endpoints::{Endpoints, volatile};
use super::planning::{Inputs, Planning};
use crate::navigator::Source;
use crate::navigator::options::frame_name;

const PERIOD: Duration = Duration::from_secs(1);

pub(super) fn start(endpoints: &mut Endpoints, planning: &Arc<Planning>) -> r2r::Result<()> {
    let topic = endpoints.publisher("/diagnostics", volatile(10))?;
    let name = format!(
        "{}: planner",
        frame_name(&endpoints.node.fully_qualified_name()?)
    );
    let planning = planning.clone();
    tokio::spawn(async move {
        loop {
            topic.publish(&DiagnosticArray {
                header: convert::header("", planning.shared.clock.now()),
                status: vec![status(&planning.inputs, &name)],
            });
            tokio::time::sleep(PERIOD).await;
        }
    });
    Ok(())
}

fn status(inputs: &Inputs, name: &str) -> DiagnosticStatus {
    let shared = &inputs.shared;
    let map = shared.navigator.map.state();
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
        add("map_source", &map.source.map_or("", Source::name));
        add("map_frame", &snapshot.frame);
        add(
            "map_age_s",
            &format!("{:.1}", map.age(shared.clock.run_time()).as_secs_f64()),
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

    let counts = shared.health.report();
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

    let unusable = inputs.usable(&[]).err();
    let refusal = counts.recent_refusal();
    let warning = (unusable.map(|failure| failure.message))
        .or(refusal.map(|refusal| format!("refused {refusal}")));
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
