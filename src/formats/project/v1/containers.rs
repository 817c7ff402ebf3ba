//! Values for every cell of a layer, and data that changes between stress periods.

use serde::{Deserialize, Serialize};

use super::{Frozen, Shared, Whole};
use crate::model;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Field<T = CellValue> {
    Uniform(T),
    Cells(Shared<Vec<T>>),
}

impl<T: Frozen> Frozen for Field<T> {
    type Model = model::Field<T::Model>;

    fn freeze(model: &Self::Model) -> Self {
        match model {
            model::Field::Uniform(value) => Self::Uniform(T::freeze(value)),
            model::Field::Cells(values) => Self::Cells(Frozen::freeze(values)),
        }
    }

    fn thaw(self) -> Self::Model {
        match self {
            Self::Uniform(value) => model::Field::Uniform(value.thaw()),
            Self::Cells(values) => model::Field::Cells(values.thaw()),
        }
    }

    fn is_new(&self) -> bool {
        false
    }
}

/// JSON has no NaN, so a cell without a value holds MODFLOW's usual marker.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub struct CellValue(f64);

impl Frozen for CellValue {
    type Model = f64;

    fn freeze(model: &f64) -> Self {
        Self(if model.is_finite() { *model } else { 1e30 })
    }

    fn thaw(self) -> f64 {
        self.0
    }

    fn is_new(&self) -> bool {
        false
    }
}

#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub struct Schedule<T>(Vec<Change<T>>);

impl<T> Default for Schedule<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Frozen> Frozen for Schedule<T> {
    type Model = model::Schedule<T::Model>;

    fn freeze(model: &Self::Model) -> Self {
        Self(Frozen::freeze(&model.changes))
    }

    fn thaw(self) -> Self::Model {
        model::Schedule { changes: self.0.thaw() }
    }

    fn is_new(&self) -> bool {
        self.0.is_new()
    }
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "fields in braces")]
struct Change<T> {
    from_period: Whole,
    value: T,
}

impl<T: Frozen> Frozen for Change<T> {
    type Model = model::Change<T::Model>;

    fn freeze(model: &Self::Model) -> Self {
        Self { from_period: Whole(model.from_period), value: T::freeze(&model.value) }
    }

    fn thaw(self) -> Self::Model {
        model::Change { from_period: self.from_period.0, value: self.value.thaw() }
    }

    fn is_new(&self) -> bool {
        self.value.is_new()
    }
}
