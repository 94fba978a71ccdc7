//! Footprints against points sampled on the shapes' surfaces.

use std::f64::consts::{PI, TAU};

use cdt_planner::{Map, PlanErrorKind, Planner, Query};
use nalgebra::{Isometry3, Point2, Point3, Vector3};

use crate::support::{CUBE, Folder, Site, model, pose, random_pose, sdf};

const STEPS: usize = 240;

/// The solid of this profile, as radii and heights, stretched along the axes.
struct Turned {
    sdf: String,
    profile: Vec<[f64; 2]>,
    stretch: Vector3<f64>,
}

fn turned(kind: u64, [a, b, c]: [f64; 3]) -> Turned {
    let sized = |tag| {
        format!(
            "<{tag}><radius>{a}</radius><length>{}</length></{tag}>",
            2.0 * b
        )
    };
    let round = |radius: f64, gap: f64| {
        let at = |step| {
            let (sin, cos) = (step as f64 * PI / 121.0).sin_cos();
            [radius * sin, radius * cos + gap.copysign(cos)]
        };
        (0..=121).map(at).collect()
    };
    let (sdf, profile) = match kind {
        0 => (
            sized("cylinder"),
            vec![[0.0, b], [a, b], [a, -b], [0.0, -b]],
        ),
        1 => (sized("cone"), vec![[0.0, b], [a, -b], [0.0, -b]]),
        2 => (sized("capsule"), round(a, b)),
        3 => (
            format!("<sphere><radius>{a}</radius></sphere>"),
            round(a, 0.0),
        ),
        _ => (
            format!("<ellipsoid><radii>{a} {b} {c}</radii></ellipsoid>"),
            round(1.0, 0.0),
        ),
    };
    let stretch = if kind > 3 { [a, b, c] } else { [1.0; 3] }.into();
    Turned {
        sdf,
        profile,
        stretch,
    }
}

/// The ends of a line's part between the default heights, seen from above.
fn in_range(a: Point3<f64>, b: Point3<f64>) -> impl Iterator<Item = Point2<f64>> {
    let ends = [a, b]
        .into_iter()
        .filter(|end| (0.0501..0.4999).contains(&end.z));
    let shares = [0.0501, 0.4999].map(|height| (height - a.z) / (b.z - a.z));
    let crossings = shares
        .into_iter()
        .filter(|share| (0.0..=1.0).contains(share));
    (ends.chain(crossings.map(move |share| a.lerp(&b, share)))).map(|point| point.xy())
}

fn samples(shape: &Turned, pose: &Isometry3<f64>) -> Vec<Point2<f64>> {
    let at = |[radius, z]: [f64; 2], step: usize| {
        let (sin, cos) = (step as f64 * TAU / STEPS as f64).sin_cos();
        pose * Point3::from(
            Vector3::new(radius * cos, radius * sin, z).component_mul(&shape.stretch),
        )
    };
    let mut points = Vec::new();
    for pair in shape.profile.windows(2) {
        for step in 0..STEPS {
            points.extend(in_range(at(pair[0], step), at(pair[1], step)));
            points.extend(in_range(at(pair[1], step), at(pair[1], step + 1)));
        }
    }
    points
}

/// Checks how far the obstacle reaches towards points on a circle round it.
fn assert_covers(site: &mut Site, samples: &[Point2<f64>], excess: f64, what: &str) {
    for step in 0..60 {
        let (sin, cos) = (f64::from(step) * TAU / 60.0).sin_cos();
        let probe = Point2::new(0.5 + 4.0 * cos, 0.5 + 4.0 * sin);
        let room = site.room_at(probe.into());
        let Some(nearest) = samples
            .iter()
            .map(|sample| (sample - probe).norm())
            .reduce(f64::min)
        else {
            assert!(
                room > 30.0,
                "{what} is out of range, but {room} from {probe}"
            );
            continue;
        };
        assert!(
            room <= nearest + 1e-9,
            "{what} is {} too small",
            room - nearest
        );
        // The obstacle is convex, so it is no nearer than the line that its samples stay behind.
        let behind = |turn: i32| {
            let (sin, cos) = (f64::from(step) * TAU / 60.0 + f64::from(turn) * 0.004).sin_cos();
            let depth =
                |sample: &Point2<f64>| (probe.x - sample.x) * cos + (probe.y - sample.y) * sin;
            samples.iter().map(depth).fold(f64::MAX, f64::min)
        };
        assert!(
            nearest - room <= excess || (-150..=150).all(|turn| behind(turn) - room <= excess),
            "{what} is {} too large",
            nearest - room
        );
    }
}

