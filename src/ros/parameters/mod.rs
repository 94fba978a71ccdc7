//! The node's parameters. r2r's own handler accepts any value, so they are served here.

mod overrides;
mod reading;
mod table;
mod writing;

use std::sync::Arc;

use r2r::ParameterValue as Value;
use r2r::rcl_interfaces::msg::{ParameterType, ParameterValue};

use table::Values;
pub(super) use table::{Settings, search_named};

use super::endpoints::Endpoints;
use super::world::World;
use super::{Shared, StartError, lock};

/// A bad value stops the start: planning with the default clearance instead would not be safe.
pub(super) fn initial_settings(
    endpoints: &Endpoints,
    arguments: &[String],
) -> Result<Settings, StartError> {
    let node = &endpoints.node;
    let overrides =
        overrides::read(arguments, &node.fully_qualified_name()?).unwrap_or_else(|cause| {
            // rcl takes some files that are not valid YAML, such as those that repeat a key.
            tracing::warn!(
                "Using only the sections for /** and for this node's exact name: {cause}"
            );
            lock(&node.params)
                .iter()
                .map(|(name, given)| (name.clone(), given.value.clone()))
                .collect()
        });
    let mut values = Values::default();
    for (name, value) in overrides
        .into_iter()
        .collect::<std::collections::BTreeMap<_, _>>()
    {
        if table::find(&name).is_some() {
            values.set(&name, &value)?;
        } else {
            tracing::warn!("Ignoring the unknown parameter '{name}'");
        }
    }
    Ok(values.into())
}

pub(super) fn serve(
    endpoints: &mut Endpoints,
    shared: &Arc<Shared>,
    world: World,
) -> Result<(), StartError> {
    reading::serve(endpoints, shared)?;
    writing::serve(endpoints, shared, world)
}

fn to_message(value: Option<&Value>) -> ParameterValue {
    let mut message = ParameterValue::default();
    message.type_ = match value {
        Some(Value::Bool(flag)) => {
            message.bool_value = *flag;
            ParameterType::PARAMETER_BOOL as u8
        }
        Some(Value::Integer(integer)) => {
            message.integer_value = *integer;
            ParameterType::PARAMETER_INTEGER as u8
        }
        Some(Value::Double(real)) => {
            message.double_value = *real;
            ParameterType::PARAMETER_DOUBLE as u8
        }
        Some(Value::String(text)) => {
            message.string_value.clone_from(text);
            ParameterType::PARAMETER_STRING as u8
        }
        _ => ParameterType::PARAMETER_NOT_SET as u8,
    };
    message
}

fn from_message(message: &ParameterValue) -> Value {
    match message.type_ {
        kind if kind == ParameterType::PARAMETER_NOT_SET as u8 => Value::NotSet,
        kind if kind == ParameterType::PARAMETER_BOOL as u8 => Value::Bool(message.bool_value),
        kind if kind == ParameterType::PARAMETER_INTEGER as u8 => {
            Value::Integer(message.integer_value)
        }
        kind if kind == ParameterType::PARAMETER_DOUBLE as u8 => {
            Value::Double(message.double_value)
        }
        kind if kind == ParameterType::PARAMETER_STRING as u8 => {
            Value::String(message.string_value.clone())
        }
        // No parameter is a list, so its content does not matter.
        _ => Value::StringArray(Vec::new()),
    }
}
