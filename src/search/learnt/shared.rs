//! All that is learnt of one build.

use super::web::Webs;

/// Shared by every roadmap that edits make of the build. It describes the one searched last.
#[derive(Debug, Default)]
pub(crate) struct Learnt {
    pub(in crate::search) webs: Webs,
}

impl Learnt {
    pub(crate) fn memory_bytes(&self) -> usize {
        self.webs.memory_bytes()
    }
}
