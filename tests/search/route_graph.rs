//! Route graphs, judged against the scene's own sides.

use cdt_planner::{
    Map, MapOptions, PlanErrorKind, Planner, Point, PolygonMap, Query, RoadmapEditor, RouteGraph,
    Segment, Station, Zone, Zones,
};

use crate::oracle::segment_clearance;
use crate::scene::{Scene, between, for_seeds, rectangle};
use crate::tangent_graph::free_points;

fn options(clearance: f64) -> Query {
    Query::new([0.0; 2], [0.0; 2]).clearance(clearance)
}

/// By Bellman and Ford's method.
fn lengths_from(graph: &RouteGraph, first: usize) -> Vec<f64> {
    let mut lengths = vec![f64::INFINITY; graph.nodes.len()];
    lengths[first] = 0.0;
    for edge in graph.nodes.iter().flat_map(|_| &graph.edges) {
        lengths[edge.to] = lengths[edge.to].min(lengths[edge.from] + edge.length);
    }
    lengths
}

#[test]
fn edges_are_safe_stations_are_joined_and_routes_are_short() {
    let (mut routed, mut shortest, mut seeing, mut places) = (0.0, 0.0, 0, 0);
    for_seeds(25, |rng| {
        let (scene, clearance) = (Scene::random(rng), between(rng, 0.05, 0.3));
        let (roadmap, points) = (scene.roadmap(), free_points(&scene, rng, clearance));
        let Some((stations, others)) = points.split_at_checked(5) else {
            return;
        };
        let given = Vec::from_iter(stations.iter().copied().map(Station::from));
        let graph = RouteGraph::build(&roadmap, &given, &options(clearance)).unwrap();
        let room = |from: Point, to: Point| segment_clearance(&scene, &Segment::Line { from, to });
        for edge in graph.edges.iter().filter(|edge| edge.length > 0.0) {
            let room = room(
                graph.nodes[edge.from].position,
                graph.nodes[edge.to].position,
            );
            assert!(
                room >= clearance - 1e-8 && (edge.width - 2.0 * room).abs() < 1e-6,
                "{edge:?}"
            );
            assert!(
                edge.passage_width
                    .is_none_or(|passage| passage >= edge.width - 1e-6)
            );
        }
        let mut planner = Planner::new(&roadmap);
        let mut path_to = |goal| planner.plan(&Query::new(stations[0], goal).clearance(clearance));
        for (node, length) in graph.nodes.iter().zip(lengths_from(&graph, 0)) {
            let path = path_to(node.position);
            assert_eq!(path.is_ok(), length.is_finite(), "{node:?}");
            if let Ok(path) = path {
                (routed, shortest) = (routed + length, shortest + path.length());
            }
        }
        for (index, &station) in stations.iter().enumerate() {
            assert_eq!(
                (graph.nodes[index].position, graph.nodes[index].station),
                (station, Some(index))
            );
            assert_eq!(
                graph.faults.iter().any(|fault| fault.0 == index),
                path_to(station).is_err()
            );
        }
        for &place in others.iter().filter(|&&place| path_to(place).is_ok()) {
            let sees = graph
                .nodes
                .iter()
                .any(|node| room(place, node.position) >= clearance - 1e-8);
            (seeing, places) = (seeing + usize::from(sees), places + 1);
        }
    });
    assert!(routed < 1.04 * shortest, "{routed} for {shortest}");
    assert!(100 * seeing >= 95 * places, "{seeing} of {places}");
}

#[test]
fn edges_obey_a_one_way_aisle_and_pay_for_weights() {
    let block = cdt_planner::Obstacle::Polygon(rectangle(5.0, 3.0, 15.0, 7.0));
    let map = PolygonMap::new(rectangle(0.0, 0.0, 20.0, 10.0), vec![block]).unwrap();
    let east = Zone::new(rectangle(5.0, 0.0, 15.0, 3.0))
        .direction(0.0)
        .max_speed(0.5);
    let costly = Zone::new(rectangle(8.0, 7.0, 12.0, 10.0)).weight(3.0);
    let mut editor = RoadmapEditor::new(MapOptions::default());
    editor.set_map(Map::Polygons(map)).unwrap();
    editor
        .set_zones(Zones::new(vec![east, costly]).unwrap())
        .unwrap();
    let stations = [[3.0, 1.5], [17.0, 1.5]].map(Station::from);
    let graph = RouteGraph::build(&editor.commit().unwrap(), &stations, &options(0.25)).unwrap();
    assert!(lengths_from(&graph, 0)[1] < 14.3);
    assert!((22.0..24.0).contains(&lengths_from(&graph, 1)[0]));
    for edge in &graph.edges {
        let [a, b] = [edge.from, edge.to].map(|node| graph.nodes[node].position);
        let is_in_aisle = |at: Point| (5.01..14.99).contains(&at.x) && at.y < 3.0;
        if is_in_aisle(a.lerp(&b, 0.5)) {
            assert!(edge.max_speed == Some(0.5) && a.x <= b.x + 1e-4, "{edge:?}");
        } else if a.y.min(b.y) > 3.0 {
            assert_eq!(edge.max_speed, None);
        }
    }
    assert!(graph.edges.iter().any(|edge| edge.cost > edge.length + 1.0));
}

#[test]
fn a_robot_without_room_is_refused() {
    let refusal = RouteGraph::build(&Scene::room(Vec::new()).roadmap(), &[], &options(6.0));
    assert_eq!(refusal.unwrap_err().kind(), PlanErrorKind::NoPath);
}

#[test]
fn an_empty_room_still_gets_an_edge() {
    let graph = RouteGraph::build(&Scene::room(Vec::new()).roadmap(), &[], &options(2.0)).unwrap();
    assert!(!graph.edges.is_empty() && graph.nodes.len() < 10);
}
