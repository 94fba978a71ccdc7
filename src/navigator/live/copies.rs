//! To hear every kind of publisher, an input is subscribed to more than once, and a message may
//! then arrive on each subscription. Applying a copy would undo whatever came in between.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// After this long, an equal message is a new one.
const COPY_TIME: Duration = Duration::from_secs(10);
const REMEMBERED: usize = 256;
const MAX_SUBSCRIPTIONS: usize = 3;

/// The messages that have counted, of those that replace each other.
#[derive(Default)]
pub struct Copies {
    counted: VecDeque<(u64, Instant)>,
    /// How many of them each subscription has passed. It keeps their order, but may lose some.
    passed: [usize; MAX_SUBSCRIPTIONS],
}

impl Copies {
    /// `subscription` is 0, 1 or 2.
    pub fn is_copy(&mut self, fingerprint: u64, subscription: usize, at: Instant) -> bool {
        self.forget(at);
        let passed = &mut self.passed[subscription];
        let mut to_come = self.counted.range(*passed..);
        if let Some(skipped) = to_come.position(|(known, _)| *known == fingerprint) {
            *passed += skipped + 1;
            return true;
        }
        // This may be an old message that arrives late. The newer ones must then count again.
        self.counted.push_back((fingerprint, at));
        *passed = self.counted.len();
        false
    }

    /// Whether no copy is expected any more.
    pub fn is_over(&mut self, at: Instant) -> bool {
        self.forget(at);
        self.counted.is_empty()
    }

    fn forget(&mut self, now: Instant) {
        let old = (self.counted).partition_point(|(_, at)| now.duration_since(*at) >= COPY_TIME);
        let count = old.max(self.counted.len().saturating_sub(REMEMBERED));
        self.counted.drain(..count);
        self.passed = self.passed.map(|passed| passed.saturating_sub(count));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const V: usize = 0;
    const L: usize = 1;
    const LOSSY: usize = 2;

    fn applied(arrivals: &[(u64, usize)]) -> Vec<u64> {
        let (mut copies, now) = (Copies::default(), Instant::now());
        let fresh = arrivals
            .iter()
            .filter(|(message, on)| !copies.is_copy(*message, *on, now));
        fresh.map(|(message, _)| *message).collect()
    }

    #[test]
    fn each_publication_counts_once() {
        assert_eq!(applied(&[(1, V), (1, L), (1, L), (1, V)]), [1, 1]);
        assert_eq!(applied(&[(1, V), (2, V), (1, L), (2, L)]), [1, 2]);
        assert_eq!(applied(&[(1, V), (1, V)]), [1, 1]);
        assert_eq!(applied(&[(1, V), (2, V), (1, LOSSY), (1, L)]), [1, 2]);
    }

    #[test]
    fn a_late_old_message_is_not_the_last_word() {
        assert_eq!(applied(&[(2, V), (1, L), (2, L)]).last(), Some(&2));
        assert_eq!(applied(&[(2, LOSSY), (1, V), (2, V)]).last(), Some(&2));
    }
}
