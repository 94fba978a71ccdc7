//! A built-in font, because robots and containers often have none.

use std::sync::LazyLock;

use tiny_skia::PathBuilder;
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::drawing::Pixel;

static FACE: LazyLock<Face> = LazyLock::new(|| {
    Face::parse(epaint_default_fonts::UBUNTU_LIGHT, 0).expect("the built-in font is valid")
});

/// The room that the text needs, with some to spare for an SVG viewer's wider font.
pub(super) fn room(text: &str, size: f32) -> f32 {
    1.1 * glyphs(text).map(|glyph| advance(glyph, size)).sum::<f32>()
}

pub(super) fn outline(text: &str, at: Pixel, size: f32) -> Option<tiny_skia::Path> {
    let mut pen = Pen {
        path: PathBuilder::new(),
        at,
        scale: size / f32::from(FACE.units_per_em()),
    };
    for glyph in glyphs(text) {
        FACE.outline_glyph(glyph, &mut pen);
        pen.at[0] += advance(glyph, size);
    }
    pen.path.finish()
}

/// Glyph 0 is the box that stands for a missing letter.
fn glyphs(text: &str) -> impl Iterator<Item = GlyphId> {
    (text.chars()).map(|letter| FACE.glyph_index(letter).unwrap_or(GlyphId(0)))
}

fn advance(glyph: GlyphId, size: f32) -> f32 {
    f32::from(FACE.glyph_hor_advance(glyph).unwrap_or(0)) * size / f32::from(FACE.units_per_em())
}

struct Pen {
    path: PathBuilder,
    at: Pixel,
    scale: f32,
}

impl Pen {
    fn place(&self, x: f32, y: f32) -> Pixel {
        [self.at[0] + x * self.scale, self.at[1] - y * self.scale]
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        let [x, y] = self.place(x, y);
        self.path.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let [x, y] = self.place(x, y);
        self.path.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let ([x1, y1], [x, y]) = (self.place(x1, y1), self.place(x, y));
        self.path.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let ([x1, y1], [x2, y2]) = (self.place(x1, y1), self.place(x2, y2));
        let [x, y] = self.place(x, y);
        self.path.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
