//! What a robot needs over time, for every front end. Knows no ROS.

pub mod options;
