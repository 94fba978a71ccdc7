//! The planner's answers, judged by brute force.

mod advice;
mod bends;
mod clutter;
mod deadlines;
mod escapes;
mod exactness;
mod index;
mod margin;
mod matrix;
mod options;
mod oracle;
mod route_graph;
mod scenarios;
mod scene;
mod shaping;
mod steadiness;
mod tangent_graph;
mod via_points;