#[test]
fn curved_shapes_are_never_too_small_and_at_most_5_mm_too_large() {
    let folder = Folder::new();
    for seed in 0..100 {
        let mut random = fastrand::Rng::with_seed(seed);
        let shape = turned(seed % 5, [(); 3].map(|()| 0.05 + 0.6 * random.f64()));
        let place = random_pose(&mut random);
        let text = model("thing", &pose(&place), &shape.sdf);
        assert_covers(
            &mut folder.site(&text),
            &samples(&shape, &place),
            0.005,
            &text,
        );
    }
}

#[test]
fn a_tilted_box_counts_only_between_the_heights() {
    // A pole of 0.1 by 0.1 m that leans at 45 degrees along x, with its axis through the origin.
    let pole = model(
        "pole",
        "<pose degrees='true'>0 0 0 0 45 0</pose>",
        "<box><size>0.1 0.1 6</size></box>",
    );
    let half = 0.05 * 2_f64.sqrt();
    let mut site = Folder::new().site(&pole);
    site.assert_room([1.5, 0.0], 1.0 - half);
    site.assert_room([-1.0, 0.0], 1.05 - half);
    site.assert_room([0.3, 1.0], 0.95);
    let mut site = Folder::new().site_with(&pole, |options| options.height_range = [0.3, 1.2]);
    site.assert_room([2.2, 0.0], 1.0 - half);
}

#[test]
fn floors_ceilings_and_visuals_are_no_obstacles() {
    let content = [
        model(
            "ground",
            "",
            "<plane><normal>0 0 1</normal><size>9 9</size></plane>",
        ),
        model("floor", "<pose>0 0 -0.45 0 0 0</pose>", CUBE),
        model("lintel", "<pose>0 0 1 0 0 0</pose>", CUBE),
        model("nothing", "", "<empty/>"),
        model("ghost", "", CUBE).replace("collision", "visual"),
        format!(
            "<actor name='walker'>{}</actor>",
            crate::support::link("body", "", CUBE)
        ),
    ];
    assert!(Folder::new().site(&content.concat()).room_at([0.0, 0.0]) > 40.0);
}

#[test]
fn all_behind_an_upright_plane_is_solid() {
    let wall = model(
        "wall",
        "<pose>3 0 0 0 0 0</pose>",
        "<plane><normal>-1 0 0</normal></plane>",
    );
    let mut site = Folder::new().site(&wall);
    site.assert_room([1.0, 20.0], 2.0);
    site.assert_room([9.0, 0.0], 0.0);
}

#[test]
fn a_polyline_inside_another_is_a_hole() {
    let ring = |half: f64| {
        let corners = [(-half, -half), (half, -half), (half, half), (-half, half)];
        let points = corners
            .map(|(x, y)| format!("<point>{x} {y}</point>"))
            .concat();
        format!("<polyline>{points}<height>0.3</height></polyline>")
    };
    let rings = ring(3.0) + &ring(2.0) + &ring(0.5);
    let mut site = Folder::new().site(&model("yard", "", &rings));
    site.assert_cube_at([0.0, 0.0]);
    site.assert_room([1.5, 0.0], 0.5);
    site.assert_room([2.5, 0.0], 0.0);
    assert!(site.connects([1.5, 0.0], [-1.5, 0.0]) && !site.connects([1.5, 0.0], [4.0, 0.0]));

    let on_its_side = model("yard", "<pose degrees='true'>0 0 0 90 0 0</pose>", &rings);
    let mut site = Folder::new().site(&on_its_side);
    site.assert_room([1.5, -0.15], 0.5);
    site.assert_room([2.5, -1.0], 0.7);
}

#[test]
fn the_boundary_is_five_metres_round_the_obstacles() {
    let folder = Folder::new();
    let alone = folder.write(
        "crate.sdf",
        sdf(&model("crate", "<pose>2 3 0 0 0 0</pose>", CUBE)),
    );
    let mut site = Site::of(&Map::load(alone).unwrap());
    site.assert_room([7.4, 3.0], 0.1);
    site.assert_room([2.0, -2.4], 0.1);
    let refusal = Planner::new(&site.roadmap).plan(&Query::new([7.6, 3.0], [4.0, 3.0]));
    assert_eq!(refusal.unwrap_err().kind(), PlanErrorKind::StartOutsideMap);

    let empty = folder.write("empty.world", sdf("<world name='empty'/>"));
    Site::of(&Map::load(empty).unwrap()).assert_room([0.0, 0.0], 5.0);
}
