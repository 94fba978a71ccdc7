//! The planner's answers, judged by brute force.

mod exactness;
mod options;
mod oracle;
mod scenarios;
mod scene;
