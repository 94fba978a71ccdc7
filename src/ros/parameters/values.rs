//! Between parameters' messages and the values of options.

use r2r::rcl_interfaces::msg::{ParameterType, ParameterValue};

use crate::navigator::options::Value;

const NOT_SET: u8 = ParameterType::PARAMETER_NOT_SET as u8;
const BOOL: u8 = ParameterType::PARAMETER_BOOL as u8;
const INTEGER: u8 = ParameterType::PARAMETER_INTEGER as u8;
const DOUBLE: u8 = ParameterType::PARAMETER_DOUBLE as u8;
const STRING: u8 = ParameterType::PARAMETER_STRING as u8;
const BOOLS: u8 = ParameterType::PARAMETER_BOOL_ARRAY as u8;
const INTEGERS: u8 = ParameterType::PARAMETER_INTEGER_ARRAY as u8;
const DOUBLES: u8 = ParameterType::PARAMETER_DOUBLE_ARRAY as u8;
const STRINGS: u8 = ParameterType::PARAMETER_STRING_ARRAY as u8;

pub(super) fn to_message(value: Option<&Value>) -> ParameterValue {
    let mut message = ParameterValue::default();
    match value.cloned() {
        None => message.type_ = NOT_SET,
        Some(Value::Flag(flag)) => (message.type_, message.bool_value) = (BOOL, flag),
        Some(Value::Integer(whole)) => (message.type_, message.integer_value) = (INTEGER, whole),
        Some(Value::Real(real)) => (message.type_, message.double_value) = (DOUBLE, real),
        Some(Value::Text(text) | Value::List(text)) => {
            (message.type_, message.string_value) = (STRING, text);
        }
    }
    message
}

pub(super) fn from_message(message: &ParameterValue) -> Option<Value> {
    fn list(items: &[impl ToString]) -> Value {
        let items: Vec<_> = items.iter().map(ToString::to_string).collect();
        Value::List(items.join(","))
    }
    Some(match message.type_ {
        NOT_SET => return None,
        BOOL => Value::Flag(message.bool_value),
        INTEGER => Value::Integer(message.integer_value),
        DOUBLE => Value::Real(message.double_value),
        STRING => Value::Text(message.string_value.clone()),
        BOOLS => list(&message.bool_array_value),
        INTEGERS => list(&message.integer_array_value),
        DOUBLES => list(&message.double_array_value),
        STRINGS => list(&message.string_array_value),
        _ => list(&message.byte_array_value),
    })
}
