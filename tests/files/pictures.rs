use std::fs;

use crate::support::{Folder, TWO_ROOMS, assert_mentions, ros_map};

/// The classes of an SVG file's elements, and all its text.
fn read_svg(folder: &Folder) -> (Vec<String>, String) {
    let source = fs::read_to_string(folder.0.join("out.svg")).unwrap();
    assert!(
        !source.contains("NaN") && !source.contains("inf"),
        "{source}"
    );
    let document = roxmltree::Document::parse(&source).unwrap();
    let nodes = || document.descendants();
    let classes = nodes().filter_map(|node| node.attribute("class").map(String::from));
    let texts = nodes()
        .filter(|node| node.is_text())
        .filter_map(|node| node.text());
    (classes.collect(), texts.collect())
}

#[test]
fn an_svg_shows_the_mesh_and_the_answer() {
    let folder = Folder::new();
    folder.write("m.yaml", format!("{TWO_ROOMS}points: [[2, 3]]"));
    let shown = |clearance: f64, code: i32| {
        let query = format!("--start 1,1 --via 3,1 --goal 9,2 --clearance {clearance}");
        assert_eq!(
            folder
                .run(&format!("plan m.yaml {query} --picture out.svg"))
                .code,
            code
        );
        let (classes, text) = read_svg(&folder);
        (classes.join(" "), text)
    };
    let (classes, text) = shown(0.2, 0);
    let layers = [
        "obstacles",
        "walls",
        "posts",
        "mesh",
        "steiner-points",
        "corridor",
        "path",
        "via",
    ];
    assert_mentions(&classes, &layers);
    assert_mentions(&text, &["m.yaml", "at clearance 0.2 m"]);
    assert!(!classes.contains("closed-gaps") && !classes.contains("bottleneck"));

    let (classes, text) = shown(0.4, 1);
    assert_mentions(&classes, &["closed-gaps", "bottleneck", "start", "goal"]);
    assert_mentions(&text, &["0.6"]);
    assert!(!classes.contains("path"));
}

#[test]
fn a_png_shows_the_map_the_right_way_up_and_has_lettering() {
    let folder = Folder::new();
    let corner = "boundary: [[0, 0], [10, 0], [10, 4], [0, 4]]\n\
                  obstacles: [[[0, 4], [0, 2.5], [4, 2.5], [4, 4]]]";
    folder.write("m.yaml", corner);
    let run = folder.run("plan m.yaml --start 1,1 --goal 9,1 --picture OUT.PNG");
    assert_eq!(run.code, 0, "{run:?}");
    let image = image::open(folder.0.join("OUT.PNG")).unwrap().into_rgb8();
    let column = |share: f32| {
        let x = (share * image.width() as f32) as u32;
        (0..image.height())
            .map(|y| image.get_pixel(x, y).0)
            .collect::<Vec<_>>()
    };
    let (dark, blue) = ([0x47, 0x55, 0x69], [0x25, 0x63, 0xeb]);
    let dark_above = |pixels: &[[u8; 3]]| {
        let path = pixels.iter().position(|&pixel| pixel == blue).unwrap();
        pixels[..path]
            .iter()
            .filter(|&&pixel| pixel == dark)
            .count()
    };
    assert!(dark_above(&column(0.3)) > dark_above(&column(0.7)) + 200);
    let heading = image
        .enumerate_pixels()
        .filter(|&(x, y, _)| x < 150 && y < 80);
    assert!(heading.filter(|(.., pixel)| pixel[0] < 100).count() > 200);
}

#[test]
fn a_file_name_stays_text() {
    let folder = Folder::new();
    folder.write("<b a=\"&amp;\">]]>é\u{1}.yaml", TWO_ROOMS);
    assert_eq!(folder.run("info *.yaml --picture out.svg").code, 0);
    assert_mentions(&read_svg(&folder).1, &["<b a=\"&amp;\">]]>é\u{fffd}.yaml"]);
}

#[test]
fn extreme_maps_and_queries_can_be_drawn() {
    let folder = Folder::new();
    folder.write("black.pgm", "P2 1 1 255 0");
    for map in [
        &ros_map("black.pgm"),
        "boundary: [[1, 1], [1, 1], [1, 1]]",
        "boundary: [[0, 0], [1e7, 0], [1e7, 1e-3]]",
        "boundary: [[5e5, 5e6], [500000.001, 5e6], [5e5, 5000000.001]]",
    ] {
        folder.write("m.yaml", map);
        for picture in ["out.png", "out.svg"] {
            let query = "--start 1,1 --goal -1e8,1e8 --clearance 1e8";
            let run = folder.run(&format!("plan m.yaml {query} --picture {picture}"));
            assert_eq!(run.code, 1, "{map}: {run:?}");
        }
        assert_mentions(&read_svg(&folder).1, &["m.yaml"]);
    }
}

