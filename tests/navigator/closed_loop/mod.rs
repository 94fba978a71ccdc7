//! A simulated robot drives the navigator's answers, with the shipped settings. Its position is
//! noisy, its follower cuts corners, and obstacles come and go.

mod coverage;
mod crates;
mod drive;
mod robot;
mod site;

use std::path::Path;

use drive::{Tally, drive};
use site::Site;

fn run(map: &Path, trips: u64) -> Tally {
    let (site, mut tally) = (Site::read(map), Tally::default());
    let rig = site.rig();
    for seed in 0..trips {
        drive(&site, &rig, seed, &mut tally);
    }
    println!("{}: {tally}", map.display());
    tally
}

fn judge(tally: &Tally) {
    assert_eq!((tally.arrivals, tally.collisions), (tally.trips, 0));
    assert!(
        tally.refusals > 0 && tally.route_changes > 0,
        "no obstacle was in the way"
    );
    assert!(tally.needless_route_changes * 10 <= tally.trips);
}

#[test]
fn every_trip_on_the_demo_map_arrives_and_none_collides() {
    judge(&run(Path::new("maps/demo.yaml"), 40));
}

#[test]
#[ignore = "takes minutes; MAPS names the ROS maps, with colons between them, and TRIPS how many on each"]
fn every_trip_on_real_maps_arrives_and_none_collides() {
    let maps = std::env::var_os("MAPS").expect("MAPS names the maps");
    let trips = std::env::var("TRIPS").map_or(100, |count| count.parse().unwrap());
    let tallies: Vec<Tally> = (std::env::split_paths(&maps).map(|map| run(&map, trips))).collect();
    tallies.iter().for_each(judge);
}
