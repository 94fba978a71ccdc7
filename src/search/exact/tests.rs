//! What only speeds the search up. `tests/search` judges its answers.

use fastrand::Rng;

use super::expansion::Expansion;
use super::fan;
use super::node::SearchNode;
use super::open_list::{OpenItem, OpenList};
use super::search::ExactSearch;
use super::successors;
use super::tree::SearchTree;
use crate::geometry::Point;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::map::{Obstacle, PolygonMap};
use crate::mesh::Mesh;
use crate::mesh::edit::MapTier;
use crate::path::length_of;
use crate::search::context::SearchContext;
use crate::search::deadline::Deadline;
use crate::search::probe::Probe;
use crate::search::space::ConfigSpace;
use crate::search::task::{Progress, Task};

fn room([width, height]: [f64; 2], obstacles: Vec<Obstacle>) -> PolygonMap {
    let corners = [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]];
    PolygonMap::new(corners.map(Point::from).to_vec(), obstacles).unwrap()
}

fn context_of(mesh: &Mesh) -> SearchContext<'_> {
    SearchContext {
        mesh,
        base: mesh,
        index: None,
        slack: 0.0,
        extent: 1e3,
    }
}

/// The length and the steps taken, without a perimeter and with one after so many steps. `None` unless
/// the ends are free and a path that turns joins them.
fn both(
    map: &PolygonMap,
    ends: [Point; 2],
    clearance: f64,
    after: usize,
) -> Option<[(f64, usize); 2]> {
    let mesh = &MapTier::of_polygons(map, &Default::default()).unwrap().mesh;
    let context = context_of(mesh);
    let (space, mut probe) = (
        ConfigSpace::new(mesh, context.extent, clearance),
        Probe::default(),
    );
    let [start, goal] = ends.map(|end| probe.room_at(&space, end));
    let task = Task::new(context, space, start?, goal?);
    let [plain, bounded] = [usize::MAX, after].map(|after| {
        let [mut search, mut reverse] = [(); 2].map(|()| ExactSearch::default());
        search.begin(&task, None);
        let mut steps = 0;
        loop {
            if steps == after {
                search.find_perimeter(
                    &mut reverse,
                    &task,
                    &mut probe,
                    &Deadline::start(None, None),
                );
            }
            steps += 1;
            match search.run(&task, None, &mut probe, 1) {
                Progress::Found(path) => return Some((length_of(&path), steps)),
                Progress::Exhausted => return None,
                Progress::Paused => {}
            }
        }
    });
    let line = Tangent::joining(ends[0], ends[1]);
    if probe.is_clear(&space, task.start.triangle, &line) {
        return None;
    }
    assert_eq!(plain.is_some(), bounded.is_some());
    let [plain, bounded] = [plain?, bounded?];
    assert!(
        (plain.0 - bounded.0).abs() <= 3e-7 * plain.0,
        "{plain:?} {bounded:?}"
    );
    Some([plain, bounded])
}

#[test]
fn a_perimeter_changes_no_length_among_random_shapes() {
    let (mut compared, mut helped) = (0, 0);
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        // Every other scene is on a lattice, and full of ties.
        let mut number = |most: f64| match seed % 2 {
            0 => most * rng.f64(),
            _ => (most * rng.f64()).round(),
        };
        let obstacles = (0..40).map(|index| {
            let [x, y] = [number(20.0), number(20.0)];
            let points = [(); 3].map(|()| Point::new(x + number(3.0), y + number(3.0)));
            [Obstacle::Polygon, Obstacle::Wall, Obstacle::Points][index % 3](points.into())
        });
        let map = room([22.0; 2], obstacles.collect());
        for clearance in [0.0, 0.1, 0.25, 0.5] {
            let ends = [(); 2].map(|()| Point::new(0.5 + number(21.0), 0.5 + number(21.0)));
            if let Some([plain, bounded]) = both(&map, ends, clearance, number(30.0) as usize) {
                compared += 1;
                helped += usize::from(bounded.1 < plain.1);
            }
        }
    }
    assert!(compared > 2000 && helped > 50, "{compared} {helped}");
}

fn fences(rng: &mut Rng, posts: usize, jitter: f64) -> PolygonMap {
    let posts_of = |y: f64| (0..posts).map(move |post| [1.0 + 0.6 * post as f64, y]);
    let places = posts_of(10.0).chain(posts_of(30.0));
    let shaken = places.map(|place| Point::from(place.map(|at| at + jitter * rng.f64())));
    room(
        [0.6 * posts as f64 + 2.0, 40.0],
        vec![Obstacle::Points(shaken.collect())],
    )
}

#[test]
fn a_perimeter_changes_no_length_across_fences() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let map = fences(&mut rng, 150, [0.0, 0.01, 0.1][seed as usize % 3]);
        let ends = [[1.0, 1.0], [80.0, 31.0]]
            .map(|[x, y]| Point::new(x + 8.0 * rng.f64(), y + 8.0 * rng.f64()));
        assert!(both(&map, ends, 0.15 + 0.1 * rng.f64(), rng.usize(..300)).is_some());
    }
}

#[test]
fn a_perimeter_spares_most_pairs_of_gaps_between_long_fences() {
    let map = fences(&mut Rng::with_seed(0), 1000, 0.0);
    let ends = [Point::new(1.0, 1.0), Point::new(600.0, 39.0)];
    let [plain, bounded] = both(&map, ends, 0.22, 1000).unwrap();
    assert!(5 * bounded.1 < plain.1, "{plain:?} {bounded:?}");
}

/// If a wrong guess that a corner is hidden were handed down, all later nodes would tie in the queue,
/// and be settled again and again.
#[test]
fn a_corner_that_was_wrongly_taken_for_hidden_hides_nothing_beyond() {
    let posts = [[2.0, 5.0], [5.0, 6.0], [7.0, 8.0]].map(Point::from);
    let map = room([10.0; 2], vec![Obstacle::Points(posts.into())]);
    let mesh = &MapTier::of_polygons(&map, &Default::default())
        .unwrap()
        .mesh;
    let space = ConfigSpace::new(mesh, 1e3, 0.25);
    let [start, goal] = [[1.5, 5.0], [9.0, 5.0]].map(|end| space.place(end.into()).unwrap());
    let task = &Task::new(context_of(mesh), space, start, goal);

    let (mut tree, mut open) = (SearchTree::default(), OpenList::default());
    tree.reset(&space, start);
    let spoke = (0..).find(|&edge| mesh.tail(edge) == posts[0]).unwrap();
    let pivot = Pivot {
        centre: posts[0],
        offset: space.radius,
    };
    let tangent = Tangent::between(tree.nodes[0].pivot, pivot);
    let mut node = (tree.nodes[0].followed_by(0, pivot, spoke, &tangent, space.radius)).unwrap();
    node.spoke = fan::arrival(&space, &node).unwrap().0;
    node.allow(fan::free_angles(&space, &node), f64::INFINITY);
    successors::look(&mut Expansion {
        task,
        tree: &tree,
        known: None,
        open: &mut open,
        node: &SearchNode {
            is_hidden: true,
            ..node
        },
        index: 1,
    });
    let hidden = std::iter::from_fn(|| match open.pop()?.1 {
        OpenItem::Entry(entry) => Some(entry.is_hidden),
        OpenItem::Cone(cone) => Some(cone.is_hidden),
    });
    assert_eq!(hidden.max(), Some(false));
}
