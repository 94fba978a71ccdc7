//! Gets the Delaunay triangulation of the points from spade, and keeps neighbours near in memory.

use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::pack::ranks;
use crate::geometry::{Point, Vector, advance, distance, distance_squared, orientation};
use crate::mesh::draft::Fault;
use crate::mesh::{HalfEdge, Kind, Mesh, NO_CORNER, NONE, Vertex, VertexId, WALL, sides};

struct Site(Point2<f64>, VertexId);

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.0
    }
}

/// Triangulates points and the corners of a box round them. Also gives each point's vertex.
pub(crate) fn triangulate(
    points: &[Point],
    [low, high]: [Point; 2],
) -> Result<(Mesh, Vec<VertexId>), Fault> {
    let mut mesh = Mesh::default();
    let add_vertex = |mesh: &mut Mesh, point, kind| {
        let corner = NO_CORNER;
        mesh.vertices.push(Vertex { point, corner });
        mesh.kinds.push(kind);
    };
    // Steiner points will follow.
    let room = points.len() + points.len() / 2 + 4;
    mesh.vertices.reserve(room);
    mesh.edges.reserve(6 * room);

    let mut vertex_of = vec![NONE; points.len()];
    for index in z_order(points, [low, high]) {
        if mesh
            .vertices
            .last()
            .is_none_or(|last| last.point != points[index])
        {
            add_vertex(&mut mesh, points[index], Kind::Obstacle);
        }
        vertex_of[index] = mesh.vertices.len() as u32 - 1;
    }
    for corner in [
        low,
        Point::new(high.x, low.y),
        high,
        Point::new(low.x, high.y),
    ] {
        add_vertex(&mut mesh, corner, Kind::Hull);
    }

    // Among points that all but coincide, spade's bulk load may wind its hull round too far.
    let is_whole = |delaunay: &DelaunayTriangulation<Site>| {
        delaunay.convex_hull_size() == 4 && delaunay.num_vertices() == mesh.vertices.len()
    };
    let delaunay = (bulk_load(&mesh.vertices).filter(is_whole))
        .or_else(|| insert_each(&mesh.vertices).filter(is_whole))
        .ok_or(Fault::Degenerate(low))?;
    let faces: Vec<_> = (delaunay.inner_faces())
        .map(|face| {
            face.adjacent_edges()
                .map(|e| (e.fix().index() as u32, e.from().data().1))
        })
        .collect();
    let mut place_of = vec![NONE; delaunay.num_directed_edges()];
    drop(delaunay);
    let lowest = faces.iter().map(|[a, b, c]| a.1.min(b.1).min(c.1));
    let places = ranks(lowest.collect(), mesh.vertices.len());
    for (face, &triangle) in faces.iter().zip(&places) {
        for ((id, _), edge) in face.iter().zip(sides(triangle)) {
            place_of[*id as usize] = edge;
        }
    }
    let blank = HalfEdge {
        origin: 0,
        twin: NONE,
        width: WALL,
    };
    mesh.edges.resize(3 * faces.len(), blank);
    mesh.free = vec![false; faces.len()];
    mesh.spokes = vec![NONE; mesh.vertices.len()];
    for (face, &triangle) in faces.iter().zip(&places) {
        for (&(id, origin), edge) in face.iter().zip(sides(triangle)) {
            // Spade stores the two halves of a side next to each other.
            let twin = place_of[id as usize ^ 1];
            mesh.edges[edge as usize] = HalfEdge {
                origin,
                twin,
                ..blank
            };
        }
    }
    for edge in 0..mesh.edges.len() as u32 {
        let HalfEdge { origin, twin, .. } = *mesh.edge(edge);
        mesh.spokes[origin as usize] = edge;
        if twin != NONE {
            mesh.edges[edge as usize].width = distance(mesh.tail(edge), mesh.head(edge));
        }
    }
    Ok((mesh, vertex_of))
}

fn bulk_load(vertices: &[Vertex]) -> Option<DelaunayTriangulation<Site>> {
    let site = |point: Point, id| Site(Point2::new(point.x, point.y), id);
    let points = vertices.iter().map(|vertex| vertex.point);
    let starter = starter(points.clone());
    let sites = points.zip(0..).chain(starter.map(|point| (point, NONE)));
    let mut delaunay =
        DelaunayTriangulation::bulk_load(sites.map(|(point, id)| site(point, id)).collect())
            .ok()?;
    if let Some(starter) = starter {
        let handle = delaunay.locate_vertex(site(starter, NONE).0)?.fix();
        delaunay.remove(handle);
    }
    Some(delaunay)
}

/// The corners of the box, which are last, go in first.
fn insert_each(vertices: &[Vertex]) -> Option<DelaunayTriangulation<Site>> {
    let mut delaunay = DelaunayTriangulation::new();
    for (id, Vertex { point, .. }) in vertices.iter().enumerate().rev() {
        let site = Site(Point2::new(point.x, point.y), id as VertexId);
        delaunay.insert(site).ok()?;
    }
    Some(delaunay)
}

/// Spade works outwards from the mean, and takes quadratic time for as long as its points are in
/// line, as in a row of posts. If they begin so, this is a point to lend it beside them.
fn starter(mut points: impl ExactSizeIterator<Item = Point> + Clone) -> Option<Point> {
    let sum = points.clone().fold(Point::origin(), |sum, point| {
        advance(sum, point.coords, 1.0)
    });
    let mean = sum / points.len() as f64;
    let mut nearest = [(f64::INFINITY, mean); 4];
    for point in points.clone() {
        let range = distance_squared(mean, point);
        if range < nearest[3].0 {
            nearest[3] = (range, point);
            nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
    }
    let [a, b, c, d] = nearest.map(|(_, point)| point);
    let towards_mean = 0.137_f64.copysign(orientation(a, b, mean));
    let starter = advance(
        a.lerp(&b, 0.5),
        Vector::new(a.y - b.y, b.x - a.x),
        towards_mean,
    );
    let is_in_line = orientation(a, b, c) == 0.0 && orientation(a, b, d) == 0.0;
    (is_in_line && points.all(|point| point != starter)).then_some(starter)
}

/// The points' indices along a Z-shaped curve, equal points together.
fn z_order(points: &[Point], [low, high]: [Point; 2]) -> impl Iterator<Item = usize> {
    let scale = f64::from(u16::MAX) / (high - low).max();
    let spread = |offset: f64| {
        [
            (8, 0x00ff_00ff),
            (4, 0x0f0f_0f0f),
            (2, 0x3333_3333),
            (1, 0x5555_5555),
        ]
        .into_iter()
        .fold((offset * scale) as u64, |bits, (shift, mask)| {
            (bits | bits << shift) & mask
        })
    };
    let mut keys: Vec<u64> = (points.iter().zip(0..))
        .map(|(point, index)| spread(point.x - low.x) << 32 | spread(point.y - low.y) << 33 | index)
        .collect();
    keys.sort_unstable();
    let index = |key: u64| key as u32 as usize;
    for ties in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
        ties.sort_unstable_by(|&a, &b| {
            let (a, b) = (points[index(a)], points[index(b)]);
            a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y))
        });
    }
    keys.into_iter().map(index)
}
