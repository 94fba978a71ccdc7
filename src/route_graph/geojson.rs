//! Writes a graph as `nav2_route`'s GeoJSON loader reads it.

use serde_json::{Value, json};

use super::graph::{RouteEdge, RouteGraph, RouteNode};

impl RouteGraph {
    /// The graph for Nav2's route server, with coordinates in the TF `frame`. `names` are those of
    /// the stations. The nodes are numbered from 0, and the edges after them.
    pub fn to_geojson(&self, names: &[impl AsRef<str>], frame: &str) -> String {
        let node = |(id, node): (usize, &RouteNode)| {
            let mut properties = json!({"id": id, "frame": frame});
            if let Some(name) = node.station.and_then(|station| names.get(station)) {
                properties["metadata"] = json!({"name": name.as_ref()});
            }
            feature(properties, "Point", self.coordinates(id))
        };
        let edge = |(index, edge): (usize, &RouteEdge)| {
            let properties = json!({
                "id": self.nodes.len() + index,
                "startid": edge.from,
                "endid": edge.to,
                "metadata": metadata(edge),
            });
            let line = json!([[self.coordinates(edge.from), self.coordinates(edge.to)]]);
            feature(properties, "MultiLineString", line)
        };
        let nodes = self.nodes.iter().enumerate().map(node);
        let features = Vec::from_iter(nodes.chain(self.edges.iter().enumerate().map(edge)));
        let features = features.join(",\n");
        format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{features}\n]}}\n")
    }

    fn coordinates(&self, node: usize) -> Value {
        let position = self.nodes[node].position;
        json!([position.x, position.y])
    }
}

fn feature(properties: Value, kind: &str, coordinates: Value) -> String {
    let geometry = json!({"type": kind, "coordinates": coordinates});
    json!({"type": "Feature", "properties": properties, "geometry": geometry}).to_string()
}

/// The loader refuses `null`, and its scorers refuse a number without a decimal point.
fn metadata(edge: &RouteEdge) -> Value {
    let millimetres = |metres: f64| (1e3 * metres + 1e-3).floor() / 1e3;
    let penalty = Some(edge.cost - edge.length).filter(|penalty| penalty.abs() >= 1e-3);
    let entries = [
        ("width", Some(edge.width)),
        ("passage_width", edge.passage_width),
        ("abs_speed_limit", edge.max_speed),
        ("penalty", penalty),
    ];
    let present = entries
        .into_iter()
        .filter_map(|(key, value)| Some((key, millimetres(value?))));
    present.collect()
}
