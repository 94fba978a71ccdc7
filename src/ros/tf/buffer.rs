//! The tree of frames, with a short history of each moving one.

use std::collections::{HashMap, VecDeque};
use std::time::Duration;

use nalgebra::Isometry3;

use crate::limits::{MAX_TF_FRAMES, MAX_TF_SAMPLES};
use crate::navigator::Fit;

/// As long as tf2 remembers.
const HISTORY: Duration = Duration::from_secs(10);
/// Localisation stamps its transforms up to this far ahead.
pub(super) const POST_DATING: Duration = Duration::from_secs(2);

/// Why two frames cannot be related.
#[derive(Clone, Debug, thiserror::Error)]
#[error("no transform from '{from}' to '{to}': {cause}")]
pub(crate) struct TfError {
    from: String,
    to: String,
    cause: String,
    /// No chain of frames joins the two, as opposed to one that is out of date.
    pub(crate) disconnected: bool,
}

/// The moment at which a transform is wanted.
#[derive(Clone, Copy)]
pub(crate) struct When {
    /// Zero asks for the latest moment that the whole chain is known at.
    pub(crate) stamp: Duration,
    pub(crate) now: Duration,
    /// How far outside its history a link's nearest sample still counts.
    pub(crate) tolerance: Duration,
    pub(crate) fit: Fit,
}

struct Link {
    parent: String,
    fixed: bool,
    /// The child's pose in the parent, in order of time. Never empty.
    samples: VecDeque<(Duration, Isometry3<f64>)>,
}

impl Link {
    fn oldest(&self) -> Duration {
        self.samples[0].0
    }

    fn newest(&self) -> Duration {
        self.samples[self.samples.len() - 1].0
    }

    /// The stamp of the last sample up to `limit`, or of the first if all are later.
    fn newest_by(&self, limit: Duration) -> Duration {
        self.samples[self.count_by(limit).saturating_sub(1)].0
    }

    fn count_by(&self, limit: Duration) -> usize {
        self.samples.partition_point(|(stamp, _)| *stamp <= limit)
    }

    fn at(&self, time: Duration) -> Isometry3<f64> {
        let after = self.count_by(time);
        let (from_time, from) = &self.samples[after.saturating_sub(1)];
        match self.samples.get(after) {
            Some((to_time, to)) if after > 0 && *to_time <= time + HISTORY => from.lerp_slerp(
                to,
                (time - *from_time).div_duration_f64(*to_time - *from_time),
            ),
            _ => *from,
        }
    }
}

/// Links by the name of their child.
#[derive(Default)]
pub(super) struct Buffer(HashMap<String, Link>);

impl Buffer {
    /// A `stamp` of `None` makes the link static.
    pub(super) fn insert(
        &mut self,
        parent: &str,
        child: &str,
        stamp: Option<Duration>,
        pose: Isometry3<f64>,
    ) -> Result<(), String> {
        if parent.is_empty() || child.is_empty() || parent == child {
            return Err("it needs two different frames".into());
        }
        let (fixed, time) = (stamp.is_none(), stamp.unwrap_or_default());
        if let Some(link) = self.0.get_mut(child)
            && (link.parent == parent && !link.fixed && !fixed)
        {
            // A lone sample from the far future must not make the right ones look old.
            let is_leap = time > link.newest() + HISTORY;
            let present = if is_leap { link.newest() } else { time };
            let samples = &mut link.samples;
            match samples.binary_search_by_key(&time, |(stamp, _)| *stamp) {
                Ok(index) => samples[index].1 = pose,
                Err(index) => samples.insert(index, (time, pose)),
            }
            // Both ends, so that one sample with a wrong stamp cannot shut out the right ones.
            samples.truncate(samples.partition_point(|(stamp, _)| *stamp <= time + HISTORY));
            while samples.len() > MAX_TF_SAMPLES || samples[0].0 + HISTORY < present {
                samples.pop_front();
            }
            return Ok(());
        }
        if self.0.len() >= MAX_TF_FRAMES && !self.0.contains_key(child) {
            self.0
                .retain(|_, link| link.fixed || link.newest() + HISTORY >= time);
            if self.0.len() >= MAX_TF_FRAMES {
                return Err(format!("the limit of {MAX_TF_FRAMES} frames is reached"));
            }
        }
        let link = Link {
            parent: parent.to_owned(),
            fixed,
            samples: [(time, pose)].into(),
        };
        self.0.insert(child.to_owned(), link);
        Ok(())
    }

