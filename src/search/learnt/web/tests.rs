//! When lessons come, and what bounds them. `tests/search` judges the answers.

use std::sync::Arc;

use fastrand::Rng;

use super::pupil::Pupil;
use super::shared::Webs;
use crate::geometry::Point;
use crate::map::{Obstacle, PolygonMap};
use crate::mesh::Mesh;
use crate::mesh::edit::MapTier;
use crate::search::deadline::Deadline;
use crate::search::learnt::circle::Circle;
use crate::search::probe::Probe;
use crate::search::space::ConfigSpace;

fn hall_of_posts() -> Arc<Mesh> {
    let mut rng = Rng::with_seed(0);
    let posts = (0..200).map(|_| Point::new(40.0 * rng.f64(), 10.0 * rng.f64()));
    let corners = [[0.0, 0.0], [40.0, 0.0], [40.0, 10.0], [0.0, 10.0]].map(Point::from);
    let map = PolygonMap::new(corners.into(), vec![Obstacle::Points(posts.collect())]).unwrap();
    MapTier::of_polygons(&map, &Default::default())
        .unwrap()
        .mesh
}

fn circles(mesh: &Mesh) -> Vec<Circle> {
    let corners = (0..mesh.vertices.len() as u32).filter(|&vertex| mesh.is_corner(vertex));
    corners.map(|corner| Circle::new(corner, 1.0)).collect()
}

/// Queries whose searches miss those of the circles that are not known yet.
fn ask(pupil: &mut Pupil, webs: &Webs, space: ConfigSpace, circles: &[Circle], count: usize) {
    for _ in 0..count {
        let web = webs.serving(&space);
        let is_missed = |circle: &Circle| web.as_ref().is_none_or(|web| !web.has(*circle));
        let missed = Vec::from_iter(circles.iter().copied().filter(is_missed));
        drop(web);
        pupil.note(&space, circles.len(), &missed);
        pupil.study(
            webs,
            space,
            &mut Probe::default(),
            &Deadline::start(None, None),
        );
    }
}

#[test]
fn a_clearance_that_keeps_coming_gets_a_whole_web_and_others_get_nothing() {
    let (mesh, webs, pupil) = (hall_of_posts(), Webs::default(), &mut Pupil::default());
    let (space, some) = (ConfigSpace::new(&mesh, 50.0, 0.2), &circles(&mesh)[..10]);
    for step in 0..200 {
        ask(
            pupil,
            &webs,
            space.with_clearance(0.3 + 1e-3 * f64::from(step)),
            some,
            1,
        );
    }
    ask(pupil, &webs, space, some, 60);
    assert_eq!(webs.memory_bytes(), 0);
    ask(pupil, &webs, space, some, 40);
    assert!(webs.serving(&space).unwrap().graph().is_some());
}

#[test]
fn full_webs_stop_growing_and_give_way_to_what_is_asked_now() {
    let (mesh, room) = (hall_of_posts(), 150_000);
    let (webs, pupil) = (Webs::within(room), &mut Pupil::default());
    let (space, all) = (ConfigSpace::new(&mesh, 50.0, 0.2), circles(&mesh));
    let known_after = |pupil: &mut Pupil, space: ConfigSpace, wanted: &[Circle]| {
        for _ in 0..6 {
            ask(pupil, &webs, space, wanted, 100);
            // One circle may pass the bound.
            assert!(webs.memory_bytes() < room + room / 4);
        }
        let web = webs.serving(&space).unwrap();
        assert!(web.graph().is_none());
        Vec::from_iter(wanted.iter().copied().filter(|&circle| web.has(circle)))
    };
    let known = known_after(pupil, space, &all);
    assert!((5..all.len() / 2).contains(&known.len()));
    let others = Vec::from_iter(
        all.into_iter()
            .filter(|circle| !known.contains(circle))
            .take(4),
    );
    assert_eq!(known_after(pupil, space, &others), others);
    assert_eq!(
        known_after(pupil, space.with_clearance(0.25), &others),
        others
    );
}
