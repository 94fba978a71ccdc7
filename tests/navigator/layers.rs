//! Layers and the keepout mask: nothing that forbids is misplaced or lost.

use cdt_planner::navigator::{Fault, Layer};
use cdt_planner::{Obstacle, Planner, Point, Query};

use crate::rig::{NO_PATH, Rig, START, floor, layer, rectangle, seconds};

const PATIENT: &[(&str, &str)] = &[("transform_tolerance", "3600")];
const HASTY: &[(&str, &str)] = &[("transform_tolerance", "0")];

/// Across the room, if its frame is in the middle.
fn gate(frame: &str, stamp: f64) -> Layer {
    let ends = vec![Point::new(0.0, -4.0), Point::new(0.0, 4.0)];
    layer(Obstacle::Wall(ends), frame, stamp)
}

#[test]
fn a_layer_waits_for_the_transform_of_its_stamp_and_is_placed_once() {
    let rig = Rig::room(PATIENT);
    rig.send_transform("cart", START, [50.0, 3.0, 0.0]);
    (rig.navigator.map).set_layer("gate", gate("cart", START + 1.0));
    assert_eq!(rig.crossing(), None);
    rig.send_transform("cart", START + 1.0, [5.0, 3.0, 0.0]);
    assert_eq!(rig.crossing(), NO_PATH);
    rig.send_transform("cart", START + 2.0, [50.0, 3.0, 0.0]);
    assert_eq!(rig.crossing(), NO_PATH);
}

#[test]
fn a_publisher_that_is_always_ahead_of_its_transforms_is_heard() {
    for lag in [1, 40] {
        let rig = Rig::room(PATIENT);
        for step in 1..100 {
            let stamp = |step: i32| START + f64::from(step) / 100.0;
            (rig.navigator.map).set_layer("gate", gate("cart", stamp(step)));
            rig.send_transform("cart", stamp(step - lag), [5.0, 3.0, 0.0]);
            assert_eq!(rig.crossing(), NO_PATH.filter(|_| step > lag));
        }
    }
}

#[test]
fn a_layer_that_cannot_be_placed_stops_requests_and_ages_from_its_arrival() {
    for is_placed_in_the_end in [true, false] {
        let rig = Rig::room(HASTY);
        let lifetime = seconds(10.0);
        let brief = Layer {
            lifetime,
            ..gate("camera", START)
        };
        rig.navigator.map.set_layer("gate", brief);
        assert_eq!(rig.crossing(), Some(Fault::Transform));
        let failure = rig.plan([1.0, 1.0], [2.0, 1.0]).unwrap_err();
        assert!(failure.message.contains("'gate'"));
        assert!(rig.navigator.map.usable(&["gate".into()]).is_ok());
        rig.expect_refusal("it is kept");

        rig.advance(9.0);
        if is_placed_in_the_end {
            rig.send_transform("camera", START + 9.0, [5.0, 3.0, 0.0]);
            assert_eq!(rig.crossing(), NO_PATH);
        }
        rig.advance(1.0);
        assert_eq!(rig.crossing(), None);
    }
}

#[test]
fn a_malformed_layer_stops_requests_until_it_is_replaced_removed_or_expired() {
    let cures: [fn(&Rig); 3] = [
        |rig| (rig.navigator.map).set_layer("gate", gate("map", 0.0)),
        |rig| (rig.navigator.map).set_layer("gate", Layer::default()),
        |rig| rig.advance(10.0),
    ];
    for cure in cures {
        let rig = Rig::room(&[]);
        (rig.navigator.map).refuse_layer("gate", seconds(10.0), "a NaN".into());
        rig.navigator.map.set_layer("other", gate("map", 0.0));
        rig.advance(9.0);
        assert_eq!(rig.crossing(), Some(Fault::NoMap));
        cure(&rig);
        assert_eq!(rig.crossing(), None);
    }
}

