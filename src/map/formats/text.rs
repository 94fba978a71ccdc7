//! Text files as editors and spreadsheets save them: the one place that decodes input.

use crate::map::MapError;

/// UTF-8, or UTF-16 with a byte-order mark, as text with `\n` line ends.
///
/// Keys and numbers are ASCII, so another code page can only spoil a comment or a name, and a spoilt
/// file name is reported as missing.
pub(super) fn decode(bytes: Vec<u8>) -> Result<String, MapError> {
    let mut text = encoding_rs::UTF_8.decode(&bytes).0.into_owned();
    // DOS programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if text.contains('\0') {
        return Err(MapError::new(
            "this is not text in UTF-8, or in UTF-16 with a byte-order mark; save it as UTF-8",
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

/// A number as people type it: padded, with a decimal comma, or with a typographic minus.
/// It may be NaN or infinite.
pub(crate) fn number(text: &str) -> Option<f64> {
    let text = text.trim();
    let plain = |letter: char| match letter {
        '\u{2212}' => '-',
        ',' => '.',
        // The full-width forms of East Asian keyboards.
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(letter) - 0xfee0) as u8),
        _ => letter,
    };
    let respelt = || String::from_iter(text.chars().map(plain)).parse();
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

/// A fault of syntax, with the text at which the parser stopped. Lines and columns count from 1.
pub(super) fn syntax_fault(text: &str, message: &str, line: usize, column: usize) -> MapError {
    let written = text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
    let rest = String::from_iter(written.chars().skip(column.saturating_sub(1)).take(100));
    let message = match rest.chars().next() {
        None => message.to_owned(),
        Some('\t') => format!("{message}; indent with spaces, not with tabs"),
        Some(_) => format!("{message}, at {}", quoted(&rest)),
    };
    fault_at(&message, line, column)
}
