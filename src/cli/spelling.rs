//! Messages name an option as the node does, and here they get its flag instead.

use crate::navigator::options::{Front, specs};

/// Turns `via_tolerance` into `--via-tolerance`. A name of one word is also plain English, so it
/// counts only between backticks. Names within paths and quotes stay as they are.
pub(super) fn with_flags(message: &str) -> String {
    let words = message.split_inclusive(char::is_whitespace);
    words
        .map(|word| respelt(word).unwrap_or_else(|| word.to_owned()))
        .collect()
}

fn respelt(word: &str) -> Option<String> {
    let opened = word.trim_start_matches('(');
    let bare =
        opened.trim_end_matches(|last: char| last.is_whitespace() || ".,;:?)".contains(last));
    let name = match bare.strip_prefix('`') {
        Some(quoted) => quoted.strip_suffix('`')?,
        None => bare.contains('_').then_some(bare)?,
    };
    let spec = specs(Front::CommandLine).find(|spec| spec.name == name)?;
    Some(word.replacen(bare, &format!("--{}", spec.flag()), 1))
}

#[cfg(test)]
mod tests {
    use super::with_flags;

    #[test]
    fn options_become_flags_and_nothing_else_does() {
        assert_eq!(
            with_flags("no `tolerance` (via_tolerance); see zones_file.\n"),
            "no --tolerance (--via-tolerance); see --zones.\n"
        );
        for same in [
            "the clearance is 2 m, and the key `image` or start_x is missing",
            "allow_unknown.yaml: maps/skip_missing has \"max_memory\" and 'via_tolerance'",
            "pose_spacing is no flag",
        ] {
            assert_eq!(with_flags(same), same);
        }
    }
}
