//! The ROS 2 node: an adapter between messages and the library, with no geometry of its own.
//!
//! One thread takes messages from the middleware and hands them on at once. Maps and edits go
//! through `world`, which publishes immutable snapshots. Requests are tasks that plan on the
//! snapshot of their moment, in `planning`.

mod clock;
mod convert;
mod diagnostics;
mod display;
mod endpoints;
mod logging;
mod markers;
#[cfg(feature = "nav2")]
mod nav2;
mod parameters;
mod planning;
mod services;
mod tf;
mod world;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::watch;

use endpoints::Endpoints;
use parameters::Settings;

const USAGE: &str = "\
Plans paths at any clearance on the map from a file or a topic.

Usage: cdt_planner_node [--ros-args [-p NAME:=VALUE] [--params-file FILE] [-r FROM:=TO]...]

Example: cdt_planner_node --ros-args -p map_file:=maps/demo.yaml -p clearance:=0.3

`ros2 param describe /cdt_planner NAME` explains each parameter.";

type StartError = Box<dyn std::error::Error>;

/// What every part of the node reads.
struct Shared {
    clock: clock::Clock,
    frames: tf::Frames,
    health: diagnostics::Health,
    settings: watch::Sender<Arc<Settings>>,
    map: watch::Sender<world::MapState>,
}

impl Shared {
    fn settings(&self) -> Arc<Settings> {
        self.settings.borrow().clone()
    }

    fn snapshot(&self) -> Option<Arc<world::Snapshot>> {
        self.map.borrow().snapshot.clone()
    }
}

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
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    let outcome = runtime.block_on(serve(arguments));
    // A build or a query that is under way must not hold up the exit.
    runtime.shutdown_background();
    outcome
}

async fn serve(arguments: &[String]) -> Result<(), StartError> {
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;

    let mut endpoints = Endpoints::new()?;
    let rosout = logging::start(&mut endpoints)?;
    let settings = parameters::initial_settings(&endpoints, arguments)?;
    let shared = Arc::new(Shared {
        clock: clock::Clock::new(settings.use_sim_time),
        frames: tf::Frames::default(),
        health: diagnostics::Health::default(),
        settings: watch::Sender::new(Arc::new(settings)),
        map: watch::Sender::default(),
    });
    rosout.stamp_with(&shared);

    clock::follow(&mut endpoints, &shared);
    tf::follow(&mut endpoints, &shared)?;
    let world = world::start(&mut endpoints, &shared)?;
    let planning = planning::Planning::start(&shared);
    display::start(&mut endpoints, &planning)?;
    diagnostics::start(&mut endpoints, &shared)?;
    parameters::serve(&mut endpoints, &shared, world)?;
    services::serve(&mut endpoints, &planning)?;
    #[cfg(feature = "nav2")]
    nav2::serve(&mut endpoints, &planning)?;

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

/// A panic is contained where it happens, so its lock must not take other threads with it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Turns a panic into its message.
fn contain<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        text.unwrap_or("a panic without a message").to_owned()
    })
}

fn spawn_thread(name: &str, work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    std::thread::Builder::new()
        .name(name.into())
        .spawn(work)
        .map(drop)
}
