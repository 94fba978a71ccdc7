//! Numbers as spreadsheets in any language write them.

use crate::map::text;

/// Which decimal marks a file is seen to use. That decides whether `1,234` is about one or about
/// a thousand.
#[derive(Clone, Copy, Default)]
pub(super) struct DecimalMarks {
    point: bool,
    comma: bool,
}

impl DecimalMarks {
    pub(super) fn observe(&mut self, field: &str) {
        if !could_be_thousands(field) && value(field).is_some() {
            match decimal_mark(field) {
                Some('.') => self.point = true,
                Some(_) => self.comma = true,
                None => {}
            }
        }
    }

    /// A finite number, or what is wrong with the field.
    pub(super) fn number(self, field: &str, delimiter: char) -> Result<f64, &'static str> {
        let is_doubtful = match decimal_mark(field) {
            Some('.') => self.comma && !self.point,
            Some(_) => self.point || !(self.comma || delimiter == ';'),
            None => false,
        };
        if is_doubtful && could_be_thousands(field) {
            return Err(
                "could have a decimal mark or a thousands separator; write it with the \
                        file's decimal mark and no separator",
            );
        }
        value(field).ok_or("is not a finite number")
    }
}

/// The last point or comma, unless it repeats.
fn decimal_mark(field: &str) -> Option<char> {
    let mark = field.chars().rfind(|letter| matches!(letter, '.' | ','))?;
    (field.matches(mark).count() == 1).then_some(mark)
}

fn could_be_thousands(field: &str) -> bool {
    is_grouped(field) && field.matches(['.', ',']).count() == 1 && !field.contains(is_space_like)
}

fn is_space_like(letter: char) -> bool {
    matches!(letter, ' ' | '\u{a0}' | '\u{202f}' | '\'')
}

fn is_separator(letter: char) -> bool {
    matches!(letter, '.' | ',') || is_space_like(letter)
}

/// Whether the text is digits in groups of three, as in `-12,345,678`.
fn is_grouped(whole: &str) -> bool {
    let digits = whole.trim_start_matches(['-', '+', '\u{2212}']);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    digits
        .split_once(is_separator)
        .is_some_and(|(first, rest)| {
            matches!(first.as_bytes(), [b'1'..=b'9', more @ ..] if more.len() < 3)
                && is_digits(first)
                && (rest.split(is_separator)).all(|group| group.len() == 3 && is_digits(group))
        })
}

fn value(field: &str) -> Option<f64> {
    let ungrouped = || {
        let split = decimal_mark(field).and_then(|mark| field.split_once(mark));
        let (whole, fraction) = split.unwrap_or((field, "0"));
        let digits = is_grouped(whole).then(|| whole.replace(is_separator, ""))?;
        text::number(&format!("{digits}.{fraction}"))
    };
    (text::number(field).or_else(ungrouped)).filter(|number| number.is_finite())
}