#[test]
fn a_failed_write_leaves_the_old_picture_and_nothing_else() {
    let folder = Folder::new();
    let picture = folder.write("out.png", "the old one");
    let run =
        folder.shell("trap '' XFSZ; ulimit -f 4; \"$PLANNER\" info \"$DEMO\" --picture out.png");
    assert_eq!(run.code, 2);
    assert_mentions(&run.stderr, &["cannot write the picture out.png"]);
    assert_eq!(fs::read_to_string(picture).unwrap(), "the old one");
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1);
    assert_eq!(folder.run("info \"$DEMO\" --picture gone/out.svg").code, 2);
}

/// The data of the SVG's paths of one class.
pub fn data_of(folder: &Folder, class: &str) -> String {
    let source = fs::read_to_string(folder.0.join("out.svg")).unwrap();
    let document = roxmltree::Document::parse(&source).unwrap();
    let paths = document
        .descendants()
        .filter(|node| node.attribute("class") == Some(class));
    paths.filter_map(|path| path.attribute("d")).collect()
}

fn numbers(data: &str) -> Vec<f64> {
    let words = data.split(['M', 'l', 'h', ' ']);
    words.filter_map(|word| word.parse().ok()).collect()
}

#[test]
fn a_start_can_be_read_off_the_axes() {
    let folder = Folder::new();
    folder.write(
        "m.yaml",
        "boundary: [[499990, -7], [500010, -7], [500010, 3], [499990, 3]]",
    );
    folder.run("plan m.yaml --start 500004,-2 --goal 500005,1 --picture out.svg");
    let start = numbers(&data_of(&folder, "start"));
    let source = fs::read_to_string(folder.0.join("out.svg")).unwrap();
    let document = roxmltree::Document::parse(&source).unwrap();
    let offset = |label: &str, axis: &str, from: f64| {
        let text = document
            .descendants()
            .find(|node| node.text() == Some(label))
            .unwrap();
        text.attribute(axis).unwrap().parse::<f64>().unwrap() - from
    };
    // Text begins at its left end, on its baseline. Ticks are 2 m, or over 100 pixels, apart.
    assert!((-35.0..-15.0).contains(&offset("500004", "x", start[0])));
    assert!((0.0..10.0).contains(&offset("-2", "y", start[1])));
}

#[test]
fn unknown_space_walls_and_floor_all_look_different() {
    let folder = Folder::new();
    folder.write("m.pgm", "P2 3 3 255  254 254 254  0 254 205  254 254 254");
    folder.write("m.yaml", ros_map("m.pgm"));
    for flag in ["", "--allow-unknown"] {
        assert_eq!(
            folder
                .run(&format!("info m.yaml {flag} --picture out.png"))
                .code,
            0
        );
        let image = image::open(folder.0.join("out.png")).unwrap().into_luma8();
        let shade = |x| image.get_pixel(x, 870)[0];
        let [wall, floor, unknown] = [330, 830, 1430].map(shade);
        assert!(
            wall + 60 < unknown && unknown + 20 < floor,
            "{wall} {floor} {unknown}"
        );
    }
}

#[test]
fn only_gaps_between_places_are_marked() {
    let folder = Folder::new();
    // Teeth along a wall, a post near another, and a nook that is too small to stand in.
    let teeth: String = (1..20)
        .map(|n| format!("[[{0}, 0], [{0}, 0.3]], ", 0.2 * f64::from(n)))
        .collect();
    let walls = TWO_ROOMS.replace(
        "walls: [",
        &format!("walls: [{teeth}[[9.4, 4], [9.4, 3.4], [9.7, 3.4]], "),
    );
    folder.write("m.yaml", walls + "points: [[2, 3.7]]");
    folder.run("info m.yaml --clearance 0.4 --picture out.svg");
    assert_eq!(data_of(&folder, "closed-gaps").matches('M').count(), 1);
    assert_mentions(&read_svg(&folder).1, &["0.60 m", "too narrow for 0.4 m"]);
}

#[test]
fn zones_show_their_weights_and_directions() {
    let folder = Folder::new();
    folder.write("m.yaml", TWO_ROOMS);
    let zones = "zones:
  - {polygon: [[1, 1], [2, 1], [2, 2]], weight: 4}
  - {polygon: [[6, -9e7], [9, -9e7], [9, 9e7], [6, 9e7]], direction: 3.14159}
  - {polygon: [[3, 3], [4, 3], [4, 4]], keepout: true}";
    folder.write("z.yaml", zones);
    assert_eq!(
        folder
            .run("info m.yaml --zones z.yaml --picture out.svg")
            .code,
        0
    );
    assert_mentions(&read_svg(&folder).1, &["weight 4", "one way", "keepout"]);
    let shaft = numbers(&data_of(&folder, "one-way"));
    assert!(shaft[2] < -10.0 && shaft[3] == 0.0, "{shaft:?}");
}
