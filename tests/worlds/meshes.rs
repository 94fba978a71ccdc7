//! Meshes in each format, against the boxes that they describe.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use cdt_planner::Map;

use crate::support::{Folder, Site, mesh, model, pose, random_pose};

pub const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/worlds/samples");
/// Each is a cube of 1 m round the origin.
const CUBES: [&str; 4] = ["cube.stl", "cube_binary.stl", "cube.obj", "cube.dae"];

pub fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{SAMPLES}/{name}")).unwrap()
}

/// OBJ for a box, with its faces outwards, that can follow others in one file.
pub fn block([x0, y0, z0]: [f64; 3], [x1, y1, z1]: [f64; 3]) -> String {
    let corner = |bits: usize| {
        format!(
            "v {} {} {}\n",
            [x0, x1][bits & 1],
            [y0, y1][bits >> 1 & 1],
            [z0, z1][bits >> 2]
        )
    };
    (0..8).map(corner).collect::<String>()
        + "f -8 -6 -5 -7\nf -4 -3 -1 -2\nf -8 -7 -3 -4\nf -6 -2 -1 -5\nf -8 -4 -2 -6\nf -7 -5 -1 -3\n"
}

fn site_of(name: &str, content: &str) -> Site {
    let folder = Folder::new();
    folder.write(name, content);
    folder.site(&model("thing", "", &mesh(name, "1 1 1")))
}

#[test]
fn a_mesh_of_a_box_is_that_box_at_any_tilt_and_scale() {
    let folder = Folder::new();
    for seed in 0..120 {
        let mut random = fastrand::Rng::with_seed(seed);
        let place = pose(&random_pose(&mut random));
        let [x, y, z] = [(); 3].map(|()| 0.1 + 2.0 * random.f64());
        let mirror = if random.bool() { -1.0 } else { 1.0 };
        let uri = format!("file://{SAMPLES}/{}", CUBES[seed as usize % 4]);
        let text = model(
            "it",
            &place,
            &mesh(&uri, &format!("{} {y} {z}", mirror * x)),
        );
        let mut site = folder.site(&text);
        let mut exact = folder.site(&model(
            "it",
            &place,
            &format!("<box><size>{x} {y} {z}</size></box>"),
        ));
        for _ in 0..100 {
            let probe = [(); 2].map(|()| 4.0 * random.f64() - 1.5);
            let (room, expected) = (site.room_at(probe), exact.room_at(probe));
            assert!(
                (room - expected).abs() < 5e-5,
                "{room} is not {expected} at {probe:?}: {text}"
            );
        }
        let corners = |site: &Site| site.roadmap.stats().obstacle_vertices;
        assert!(corners(&site) <= corners(&exact) + 1, "{text}");
    }
}

#[test]
fn collada_nodes_are_placed_as_gazebo_places_them() {
    let with_scene = |nodes: &str| {
        let text = sample("cube.dae");
        let (before, rest) = text.split_once("<node id=\"shown\"").unwrap();
        format!("{before}{nodes}{}", rest.split_once("</node>").unwrap().1)
    };
    // The file is in centimetres, and says Y_UP to no effect.
    let mut site = site_of("nodes.dae", &with_scene(
        "<node><rotate>0 0 1 90</rotate><translate>300 0 0</translate>
           <node><translate>200 0 0</translate><instance_node url='#cube-node'/></node>
         </node>
         <node><matrix>-1 0 0 -400  0 1 0 100  0 0 1 0  0 0 0 1</matrix><instance_geometry url='#cube'/></node>
         <node><translate>0 -500 0</translate><scale>4 1 1</scale><instance_geometry url='#cube'/></node>",
    ));
    site.assert_cube_at([3.0, 2.0]);
    site.assert_cube_at([-4.0, 1.0]);
    site.assert_room([3.0, -5.0], 1.0);
}

#[test]
fn a_room_in_one_mesh_stays_free_inside() {
    let walls = [
        block([-3.0, -3.0, 0.0], [3.0, -2.8, 2.0]),
        block([-3.0, 2.8, 0.0], [3.0, 3.0, 2.0]),
        block([-3.0, -3.0, 0.0], [-2.8, 3.0, 2.0]),
        block([2.8, -3.0, 0.0], [3.0, 3.0, 2.0]),
        block([-3.0, -3.0, 2.0], [3.0, 3.0, 2.1]),
        block([-0.5, -0.5, 0.0], [0.5, 0.5, 2.0]),
    ];
    let mut site = site_of("room.obj", &walls.concat());
    site.assert_cube_at([0.0, 0.0]);
    site.assert_room([2.0, 0.0], 0.8);
    site.assert_room([2.9, 0.0], 0.0);
    assert!(site.connects([2.0, 0.0], [-2.0, 0.0]) && !site.connects([2.0, 0.0], [4.0, 0.0]));
}

