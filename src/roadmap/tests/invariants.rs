//! Everything that must hold of a roadmap's meshes, however they were made.

use std::f64::consts::PI;

use crate::geometry::{Point, between, cross, distance, dot, nearest_on_segment, orientation};
use crate::mesh::draft::missing_steiner_point;
use crate::mesh::{EdgeId, Kind, Mesh, NONE, VertexId, WALL, next, previous, sides};
use crate::roadmap::Roadmap;

pub(super) fn check(roadmap: &Roadmap) {
    let (mesh, base) = (roadmap.mesh(), roadmap.base_mesh());
    check_mesh(base);
    assert!(
        base.triangles()
            .all(|triangle| base.inherits(base, triangle))
    );
    if roadmap.has_layers() {
        check_mesh(mesh);
        for triangle in mesh
            .triangles()
            .filter(|&triangle| mesh.inherits(base, triangle))
        {
            for edge in sides(triangle) {
                assert_eq!(mesh.edge(edge).origin, base.edge(edge).origin);
                assert_eq!(mesh.tail(edge), base.tail(edge));
            }
            assert!(base.free[triangle as usize] || !mesh.free[triangle as usize]);
        }
    }
}

fn check_mesh(mesh: &Mesh) {
    let triangles = mesh.triangles().count();
    let vertices = (0..mesh.vertices.len() as u32).filter(|&v| mesh.kind(v) != Kind::Unused);
    assert_eq!(
        triangles,
        2 * vertices.clone().count() - 6,
        "Euler's formula"
    );
    assert_eq!(triangles + mesh.unused_triangles.len(), mesh.free.len());
    assert_eq!(
        vertices.clone().count() + mesh.unused_vertices.len(),
        mesh.vertices.len()
    );
    for &unused in &mesh.unused_triangles {
        assert!(!mesh.is_used(unused) && !mesh.free[unused as usize]);
    }
    assert!(mesh.hints.triangles.iter().all(|&hint| mesh.is_used(hint)));

    for triangle in mesh.triangles() {
        let [a, b, c] = sides(triangle).map(|edge| mesh.tail(edge));
        assert!(
            orientation(a, b, c) > 0.0,
            "{a} {b} {c} is flat or turned over"
        );
        for edge in sides(triangle) {
            check_side(mesh, edge);
        }
        assert_eq!(
            missing_steiner_point(mesh, triangle, &mut { usize::MAX }),
            None,
            "in {a} {b} {c}"
        );
    }
    for vertex in vertices {
        check_vertex(mesh, vertex);
    }
    if mesh.vertices.len() < 250 {
        check_gaps(mesh);
    }
}

/// Brute force: no empty disc spans from a corner to the inside of a wall, as a side would.
fn check_gaps(mesh: &Mesh) {
    let edges = (0..mesh.edges.len() as u32).filter(|&edge| mesh.borders_free(edge));
    let walls: Vec<_> = edges
        .clone()
        .filter(|&edge| mesh.is_wall(edge))
        .map(|edge| [mesh.tail(edge), mesh.head(edge)])
        .collect();
    let mut vertices: Vec<_> = edges.map(|edge| mesh.edge(edge).origin).collect();
    vertices.sort_unstable();
    vertices.dedup();
    for &vertex in vertices.iter().filter(|&&vertex| mesh.is_corner(vertex)) {
        let corner = mesh.point(vertex);
        for &[a, b] in &walls {
            let foot = nearest_on_segment(corner, a, b);
            if foot == a || foot == b || orientation(a, b, corner) <= 0.0 {
                continue;
            }
            let (centre, radius) = (corner.lerp(&foot, 0.5), distance(corner, foot) / 2.0);
            let is_empty = vertices.iter().all(|&other| {
                other == vertex || distance(centre, mesh.point(other)) > radius + 1e-9
            }) && walls
                .iter()
                .all(|&[a, b]| distance(centre, nearest_on_segment(centre, a, b)) > radius - 1e-12);
            // A sliver of an obstacle can stand before the corner, thinner than the slack above.
            let hides_foot = |&[c, d]: &[Point; 2]| {
                ![[a, b], [b, a]].contains(&[c, d])
                    && orientation(c, d, corner) * orientation(c, d, foot) < 0.0
                    && orientation(corner, foot, c) * orientation(corner, foot, d) < 0.0
            };
            assert!(
                !is_empty || radius < 1e-7 || walls.iter().any(hides_foot),
                "no side spans the gap from {corner} to {foot}"
            );
        }
    }
}

