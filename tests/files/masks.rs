use image::{ImageFormat, RgbaImage};

use crate::images::encoded;
use crate::support::{Folder, Run, assert_mentions, ros_map};

const WHITE: [u8; 4] = [255; 4];
const BLACK: [u8; 4] = [0, 0, 0, 255];

/// Plans along a row of three cells, with a fourth beside it. The mask paints the second and fourth.
fn plan_across(zone: [u8; 4], aside: [u8; 4]) -> Run {
    let folder = Folder::new();
    folder.write("m.pgm", "P2 4 1 255 254 254 254 254");
    folder.write("m.yaml", ros_map("m.pgm"));
    let mask = RgbaImage::from_raw(4, 1, [WHITE, zone, WHITE, aside].concat()).unwrap();
    folder.write("paint.png", encoded(mask, ImageFormat::Png));
    folder.write("mask.yaml", ros_map("paint.png"));
    folder
        .run("plan m.yaml --keepout mask.yaml --start -1.25,2.25 --goal -0.25,2.25 --clearance 0.1")
}

#[test]
fn a_mask_that_forbids_nothing_is_named() {
    for (zone, aside, cause) in [
        ([128, 128, 128, 255], WHITE, "occupied_thresh"),
        (WHITE, WHITE, "no occupied cell"),
    ] {
        let run = plan_across(zone, aside);
        assert_eq!(run.code, 0, "{run:?}");
        assert_mentions(&run.stderr, &["mask.yaml", "paint.png", cause]);
    }
}

#[test]
fn paint_of_any_colour_and_opacity_forbids() {
    for (zone, aside) in [
        (BLACK, WHITE),
        (BLACK, [0; 4]),
        ([0, 255, 0, 255], WHITE),
        ([255, 225, 225, 255], WHITE),
        ([0, 0, 0, 254], WHITE),
        ([255, 255, 0, 60], [255, 255, 255, 60]),
    ] {
        let run = plan_across(zone, aside);
        assert_eq!((run.code, run.stderr.as_str()), (1, ""));
    }
}

#[test]
fn a_zone_painted_on_the_map_itself_is_named_too() {
    let folder = Folder::new();
    let map = RgbaImage::from_raw(2, 1, [WHITE, [255, 255, 0, 255]].concat()).unwrap();
    folder.write("m.png", encoded(map, ImageFormat::Png));
    folder.write("m.yaml", ros_map("m.png"));
    assert_mentions(
        &folder.run("info m.yaml").stderr,
        &["m.png", "in colour are free"],
    );
}
