//! A latched publisher's message arrives on both the volatile and the latched subscription. Applying
//! the second copy would undo whatever came in between.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// After this long, an equal message is a new one.
const TWIN_TIME: Duration = Duration::from_secs(10);
const REMEMBERED: usize = 64;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Subscription {
    #[default]
    Volatile,
    Latched,
}

/// The messages that one subscription has delivered and the other has not yet.
#[derive(Default)]
pub(super) struct Twins {
    ahead: Subscription,
    unmatched: VecDeque<(u64, Instant)>,
}

impl Twins {
    pub(super) fn is_second_copy(
        &mut self,
        fingerprint: u64,
        on: Subscription,
        at: Instant,
    ) -> bool {
        self.unmatched
            .retain(|(_, first)| at.duration_since(*first) < TWIN_TIME);
        if on != self.ahead {
            if let Some(index) = self
                .unmatched
                .iter()
                .position(|(seen, _)| *seen == fingerprint)
            {
                self.unmatched.drain(..=index);
                return true;
            }
            // This may be an old message that arrives late. The newer ones must then count again.
            self.unmatched.clear();
            self.ahead = on;
        }
        if self.unmatched.len() == REMEMBERED {
            self.unmatched.pop_front();
        }
        self.unmatched.push_back((fingerprint, at));
        false
    }
}

#[cfg(test)]
mod tests {
    use super::Subscription::{Latched as L, Volatile as V};
    use super::*;

    fn applied(arrivals: &[(u64, Subscription)]) -> Vec<u64> {
        let (mut twins, now) = (Twins::default(), Instant::now());
        let fresh = arrivals
            .iter()
            .filter(|(message, on)| !twins.is_second_copy(*message, *on, now));
        fresh.map(|(message, _)| *message).collect()
    }

    #[test]
    fn each_publication_counts_once() {
        assert_eq!(applied(&[(1, V), (1, L), (1, L), (1, V)]), [1, 1]);
        assert_eq!(applied(&[(1, V), (2, V), (1, L), (2, L)]), [1, 2]);
        assert_eq!(applied(&[(1, V), (1, V)]), [1, 1]);
    }

    #[test]
    fn a_late_old_message_is_not_the_last_word() {
        assert_eq!(applied(&[(2, V), (1, L), (2, L)]).last(), Some(&2));
    }
}
