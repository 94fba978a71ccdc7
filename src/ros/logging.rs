//! Sends `tracing` events to ROS's console log and to `/rosout`.

use std::fmt::{Debug, Write};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use r2r::LogSeverity;
use r2r::rcl_interfaces::msg::Log;
use tracing::{Event, Level, Metadata, Subscriber, field::Field};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use super::endpoints::{Endpoints, Output, latched};
use super::{Shared, StartError, convert};

#[derive(Clone)]
pub(super) struct Rosout(Arc<Inner>);

struct Inner {
    logger: String,
    topic: Output<Log>,
    shared: OnceLock<Arc<Shared>>,
}

pub(super) fn start(endpoints: &mut Endpoints) -> Result<Rosout, StartError> {
    // The quality of service that rcl gives this topic.
    let qos = latched(1000).lifespan(Duration::from_secs(10));
    let rosout = Rosout(Arc::new(Inner {
        logger: endpoints.node.logger().to_owned(),
        topic: endpoints.publisher("/rosout", qos)?,
        shared: OnceLock::new(),
    }));
    tracing::subscriber::set_global_default(tracing_subscriber::registry().with(rosout.clone()))?;
    Ok(rosout)
}

impl Rosout {
    /// The clock depends on a parameter, and reading parameters already logs.
    pub(super) fn stamp_with(&self, shared: &Arc<Shared>) {
        let _ = self.0.shared.set(shared.clone());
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
        r2r::log(&text, &self.0.logger, file, line, severity);
        let now = self.0.shared.get().map(|shared| shared.clock.now());
        self.0.topic.publish(&Log {
            stamp: convert::stamp(now.unwrap_or_default()),
            level,
            name: self.0.logger.clone(),
            msg: text,
            file: file.to_owned(),
            function: String::new(),
            line,
        });
    }
}
