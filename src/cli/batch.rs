//! Answers many queries on several threads, and prints them in order.

use std::collections::BTreeMap;
use std::sync::mpsc;
use std::thread;

use super::answer::{Answer, unreadable_json};
use super::arguments::PlanArguments;
use super::failure::Failure;
use super::flags::Flags;
use super::output::print;
use super::progress::Progress;
use crate::map::formats::query_file::Row;
use crate::planning::Planner;
use crate::roadmap::{Roadmap, TangentGraph};
use crate::search::Search;

const MAX_CHUNK_ROWS: usize = 32;
/// Evens out slow queries, yet bounds memory when stdout is slow.
const CHUNKS_AHEAD: usize = 16;

/// Threads take chunks of rows in turn, so reading their channels in turn restores the order.
pub(super) fn answer_all(
    roadmap: &Roadmap,
    rows: &[Row],
    arguments: &PlanArguments,
    jobs: usize,
    progress: &Progress,
) -> Result<(), Failure> {
    let graph = &tangent_graph(roadmap, rows, &arguments.common.input.flags, jobs);
    progress.counted_stage("Planning", rows.len());
    let chunks = rows.chunks((rows.len() / (jobs * CHUNKS_AHEAD)).clamp(1, MAX_CHUNK_ROWS));
    let jobs = jobs.min(chunks.len());
    thread::scope(|scope| {
        let mut receivers = Vec::new();
        for job in 0..jobs {
            let (sender, receiver) = mpsc::sync_channel(CHUNKS_AHEAD);
            receivers.push(receiver);
            let own_chunks = chunks.clone().skip(job).step_by(jobs);
            let work = move || {
                let mut planner = Planner::new(roadmap);
                planner.set_tangent_graph(graph.as_ref());
                for chunk in own_chunks {
                    let lines = chunk.iter().map(|row| line(&mut planner, row, arguments));
                    if sender.send(lines.collect::<String>()).is_err() {
                        break;
                    }
                    progress.advance(chunk.len());
                }
            };
            (thread::Builder::new().spawn_scoped(scope, work)).map_err(Failure::Thread)?;
        }
        let in_turn = receivers.iter().cycle();
        for lines in in_turn.map_while(|receiver| receiver.recv().ok()) {
            if !progress.suspend(|| print(lines.as_bytes()))? {
                break;
            }
        }
        Ok(())
    })
}

/// For the commonest clearance, if enough rows would use it.
fn tangent_graph(
    roadmap: &Roadmap,
    rows: &[Row],
    flags: &Flags,
    jobs: usize,
) -> Option<TangentGraph> {
    let mut counts = BTreeMap::<u64, usize>::new();
    for query in rows
        .iter()
        .flat_map(|row| &row.trip)
        .map(|trip| flags.query(trip))
    {
        if query.search == Search::Shortest && query.vehicle.is_disc() {
            *counts.entry(query.clearance.to_bits()).or_default() += 1;
        }
    }
    let (bits, count) = counts.into_iter().max_by_key(|&(_, count)| count)?;
    let pays = roadmap.regions().is_none() && TangentGraph::pays_for(roadmap, count);
    pays.then(|| TangentGraph::build_on(roadmap, f64::from_bits(bits), jobs).ok())?
}

fn line(planner: &mut Planner, row: &Row, arguments: &PlanArguments) -> String {
    let flags = &arguments.common.input.flags;
    let object = match &row.trip {
        Ok(trip) => Answer::new(planner, &flags.query(trip)).json(!arguments.no_points),
        Err(message) => unreadable_json(message),
    };
    match &row.id {
        Some(id) => object.replacen('{', &format!("{{\"id\":{},", serde_json::json!(id)), 1),
        None => object,
    }
}
