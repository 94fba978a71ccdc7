//! What to draw, in pixels from the top left. Both file formats are written from it.

pub(super) type Pixel = [f32; 2];

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Color {
    pub(super) rgb: u32,
    pub(super) opacity: f32,
}

impl Color {
    pub(super) const WHITE: Self = Self::new(0xffffff);

    pub(super) const fn new(rgb: u32) -> Self {
        Self { rgb, opacity: 1.0 }
    }

    pub(super) const fn faded(self, opacity: f32) -> Self {
        Self { opacity, ..self }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// Rings, filled together by the non-zero rule.
    Fill(Color),
    /// Polylines of this width, with round ends and joins.
    Line(Color, f32),
    /// A disc of this radius at every point.
    Dots(Color, f32),
}

pub(super) enum Item {
    Shapes {
        /// The element's class in SVG, for those who restyle it.
        name: &'static str,
        style: Style,
        shapes: Vec<Vec<Pixel>>,
    },
    Text {
        text: String,
        /// The left end of the baseline.
        at: Pixel,
        size: f32,
        color: Color,
    },
}

#[derive(Default)]
pub(super) struct Drawing {
    pub(super) size: Pixel,
    /// From back to front.
    pub(super) items: Vec<Item>,
    pub(super) legend: Vec<(Style, String)>,
}

impl Drawing {
    /// Returns whether there was anything to add.
    pub(super) fn add(
        &mut self,
        name: &'static str,
        style: Style,
        mut shapes: Vec<Vec<Pixel>>,
    ) -> bool {
        shapes.retain(|shape| !shape.is_empty());
        if shapes.is_empty() {
            return false;
        }
        self.items.push(Item::Shapes {
            name,
            style,
            shapes,
        });
        true
    }

    /// Adds shapes and, if there are any, a line in the legend.
    pub(super) fn add_labelled(
        &mut self,
        name: &'static str,
        style: Style,
        shapes: Vec<Vec<Pixel>>,
        label: impl Into<String>,
    ) {
        if self.add(name, style, shapes) {
            self.label((style, label.into()));
        }
    }

    pub(super) fn label(&mut self, entry: (Style, String)) {
        if !self.legend.contains(&entry) {
            self.legend.push(entry);
        }
    }

    pub(super) fn text(&mut self, text: &str, at: Pixel, size: f32, color: Color) {
        // XML has no way to write these, not even escaped.
        let is_unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        self.items.push(Item::Text {
            text: text.replace(is_unwritable, "\u{fffd}"),
            at,
            size,
            color,
        });
    }
}

pub(super) fn rectangle([left, top]: Pixel, [right, bottom]: Pixel) -> Vec<Pixel> {
    vec![[left, top], [right, top], [right, bottom], [left, bottom]]
}
