//! Points as they are typed: in metres, or with a datum in degrees.

use crate::geometry::Point;
use crate::map::formats::query_file::End;
use crate::map::{LoadOptions, MapError, text, validate_point};

#[derive(Clone, Copy)]
pub(super) struct Typed {
    /// In degrees, x is the longitude.
    end: End,
    is_in_degrees: bool,
}

impl Typed {
    pub(super) fn in_metres(self, options: &LoadOptions) -> Result<End, MapError> {
        let point = match (self.is_in_degrees, options.projection()) {
            (false, _) => check_metres(self.end.point, options).map(|()| self.end.point)?,
            (true, Some(datum)) => datum.to_metres(self.end.point)?,
            (true, None) => return Err(MapError::new("a point in degrees needs a `datum`")),
        };
        Ok(End { point, ..self.end })
    }
}

/// Refuses bare numbers that can only be degrees.
pub(super) fn check_metres(point: Point, options: &LoadOptions) -> Result<(), MapError> {
    if !(options.projection()).is_some_and(|datum| datum.takes_for_degrees(point)) {
        return Ok(());
    }
    Err(MapError::new(format!(
        "{},{} looks like degrees, but bare numbers are metres; on the command line, type degrees \
         as in 52.5002N,5.5005E",
        point.x, point.y
    )))
}

/// `X,Y`.
pub(super) fn point(value: &str) -> Result<Typed, String> {
    match value.split(',').count() {
        2 => end(value),
        _ => Err("expected two numbers with a comma between them, such as -1.5,2".to_owned()),
    }
}

/// `X,Y[,YAW]`.
pub(super) fn end(value: &str) -> Result<Typed, String> {
    let expected = || {
        "expected two numbers and perhaps a finite yaw, with commas between them, such as -1.5,2 \
         or -1.5,2,3.14 or 52.5002N,5.5005E"
    };
    let finite = |word: &str| text::number(word).filter(|yaw| yaw.is_finite());
    let (first, second, yaw) = match Vec::from_iter(value.split(','))[..] {
        [first, second] => (first, second, None),
        [first, second, yaw] => (first, second, Some(finite(yaw).ok_or_else(expected)?)),
        _ => return Err(expected().to_owned()),
    };
    let metres = text::number(first).zip(text::number(second));
    let degrees = |east, north| signed(east, ['E', 'W']).zip(signed(north, ['N', 'S']));
    let (x, y) =
        (metres.or(degrees(second, first)).or(degrees(first, second))).ok_or_else(expected)?;
    let point = Point::new(x, y);
    validate_point(point).map_err(|error| error.to_string())?;
    Ok(Typed {
        end: End { point, yaw },
        is_in_degrees: metres.is_none(),
    })
}

/// Degrees that end in the letter of their hemisphere.
fn signed(word: &str, [positive, negative]: [char; 2]) -> Option<f64> {
    let word = word.trim().to_uppercase();
    let digits = word
        .strip_suffix([positive, negative])?
        .trim_end_matches([' ', '°']);
    let degrees = text::number(digits).filter(|degrees| degrees.is_sign_positive())?;
    Some(if word.ends_with(positive) {
        degrees
    } else {
        -degrees
    })
}
