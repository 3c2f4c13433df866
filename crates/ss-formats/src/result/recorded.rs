//! How a result records options: only those that were set.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

/// Options by name.
pub type Settings = Map<String, Value>;

/// The fields of `options` that are neither unset nor false.
pub fn set_fields(options: &impl Serialize) -> Settings {
    let Ok(Value::Object(mut fields)) = serde_json::to_value(options) else { return Map::new() };
    fields.retain(|_, value| !matches!(value, Value::Null | Value::Bool(false)));
    fields
}

/// The `recorded` options, with those that are set in `given` in their place.
pub fn overlay<T: Serialize + DeserializeOwned>(
    recorded: &impl Serialize,
    given: &T,
) -> serde_json::Result<T> {
    let mut fields = set_fields(recorded);
    fields.extend(set_fields(given));
    serde_json::from_value(fields.into())
}
