//! Seeded scenes against the dense search.

use cdt_planner::{Planner, Query};
use fastrand::Rng;

use crate::oracle::Oracle;
use crate::scene::{Drawer, Scene, seeds};

const TRIPS: usize = 12;

fn agrees_with_brute_force(is_square: bool) {
    let (mut faults, mut found) = (Vec::new(), 0);
    for seed in seeds(20) {
        let mut rng = Rng::with_seed(seed);
        let scene = Scene::random(&mut rng, is_square);
        let clearance = [0.25, 0.1, 0.5, 0.0][seed as usize % 4];
        let (mut oracle, mut planner) = (
            Oracle::new(&scene, clearance),
            Planner::new(&scene.roadmap()),
        );
        let mut drawer = Drawer {
            rng: &mut rng,
            is_square,
        };
        let room = Oracle::new(&scene, clearance + 1e-3);
        let ends: Vec<_> = (0..200)
            .map(|_| drawer.point())
            .filter(|&end| room.fits(end))
            .collect();
        for &[start, goal] in ends.as_chunks().0.iter().take(TRIPS) {
            let known = oracle.least_cost(start, goal);
            let answer = planner.plan(&Query::new(start, goal).clearance(clearance));
            let fault = match answer {
                Ok(path) => {
                    found += 1;
                    let is_dear = path.cost() > Some(1.01 * known + 1e-9);
                    let dear = is_dear.then(|| format!("costs {:?}, not {known}", path.cost()));
                    oracle.fault(&path, start, goal).or(dear)
                }
                Err(refusal) => known
                    .is_finite()
                    .then(|| format!("{refusal}, but {known} will do")),
            };
            faults.extend(fault.map(|fault| format!("seed {seed}, {start} to {goal}: {fault}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(
        found > seeds(20).count() * TRIPS / 2,
        "only {found} trips had a way"
    );
}

#[test]
fn slanted_scenes_agree_with_brute_force() {
    agrees_with_brute_force(false);
}

#[test]
fn scenes_on_a_lattice_agree_with_brute_force() {
    agrees_with_brute_force(true);
}
