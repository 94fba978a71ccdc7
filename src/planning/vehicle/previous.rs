//! What a vehicle can keep of its previous path.

use nalgebra::Isometry2;

use super::direct::{End, LegPath};
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::{Point, distance};
use crate::path::Segment;
use crate::planning::previous::Previous;
use crate::planning::waypoint::Waypoint;
use crate::search::vehicle::{MotionPath, VehicleModel};

/// How many of its sizes along the way a vehicle may join it, or leave it before its end.
const JOINS: [f64; 6] = [0.0, 0.5, 1.0, 2.0, 4.0, 8.0];

/// One leg of a previous path, in the roadmap's own frame.
pub(super) struct PreviousLeg {
    path: MotionPath,
    pub(super) end: Pose,
}

impl PreviousLeg {
    /// The previous leg to the same target, which has `legs_left` legs after it.
    pub(super) fn new(
        previous: Previous,
        frame: &Isometry2<f64>,
        model: &VehicleModel,
        target: &Waypoint,
        legs_left: usize,
    ) -> Option<Self> {
        let index = previous.leg_to(target, legs_left)?;
        let drive = previous.path.drive.as_ref()?;
        let to_local = frame.inverse();
        let motions = drive.motions[drive.legs[index].clone()].iter();
        let motions: Vec<_> = motions
            .map(|motion| motion.transformed(&to_local))
            .collect();
        let (start, end) = (motions.first()?.from, motions.last()?.end());
        Some(Self {
            path: MotionPath::new(&model.steering, start, motions),
            end,
        })
    }

    /// The same motions, from where the vehicle can steer onto them, if it can still drive them.
    pub(super) fn rejoined(
        &self,
        model: &mut VehicleModel,
        from: &End,
        to: &End,
    ) -> Option<LegPath> {
        let nearest_to = |end: &End, pose: Pose| {
            let roots = end.roots.iter().map(|root| root.pose);
            roots.min_by(|&a, &b| apart(model, a, pose).total_cmp(&apart(model, b, pose)))
        };
        let nearest = self.nearest(model, from.roots[0].pose, from.is_free);
        let (start, goal) = (
            nearest_to(from, self.path.pose_at(nearest))?,
            nearest_to(to, self.end)?,
        );
        let (size, whole) = (model.steering.size, self.path.measure());
        let join = |model: &mut VehicleModel, ends: [Pose; 2], skipped: f64| {
            model
                .link(
                    ends,
                    [0.0; 2],
                    2.0 * skipped + 2.0 * size + 2.0 * distance(ends[0].position, ends[1].position),
                )
                .map(|link| link.0)
        };
        let (begin, first) = JOINS.into_iter().find_map(|sizes| {
            let begin = (nearest + sizes * size).min(whole);
            Some((
                begin,
                join(model, [start, self.path.pose_at(begin)], begin - nearest)?,
            ))
        })?;
        let (end, last) = JOINS.into_iter().find_map(|sizes| {
            let end = (whole - sizes * size).max(begin);
            Some((
                end,
                join(model, [self.path.pose_at(end), goal], whole - end)?,
            ))
        })?;
        let middle = self.path.between([begin, end]);
        let steering = model.steering;
        let holds = middle.iter().all(|motion| {
            steering.allows(motion) && model.is_clear(motion) && model.cost(motion).is_some()
        });
        holds.then(|| {
            LegPath::new(
                [start, goal],
                first.into_iter().chain(middle).chain(last).collect(),
            )
        })
    }

    /// The origin's route from a pose onto the leg, along it, and on to a point.
    pub(super) fn route(&self, model: &VehicleModel, from: Pose, to: Point) -> Vec<Segment> {
        let nearest = self.nearest(model, from, true);
        let rest = self.path.between([nearest, self.path.measure()]);
        let onto = Segment::line(from.position, self.path.pose_at(nearest).position);
        let along = rest.iter().filter_map(Segment::track_of);
        onto.into_iter()
            .chain(along)
            .chain(Segment::line(self.end.position, to))
            .collect()
    }

    /// The place on the way that is most like the pose.
    fn nearest(&self, model: &VehicleModel, pose: Pose, has_any_yaw: bool) -> f64 {
        self.path.nearest(|other| match has_any_yaw {
            true => distance(other.position, pose.position),
            false => apart(model, other, pose),
        })
    }
}

fn apart(model: &VehicleModel, a: Pose, b: Pose) -> f64 {
    let turn = wrapped(a.heading - b.heading) * model.steering.size / 2.0;
    distance(a.position, b.position).hypot(turn)
}
