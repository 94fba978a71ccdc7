//! Each method alone against opening the sides one by one, widest first.

use super::barrier::Barrier;
use super::flood::Flood;
use super::race::WidestFlood;
use super::way::{Gap, Widest};
use crate::geometry::{Point, TOUCHING};
use crate::map::{Obstacle, PolygonMap};
use crate::mesh::edit::MapTier;
use crate::mesh::{Mesh, TriangleId};

/// On a lattice, so that many gaps are equally wide.
fn scene(rng: &mut fastrand::Rng) -> PolygonMap {
    let obstacles = (0..rng.usize(..40)).map(|_| {
        let centre = [rng.i8(0..20), rng.i8(0..20)];
        let points = (0..rng.usize(1..5))
            .map(|_| Point::from(centre.map(|at| f64::from(at + rng.i8(-3..4)))));
        let points = points.collect();
        [Obstacle::Polygon, Obstacle::Wall, Obstacle::Points][rng.usize(..3)](points)
    });
    let room = [[0.0, 0.0], [20.0, 0.0], [20.0, 20.0], [0.0, 20.0]].map(Point::from);
    PolygonMap::new(room.to_vec(), obstacles.collect()).unwrap()
}

fn by_opening(mesh: &Mesh, [from, to]: [TriangleId; 2], enough: f64) -> Widest {
    let is_open = |&side: &u32| mesh.borders_free(side) && mesh.edge(side).width > TOUCHING;
    let mut open: Vec<u32> = (0..mesh.edges.len() as u32).filter(is_open).collect();
    open.sort_by_key(|&side| Gap::of(mesh, side));
    let mut regions = Vec::from_iter(0..mesh.free.len());
    for &side in open.iter().rev() {
        let [one, other] = [side, mesh.twin(side)].map(|half| regions[half as usize / 3]);
        regions
            .iter_mut()
            .filter(|region| **region == one)
            .for_each(|region| *region = other);
        if regions[from as usize] == regions[to as usize] {
            return match mesh.edge(side).width < enough {
                true => Widest::Through(side.min(mesh.twin(side))),
                false => Widest::Unlimited,
            };
        }
    }
    Widest::NoWay
}

#[test]
fn both_methods_name_the_very_side_that_parts_the_ends() {
    let (mut flood, mut barrier, mut race) =
        (Flood::default(), Barrier::default(), WidestFlood::default());
    let (mut gaps, mut walls, mut by_barrier) = (0, 0, 0);
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mesh = &MapTier::of_polygons(&scene(&mut rng), &Default::default())
            .unwrap()
            .mesh;
        for _ in 0..6 {
            let ends = [(); 2].map(|()| rng.u32(..mesh.free_len() as u32));
            let enough = [0.3, 1.0, 2.0, 5.0][rng.usize(..4)];
            if ends[0] == ends[1] {
                continue;
            }
            let expected = by_opening(mesh, ends, enough);
            flood.begin(mesh, ends, enough);
            assert_eq!(
                (0..9999).find_map(|_| flood.step(mesh)),
                Some(expected),
                "seed {seed}"
            );
            if barrier.begin(mesh, ends, enough) {
                assert_eq!(
                    (0..9999).find_map(|_| barrier.step(mesh)),
                    Some(expected),
                    "seed {seed}"
                );
                by_barrier += 1;
            }
            assert_eq!(
                (0..9999).find_map(|_| race.between(mesh, ends, enough, 1)),
                Some(expected)
            );
            gaps += usize::from(matches!(expected, Widest::Through(_)));
            walls += usize::from(expected == Widest::NoWay);
        }
    }
    assert!(
        gaps > 300 && walls > 50 && by_barrier > 1500,
        "{gaps} {walls} {by_barrier}"
    );
}
