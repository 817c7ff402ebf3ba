//! How a stored type mirrors one of the model's, so that the model can change and the file cannot.

use std::fmt;
use std::sync::Arc;

use serde::de::{Error, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

pub trait Frozen {
    type Model;

    fn freeze(model: &Self::Model) -> Self;
    fn thaw(self) -> Self::Model;

    /// Whether it holds anything [`Added`].
    fn is_new(&self) -> bool;
}

/// Declares stored types, each converted field by field to the model's type of its name. Once that type
/// changes this no longer compiles: keep the stored type as it is, and write its [`Frozen`] by hand.
macro_rules! frozen {
    ($($(#[$attribute:meta])* $keyword:ident $name:ident $body:tt)*) => {
        $(frozen!(@$keyword $(#[$attribute])* $name $body);)*
    };
    (@struct $(#[$attribute:meta])* $name:ident {
        $($(#[$field_attribute:meta])* $field:ident: $kind:ty),* $(,)?
    }) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        #[serde(expecting = "fields in braces")]
        $(#[$attribute])*
        pub struct $name {
            $($(#[$field_attribute])* $field: $kind),*
        }

        impl Frozen for $name {
            type Model = crate::model::$name;

            fn freeze(model: &Self::Model) -> Self {
                Self { $($field: Frozen::freeze(&model.$field)),* }
            }

            fn thaw(self) -> Self::Model {
                crate::model::$name { $($field: self.$field.thaw()),* }
            }

            fn is_new(&self) -> bool {
                false $(|| self.$field.is_new())*
            }
        }
    };
    (@enum $(#[$attribute:meta])* $name:ident {
        $($(#[$variant_attribute:meta])* $variant:ident
            $(($inner:ident: $inner_kind:ty))? $({ $($field:ident: $kind:ty),* $(,)? })?),* $(,)?
    }) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "snake_case")]
        $(#[$attribute])*
        pub enum $name {
            $($(#[$variant_attribute])* $variant $(($inner_kind))? $({ $($field: $kind),* })?),*
        }

        impl Frozen for $name {
            type Model = crate::model::$name;

            fn freeze(model: &Self::Model) -> Self {
                match model {$(
                    crate::model::$name::$variant $(($inner))? $({ $($field),* })? =>
                        Self::$variant $((Frozen::freeze($inner)))? $({ $($field: Frozen::freeze($field)),* })?
                ),*}
            }

            fn thaw(self) -> Self::Model {
                match self {$(
                    Self::$variant $(($inner))? $({ $($field),* })? =>
                        crate::model::$name::$variant $(($inner.thaw()))? $({ $($field: $field.thaw()),* })?
                ),*}
            }

            fn is_new(&self) -> bool {
                match self {$(
                    Self::$variant $(($inner))? $({ $($field),* })? =>
                        false $(|| $inner.is_new())? $($(|| $field.is_new())*)?
                ),*}
            }
        }
    };
}
pub(super) use frozen;

macro_rules! stored_as_they_are {
    ($($kind:ty),*) => {$(
        impl Frozen for $kind {
            type Model = Self;

            fn freeze(model: &Self) -> Self {
                model.to_owned()
            }

            fn thaw(self) -> Self {
                self
            }

            fn is_new(&self) -> bool {
                false
            }
        }
    )*};
}
stored_as_they_are!(bool, f64, String);

impl<T: Frozen> Frozen for Option<T> {
    type Model = Option<T::Model>;

    fn freeze(model: &Self::Model) -> Self {
        model.as_ref().map(T::freeze)
    }

    fn thaw(self) -> Self::Model {
        self.map(T::thaw)
    }

    fn is_new(&self) -> bool {
        self.as_ref().is_some_and(T::is_new)
    }
}

// Plain loops, which make far less code in the page than `collect` does.
impl<T: Frozen> Frozen for Vec<T> {
    type Model = Vec<T::Model>;

    fn freeze(model: &Self::Model) -> Self {
        let mut stored = Self::with_capacity(model.len());
        for member in model {
            stored.push(T::freeze(member));
        }
        stored
    }

    fn thaw(self) -> Self::Model {
        let mut model = Vec::with_capacity(self.len());
        for member in self {
            model.push(member.thaw());
        }
        model
    }

    fn is_new(&self) -> bool {
        self.iter().any(T::is_new)
    }
}

impl<T: Frozen, const N: usize> Frozen for [T; N] {
    type Model = [T::Model; N];

    fn freeze(model: &Self::Model) -> Self {
        model.each_ref().map(T::freeze)
    }

    fn thaw(self) -> Self::Model {
        self.map(T::thaw)
    }

    fn is_new(&self) -> bool {
        self.iter().any(T::is_new)
    }
}

/// What the model shares, a file holds once for each use.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub struct Shared<T>(T);

impl<T: Frozen> Frozen for Shared<T> {
    type Model = Arc<T::Model>;

    fn freeze(model: &Self::Model) -> Self {
        Self(T::freeze(model))
    }

    fn thaw(self) -> Self::Model {
        Arc::new(self.0.thaw())
    }

    fn is_new(&self) -> bool {
        self.0.is_new()
    }
}

/// A field that version 1 does not have. Left out while the model's value is its default, it leaves the file
/// as version 1 had it; otherwise the file is version 2. Declare it with
/// `#[serde(default, skip_serializing_if = "Added::is_unused")]`.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub struct Added<T>(pub Option<T>);

impl<T> Added<T> {
    pub fn is_unused(&self) -> bool {
        self.0.is_none()
    }
}

impl<T> Default for Added<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Frozen<Model: Default + PartialEq>> Frozen for Added<T> {
    type Model = T::Model;

    fn freeze(model: &Self::Model) -> Self {
        Self((*model != Self::Model::default()).then(|| T::freeze(model)))
    }

    fn thaw(self) -> Self::Model {
        self.0.map(T::thaw).unwrap_or_default()
    }

    fn is_new(&self) -> bool {
        self.0.is_some()
    }
}

/// A whole number. Scripts and spreadsheets write `1.0` for one.
#[derive(Clone, Copy, Default, Serialize)]
#[serde(transparent)]
pub struct Whole<T = usize>(pub T);

impl<T: Copy> Frozen for Whole<T> {
    type Model = T;

    fn freeze(model: &T) -> Self {
        Self(*model)
    }

    fn thaw(self) -> T {
        self.0
    }

    fn is_new(&self) -> bool {
        false
    }
}

impl<'de, T: TryFrom<i128>> Deserialize<'de> for Whole<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = deserializer.deserialize_f64(WholeVisitor)?;
        let expected = if number < 0 { "a whole number of 0 or more" } else { "a smaller number" };
        let out_of_range = |_| Error::invalid_value(Unexpected::Other(&number.to_string()), &expected);
        number.try_into().map(Self).map_err(out_of_range)
    }
}

struct WholeVisitor;

impl Visitor<'_> for WholeVisitor {
    type Value = i128;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a whole number")
    }

    fn visit_i64<E>(self, number: i64) -> Result<i128, E> {
        Ok(number.into())
    }

    fn visit_u64<E>(self, number: u64) -> Result<i128, E> {
        Ok(number.into())
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<i128, E> {
        let whole = (number.fract() == 0.0 && number.abs() < 1e18).then_some(number as i64);
        whole.map(i128::from).ok_or_else(|| E::invalid_value(Unexpected::Float(number), &self))
    }
}
