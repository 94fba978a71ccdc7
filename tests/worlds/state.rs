//! What Gazebo Classic applies and Harmonic does not.

use crate::meshes::block;
use crate::support::{CUBE, Folder, link, model};

fn at(x: i32, y: i32) -> String {
    format!("<pose>{x} {y} 0 0 0 0</pose>")
}

#[test]
fn the_state_moves_scales_inserts_and_deletes() {
    let offset = link("leaf", &at(1, 0), CUBE).replace("<geometry>", &(at(2, 0) + "<geometry>"));
    let content = [
        model("dragged", &at(0, 0), CUBE),
        model("gone", &at(0, 10), CUBE),
        model(
            "stretched",
            &at(0, -10),
            "<box><size>0.5 0.25 1</size></box>",
        ),
        format!(
            "<model name='door'>{}<model name='inner'>{offset}</model></model>",
            at(20, 20)
        ),
        format!(
            "<state><model name='dragged'>{}</model>
               <model name='stretched'>{}<scale>2 4 1</scale></model>
               <model name='door'>{}<model name='inner'>{}
                 <link name='leaf'><pose>-10 5 0 0 0 1.5707963267948966</pose></link>
               </model></model>
               <insertions>{}</insertions><deletions><name>gone</name></deletions></state>",
            at(7, 0),
            at(0, -10),
            at(-10, 4),
            at(-10, 4),
            model("new", &at(-7, -7), CUBE)
        ),
    ]
    .concat();
    let mut classic = Folder::new().site(&content);
    for cube in [[7.0, 0.0], [0.0, -10.0], [-10.0, 7.0], [-7.0, -7.0]] {
        classic.assert_cube_at(cube);
    }
    let mut harmonic = Folder::new().site_with(&content, |to| to.ignore_state = true);
    for cube in [[0.0, 0.0], [0.0, 10.0], [23.0, 20.0]] {
        harmonic.assert_cube_at(cube);
        assert!(classic.room_at(cube) > 5.0);
    }
    assert!(harmonic.room_at([7.0, 0.0]) > 5.0);
}

#[test]
fn a_centred_submesh_counts_where_either_gazebo_puts_it() {
    let folder = Folder::new();
    let (wheel, body) = (
        block([9.0, 0.0, 0.0], [10.0, 1.0, 1.0]),
        block([20.0, 0.0, 0.0], [25.0, 5.0, 1.0]),
    );
    folder.write("car.obj", format!("o wheel\n{wheel}o body\n{body}"));
    let part =
        "<mesh><uri>car.obj</uri><submesh><name>wheel</name><center>true</center></submesh></mesh>";
    let content = model("car", "", part);
    let mut site = folder.site(&content);
    site.assert_cube_at([0.0, 0.0]);
    site.assert_cube_at([9.5, 0.5]);
    let mut harmonic = folder.site_with(&content, |to| to.ignore_state = true);
    harmonic.assert_room([0.0, 0.0], 9.0);
}

#[test]
fn a_decomposed_mesh_is_never_smaller_than_its_hulls() {
    let folder = Folder::new();
    folder.write(
        "legs.obj",
        block([0.0; 3], [1.0; 3]) + &block([2.0, 0.0, 0.0], [3.0, 1.0, 1.0]),
    );
    let shape = "<mesh optimization='convex_decomposition'><uri>legs.obj</uri></mesh>";
    folder
        .site(&model("stool", "", shape))
        .assert_room([1.5, 0.5], 0.0);
}
