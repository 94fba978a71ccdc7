//! Walkable areas that all but meet.

use super::invariants;
use super::oracle::connects;
use super::scenes::{build, points};
use super::seeds;
use crate::geometry::Point;
use crate::map::{Area, Map, PolygonMap};

/// Two floors on either side of a slanted line, each with its own vertices along it.
fn are_joined(gap: impl Fn(&mut fastrand::Rng) -> f64, rng: &mut fastrand::Rng) -> bool {
    let placement = nalgebra::Isometry2::new([rng.f64(), 30.0 * rng.f64()].into(), 6.0 * rng.f64());
    let areas = [-1.0, 1.0].map(|side: f64| {
        let mut stops = Vec::from_iter((1..10).filter(|_| rng.u8(..3) == 0).map(f64::from));
        stops.insert(0, -f64::from(rng.u8(..2)));
        stops.push(10.0);
        let mut ring: Vec<_> = stops.iter().map(|&x| [x, side * gap(rng) / 2.0]).collect();
        ring.extend([[10.0, 3.0 * side], [stops[0], 3.0 * side]]);
        let outer = points(&ring)
            .iter()
            .map(|point| placement * point)
            .collect();
        Area {
            outer,
            holes: Vec::new(),
        }
    });
    let roadmap = build(&Map::Polygons(PolygonMap {
        annotations: Default::default(),
        areas: areas.to_vec(),
        obstacles: Vec::new(),
    }));
    invariants::check(&roadmap);
    let ends = [-1.5, 1.5].map(|y| {
        let local = roadmap
            .frame()
            .inverse_transform_point(&(placement * Point::new(5.0, y)));
        roadmap.mesh().locate(local).unwrap()
    });
    let is_joined = connects(roadmap.mesh(), ends, 0.0);
    assert_eq!(
        connects(roadmap.mesh(), ends, 2.9),
        is_joined,
        "nothing is left of the seam"
    );
    is_joined
}

#[test]
fn areas_within_a_micrometre_are_joined_and_others_are_not() {
    for mut rng in seeds(300) {
        let most = [1e-12, 1e-9, 9e-7][rng.usize(..3)];
        assert!(are_joined(|rng| most * (2.0 * rng.f64() - 1.0), &mut rng));
        assert!(are_joined(|_| 9e-7, &mut rng));
        assert!(!are_joined(|_| 1.5e-6, &mut rng));
    }
}
