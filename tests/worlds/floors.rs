//! Drops, raised floors and terrain.

use cdt_planner::Map;

use crate::support::{CUBE, Folder, Site, mesh, model, sdf};

/// A slab with its top at `height`.
fn slab([left, bottom, right, top]: [f64; 4], height: f64) -> String {
    let (x, y, z) = ((left + right) / 2.0, (bottom + top) / 2.0, height - 0.1);
    let size = format!(
        "<box><size>{} {} 0.2</size></box>",
        right - left,
        top - bottom
    );
    model("slab", &format!("<pose>{x} {y} {z} 0 0 0</pose>"), &size)
}

#[test]
fn a_place_is_free_exactly_if_a_floor_is_just_under_it() {
    let posts = [-20, 20].map(|at| model("post", &format!("<pose>{at} {at} 3 0 0 0</pose>"), CUBE));
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut slabs = vec![([-9.0, -9.0, -8.0, -8.0], 3.0)];
        for _ in 0..12 {
            let [x, y, width, depth] = [8, 8, 4, 4].map(|most| f64::from(random.u8(1..=most)));
            slabs.push((
                [x, y, x + width, y + depth],
                [3.05, 3.0, 2.75, 2.7][random.usize(..4)],
            ));
        }
        let content: String = slabs
            .iter()
            .map(|&(sides, height)| slab(sides, height))
            .collect();
        let mut site = Folder::new().site_with(&(content + &posts.concat()), |to| {
            to.height_range = [3.05, 3.5]
        });
        for cell in 0..169 {
            let [x, y] = [cell % 13, cell / 13].map(|at| f64::from(at) + 0.5);
            let carries = |&([a, b, c, d], height): &([f64; 4], f64)| {
                height > 2.72 && (a..c).contains(&x) && (b..d).contains(&y)
            };
            let room = site.room_at([x, y]);
            let is_right = if slabs.iter().any(carries) {
                room > 0.499
            } else {
                room == 0.0
            };
            assert!(is_right, "seed {seed}: {room} at {x},{y}");
        }
    }
}

#[test]
fn a_seam_in_the_floor_is_no_drop_and_a_stairwell_is_named() {
    let slabs = [
        [0.0, 0.0, 1.0, 2.0],
        [1.01, 0.0, 2.0, 2.0],
        [2.5, 0.0, 4.0, 2.0],
    ];
    let content = slabs.map(|sides| slab(sides, 3.0)).concat();
    let mut site = Folder::new().site_with(&content, |to| to.height_range = [3.05, 3.5]);
    assert!(site.connects([0.5, 1.0], [1.5, 1.0]) && !site.connects([0.5, 1.0], [3.0, 1.0]));
    assert!(site.refusal_at([2.25, 1.0]).contains("no floor"));
}

#[test]
fn a_floor_at_another_height_is_named_with_the_range_that_suits_it() {
    let folder = Folder::new();
    let plane = |height: f64| {
        model(
            "ground",
            &format!("<pose>0 0 {height} 0 0 0</pose>"),
            "<plane/>",
        )
    };
    let included = "<include><uri>model://ground_plane</uri><pose>0 0 -1 0 0 0</pose></include>";
    for (content, range) in [
        (plane(-1.0), "height_range -0.95,-0.5"),
        (included.to_owned(), "height_range -0.95,-0.5"),
        (plane(0.2), "height_range 0.25,0.7"),
        (plane(4.0), "height_range 4.05,4.5"),
    ] {
        folder.assert_refuses(&content, &[range]);
    }
    let raised = slab([-9.0, -9.0, 9.0, 9.0], 0.19);
    let refusal = folder.site(&raised).refusal_at([0.0, 0.0]);
    assert!(
        refusal.contains("0.19 m") && refusal.contains("height_range 0.24,0.69"),
        "{refusal}"
    );
    let mut site = folder.site_with(&raised, |to| to.height_range = [0.24, 0.69]);
    assert!(site.room_at([0.0, 0.0]) > 8.0);
}

/// A sheet of 20 x 10 m whose heights at x = -10, 0 and 10 are given.
fn sheet(folder: &Folder, heights: [f64; 3]) -> String {
    let rows = [-10, 0, 10].into_iter().zip(heights);
    let vertices: String = rows
        .map(|(x, z)| format!("v {x} -5 {z}\nv {x} 5 {z}\n"))
        .collect();
    folder.write("sheet.obj", vertices + "f 1 3 4 2\nf 3 5 6 4\n");
    model("hill", "", &mesh("sheet.obj", "1 1 1"))
}

#[test]
fn under_terrain_is_earth_but_under_a_roof_is_room() {
    let folder = Folder::new();
    let mut site = folder.site(&sheet(&folder, [0.0, 0.0, 5.0]));
    site.assert_room([-2.0, 0.0], 2.1);
    let refusal = site.refusal_at([7.0, 0.0]);
    assert!(
        refusal.contains("terrain hill") && refusal.contains("height_range"),
        "{refusal}"
    );

    let high = sheet(&folder, [2.0, 3.0, 2.0]);
    let alone = Map::load(folder.write("alone.sdf", sdf(&format!("<world>{high}</world>"))));
    Site::of(&alone.unwrap()).assert_room([0.0, 0.0], 0.0);
    let mut site = folder.site(&(high + &model("pillar", "", CUBE)));
    site.assert_cube_at([0.0, 0.0]);
}
