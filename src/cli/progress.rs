//! Stderr: one progress line on a terminal, and warnings that do not tear it.

use std::io::{self, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use tracing::level_filters::LevelFilter;

use super::spelling::with_flags;

#[derive(Clone)]
pub(super) struct Progress(ProgressBar);

impl Progress {
    /// Also makes this the destination of the library's warnings.
    pub(super) fn install() -> Self {
        let progress = Self(ProgressBar::no_length());
        let writer = progress.clone();
        let logger = tracing_subscriber::fmt()
            .with_writer(move || writer.clone())
            .with_max_level(LevelFilter::WARN)
            .with_target(false)
            .with_ansi(false)
            .without_time();
        let _ = tracing::subscriber::set_global_default(logger.finish());
        progress
    }

    /// Work of unknown length.
    pub(super) fn stage(&self, name: &'static str) {
        self.show(name, "{spinner} {msg} ({elapsed})");
    }

    /// Work of `count` steps, each reported with [`Self::advance`].
    pub(super) fn counted_stage(&self, name: &'static str, count: usize) {
        self.0.set_length(count as u64);
        self.0.reset_eta();
        self.show(name, "{msg} {wide_bar} {pos}/{len}, {eta} left");
    }

    pub(super) fn advance(&self, steps: usize) {
        self.0.inc(steps as u64);
    }

    /// Takes the line off the terminal while `write` runs.
    pub(super) fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        self.0.suspend(write)
    }

    pub(super) fn finish(&self) {
        self.0.finish_and_clear();
    }

    fn show(&self, name: &'static str, template: &str) {
        if self.0.is_hidden() {
            return;
        }
        if let Ok(style) = ProgressStyle::with_template(template) {
            self.0.set_style(style);
        }
        self.0.set_message(name);
        self.0.enable_steady_tick(Duration::from_millis(100));
    }
}

impl Write for Progress {
    /// Never fails: a log that nobody can read must not stop the work.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let line = with_flags(&String::from_utf8_lossy(bytes));
        let _ = self.suspend(|| io::stderr().write_all(line.as_bytes()));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
