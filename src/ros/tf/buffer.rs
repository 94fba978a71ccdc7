//! The tree of frames, with a short history of each moving one.

use std::collections::{HashMap, VecDeque};
use std::time::Duration;

use nalgebra::Isometry3;

use crate::limits::{MAX_TF_FRAMES, MAX_TF_SAMPLES};

/// As long as tf2 remembers.
const HISTORY: Duration = Duration::from_secs(10);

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
pub(super) struct When {
    /// Zero asks for the latest moment that the whole chain is known at.
    pub(super) stamp: Duration,
    pub(super) now: Duration,
    /// How far outside its history a link's nearest sample still counts.
    pub(super) tolerance: Duration,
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

    fn at(&self, time: Duration) -> Isometry3<f64> {
        let after = self.samples.partition_point(|(stamp, _)| *stamp <= time);
        let (from_time, from) = &self.samples[after.saturating_sub(1)];
        match self.samples.get(after) {
            Some((to_time, to)) if after > 0 => from.lerp_slerp(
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
            let samples = &mut link.samples;
            match samples.binary_search_by_key(&time, |(stamp, _)| *stamp) {
                Ok(index) => samples[index].1 = pose,
                Err(index) => samples.insert(index, (time, pose)),
            }
            // Both ends, so that one sample with a wrong stamp cannot shut out the right ones.
            samples.truncate(samples.partition_point(|(stamp, _)| *stamp <= time + HISTORY));
            while samples.len() > MAX_TF_SAMPLES || samples[0].0 + HISTORY < time {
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
        let early_tolerance = if latest { HISTORY } else { when.tolerance };
        let mut newest = Duration::MAX;
        for (frame, link) in frames
            .map(|frame| (frame, &self.0[frame]))
            .filter(|(_, link)| !link.fixed)
        {
            let (late, early) = (
                wanted.saturating_sub(link.newest()),
                link.oldest().saturating_sub(wanted),
            );
            let parent = &link.parent;
            if late > when.tolerance {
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
            newest = newest.min(link.newest());
        }
        Ok(if latest { newest } else { wanted })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seconds(seconds: f64) -> Duration {
        Duration::from_secs_f64(seconds)
    }

    fn shift(x: f64) -> Isometry3<f64> {
        Isometry3::translation(x, 0.0, 0.0)
    }

    fn robot_x(buffer: &Buffer, stamp: f64, now: f64) -> Result<f64, TfError> {
        let when = When {
            stamp: seconds(stamp),
            now: seconds(now),
            tolerance: seconds(0.5),
        };
        Ok(buffer.lookup("robot", "map", when)?.translation.x)
    }

    #[test]
    fn the_latest_pose_is_read_where_a_post_dated_link_and_a_current_one_overlap() {
        let mut buffer = Buffer::default();
        for (stamp, x) in [(99.0, 0.0), (101.0, 2.0)] {
            buffer
                .insert("map", "odom", Some(seconds(stamp)), shift(x))
                .unwrap();
        }
        buffer
            .insert("odom", "robot", Some(seconds(100.0)), shift(10.0))
            .unwrap();
        assert_eq!(robot_x(&buffer, 0.0, 100.1).unwrap(), 11.0);
    }

    #[test]
    fn history_is_bounded_in_time_and_in_count() {
        let mut buffer = Buffer::default();
        for step in 0..=300 {
            buffer
                .insert(
                    "map",
                    "robot",
                    Some(seconds(f64::from(step) / 10.0)),
                    shift(0.0),
                )
                .unwrap();
        }
        assert_eq!(buffer.0["robot"].oldest(), seconds(20.0));
        for step in 0..2 * MAX_TF_SAMPLES {
            buffer
                .insert(
                    "map",
                    "robot",
                    Some(seconds(30.0 + step as f64 * 1e-6)),
                    shift(0.0),
                )
                .unwrap();
        }
        assert_eq!(buffer.0["robot"].samples.len(), MAX_TF_SAMPLES);
    }

    #[test]
    fn a_sample_from_the_far_future_does_not_shut_out_the_present() {
        let mut buffer = Buffer::default();
        buffer
            .insert("map", "robot", Some(seconds(1e9)), shift(9.0))
            .unwrap();
        buffer
            .insert("map", "robot", Some(seconds(5.0)), shift(1.0))
            .unwrap();
        assert_eq!(robot_x(&buffer, 0.0, 5.0).unwrap(), 1.0);
    }

    #[test]
    fn a_loop_is_an_error() {
        let mut buffer = Buffer::default();
        buffer.insert("odom", "robot", None, shift(1.0)).unwrap();
        buffer.insert("robot", "odom", None, shift(1.0)).unwrap();
        assert!(
            robot_x(&buffer, 0.0, 0.0)
                .unwrap_err()
                .to_string()
                .contains("loop")
        );
    }

    #[test]
    fn frames_past_the_limit_are_refused_until_old_ones_lapse() {
        let mut buffer = Buffer::default();
        for index in 0..MAX_TF_FRAMES {
            buffer
                .insert("map", &index.to_string(), Some(seconds(1.0)), shift(0.0))
                .unwrap();
        }
        let refusal = buffer.insert("map", "robot", Some(seconds(2.0)), shift(1.0));
        assert!(refusal.unwrap_err().contains("limit"));
        buffer
            .insert("map", "robot", Some(seconds(20.0)), shift(1.0))
            .unwrap();
        assert_eq!(robot_x(&buffer, 20.0, 20.0).unwrap(), 1.0);
    }
}
