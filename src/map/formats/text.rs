//! Text files as editors and spreadsheets save them: the one place that decodes input.

use crate::map::MapError;

/// UTF-8, UTF-16 with or without a byte-order mark, and otherwise Windows-1252.
///
/// Keys and numbers are ASCII, so the guess of a code page can only spoil a comment or a file name,
/// and a spoilt name is reported as missing.
pub(super) fn decode(bytes: Vec<u8>) -> Result<String, MapError> {
    let mut text = match bytes[..] {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes).unwrap_or_else(|error| windows_1252(error.as_bytes())),
    };
    // DOS programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if text.contains('\0') {
        return Err(MapError::new(
            "this is not a text file in UTF-8, UTF-16 or a one-byte code page",
        ));
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if !text.is_ascii() {
        text.retain(|letter| !matches!(letter, '\u{feff}' | '\u{200b}'));
    }
    Ok(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, MapError> {
    let (pairs, rest) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<String, _>>()
        .ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| MapError::new("the file begins as UTF-16 but is damaged; save it as UTF-8"))
}

fn windows_1252(bytes: &[u8]) -> String {
    /// Where it differs from Latin-1: 0x80 to 0x9f.
    const EXTRAS: &str = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
    let extras: Vec<char> = EXTRAS.chars().collect();
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let letter = |&byte: &u8| match byte {
        0x80..=0x9f => extras[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    bytes.iter().map(letter).collect()
}

/// A number as people type it: padded, with a decimal comma, or with a typographic minus.
/// It may be NaN or infinite.
pub(crate) fn number(text: &str) -> Option<f64> {
    let text = text.trim();
    let respelt = || text.replace('\u{2212}', "-").replacen(',', ".", 1).parse();
    text.parse().or_else(|_| respelt()).ok()
}

/// NaN as C libraries and YAML write it.
pub(super) fn is_nan(text: &str) -> bool {
    let word = text.trim_start_matches(['-', '+', '.']);
    let spellings = ["nan", "nan(ind)", "1.#qnan", "1.#ind"];
    spellings.iter().any(|nan| word.eq_ignore_ascii_case(nan))
}

/// Part of a file, made short and printable for a message.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// Whether the line is neither blank nor a `#` comment.
pub(super) fn has_content(line: &str) -> bool {
    line.trim_start().starts_with(|first| first != '#')
}

/// The number, from 1, of the line that holds the byte at `offset`.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&b| b == b'\n').count()
}

/// A parser's message with the line first, as in every other message, and cut short so that quoted
/// text cannot fill the screen. Line 0 is none.
pub(super) fn fault_at(message: &str, line: usize, column: usize) -> MapError {
    const LONGEST: usize = 300;
    let mut message = message.replacen(&format!(" at line {line} column {column}"), "", 1);
    if let Some((end, _)) = message.char_indices().nth(LONGEST) {
        message.replace_range(end.., "...");
    }
    match line {
        0 => MapError::new(message),
        _ => MapError::new(format!("line {line}: {message}")),
    }
}
