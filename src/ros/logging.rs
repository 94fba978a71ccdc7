//! Sends `tracing` events to ROS's console log and to `/rosout`.

use std::collections::HashMap;
use std::fmt::{Debug, Write};
use std::sync::Arc;
use std::time::Duration;

use r2r::LogSeverity;
use r2r::rcl_interfaces::msg::Log;
use tracing::{Event, Level, Metadata, Subscriber, field::Field};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use super::arguments::{self, Argument};
use super::clock::Clock;
use super::convert;
use super::endpoints::{Endpoints, Output, StartError, latched};

struct Rosout {
    logger: String,
    topic: Output<Log>,
    /// The least level that goes to the topic. rcl filters the console's log itself.
    threshold: u8,
    clock: Arc<Clock>,
}

pub(super) fn start(
    endpoints: &mut Endpoints,
    arguments: &[String],
    clock: &Arc<Clock>,
) -> Result<(), StartError> {
    // The quality of service that rcl gives this topic.
    let qos = latched(1000).lifespan(Duration::from_secs(10));
    let logger = endpoints.node.logger().to_owned();
    let rosout = Rosout {
        threshold: threshold(arguments, &logger),
        logger,
        topic: endpoints.publisher("/rosout", qos)?,
        clock: clock.clone(),
    };
    let subscriber = tracing_subscriber::registry().with(rosout);
    Ok(tracing::subscriber::set_global_default(subscriber)?)
}

/// The level of the logger, or of its nearest ancestor that has one. r2r cannot ask rcl for it.
fn threshold(arguments: &[String], logger: &str) -> u8 {
    let (mut levels, mut is_enabled) = (HashMap::new(), true);
    for argument in arguments::read(arguments) {
        match argument {
            Argument::LogLevel(rule) => {
                let (name, level) = rule.split_once(":=").unwrap_or(("", rule));
                levels.insert(name, level_named(level));
            }
            Argument::Rosout(enable) => is_enabled = enable,
            Argument::Parameter(_) | Argument::ParameterFile(_) => {}
        }
    }
    if !is_enabled {
        return u8::MAX;
    }
    let ancestors = std::iter::successors(Some(logger), |name| Some(name.rsplit_once('.')?.0));
    let nearest = ancestors.chain([""]).find_map(|name| *levels.get(name)?);
    nearest.unwrap_or(Log::INFO as u8)
}

fn level_named(name: &str) -> Option<u8> {
    match name.to_ascii_lowercase().as_str() {
        "debug" => Some(Log::DEBUG as u8),
        "info" => Some(Log::INFO as u8),
        "warn" => Some(Log::WARN as u8),
        "error" => Some(Log::ERROR as u8),
        "fatal" => Some(Log::FATAL as u8),
        _ => None,
    }
}

impl<S: Subscriber> Layer<S> for Rosout {
    fn enabled(&self, metadata: &Metadata<'_>, _: Context<'_, S>) -> bool {
        *metadata.level() <= Level::INFO
    }

    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let mut text = String::new();
        event.record(&mut |field: &Field, value: &dyn Debug| {
            let _ = match field.name() {
                "message" => write!(text, "{value:?}"),
                name => write!(text, " {name}={value:?}"),
            };
        });
        let text = convert::text(&text);
        let metadata = event.metadata();
        let (file, line) = (metadata.file().unwrap_or(""), metadata.line().unwrap_or(0));
        let (severity, level) = match *metadata.level() {
            Level::ERROR => (LogSeverity::Error, Log::ERROR as u8),
            Level::WARN => (LogSeverity::Warn, Log::WARN as u8),
            _ => (LogSeverity::Info, Log::INFO as u8),
        };
        r2r::log(&text, &self.logger, file, line, severity);
        if level < self.threshold {
            return;
        }
        self.topic.publish(&Log {
            stamp: convert::stamp(self.clock.now()),
            level,
            name: self.logger.clone(),
            msg: text,
            file: file.to_owned(),
            function: String::new(),
            line,
        });
    }
}
