//! What cannot be read is named, and what would take for ever is refused.

use cdt_planner::{LoadOptions, Map};

use crate::meshes::{SAMPLES, block, sample};
use crate::support::{CUBE, Folder, assert_refused, mesh, model, sdf, world};

#[test]
fn a_shape_that_cannot_be_read_is_named() {
    for (shape, cause) in [
        ("<heightmap><uri>hill.png</uri></heightmap>", "<heightmap>"),
        ("", "no shape"),
        ("<box><size>1 1</size></box>", "holds 2 numbers"),
        ("<box><size>1 nan 1</size></box>", "\"nan\""),
        ("<box><size>${width} 1 1</size></box>", "xacro"),
        ("<sphere><radius>-1</radius></sphere>", "negative"),
        ("<sphere><radius>1e300</radius></sphere>", "limit"),
        ("<polyline><point>0 0</point></polyline>", "two points"),
        ("<mesh/>", "<uri>"),
    ] {
        Folder::new().assert_refuses(
            &model("thing", "", shape),
            &["test.sdf", "thing::body::hull", cause],
        );
    }
}

#[test]
fn a_damaged_mesh_is_named_even_with_skip_missing() {
    let binary = std::fs::read(format!("{SAMPLES}/cube_binary.stl")).unwrap();
    let (stl, obj, dae) = (sample("cube.stl"), sample("cube.obj"), sample("cube.dae"));
    let cases: [(&str, Vec<u8>, &str); 10] = [
        ("a.stl", binary[..600].into(), "cut short"),
        (
            "a.stl",
            stl[..stl.find("endsolid").unwrap()].into(),
            "cut short",
        ),
        ("a.stl", stl.replacen("-0.5", "nan", 1).into(), "not finite"),
        (
            "a.stl",
            "version https://git-lfs.github.com/spec/v1\n".into(),
            "LFS",
        ),
        ("a.obj", format!("{obj}f 1 2 9\n").into(), "not there"),
        ("a.obj", "v 0 0 0\n".into(), "no triangles"),
        (
            "a.dae",
            dae.replace("url=\"#cube\"", "url=\"#tube\"").into(),
            "#tube",
        ),
        (
            "a.dae",
            dae.replace("<vcount>4 4", "<vcount>4 4 4").into(),
            "cut short",
        ),
        ("a.dae", dae[..900].into(), ""),
        ("a.glb", "glTF".into(), "STL, OBJ and COLLADA"),
    ];
    let mut options = LoadOptions::default();
    options.skip_missing = true;
    for (name, content, cause) in cases {
        let folder = Folder::new();
        folder.write(name, content);
        let path = folder.write("test.sdf", world(&model("thing", "", &mesh(name, "1 1 1"))));
        let message = Map::load_with(path, &options).unwrap_err().to_string();
        assert!(
            [name, "thing::body::hull", cause]
                .iter()
                .all(|part| message.contains(part)),
            "{message}"
        );
    }
}

#[test]
fn a_pose_that_cannot_be_resolved_is_named() {
    let other = model("other", "<pose relative_to='thing'/>", CUBE);
    for (pose, cause) in [
        ("<pose relative_to='nowhere'/>", "no frame \"nowhere\""),
        ("<pose relative_to='other'/>", "relative to itself"),
        ("<pose relative_to='thing::body'/>", "relative to itself"),
        ("<pose>1 2 3</pose>", "needs 6"),
        (
            "<pose rotation_format='quat_xyzw'>0 0 0 0 0 0 0</pose>",
            "zero",
        ),
        ("<pose>1e300 0 0 0 0 0</pose>", "limit"),
    ] {
        Folder::new().assert_refuses(&(model("thing", pose, CUBE) + &other), &["thing", cause]);
    }
}

