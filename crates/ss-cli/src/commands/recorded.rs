//! How a result records the options that `verify` will need: only those that were set.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

/// The fields of `options` that are neither unset nor false.
pub fn set_fields(options: &impl Serialize) -> Map<String, Value> {
    let Ok(Value::Object(mut fields)) = serde_json::to_value(options) else {
        unreachable!("options are structs")
    };
    fields.retain(|_, value| !matches!(value, Value::Null | Value::Bool(false)));
    fields
}

/// The `recorded` options, with those that are set in `given` in their place.
pub fn overlay<T: Serialize + DeserializeOwned>(
    recorded: Option<&Value>,
    given: &T,
) -> serde_json::Result<T> {
    let mut fields: Map<String, Value> =
        recorded.cloned().map(serde_json::from_value).transpose()?.unwrap_or_default();
    fields.extend(set_fields(given));
    serde_json::from_value(fields.into())
}
