//! Poses, frames, nested models and includes.

use cdt_planner::Map;

use crate::support::{CUBE, Folder, Site, link, model, sdf, world};

const QUARTER_TURNS: [&str; 3] = [
    "<pose>1 2 0 0 0 1.5707963267948966</pose>",
    "<pose degrees='true'>1 2 0  0 0 90</pose>",
    "<pose rotation_format='quat_xyzw'>1 2 0  0 0 3 3</pose>",
];

fn at(x: i32, y: i32, frame: &str) -> String {
    format!("<pose relative_to='{frame}'>{x} {y} 0 0 0 0</pose>")
}

#[test]
fn poses_add_up_through_models_links_and_collisions() {
    for turn in QUARTER_TURNS {
        let body =
            link("body", &at(2, 0, ""), CUBE).replace("<geometry>", &(at(0, 1, "") + "<geometry>"));
        let nested = format!(
            "<model name='a'>{turn}<model name='b'>{}{body}</model></model>",
            at(3, 0, "")
        );
        Folder::new().site(&nested).assert_cube_at([0.0, 7.0]);
    }
}

#[test]
fn poses_are_relative_to_any_frame_in_any_order() {
    let arm = [
        link("hand", &at(0, 3, "wrist"), CUBE),
        format!(
            "<frame name='wrist' attached_to='elbow'>{}</frame>",
            at(1, 0, "")
        ),
        format!(
            "<joint name='elbow'><parent>hand</parent><child>base</child>{}</joint>",
            at(2, 0, "")
        ),
        link("base", &at(1, 0, ""), CUBE)
            .replace("<geometry>", &(at(-3, 0, "__model__") + "<geometry>")),
    ];
    let content = [
        model("held", &at(0, 4, "arm::hand"), CUBE),
        model("old", "<pose frame='dock'>0 -9 0 0 0 0</pose>", CUBE),
        format!(
            "<model name='arm'>{}{}</model>",
            at(0, 1, "dock"),
            arm.concat()
        ),
        format!("<frame name='dock'>{}</frame>", at(10, 0, "world")),
    ];
    let mut site = Folder::new().site(&content.concat());
    for cube in [[14.0, 4.0], [7.0, 1.0], [14.0, 8.0], [0.0, -9.0]] {
        site.assert_cube_at(cube);
    }
}

#[test]
fn an_include_may_replace_the_pose_and_say_what_it_places() {
    let folder = Folder::new();
    let more = format!(
        "{}<frame name='handle'>{}</frame>",
        at(5, 5, ""),
        at(2, 0, "")
    );
    folder.write("crate/model.sdf", sdf(&model("crate", &more, CUBE)));
    let include = |more: &str| format!("<include><uri>model://crate</uri>{more}</include>");
    let content = [
        include(""),
        include(&format!("<name>second</name>{}", at(-5, 0, ""))),
        include(&format!(
            "<name>third</name><placement_frame>handle</placement_frame>{}",
            QUARTER_TURNS[1]
        )),
        format!(
            "<model name='cart'>{}{}{}</model>",
            at(0, -20, ""),
            include("").replace("<include>", "<include merge='true'>"),
            link("trailer", &at(2, 0, "handle"), CUBE)
        ),
        model("beside", &at(0, 3, "cart::handle"), CUBE),
    ];
    let mut site = folder.site(&content.concat());
    for cube in [
        [5.0, 5.0],
        [-5.0, 0.0],
        [1.0, 0.0],
        [5.0, -15.0],
        [9.0, -15.0],
        [7.0, -12.0],
    ] {
        site.assert_cube_at(cube);
    }
}

#[test]
fn ignored_models_are_left_out_with_all_their_faults() {
    let content = [
        model("robot", "", CUBE),
        model("hill", "", "<heightmap/>"),
        "<include><uri>model://lost</uri></include>".into(),
        format!(
            "<model name='shelf'>{}{}</model>",
            model("box", "", CUBE),
            model("robot_2", &at(5, 0, ""), CUBE)
        ),
    ];
    let ignored = ["robot", "hill", "lost", "shelf::box"].map(String::from);
    let mut site = Folder::new().site_with(&content.concat(), |options| {
        options.ignore_models = ignored.to_vec()
    });
    site.assert_room([0.0, 0.0], 4.5);
}

#[test]
fn xml_is_read_as_leniently_as_gazebo_reads_it() {
    let content = [
        "<!-- a -- b --><plugin name='a & b' gz:type='x'><ignition:key>c & d</ignition:key></plugin>",
        "<xacro:arg name='shown'/><xacro:macro name='unused'><collision/></xacro:macro>",
        "<xacro:if value='$(arg shown)'><plugin><gz::system_priority>1</gz::system_priority></plugin></xacro:if>",
        &model("a", "<pose>\n3, <!-- y --> +4 0\t0 -0 0e0</pose>", CUBE),
    ];
    let text = format!(
        "\n<!-- first -->\n<!DOCTYPE sdf>{}",
        world(&content.concat())
    );
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into_bytes(), marked.into_bytes(), utf16] {
        let map = Map::load(Folder::new().write("World.SDF.xacro", bytes));
        Site::of(&map.unwrap()).assert_cube_at([3.0, 4.0]);
    }
}

#[test]
fn the_attribute_frame_counts_before_version_1_7() {
    let dock = format!("<frame name='dock'>{}</frame>", at(10, 0, ""));
    let content = dock + &model("old", "<pose frame='dock'>0 -9 0 0 0 0</pose>", CUBE);
    let path = |folder: &Folder| folder.write("old.world", world(&content).replace("1.9", "1.6"));
    Site::of(&Map::load(path(&Folder::new())).unwrap()).assert_cube_at([10.0, -9.0]);
}

#[test]
fn a_link_beats_a_merged_model_of_its_name() {
    let folder = Folder::new();
    let arm = format!(
        "<model name='arm'>{}</model>",
        link("arm", &at(3, 0, ""), CUBE)
    );
    folder.write("arm.sdf", sdf(&arm));
    let content = format!(
        "<model name='cart'><include merge='true'><uri>arm.sdf</uri>{}</include>{}</model>",
        at(0, 5, ""),
        link("hand", &at(4, 0, "arm"), CUBE)
    );
    folder.site(&content).assert_cube_at([7.0, 5.0]);
}
