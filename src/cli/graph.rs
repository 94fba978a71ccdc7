//! `cdt-planner graph`.

use std::process::ExitCode;

use serde_json::json;

use super::arguments::GraphArguments;
use super::failure::Failure;
use super::input::Input;
use super::output::{Destination, print};
use super::picture::Order;
use super::progress::Progress;
use super::stations::Stations;
use crate::route_graph::RouteGraph;

pub(super) fn run(arguments: &GraphArguments, progress: &Progress) -> Result<ExitCode, Failure> {
    let (common, flags) = (&arguments.common, &arguments.common.input.flags);
    let mut files = flags.files();
    let points = arguments
        .points
        .as_ref()
        .map(|file| Stations::read(file, flags, &mut files));
    let points = points.transpose()?.unwrap_or_default();
    let input = Input::read(&common.input, &mut files, progress)?;
    let picture = Order::new(common, &input, &files)?;
    let destination = Destination::new("graph", &arguments.out, &files)?;
    let roadmap = input.build(progress)?;

    progress.stage("Making the graph");
    let graph = RouteGraph::build(&roadmap, &points.stations, &flags.pattern())?;
    points.report(&graph.faults);
    destination.write(graph.to_geojson(&points.names, &arguments.frame).as_bytes())?;
    let (nodes, edges) = (graph.nodes.len(), graph.edges.len());
    let summary = match common.json {
        true => json!({"nodes": nodes, "edges": edges}).to_string(),
        false => format!(
            "Wrote {nodes} nodes and {edges} directed edges to {}",
            arguments.out.display()
        ),
    };
    progress.suspend(|| print((summary + "\n").as_bytes()))?;
    if let Some(picture) = picture {
        picture
            .with_graph(graph)
            .draw(&roadmap, Vec::new(), progress)?;
    }
    Ok(ExitCode::SUCCESS)
}
