//! A date, written `2027-04-01`.

use std::fmt;

use serde::de::{Error, Unexpected, Visitor};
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
        deserializer.deserialize_str(DateVisitor)
    }
}

struct DateVisitor;

impl Visitor<'_> for DateVisitor {
    type Value = Date;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a date such as 2027-04-01")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Date, E> {
        model::Date::parse(text).map(Date).ok_or_else(|| E::invalid_value(Unexpected::Str(text), &self))
    }
}
