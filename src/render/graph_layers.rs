//! Draws a route graph.

use std::collections::HashSet;

use super::drawing::{Color, Drawing, Style};
use super::view::View;
use crate::route_graph::RouteGraph;

const TWO_WAY: Color = Color::new(0x2563eb);
const ONE_WAY: Color = Color::new(0xea580c);
const NODE: Color = Color::new(0x0f172a);
const STATION: Color = Color::new(0x16a34a);

pub(super) fn graph(drawing: &mut Drawing, view: &View, graph: &RouteGraph) {
    let edges = HashSet::<_>::from_iter(graph.edges.iter().map(|edge| [edge.from, edge.to]));
    let (mut two_way, mut one_way) = (Vec::new(), Vec::new());
    for edge in &graph.edges {
        let line = view.pixels(&[edge.from, edge.to].map(|node| graph.nodes[node].position));
        if !edges.contains(&[edge.to, edge.from]) {
            one_way.push(line);
        } else if edge.from < edge.to {
            two_way.push(line);
        }
    }
    drawing.add_labelled(
        "edge",
        Style::Line(TWO_WAY.faded(0.8), 1.3),
        two_way,
        "two-way edge",
    );
    drawing.add_labelled(
        "one-way-edge",
        Style::Line(ONE_WAY, 1.3),
        one_way,
        "one-way edge",
    );
    for (name, is_station, color, radius) in
        [("node", false, NODE, 2.5), ("station", true, STATION, 6.0)]
    {
        let nodes = graph
            .nodes
            .iter()
            .filter(|node| node.station.is_some() == is_station);
        let dots = vec![view.visible_dots(nodes.map(|node| node.position))];
        drawing.add_labelled(name, Style::Dots(color, radius), dots, name);
    }
}
