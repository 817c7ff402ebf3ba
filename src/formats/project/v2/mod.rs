//! Version 2 of the project file: version 1's, with what an older release would have to ignore, and so get
//! another answer.

mod areas;
mod bores;
mod date;
mod energy;
mod grids;
mod packages;
mod parameters;
mod site;
mod uncertainty;
mod unsaturated;

pub use areas::{AreaKind, CellSet};
pub use bores::{BoreName, ManagedBore};
pub use date::Date;
pub use energy::{Lift, RateUnit};
pub use grids::{Child, Polygons};
pub use packages::{Instance, StoredPackage};
pub use parameters::Parameter;
pub use site::{Placement, Site};
pub use uncertainty::Uncertainty;
pub use unsaturated::{Soil, UnsaturatedZone};

use super::frozen::{Frozen, frozen};
use crate::model::{self, Project};

#[derive(serde::Serialize, serde::Deserialize)]
#[serde(expecting = "fields in braces")]
pub struct Additions {
    damping: Damping,
}

frozen! {
    struct Damping { steady: f64, transient: f64 }
}

impl Additions {
    /// None if version 1 holds all of the project.
    pub fn of(project: &Project) -> Option<Self> {
        let damping = &project.flow.damping;
        (*damping != model::Damping::NONE).then(|| Self { damping: Damping::freeze(damping) })
    }

    pub fn add_to(self, project: &mut Project) {
        std::sync::Arc::make_mut(&mut project.flow).damping = self.damping.thaw();
    }
}
