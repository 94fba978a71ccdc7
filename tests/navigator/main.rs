//! The navigator without ROS: its live map, its answers over time, and a robot that drives them.

mod closed_loop;
mod files;
mod layers;
mod orders;
mod patches;
mod pool;
mod reference;
mod rig;
mod session;
