//! The services that list, describe and get parameters.

use std::collections::BTreeSet;
use std::sync::Arc;

use r2r::WrappedServiceTypeSupport;
use r2r::rcl_interfaces::msg::{
    FloatingPointRange, IntegerRange, ListParametersResult, ParameterDescriptor,
};
use r2r::rcl_interfaces::srv::{
    DescribeParameters, GetParameterTypes, GetParameters, ListParameters,
};

use super::values::to_message;
use crate::navigator::options::{Rule, Settings};
use crate::ros::endpoints::Endpoints;
use crate::ros::shared::Shared;

pub(crate) fn serve(endpoints: &mut Endpoints, shared: &Arc<Shared>) -> r2r::Result<()> {
    answer::<GetParameters::Service>(
        endpoints,
        shared,
        "~/get_parameters",
        |settings, request| {
            let values = request
                .names
                .iter()
                .map(|name| to_message(settings.values().get(name)))
                .collect();
            GetParameters::Response { values }
        },
    )?;
    answer::<GetParameterTypes::Service>(
        endpoints,
        shared,
        "~/get_parameter_types",
        |settings, request| {
            let types = request
                .names
                .iter()
                .map(|name| to_message(settings.values().get(name)).type_)
                .collect();
            GetParameterTypes::Response { types }
        },
    )?;
    answer::<DescribeParameters::Service>(
        endpoints,
        shared,
        "~/describe_parameters",
        |settings, request| {
            let descriptors = request
                .names
                .into_iter()
                .map(|name| describe(settings, name))
                .collect();
            DescribeParameters::Response { descriptors }
        },
    )?;
    answer::<ListParameters::Service>(
        endpoints,
        shared,
        "~/list_parameters",
        |settings, request| ListParameters::Response {
            result: list(settings, &request),
        },
    )
}

fn answer<S: WrappedServiceTypeSupport<Response: Send + Sync> + 'static>(
    endpoints: &mut Endpoints,
    shared: &Arc<Shared>,
    name: &str,
    respond: fn(&Settings, S::Request) -> S::Response,
) -> r2r::Result<()> {
    let shared = shared.clone();
    endpoints.serve::<S>(name, move |request, reply| {
        reply.send(respond(&shared.settings(), request));
    })
}

fn describe(settings: &Settings, name: String) -> ParameterDescriptor {
    let type_ = to_message(settings.values().get(&name)).type_;
    let parameter = settings.spec(&name);
    let mut descriptor = ParameterDescriptor {
        name,
        type_,
        ..Default::default()
    };
    if let Some(parameter) = parameter {
        descriptor.description = parameter.meaning.to_owned();
        descriptor.additional_constraints = parameter.rule.constraint();
        match parameter.rule {
            Rule::Real { min, max } => {
                descriptor.floating_point_range = vec![FloatingPointRange {
                    from_value: min,
                    to_value: max,
                    step: 0.0,
                }];
            }
            Rule::Integer { min, max } => {
                descriptor.integer_range = vec![IntegerRange {
                    from_value: min,
                    to_value: max,
                    step: 1,
                }];
            }
            _ => {}
        }
    }
    descriptor
}

fn list(settings: &Settings, request: &ListParameters::Request) -> ListParametersResult {
    let within_depth =
        |rest: &str| request.depth == 0 || (rest.matches('.').count() as u64) < request.depth;
    let under = |name: &str, prefix: &str| {
        name == prefix
            || name
                .strip_prefix(prefix)
                .and_then(|rest| rest.strip_prefix('.'))
                .is_some_and(within_depth)
    };
    let wanted = |name: &&String| match request.prefixes.as_slice() {
        [] => within_depth(name),
        prefixes => prefixes.iter().any(|prefix| under(name, prefix)),
    };
    let names: Vec<String> = settings.values().keys().filter(wanted).cloned().collect();
    let prefixes: BTreeSet<_> = names
        .iter()
        .filter_map(|name| Some(name.rsplit_once('.')?.0.to_owned()))
        .collect();
    ListParametersResult {
        names,
        prefixes: prefixes.into_iter().collect(),
    }
}
