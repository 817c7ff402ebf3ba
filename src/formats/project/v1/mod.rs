//! Version 1 of the project file. Saved work, links and lessons hold it, so its names, order and defaults
//! never change. A field may be added only if it is left out when unused. One that can change an answer is
//! [`Added`], and makes the file version 2.

mod aquifer;
mod boundaries;
mod containers;
mod files;
mod grid;
mod management;
mod method;
mod streams;

use aquifer::Aquifer;
use boundaries::Boundaries;
use containers::Field;
pub(super) use containers::Schedule;
use files::FlowFiles;
pub(super) use grid::Cell;
use grid::Grid;
use management::Management;

use super::frozen::{Added, Frozen, Shared, Whole, frozen};
use super::v2::{Child, Parameter, Site, Uncertainty};
use crate::model;

frozen! {
    struct Project {
        name: String,
        #[serde(default)]
        description: String,
        flow: Shared<FlowModel>,
        management: Management,
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        site: Added<Shared<Site>>,
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        uncertainty: Added<Shared<Uncertainty>>,
    }

    enum TimeUnit { Undefined, Seconds, Minutes, Hours, Days, Years }

    struct StressPeriod { length: f64, steps: Whole, step_multiplier: f64, steady: bool }
}

#[derive(serde::Serialize, serde::Deserialize)]
#[serde(expecting = "fields in braces")]
pub struct FlowModel {
    grid: Grid,
    aquifer: Aquifer,
    time_unit: TimeUnit,
    periods: Vec<StressPeriod>,
    boundaries: Boundaries,
    head_closure: f64,
    #[serde(default)]
    files: FlowFiles,
    #[serde(default, skip_serializing_if = "Added::is_unused")]
    children: Added<Vec<Child>>,
    #[serde(default, skip_serializing_if = "Added::is_unused")]
    parameters: Added<Vec<Parameter>>,
    #[serde(default, skip_serializing_if = "Added::is_unused")]
    parameter_arrays: Added<Vec<Field>>,
}

impl Frozen for FlowModel {
    type Model = model::FlowModel;

    fn freeze(model: &Self::Model) -> Self {
        // Damping is version 2's.
        let model::FlowModel {
            grid,
            aquifer,
            time_unit,
            periods,
            boundaries,
            head_closure,
            files,
            children,
            parameters,
            parameter_arrays,
            damping: _,
        } = model;
        Self {
            grid: Frozen::freeze(grid),
            aquifer: Frozen::freeze(aquifer),
            time_unit: Frozen::freeze(time_unit),
            periods: Frozen::freeze(periods),
            boundaries: Frozen::freeze(boundaries),
            head_closure: *head_closure,
            files: Frozen::freeze(files),
            children: Frozen::freeze(children),
            parameters: Frozen::freeze(parameters),
            parameter_arrays: Frozen::freeze(parameter_arrays),
        }
    }

    fn thaw(self) -> Self::Model {
        model::FlowModel {
            grid: self.grid.thaw(),
            aquifer: self.aquifer.thaw(),
            time_unit: self.time_unit.thaw(),
            periods: self.periods.thaw(),
            boundaries: self.boundaries.thaw(),
            head_closure: self.head_closure,
            damping: model::Damping::NONE,
            files: self.files.thaw(),
            children: self.children.thaw(),
            parameters: self.parameters.thaw(),
            parameter_arrays: self.parameter_arrays.thaw(),
        }
    }

    fn is_new(&self) -> bool {
        self.grid.is_new()
            || self.aquifer.is_new()
            || self.boundaries.is_new()
            || self.files.is_new()
            || self.children.is_new()
            || self.parameters.is_new()
    }
}