#[test]
fn every_cell_of_a_grating_is_free_and_shut() {
    let bar = |at: i32| {
        let (from, to) = (f64::from(at), f64::from(at) + 0.1);
        block([from, 0.0, 0.0], [to, 6.1, 1.0]) + &block([0.0, from, 0.0], [6.1, to, 1.0])
    };
    let mut site = site_of("grating.obj", &(0..=6).map(bar).collect::<String>());
    for cell in 0..36 {
        let [x, y] = [cell % 6, cell / 6].map(|at| f64::from(at) + 0.55);
        site.assert_room([x, y], 0.45);
        site.assert_room([x + 0.5, y], 0.0);
        assert!(!site.connects([x, y], [x + 1.0, y]));
    }
}

#[test]
fn walls_without_thickness_block() {
    let corners =
        "v -2 -2 0\nv 2 -2 0\nv 2 2 0\nv -2 2 0\nv -2 -2 1\nv 2 -2 1\nv 2 2 1\nv -2 2 1\n";
    let three = format!("{corners}f 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\n");
    let mut site = site_of("stall.obj", &three);
    site.assert_room([1.5, 0.0], 0.5);
    assert!(site.connects([0.0, 0.0], [3.0, 0.0]));

    let mut site = site_of("pen.obj", &format!("{three}f 4 1 5 8\n"));
    site.assert_room([0.0, 0.0], 2.0);
    assert!(!site.connects([0.0, 0.0], [3.0, 0.0]));

    // Both sides of a sheet make a closed surface with nothing in it.
    site_of("sheet.obj", &format!("{corners}f 2 3 7 6\nf 6 7 3 2\n")).assert_room([1.5, 0.0], 0.5);
    let lidded = format!("{three}f 4 1 5 8\nf 5 6 7 8\n");
    site_of("bottomless.obj", &lidded).assert_room([0.0, 0.0], 0.0);
    // A box that is seen from within is a room.
    let inside_out = block([2.0, -2.0, 0.0], [-2.0, 2.0, 2.0]);
    site_of("cell.obj", &inside_out).assert_room([0.0, 0.0], 2.0);
}

#[test]
fn the_doorway_in_a_face_that_is_not_convex_is_open() {
    let outline = [
        (-3, 0),
        (-1, 0),
        (-1, 2),
        (1, 2),
        (1, 0),
        (3, 0),
        (3, 3),
        (-3, 3),
    ];
    let corners = outline.map(|(x, z)| format!("v {x} 0 {z}\n")).concat();
    let mut site = site_of(
        "arch.obj",
        &format!("{corners}f 1 2 3 4 \\\n 5 6 7 8 # one face\n"),
    );
    site.assert_room([0.0, 0.0], 1.0);
    site.assert_room([2.0, 0.3], 0.3);
}

#[test]
fn a_mesh_that_gazebo_is_to_wrap_is_its_convex_hull() {
    let folder = Folder::new();
    let legs =
        block([-2.0, -0.5, 0.0], [-1.8, 0.5, 1.0]) + &block([1.8, -0.5, 0.0], [2.0, 0.5, 1.0]);
    folder.write("legs.obj", legs);
    let hull = "<mesh optimization='convex_hull'><uri>legs.obj</uri></mesh>";
    let room = folder.site(&model("legs", "", hull)).room_at([0.0, 1.0]);
    assert!((0.495..0.500_001).contains(&room), "{room}");
}

#[test]
fn a_fine_mesh_leaves_only_its_outline() {
    const STEPS: usize = 120;
    let mut ball = String::new();
    for index in 0..=STEPS * STEPS + STEPS {
        let (sin, cos) = ((index % STEPS) as f64 * TAU / STEPS as f64).sin_cos();
        let (radius, z) = ((index / STEPS) as f64 * PI / STEPS as f64).sin_cos();
        writeln!(ball, "v {} {} {}", radius * cos, radius * sin, z + 0.3).unwrap();
    }
    for index in 0..STEPS * STEPS {
        let next = index - index % STEPS + (index + 1) % STEPS;
        let [a, b, c, d] = [index, index + STEPS, next + STEPS, next].map(|at| at + 1);
        writeln!(ball, "f {a} {b} {c} {d}").unwrap();
    }
    let mut site = site_of("ball.obj", &ball);
    site.assert_room([2.0, 0.0], 1.0);
    assert!(site.roadmap.stats().obstacle_vertices < 3 * STEPS);
}

#[test]
fn the_sample_world_has_each_kind_of_shape() {
    let mut site = Site::of(&Map::load(format!("{SAMPLES}/world.sdf")).unwrap());
    for index in 0..10 {
        site.assert_room([f64::from(index) * 3.0, 0.0], 0.0);
        assert!(site.room_at([f64::from(index) * 3.0 + 1.5, 0.0]) > 0.7);
    }
}