/// The angle at the half-edge's beginning.
fn angle(mesh: &Mesh, edge: EdgeId) -> f64 {
    let from_tail = |point: Point| between(mesh.tail(edge), point);
    let (along, back) = (
        from_tail(mesh.head(edge)),
        from_tail(mesh.tail(previous(edge))),
    );
    cross(along, back).abs().atan2(dot(along, back))
}

fn check_side(mesh: &Mesh, edge: EdgeId) {
    let (twin, [from, to]) = (mesh.twin(edge), mesh.ends(edge));
    assert_ne!(mesh.kind(from), Kind::Unused);
    if mesh.kind(from) == Kind::Hull {
        assert!(!mesh.borders_free(edge), "free space reaches the hull");
    }
    if twin == NONE {
        assert_eq!([mesh.kind(from), mesh.kind(to)], [Kind::Hull; 2]);
        assert_eq!(mesh.edge(edge).width, WALL);
        return;
    }
    assert_eq!((mesh.twin(twin), mesh.ends(twin)), (edge, [to, from]));
    let (tail, head, width) = (mesh.tail(edge), mesh.head(edge), mesh.edge(edge).width);
    assert_eq!(width, mesh.edge(twin).width);
    if width != WALL {
        assert_eq!(width, distance(tail, head));
        assert_eq!(
            mesh.borders_free(edge),
            mesh.borders_free(twin),
            "no wall {tail} {head}"
        );
        let opposite = angle(mesh, previous(edge)) + angle(mesh, previous(twin));
        let shortest = [next(edge), previous(edge), next(twin), previous(twin)]
            .map(|side| distance(mesh.tail(side), mesh.head(side)));
        let slack = 1e-9 + mesh.rounding / shortest.into_iter().fold(width, f64::min);
        assert!(opposite <= PI + slack, "{tail} {head} is not Delaunay");
    }
}

fn check_vertex(mesh: &Mesh, vertex: VertexId) {
    assert_eq!(mesh.edge(mesh.spokes[vertex as usize]).origin, vertex);
    let (point, corner) = (mesh.point(vertex), mesh.vertex(vertex).corner);
    let found = mesh.locate(point).expect("a vertex is outside the hull");
    assert!(
        sides(found)
            .iter()
            .any(|&edge| mesh.edge(edge).origin == vertex)
    );

    let mut fan: Vec<EdgeId> = mesh.fan(vertex).collect();
    let walls: Vec<EdgeId> = fan
        .iter()
        .copied()
        .filter(|&edge| mesh.is_wall(edge))
        .collect();
    match mesh.kind(vertex) {
        Kind::Steiner => {
            let is_between = |&a: &EdgeId, &b: &EdgeId| {
                let nearest = nearest_on_segment(point, mesh.head(a), mesh.head(b));
                distance(point, nearest) < 1e3 * mesh.rounding
            };
            let on_wall = walls
                .iter()
                .any(|a| walls.iter().any(|b| a != b && is_between(a, b)));
            assert!(on_wall, "Steiner point {point} is on no wall");
            assert!(!mesh.is_corner(vertex));
        }
        Kind::Obstacle if walls.is_empty() => {
            assert_eq!(
                corner == [[0.0; 2]; 2],
                mesh.borders_free(fan[0]),
                "post {point}"
            );
        }
        Kind::Obstacle => {
            let first_wall = fan.iter().position(|&edge| edge == walls[0]).unwrap();
            fan.rotate_left(first_wall);
            let spans = fan.chunk_by(|_, &edge| !mesh.is_wall(edge));
            let widest = spans
                .filter(|span| mesh.borders_free(span[0]))
                .map(|span| {
                    (
                        span.iter().map(|&edge| angle(mesh, edge)).sum::<f64>(),
                        span[0],
                    )
                })
                .max_by(|a, b| a.0.total_cmp(&b.0));
            let (turn, first) = widest.unwrap_or((0.0, walls[0]));
            let lengths = walls.iter().map(|&wall| distance(point, mesh.head(wall)));
            let slack = 1e-6 + 64.0 * mesh.rounding / lengths.fold(f64::MAX, f64::min);
            if turn > PI + slack {
                let direction = between(point, mesh.head(first)).normalize();
                let turned = nalgebra::Rotation2::new(turn) * direction;
                for (stored, wanted) in corner.into_iter().zip([direction, turned]) {
                    let error = nalgebra::Vector2::from(stored.map(f64::from)) - wanted;
                    assert!(error.norm() < slack, "corner {point} is {corner:?}");
                }
            } else if turn < PI - slack {
                assert!(!mesh.is_corner(vertex), "{point} is no corner");
            }
        }
        Kind::Hull | Kind::Unused => assert!(!mesh.is_corner(vertex)),
    }
}