#[test]
fn a_malformed_mask_stops_requests_until_the_next_one() {
    let rig = Rig::room(&[]);
    rig.navigator.map.refuse_mask("too few cells".into());
    assert_eq!(rig.crossing(), Some(Fault::NoMap));
    rig.navigator.map.set_mask(Some(floor(100)), "");
    assert_eq!(rig.crossing(), NO_PATH);
}

#[test]
fn a_request_with_its_own_layers_plans_as_on_a_map_that_has_them() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..60 {
        let [kept, ignored, own] = [(); 3].map(|()| {
            let crates = (0..random.usize(..4)).map(|_| {
                let (x, y) = (2.0 + 5.0 * random.f64(), 5.0 * random.f64());
                rectangle([x, y, x + random.f64(), y + 2.0 * random.f64()])
            });
            Layer {
                obstacles: crates.collect(),
                ..Layer::default()
            }
        });
        let (busy, expected) = (Rig::room(&[]), Rig::room(&[]));
        busy.navigator.map.set_layer("ignored", ignored);
        expected.navigator.map.set_layer("own", own.clone());
        for rig in [&busy, &expected] {
            rig.navigator.map.set_layer("kept", kept.clone());
        }
        let length = |rig: &Rig| Some(rig.plan([1.0, 3.0], [9.0, 3.0]).ok()?.path.length());
        let before = length(&busy);
        let snapshot = busy.navigator.map.snapshot().unwrap();
        let roadmap = snapshot.roadmap_with(&own.obstacles, &["ignored".into()]);
        let path = Planner::new(&roadmap.unwrap()).plan(&Query::new([1.0, 3.0], [9.0, 3.0]));
        let found = path.map_or(0.0, |path| path.length());
        assert!((found - length(&expected).unwrap_or(0.0)).abs() < 1e-6);
        assert_eq!(length(&busy), before);
    }
}

#[test]
fn a_waiting_layer_does_not_outlive_what_replaces_it() {
    let rig = Rig::room(PATIENT);
    rig.navigator.map.set_layer("gate", gate("cart", START));
    rig.navigator.map.set_layer("gate", Layer::default());
    rig.send_transform("cart", START, [5.0, 3.0, 0.0]);
    assert_eq!(rig.crossing(), None);
}

#[test]
fn a_layer_from_the_far_future_is_placed_with_the_latest_transform() {
    let rig = Rig::room(PATIENT);
    rig.send_transform("cart", START, [5.0, 3.0, 0.0]);
    rig.navigator.map.set_layer("gate", gate("cart", 1e9));
    assert_eq!(rig.crossing(), NO_PATH);
}

#[test]
fn no_reported_layer_replaces_a_scanned_one() {
    let rig = Rig::room(&[]);
    let wall = Obstacle::Wall(vec![Point::new(5.0, -1.0), Point::new(5.0, 7.0)]);
    (rig.navigator.map).set_scan("map", vec![("scan 0,0".into(), vec![wall])]);
    rig.navigator.map.refresh();
    rig.navigator.map.set_layer("scan 0,0", gate("map", 0.0));
    assert_eq!(rig.crossing(), NO_PATH);
    assert_eq!(rig.navigator.map.state().layers, 1);
}

#[test]
fn the_mask_stops_requests_until_it_is_placed_and_then_follows_its_frame() {
    let rig = Rig::room(&[]);
    rig.navigator.map.set_mask(Some(floor(100)), "site");
    assert_eq!(rig.crossing(), Some(Fault::Transform));
    for (step, x) in [(0.0, 0.0), (1.0, 2.0), (2.0, -1.0)] {
        rig.send_transform("site", START + step, [x, 0.0, 0.0]);
        assert!(rig.plan([1.0, 3.0], [4.7 + x, 3.0]).is_ok());
        assert!(rig.plan([1.0, 3.0], [4.8 + x, 3.0]).is_err());
    }
    rig.navigator.map.set_mask(Some(floor(0)), "nowhere");
    assert_eq!(rig.crossing(), Some(Fault::Transform));
    rig.navigator.map.set_mask(None, "");
    assert_eq!(rig.crossing(), None);
}
