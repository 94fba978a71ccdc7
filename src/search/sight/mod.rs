//! What a disc that leaves a corner's circle can head for.

pub(super) mod cone;
pub(super) mod corner;
pub(super) mod walk;
