//! The options for driving at speed and in traffic.

use super::spec::Declared;
use crate::limits::MOTION_LIMITS;
use crate::planning::{Driving, KeepSide};

#[rustfmt::skip]
pub(super) const OPTIONS: &[Declared<Driving>] = &[
    Declared::length("preferred_turning_radius", "0", |to: &mut Driving, metres| to.preferred_turning_radius = metres)
        .robot("1")
        .means("Bends are this many metres in radius wherever there is room, and otherwise as wide as fits"),
    Declared::choice("keep_side", "none", &["none", "left", "right"], |to: &mut Driving, name| {
        to.keep_side = match name { "left" => KeepSide::Left, "right" => KeepSide::Right, _ => KeepSide::None };
    })
        .means("Where a passage has room for two such robots, stay in this half"),
    Declared::length("wrong_way_distance", "0", |to: &mut Driving, metres| to.wrong_way_distance = metres)
        .robot("1.5")
        .means("How many metres in all the robot may go against one-way zones, where no lawful way is found"),
    Declared::real("max_speed", "0", 0.0..=*MOTION_LIMITS.end(), |to: &mut Driving, speed| to.limits.speed = speed)
        .means("The robot's top speed, in m/s; above 0, answers have a duration and speeds")
        .unit("M/S"),
    Declared::real("max_acceleration", "0.5", MOTION_LIMITS, |to: &mut Driving, limit| to.limits.acceleration = limit)
        .means("With max_speed, the limit on speeding up and braking, in m/s²")
        .unit("M/S2"),
    Declared::real("max_lateral_acceleration", "0.5", MOTION_LIMITS, |to: &mut Driving, limit| to.limits.lateral_acceleration = limit)
        .means("With max_speed, the limit on sideways acceleration in bends, in m/s²")
        .unit("M/S2"),
    Declared::real("max_angular_speed", "1", MOTION_LIMITS, |to: &mut Driving, limit| to.limits.angular_speed = limit)
        .means("With max_speed, the limit on turning, in rad/s")
        .unit("RAD/S"),
];
