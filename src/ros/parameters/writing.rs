//! The services that set parameters. A change is in force when its reply is sent.

use std::sync::{Arc, mpsc};

use r2r::rcl_interfaces::msg::{Parameter, ParameterEvent, SetParametersResult};
use r2r::rcl_interfaces::srv::{SetParameters, SetParametersAtomically};

use super::values::{from_message, to_message};
use crate::limits::MAX_QUEUED_REQUESTS;
use crate::navigator::options::Settings;
use crate::navigator::threads::{attempt, spawn_thread};
use crate::ros::convert;
use crate::ros::endpoints::{Endpoints, Output, Reply, StartError, volatile};
use crate::ros::shared::Shared;

enum Job {
    Each(Vec<Parameter>, Reply<SetParameters::Service>),
    Atomic(Vec<Parameter>, Reply<SetParametersAtomically::Service>),
}

impl Job {
    fn run(self, set: impl Fn(&[Parameter]) -> Result<(), String>) {
        let result = |parameters: &[Parameter]| {
            let outcome = attempt(|| set(parameters));
            SetParametersResult {
                successful: outcome.is_ok(),
                reason: convert::text(&outcome.err().unwrap_or_default()),
            }
        };
        match self {
            Self::Each(parameters, reply) => {
                reply.send(SetParameters::Response {
                    results: parameters.chunks(1).map(result).collect(),
                });
            }
            Self::Atomic(parameters, reply) => {
                reply.send(SetParametersAtomically::Response {
                    result: result(&parameters),
                });
            }
        }
    }
}

struct Writer {
    shared: Arc<Shared>,
    node: String,
    events: Output<ParameterEvent>,
}

pub(crate) fn serve(endpoints: &mut Endpoints, shared: &Arc<Shared>) -> Result<(), StartError> {
    let writer = Writer {
        shared: shared.clone(),
        node: endpoints.node.fully_qualified_name()?,
        events: endpoints.publisher("/parameter_events", volatile(1000))?,
    };
    writer.announce(None, &shared.settings());

    // A thread of its own, because a map option is refused only once the rebuild has failed.
    let (queue, jobs) = mpsc::sync_channel::<Job>(MAX_QUEUED_REQUESTS);
    let runtime = tokio::runtime::Handle::current();
    spawn_thread("parameters", move || {
        let _runtime = runtime.enter();
        jobs.iter()
            .for_each(|job| job.run(|parameters| writer.set(parameters)));
    })?;
    let submit = move |job| {
        if let Err(mpsc::TrySendError::Full(job)) = queue.try_send(job) {
            job.run(|_| {
                Err(format!(
                    "the limit of {MAX_QUEUED_REQUESTS} queued requests is reached"
                ))
            });
        }
    };
    let submit_atomic = submit.clone();
    endpoints.serve::<SetParameters::Service>("~/set_parameters", move |request, reply| {
        submit(Job::Each(request.parameters, reply));
    })?;
    endpoints.serve::<SetParametersAtomically::Service>(
        "~/set_parameters_atomically",
        move |request, reply| {
            submit_atomic(Job::Atomic(request.parameters, reply));
        },
    )?;
    Ok(())
}

impl Writer {
    /// Sets all of them or none.
    fn set(&self, parameters: &[Parameter]) -> Result<(), String> {
        let Self { shared, .. } = self;
        let values: Vec<_> = (parameters.iter())
            .map(|parameter| (parameter.name.as_str(), from_message(&parameter.value)))
            .collect();
        let old = shared.settings();
        shared.navigator.set(&values)?;
        let new = shared.navigator.settings();
        if new.node.use_sim_time != old.node.use_sim_time {
            shared.clock.set_simulated(new.node.use_sim_time);
            shared.navigator.map.forget_stamps();
        }
        if new.values() != old.values() {
            shared.settings.send_replace(new.clone());
            self.announce(Some(&old), &new);
        }
        Ok(())
    }

    fn announce(&self, old: Option<&Settings>, new: &Settings) {
        let mut event = ParameterEvent {
            stamp: convert::stamp(self.shared.clock.now()),
            node: self.node.clone(),
            ..Default::default()
        };
        let entry = |name: &String| Parameter {
            name: name.clone(),
            value: to_message(new.values().get(name)),
        };
        for (name, value) in new.values() {
            match old.and_then(|old| old.values().get(name)) {
                Some(before) if before == value => continue,
                Some(_) => event.changed_parameters.push(entry(name)),
                None => event.new_parameters.push(entry(name)),
            }
            if old.is_some() {
                tracing::info!("{name} is now {value}");
            }
        }
        let names = old.into_iter().flat_map(|old| old.values().keys());
        event.deleted_parameters = names
            .filter(|name| !new.values().contains_key(*name))
            .map(entry)
            .collect();
        self.events.publish(&event);
    }
}
