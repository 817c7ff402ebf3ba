//! A date, written `2027-04-01`.

use serde::de::{Error, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::formats::project::frozen::Frozen;
use crate::model;

pub struct Date(model::Date);

impl Frozen for Date {
    type Model = model::Date;

    fn freeze(model: &Self::Model) -> Self {
        Self(*model)
    }

    fn thaw(self) -> Self::Model {
        self.0
    }

    fn is_new(&self) -> bool {
        false
    }
}

impl Serialize for Date {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0.to_string())
    }
}

impl<'de> Deserialize<'de> for Date {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let date = model::Date::parse(&text).map(Self);
        date.ok_or_else(|| Error::invalid_value(Unexpected::Str(&text), &"a date such as 2027-04-01"))
    }
}
