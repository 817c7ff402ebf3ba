//! Packages that version 1 has no place for: those of later kinds, and those with names.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::formats::project::frozen::{Frozen, frozen};
use crate::model::{self, OfKind, every_kind, kind};

/// What the project file needs of every kind of package.
pub trait StoredPackage {
    type Stored: Frozen<Model = Self> + Serialize + DeserializeOwned;
}

frozen! {
    struct Instance {
        #[serde(default)]
        name: String,
        package: Package,
    }
}

macro_rules! stored_packages {
    ($($kind:ident: $data:ty,)*) => {
        #[derive(Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        enum Package {
            $($kind(<kind::$kind as StoredPackage>::Stored),)*
        }

        impl Frozen for Package {
            type Model = model::Package;

            fn freeze(package: &Self::Model) -> Self {
                match package {
                    $(model::Package::$kind(data) => Self::$kind(Frozen::freeze(&**data)),)*
                }
            }

            fn thaw(self) -> Self::Model {
                match self {
                    $(Self::$kind(data) => data.thaw().into_package(),)*
                }
            }

            fn is_new(&self) -> bool {
                true
            }
        }
    };
}
every_kind!(stored_packages);
