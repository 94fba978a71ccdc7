//! Starts the node's parts, and stops at a signal.

use std::process::ExitCode;
use std::sync::Arc;

use tokio::signal::unix::{SignalKind, signal};

use super::clock::Clock;
use super::endpoints::{Endpoints, StartError};
use super::planning::{Inputs, Planning};
use super::shared::Shared;
use super::{
    coverage, diagnostics, display, inputs, logging, middleware, parameters, scan, services,
};

const USAGE: &str = "\
Plans paths at any clearance on the map from a file or a topic.

Usage: cdt_planner_node [--ros-args [-p NAME:=VALUE] [--params-file FILE] [-r FROM:=TO]...]

Example: cdt_planner_node --ros-args -p map_file:=maps/demo.yaml -p clearance:=0.3

`ros2 param describe /cdt_planner NAME` explains each parameter.";

/// Runs the node until SIGINT or SIGTERM.
pub fn main() -> ExitCode {
    let arguments: Result<Vec<String>, _> = std::env::args_os()
        .skip(1)
        .map(|argument| argument.into_string())
        .collect();
    let outcome = match arguments {
        Err(argument) => Err(format!("the argument {argument:?} is not UTF-8").into()),
        Ok(arguments) => match arguments.first().map(String::as_str) {
            Some("-h" | "--help") => print(USAGE),
            Some("-V" | "--version") => {
                print(concat!("cdt_planner_node ", env!("CARGO_PKG_VERSION")))
            }
            Some("--ros-args") | None => run(&arguments),
            Some(other) => Err(format!("unexpected argument '{other}'\n\n{USAGE}").into()),
        },
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

fn print(text: &str) -> Result<(), StartError> {
    use std::io::Write;
    Ok(writeln!(std::io::stdout(), "{text}")?)
}

fn run(arguments: &[String]) -> Result<(), StartError> {
    let unshielded = middleware::restart_with_profile().err();
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    let outcome = runtime.block_on(serve(arguments, unshielded));
    // A build or a query that is under way must not hold up the exit.
    runtime.shutdown_background();
    outcome
}

async fn serve(arguments: &[String], unshielded: Option<std::io::Error>) -> Result<(), StartError> {
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;

    let mut endpoints = Endpoints::new()?;
    let clock = Arc::new(Clock::new());
    logging::start(&mut endpoints, arguments, &clock)?;
    if let Some(cause) = unshielded {
        tracing::warn!(
            "Cannot load the Fast DDS profile that shields the node from killed clients: {cause}"
        );
    }
    let settings = parameters::initial_settings(&endpoints, arguments)?;
    clock.set_simulated(settings.node.use_sim_time);
    let shared = Arc::new(Shared::new(settings, clock)?);

    inputs::follow_clock(&mut endpoints, &shared);
    inputs::follow_tf(&mut endpoints, &shared)?;
    inputs::follow_maps(&mut endpoints, &shared)?;
    let planning = Arc::new(Planning::new(Inputs {
        shared: shared.clone(),
        burst: endpoints.burst.clone(),
        laser: scan::start(&mut endpoints, &shared)?,
    }));
    display::start(&mut endpoints, &planning)?;
    diagnostics::start(&mut endpoints, &planning)?;
    parameters::serve_reading(&mut endpoints, &shared)?;
    parameters::serve_writing(&mut endpoints, &shared)?;
    services::serve(&mut endpoints, &planning)?;
    #[cfg(feature = "nav2")]
    super::nav2::serve(&mut endpoints, &planning)?;
    let _coverer = coverage::serve(&mut endpoints, &planning)?;
    #[cfg(feature = "opennav")]
    super::nav2::serve_coverage(&mut endpoints, &planning, _coverer)?;

    let (keep_running, running) = tokio::sync::oneshot::channel();
    let mut spinning = tokio::task::spawn_blocking(move || endpoints.spin(running));
    tokio::select! {
        _ = interrupt.recv() => {}
        _ = terminate.recv() => {}
        _ = &mut spinning => return Err("the middleware stopped delivering messages".into()),
    }
    drop(keep_running);
    Ok(spinning.await?)
}
