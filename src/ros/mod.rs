//! The ROS 2 node: messages, TF, time and endpoints round the navigator.
//!
//! One thread takes messages from the middleware and hands them on at once. Maps and edits go
//! through `inputs` to the navigator's live map. Requests are tasks, in `planning`. Each waits for
//! the inputs that came before it, and then plans on the newest snapshot.

mod arguments;
mod clock;
mod convert;
mod coverage;
mod diagnostics;
mod display;
mod endpoints;
mod health;
mod inputs;
mod logging;
mod middleware;
#[cfg(feature = "nav2")]
mod nav2;
mod parameters;
mod planning;
mod process;
mod progress;
mod scan;
mod services;
mod shared;
mod tf;

pub use process::main;
