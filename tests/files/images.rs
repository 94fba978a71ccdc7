use std::io::Cursor;

use cdt_planner::{Grid, Map};
use image::{DynamicImage, GrayImage, ImageFormat, RgbaImage};

use crate::support::{Folder, assert_mentions, ros_map};

/// Two rows of four, from the top: `#..#` and `##..`.
const SHADES: [u8; 8] = [0, 255, 255, 0, 0, 0, 255, 255];
const CELLS: [i8; 8] = [100, 100, 0, 0, 100, 0, 0, 100];

pub fn encoded(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn sample() -> DynamicImage {
    GrayImage::from_raw(4, 2, SHADES.to_vec()).unwrap().into()
}

/// A PNG of the chunks given, with stored rather than compressed rows.
pub fn png(size: [u32; 2], depth_and_type: [u8; 2], palette: &[u8], rows: &[u8]) -> Vec<u8> {
    let chunk = |kind: &[u8], data: &[u8]| {
        let body = [kind, data].concat();
        let crc = !body.iter().fold(!0_u32, |crc, &byte| {
            (0..8).fold(crc ^ u32::from(byte), |c, _| {
                (c >> 1) ^ (0xedb8_8320 * (c & 1))
            })
        });
        [
            &(data.len() as u32).to_be_bytes()[..],
            &body,
            &crc.to_be_bytes(),
        ]
        .concat()
    };
    let (a, b) = (rows.iter()).fold((1, 0), |(a, b), &x| {
        (a + u32::from(x), b + a + u32::from(x))
    });
    let length = rows.len() as u8;
    let stored = [0x78, 1, 1, length, 0, !length, 0xff];
    let header = [
        size.map(u32::to_be_bytes).as_flattened(),
        &depth_and_type,
        &[0; 3],
    ]
    .concat();
    [
        b"\x89PNG\r\n\x1a\n".to_vec(),
        chunk(b"IHDR", &header),
        if palette.is_empty() {
            Vec::new()
        } else {
            chunk(b"PLTE", palette)
        },
        chunk(
            b"IDAT",
            &[&stored[..], rows, &((b << 16) | a).to_be_bytes()].concat(),
        ),
        chunk(b"IEND", &[]),
    ]
    .concat()
}

/// An uncompressed TIFF of 4 x 2 with these further tags. A colour map is white, then black.
fn tiff(tags: &[(u16, u32)], rows: &[u8]) -> Vec<u8> {
    let colours = [255, 255, 0, 0].repeat(3);
    let (first_row, length) = (8 + colours.len() as u32, rows.len() as u32);
    let mut tags = [tags, &[(256, 4), (257, 2), (273, first_row), (279, length)]].concat();
    tags.sort_unstable();
    let mut file = [
        b"II*\0",
        &(first_row + length).to_le_bytes()[..],
        &colours,
        rows,
    ]
    .concat();
    file.extend((tags.len() as u16).to_le_bytes());
    for (tag, value) in tags {
        let (count, value) = if tag == 320 { (6, 8) } else { (1, value) };
        file.extend([tag, 3].map(u16::to_le_bytes).as_flattened());
        file.extend([count, value].map(u32::to_le_bytes).as_flattened());
    }
    [file, vec![0; 4]].concat()
}

#[track_caller]
fn assert_cells(image: &[u8], yaml: &str, width: usize, cells: &[i8]) {
    let folder = Folder::new();
    folder.write("image", image);
    let expected = Grid::new(
        width,
        cells.len() / width,
        0.5,
        [-1.5, 2.0, 0.0],
        cells.to_vec(),
    );
    let map = folder.load("m.yaml", ros_map("image") + yaml);
    assert_eq!(
        map,
        Map::Grid(expected.unwrap()),
        "{}",
        image.escape_ascii()
    );
}

#[test]
fn every_format_and_depth_gives_the_same_cells() {
    let wide: Vec<u8> = SHADES.iter().flat_map(|&shade| [shade; 2]).collect();
    let colour: Vec<u8> = SHADES.iter().flat_map(|&shade| [shade; 3]).collect();
    for image in [
        encoded(sample(), ImageFormat::Png),
        encoded(sample().into_luma16(), ImageFormat::Png),
        encoded(sample().into_luma_alpha8(), ImageFormat::Png),
        encoded(sample().into_rgb8(), ImageFormat::Png),
        encoded(sample().into_rgba16(), ImageFormat::Png),
        png([4, 2], [1, 0], &[], &[0, 0b0110_0000, 0, 0b0011_0000]),
        png(
            [4, 2],
            [1, 3],
            &[254, 254, 254, 9, 9, 9],
            &[0, 0b1001_0000, 0, 0b1100_0000],
        ),
        encoded(sample(), ImageFormat::Bmp),
        encoded(sample().into_rgb8(), ImageFormat::Bmp),
        encoded(sample(), ImageFormat::Jpeg),
        [encoded(sample(), ImageFormat::Jpeg), vec![1; 9_000]].concat(),
        encoded(sample(), ImageFormat::Tiff),
        encoded(sample().into_rgba16(), ImageFormat::Tiff),
        encoded(sample().into_rgb32f(), ImageFormat::Tiff),
        tiff(&[(258, 1), (262, 0)], &[0b1001_0000, 0b1100_0000]),
        tiff(&[(258, 4), (262, 1)], &[0x0f, 0xf0, 0x00, 0xff]),
        tiff(&[(258, 1), (262, 3), (320, 0)], &[0b1001_0000, 0b1100_0000]),
        tiff(
            &[(258, 8), (262, 1), (277, 2), (338, 2)],
            SHADES.map(|shade| [shade, 255]).as_flattened(),
        ),
        [b"P5 4 2 255\n", &SHADES[..]].concat(),
        [b"P5\n# caf\xe9\n4 # width\n2\n#\n255\n", &SHADES[..]].concat(),
        [b"P5\r\n# saved on Windows\r\n4 2\r\n255\r\n", &SHADES[..]].concat(),
        [b"P5 4 2 65535\n", &wide[..]].concat(),
        [b"P6 4 2 255\n", &colour[..]].concat(),
        b"P4 4 2\n\x90\xc0".to_vec(),
        b"P1 4 2 1 0 0 1 1 1 0 0".to_vec(),
        b"P2 4 2 15  0 15 15 0 # top row\n0 0 15 15".to_vec(),
        b"\xef\xbb\xbfP2\r\n4 2\r\n1000\r\n0 999 999 0\r\n0 0 999 999\r\n".to_vec(),
    ] {
        assert_cells(&image, "", 4, &CELLS);
    }
}

#[test]
fn binary_pixels_that_look_like_text_stay_pixels() {
    assert_cells(b"P5 3 1 255\r\n# ", "mode: raw", 3, &[10, 35, 32]);
}

#[test]
fn colour_becomes_luma_and_transparency_unknown() {
    let pixels = [
        [255, 0, 0, 255],
        [0, 100, 0, 255],
        [0, 0, 255, 255],
        [9, 9, 9, 254],
    ];
    let image = RgbaImage::from_raw(4, 1, pixels.concat()).unwrap();
    assert_cells(
        &encoded(image, ImageFormat::Png),
        "mode: raw",
        4,
        &[76, 59, 29, -1],
    );
}

#[test]
fn an_image_that_is_cut_short_is_refused() {
    let folder = Folder::new();
    let noise = GrayImage::from_fn(40, 40, |x, y| [(x * y * 37) as u8].into());
    for format in [
        ImageFormat::Png,
        ImageFormat::Bmp,
        ImageFormat::Jpeg,
        ImageFormat::Pnm,
    ] {
        let whole = encoded(noise.clone(), format);
        folder.write("image", &whole[..whole.len() - 60]);
        let message = folder.refusal("m.yaml", ros_map("image"));
        assert!(
            message.contains("cut short") || message.contains("has only"),
            "{message}"
        );
    }
    folder.write("image", "<html>");
    assert_mentions(&folder.refusal("m.yaml", ros_map("image")), &["not a PGM"]);
}

#[test]
fn a_header_that_understates_the_size_is_warned_of() {
    let folder = Folder::new();
    folder.write("image", [b"P5 2 2 255\n", &SHADES[..]].concat());
    folder.write("m.yaml", ros_map("image"));
    assert_mentions(
        &folder.run("info m.yaml").stderr,
        &["4 bytes follow the pixels"],
    );
}

#[test]
fn values_left_over_in_a_text_image_are_warned_of() {
    let folder = Folder::new();
    folder.write("m.yaml", ros_map("image"));
    for (image, surplus) in [
        ("P2 2 1 255 254 254 0 0 0", Some("3 values follow")),
        ("P1 2 1 0011", Some("2 values follow")),
        ("P3 1 1 255 254 254 254 # 1 2 3\n\n", None),
    ] {
        folder.write("image", image);
        let run = folder.run("info m.yaml");
        assert_mentions(&run.stderr, surplus.as_slice());
        assert_eq!(run.stderr.is_empty(), surplus.is_none(), "{run:?}");
    }
}

#[test]
fn the_end_of_a_thumbnail_is_not_that_of_the_jpeg() {
    let noise = GrayImage::from_fn(40, 40, |x, y| [(x * y * 37) as u8].into());
    let whole = encoded(noise, ImageFormat::Jpeg);
    let thumbnail = b"\xff\xd8\xff\xe1\0\x06\xff\xd8\xff\xd9";
    let folder = Folder::new();
    folder.write("image", [thumbnail, &whole[2..whole.len() - 60]].concat());
    assert_mentions(&folder.refusal("m.yaml", ros_map("image")), &["cut short"]);
}

#[test]
fn a_git_lfs_pointer_is_named_whatever_it_stands_for() {
    let folder = Folder::new();
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n";
    folder.write("image", pointer);
    assert_mentions(&folder.refusal("m.yaml", ros_map("image")), &["Git LFS"]);
    for name in ["m.yaml", "m.wkt", "m.geojson", "m.sdf"] {
        assert_mentions(&folder.refusal(name, pointer), &["Git LFS"]);
    }
}
