//! All that is learnt of one build.

use super::ahead::Ahead;
use super::web::Webs;

/// Shared by every roadmap that edits make of the build. It describes the one searched last.
#[derive(Debug, Default)]
pub(crate) struct Learnt {
    pub(crate) ahead: Ahead,
    pub(in crate::search) webs: Webs,
}

impl Learnt {
    pub(crate) fn memory_bytes(&self) -> usize {
        self.ahead.memory_bytes() + self.webs.memory_bytes()
    }
}
