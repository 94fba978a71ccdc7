//! Bounds the bytes that aliases expand to.
//!
//! The parser repeats an alias's values without saying so, and serde has no way to hand a counter
//! down to every value. So the count is the thread's.

use std::cell::Cell;

/// Bytes of keys and values that the aliases of a file may repeat.
const MAX_ALIAS_BYTES: usize = 64 << 20;

thread_local! {
    static BYTES_LEFT: Cell<usize> = const { Cell::new(0) };
}

pub(super) fn reset(file_bytes: usize) {
    BYTES_LEFT.set(file_bytes + MAX_ALIAS_BYTES);
}

pub(crate) fn spend(bytes: usize) -> Result<(), String> {
    let left = BYTES_LEFT.get().checked_sub(bytes).ok_or_else(|| {
        let limit = MAX_ALIAS_BYTES >> 20;
        format!("the aliases expand to more than the limit of {limit} MiB")
    })?;
    BYTES_LEFT.set(left);
    Ok(())
}
