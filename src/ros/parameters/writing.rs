//! The services that set parameters. A change is in force when its reply is sent.

use std::sync::{Arc, mpsc};

use r2r::rcl_interfaces::msg::{Parameter, ParameterEvent, SetParametersResult};
use r2r::rcl_interfaces::srv::{SetParameters, SetParametersAtomically};

use super::table::{self, Settings, Values};
use super::{from_message, to_message};
use crate::limits::MAX_QUEUED_REQUESTS;
use crate::ros::endpoints::{Endpoints, Output, Reply, volatile};
use crate::ros::world::World;
use crate::ros::{Shared, StartError, contain, convert, spawn_thread};

enum Job {
    Each(Vec<Parameter>, Reply<SetParameters::Service>),
    Atomic(Vec<Parameter>, Reply<SetParametersAtomically::Service>),
}

impl Job {
    fn run(self, set: impl Fn(&[Parameter]) -> Result<(), String>) {
        let result = |parameters: &[Parameter]| {
            let outcome = contain(|| set(parameters)).flatten();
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
    world: World,
    node: String,
    events: Output<ParameterEvent>,
}

pub(super) fn serve(
    endpoints: &mut Endpoints,
    shared: &Arc<Shared>,
    world: World,
) -> Result<(), StartError> {
    let writer = Writer {
        shared: shared.clone(),
        world,
        node: endpoints.node.fully_qualified_name()?,
        events: endpoints.publisher("/parameter_events", volatile(1000))?,
    };
    writer.announce(None, &shared.settings().values);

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
        let old = self.shared.settings();
        let mut values = old.values.clone();
        for parameter in parameters {
            values.set(&parameter.name, &from_message(&parameter.value))?;
        }
        let new = Arc::new(Settings::from(values));

        // Naming the same file again reloads it.
        let load = !new.map_file.is_empty()
            && parameters
                .iter()
                .any(|parameter| parameter.name == "map_file");
        if load || new.map_options != old.map_options || new.global_frame != old.global_frame {
            self.world.reconfigure(&new, load)?;
        }
        if new.use_sim_time != old.use_sim_time {
            self.shared.clock.set_simulated(new.use_sim_time);
        }
        if new.values != old.values {
            self.shared.settings.send_replace(new.clone());
            self.announce(Some(&old.values), &new.values);
        }
        Ok(())
    }

    fn announce(&self, old: Option<&Values>, new: &Values) {
        let mut event = ParameterEvent {
            stamp: convert::stamp(self.shared.clock.now()),
            node: self.node.clone(),
            ..Default::default()
        };
        let entry = |name: &String| Parameter {
            name: name.clone(),
            value: to_message(new.all().get(name)),
        };
        for (name, value) in new.all() {
            match old.and_then(|old| old.all().get(name)) {
                Some(before) if before == value => continue,
                Some(_) => event.changed_parameters.push(entry(name)),
                None => event.new_parameters.push(entry(name)),
            }
            if old.is_some() {
                tracing::info!("{name} is now {}", table::show(value));
            }
        }
        let names = old.into_iter().flat_map(|old| old.all().keys());
        event.deleted_parameters = names
            .filter(|name| !new.all().contains_key(*name))
            .map(entry)
            .collect();
        self.events.publish(&event);
    }
}
