use std::fs;

use crate::support::{Folder, TWO_ROOMS, ros_map};

const IMAGE: &str = "P2 2 1 255 254 254";

#[test]
fn no_output_replaces_a_file_that_is_read_under_any_name() {
    let folder = Folder::new();
    let world =
        "<sdf version='1.9'><world name='w'><include><uri>crate.sdf</uri></include></world></sdf>";
    let model = "<sdf version='1.9'><model name='m'><link name='l'><collision name='c'><geometry>\
                 <box><size>1 1 1</size></box></geometry></collision></link></model></sdf>";
    let inputs = [
        ("m.png", IMAGE.to_owned()),
        ("m.yaml", ros_map("m.png")),
        ("stale.yaml", ros_map("/gone/m.png")),
        ("k.pgm", IMAGE.to_owned()),
        ("mask.yaml", ros_map("k.pgm")),
        ("rooms.yaml", TWO_ROOMS.to_owned()),
        ("z.yaml", "zones: []".to_owned()),
        ("q.svg", "start_x,start_y,goal_x,goal_y\n1,1,2,2".to_owned()),
        ("w.sdf", world.to_owned()),
        ("crate.sdf", model.to_owned()),
    ];
    for (name, content) in &inputs {
        folder.write(name, content);
    }
    folder
        .shell("ln -s m.png soft.png; ln m.png hard.png; ln -s . here; ln -s crate.sdf crate.wkt");
    for command in [
        "info m.yaml --picture m.png",
        "info m.yaml --picture soft.png",
        "info m.yaml --picture hard.png",
        "info stale.yaml --picture here/./m.png",
        "plan rooms.yaml --keepout m.yaml --start 1,1 --goal 2,2 --picture m.png",
        "plan rooms.yaml --queries q.svg --picture q.svg",
        "plan rooms.yaml --queries - --picture q.svg < q.svg",
        "convert rooms.yaml rooms.yaml",
        "convert rooms.yaml z.yaml --zones z.yaml",
        "convert mask.yaml k.yaml --resolution 0.5",
        "convert w.sdf crate.wkt",
    ] {
        folder
            .run(command)
            .assert_refused(&["which this command reads"]);
    }
    for (name, content) in inputs {
        assert_eq!(fs::read_to_string(folder.0.join(name)).unwrap(), content);
    }
    assert!(!folder.0.join("k.yaml").exists());
}

#[test]
fn any_other_file_is_replaced() {
    let folder = Folder::new();
    folder.write("m.png", IMAGE);
    folder.write("m.yaml", ros_map("m.png"));
    let copy = folder.write("copy.png", IMAGE);
    assert_eq!(folder.run("info m.yaml --picture copy.png").code, 0);
    assert!(fs::read(copy).unwrap().starts_with(b"\x89PNG"));
}
