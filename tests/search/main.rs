//! The planner's answers, judged by brute force.

mod exactness;
mod index;
mod options;
mod oracle;
mod scenarios;
mod scene;
