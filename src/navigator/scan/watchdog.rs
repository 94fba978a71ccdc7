//! Notices a laser that is silent, or whose scans cannot be used.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::navigator::failure::{Failure, Fault};

/// How long a laser may give no usable scan.
const PATIENCE: Duration = Duration::from_secs(2);
/// Lasers that are watched, by their frames.
const MAX_LASERS: usize = 64;

struct Laser {
    /// When its last usable scan came, or else its first scan.
    usable: Duration,
    heard: Duration,
    has_worked: bool,
    /// Why its latest scan was not used.
    refusal: Option<Failure>,
}

impl Laser {
    /// A stray message in an unknown frame is no laser.
    fn is_stray(&self, now: Duration) -> bool {
        !self.has_worked && now.saturating_sub(self.heard) >= PATIENCE
    }
}

/// Times are the clock's run time.
pub struct Watchdog {
    since: Duration,
    lasers: BTreeMap<String, Laser>,
}

impl Watchdog {
    pub fn start(now: Duration) -> Self {
        Self {
            since: now,
            lasers: BTreeMap::new(),
        }
    }

    /// Notes a scan in this frame, and why it was not used.
    pub fn hear(&mut self, frame: &str, refusal: Option<Failure>, now: Duration) {
        self.lasers.retain(|_, laser| !laser.is_stray(now));
        if self.lasers.len() >= MAX_LASERS && !self.lasers.contains_key(frame) {
            return;
        }
        let laser = self.lasers.entry(frame.to_owned()).or_insert(Laser {
            usable: now,
            heard: now,
            has_worked: false,
            refusal: None,
        });
        if refusal.is_none() {
            (laser.usable, laser.has_worked) = (now, true);
        }
        (laser.heard, laser.refusal) = (now, refusal);
    }

    /// Fails while the robot is blind with any of its lasers.
    pub fn check(&self, now: Duration) -> Result<(), Failure> {
        let is_overdue = |since: Duration| now.saturating_sub(since) >= PATIENCE;
        let mut lasers = self.lasers.iter().filter(|(_, laser)| !laser.is_stray(now));
        if let Some((frame, laser)) = lasers.find(|(_, laser)| is_overdue(laser.usable)) {
            let silence = now - laser.usable;
            return Err(
                match laser.refusal.as_ref().filter(|_| !is_overdue(laser.heard)) {
                    Some(refusal) => refusal
                        .clone()
                        .of(&format!("the laser '{frame}' cannot be used")),
                    None => Failure::new(
                        Fault::NoMap,
                        format!("the laser '{frame}' has given no scan for {silence:.1?}"),
                    ),
                },
            );
        }
        if is_overdue(self.since) && !self.lasers.values().any(|laser| laser.has_worked) {
            let message = "use_scan is on, but no laser has given a usable scan";
            return Err(Failure::new(Fault::NoMap, message));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(seconds: u64) -> Duration {
        Duration::from_secs(seconds)
    }

    #[test]
    fn each_laser_that_has_worked_must_go_on() {
        let mut watchdog = Watchdog::start(at(0));
        assert!(watchdog.check(at(1)).is_ok() && watchdog.check(at(2)).is_err());
        watchdog.hear("rear", None, at(3));
        watchdog.hear("front", None, at(4));
        assert!(watchdog.check(at(4)).is_ok());
        assert!(
            watchdog
                .check(at(5))
                .unwrap_err()
                .message
                .contains("'rear'")
        );
        watchdog.hear("rear", None, at(5));
        assert!(watchdog.check(at(5)).is_ok());
    }

    #[test]
    fn a_laser_that_was_never_placed_counts_while_it_sends() {
        let mut watchdog = Watchdog::start(at(0));
        for second in 0..6 {
            watchdog.hear("front", None, at(second));
            if second < 3 {
                watchdog.hear("rear", Some(Failure::new(Fault::Transform, "")), at(second));
            }
            let fault = watchdog
                .check(at(second))
                .err()
                .map(|failure| failure.fault);
            assert_eq!(fault, (2..4).contains(&second).then_some(Fault::Transform));
        }
    }
}