#[test]
fn obstacles_that_only_other_programs_could_make_are_refused() {
    let folder = Folder::new();
    folder.assert_refuses("<population name='cans'/>", &["cans", "ignore_state"]);
    folder.write("a.sdf", sdf(&model("a", "", CUBE)));
    let changes = "<experimental:params><collision element_id='body::hull' action='modify'/></experimental:params>";
    folder.assert_refuses(
        &format!("<include><uri>a.sdf</uri>{changes}</include>"),
        &["experimental:params"],
    );
    folder.write("robot.urdf", "<robot name='robot'/>");
    folder.assert_refuses(
        "<include><uri>robot.urdf</uri></include>",
        &["robot.urdf", "not SDFormat"],
    );
}

#[test]
fn includes_that_lead_back_or_multiply_are_refused() {
    let folder = Folder::new();
    let include = |name: &str| format!("<include><uri>{name}.sdf</uri></include>");
    let write = |name: &str, content: String| {
        folder.write(&format!("{name}.sdf"), sdf(&model(name, &content, CUBE)));
    };
    write("hen", include("egg"));
    write("egg", include("./hen"));
    folder.assert_refuses(&include("hen"), &["hen.sdf includes itself"]);

    for level in 0..40 {
        write(
            &format!("deep{level}"),
            include(&format!("deep{}", level + 1)),
        );
    }
    folder.assert_refuses(&include("deep0"), &["nested past the limit of 32"]);

    write("wide0", String::new());
    for level in 1..=20 {
        write(
            &format!("wide{level}"),
            include(&format!("wide{}", level - 1)).repeat(10),
        );
    }
    folder.assert_refuses(&include("wide20"), &["limit of 1000000 models"]);
}

#[test]
fn xml_that_would_explode_is_refused() {
    let folder = Folder::new();
    folder.assert_refuses(&"<a>".repeat(200_000), &["line 5", "nested past the limit"]);
    let attributes: String = (0..1000).map(|index| format!(" a{index}='1'")).collect();
    folder.assert_refuses(&format!("<a{attributes}/>"), &["attributes"]);
    let entities =
        "<!DOCTYPE sdf [<!ENTITY a 'ha'><!ENTITY b '&a;&a;'>]><sdf><world>&b;</world></sdf>";
    assert_refused(&folder.write("laughs.sdf", entities), &["entities"]);
    assert_refused(&folder.write("empty.sdf", ""), &["not valid XML"]);
}

#[test]
fn meshes_that_would_explode_are_refused() {
    let folder = Folder::new();
    let with_nodes = |nodes: String| {
        let text = sample("cube.dae").replace("url=\"#cube-node\"", "url=\"#n0\"");
        text.replace("</library_nodes>", &(nodes + "</library_nodes>"))
    };
    let level = |at: i32| {
        let next = if at == 12 {
            "cube-node".into()
        } else {
            format!("n{}", at + 1)
        };
        format!(
            "<node id='n{at}'>{}</node>",
            format!("<instance_node url='#{next}'/>").repeat(10)
        )
    };
    folder.write("wide.dae", with_nodes((0..=12).map(level).collect()));
    folder.write(
        "circle.dae",
        with_nodes("<node id='n0'><instance_node url='#n0'/></node>".into()),
    );
    let bar = |at: i32| {
        let (from, to) = (f64::from(at), f64::from(at) + 0.1);
        block([from, 0.0, 0.0], [to, 3000.0, 1.0]) + &block([0.0, from, 0.0], [3000.0, to, 1.0])
    };
    folder.write("sieve.obj", (0..3000).map(bar).collect::<String>());
    for (name, cause) in [
        ("wide.dae", "limit"),
        ("circle.dae", "instance themselves"),
        ("sieve.obj", "cross"),
    ] {
        folder.assert_refuses(&model("thing", "", &mesh(name, "1 1 1")), &["thing", cause]);
    }
    let many = model("thing", "", &mesh("sieve.obj", "1 1 1")).repeat(100);
    folder.assert_refuses(&many, &["limit of 5000000 triangles"]);
}