    pub(super) fn forget_moving(&mut self) {
        self.0.retain(|_, link| link.fixed);
    }

    /// The frame and its ancestors, or `None` if they form a loop.
    fn ancestry<'a>(&'a self, frame: &'a str) -> Option<Vec<&'a str>> {
        let parent = |child: &&str| self.0.get(*child).map(|link| link.parent.as_str());
        let frames: Vec<_> = std::iter::successors(Some(frame), parent)
            .take(self.0.len() + 2)
            .collect();
        (frames.len() <= self.0.len() + 1).then_some(frames)
    }

    /// What takes coordinates in `from` to coordinates in `to`.
    pub(super) fn lookup(
        &self,
        from: &str,
        to: &str,
        when: When,
    ) -> Result<Isometry3<f64>, TfError> {
        let error = |cause: String, disconnected| TfError {
            from: from.to_owned(),
            to: to.to_owned(),
            cause,
            disconnected,
        };
        let (Some(mut up), Some(mut down)) = (self.ancestry(from), self.ancestry(to)) else {
            return Err(error("the frames form a loop".into(), false));
        };
        if up.last() != down.last() {
            return Err(error(
                "nothing on /tf or /tf_static connects them".into(),
                true,
            ));
        }
        while up.last().is_some() && up.last() == down.last() {
            up.pop();
            down.pop();
        }
        let time = self.common_time(up.iter().chain(&down).copied(), when);
        let time = time.map_err(|cause| error(cause, false))?;
        let to_ancestor = |frames: &[&str]| {
            frames.iter().fold(Isometry3::identity(), |pose, &frame| {
                self.0[frame].at(time) * pose
            })
        };
        Ok(to_ancestor(&down).inverse() * to_ancestor(&up))
    }

    /// The time at which to read the links of these frames, if each is known near enough to it.
    fn common_time<'a>(
        &self,
        frames: impl Iterator<Item = &'a str>,
        when: When,
    ) -> Result<Duration, String> {
        let latest = when.stamp.is_zero();
        let wanted = if latest { when.now } else { when.stamp };
        // Localisation post-dates its transform, so for the latest pose the near future is no fault.
        let (early_tolerance, late_tolerance) = match when.fit {
            _ if latest => (HISTORY, when.tolerance),
            Fit::Exact => (Duration::ZERO, Duration::ZERO),
            Fit::Near => (when.tolerance, when.tolerance),
            Fit::NearOrLater if wanted <= when.now => (when.now - wanted + HISTORY, when.tolerance),
            Fit::NearOrLater => (HISTORY, when.tolerance),
        };
        // A sample beyond this has a wrong stamp, and says nothing about the time asked for.
        let horizon = wanted + if latest { POST_DATING } else { HISTORY };
        let mut newest = Duration::MAX;
        for (frame, link) in frames
            .map(|frame| (frame, &self.0[frame]))
            .filter(|(_, link)| !link.fixed)
        {
            let (late, early) = (
                wanted.saturating_sub(link.newest_by(horizon)),
                link.oldest().saturating_sub(wanted),
            );
            let parent = &link.parent;
            if late > late_tolerance && late <= when.tolerance {
                return Err(format!(
                    "'{parent}' -> '{frame}' did not come for this stamp within transform_tolerance; \
                     the latest is {late:.2?} older"
                ));
            }
            if late > late_tolerance {
                return Err(format!(
                    "'{parent}' -> '{frame}' is stale: {late:.2?} old, and transform_tolerance is {:.2?}",
                    when.tolerance
                ));
            }
            if early > early_tolerance {
                return Err(format!(
                    "'{parent}' -> '{frame}' is known only from {early:.2?} after the time asked for; \
                     check the stamp, and that all nodes agree on use_sim_time"
                ));
            }
            newest = newest.min(link.newest_by(horizon));
        }
        Ok(if latest { newest } else { wanted })
    }
}

#[cfg(test)]
#[path = "buffer_tests.rs"]
mod tests;
