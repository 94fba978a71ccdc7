//! One of an answer's `motions`.

use serde::Serialize;

use crate::geometry::motion::{Gear, Motion};

#[derive(Serialize)]
pub(super) struct MotionJson {
    kind: &'static str,
    length: f64,
    curvature: f64,
    gear: &'static str,
    /// The change of yaw.
    turn: f64,
    /// The angle from the yaw to the direction of forward travel: 0 except for `omni`.
    drift: f64,
    /// x, y and yaw.
    from: [f64; 3],
}

impl From<&Motion> for MotionJson {
    fn from(motion: &Motion) -> Self {
        let (kind, gear) = match (motion.gear(), motion.turn == 0.0) {
            (None, _) => ("turn", "none"),
            (Some(gear), is_straight) => (
                if is_straight { "line" } else { "arc" },
                if gear == Gear::Forward {
                    "forward"
                } else {
                    "reverse"
                },
            ),
        };
        let from = motion.from;
        Self {
            kind,
            length: motion.travel.abs(),
            curvature: motion.curvature(),
            gear,
            turn: motion.turn,
            drift: motion.drift,
            from: [from.position.x, from.position.y, from.heading],
        }
    }
}
