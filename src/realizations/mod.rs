//! The flow models that a project's uncertainty stands for. Each is made when it is asked for, the same every time.

mod adjustment;
mod checks;
mod draws;
mod extent;
mod random_field;
mod usual;

use std::sync::Arc;

use adjustment::Adjustment;
pub use adjustment::scale_property;
use draws::{Draws, NINETEEN_IN_TWENTY};
use extent::Extent;
use random_field::FieldSource;
pub use usual::usual_uncertainty;

use crate::model::{
    Diagnostic, FlowModel, Project, UncertainProperty, UncertainRange, Uncertainty, parameter_name,
};

pub struct Realizations {
    flow: Arc<FlowModel>,
    uncertainty: Arc<Uncertainty>,
    /// Of each range.
    extents: Vec<Extent>,
    fields: Vec<FieldSource>,
    /// Of each of the table's columns: its name in the model, and whether it acts by its logarithm.
    parameters: Vec<String>,
    are_logarithmic: Vec<bool>,
}

impl Realizations {
    /// For a project whose flow model is valid. If it states no uncertainty, they are those of [`usual_uncertainty`].
    pub fn new(project: &Project) -> Result<Self, Vec<Diagnostic>> {
        let (flow, mut uncertainty) = (project.flow.clone(), project.uncertainty.clone());
        if uncertainty.is_empty() {
            let Uncertainty { count, seed, .. } = *uncertainty;
            uncertainty = Arc::new(Uncertainty { count, seed, ..usual_uncertainty(&flow) });
        }
        let errors = checks::errors(&uncertainty, &flow);
        if !errors.is_empty() {
            return Err(errors);
        }
        let (mut extents, mut fields) = (Vec::new(), Vec::new());
        let (mut parameters, mut are_logarithmic) = (Vec::new(), Vec::new());
        if let Some(table) = &uncertainty.table {
            parameters.extend(table.parameters.iter().map(|name| parameter_name(name)));
            are_logarithmic.extend(parameters.iter().enumerate().map(|(column, name)| {
                flow.parameter(name).is_some_and(|parameter| !parameter.kind.is_signed())
                    && table.realizations.iter().all(|row| row.values[column] > 0.0)
            }));
        } else {
            extents.extend(uncertainty.ranges.iter().map(|it| Extent::new(&flow, &it.coverage, it.property)));
            fields.extend(uncertainty.fields.iter().map(|field| FieldSource::new(&flow, field)));
        }
        Ok(Self { flow, uncertainty, extents, fields, parameters, are_logarithmic })
    }

    pub fn count(&self) -> usize {
        self.uncertainty.table.as_ref().map_or(self.uncertainty.count, |table| table.realizations.len())
    }

    /// Whether they are drawn, so that every number from [`Self::count`] on is a fresh one.
    pub fn are_drawn(&self) -> bool {
        self.uncertainty.table.is_none()
    }

    pub fn name(&self, realization: usize) -> String {
        match &self.uncertainty.table {
            Some(table) => table.realizations[realization].name.clone(),
            None => (realization + 1).to_string(),
        }
    }

    /// It has the project's grid, cells and periods.
    pub fn model(&self, realization: usize) -> FlowModel {
        if let Some(table) = &self.uncertainty.table {
            return self.flow.with_parameters(&self.parameters, &table.realizations[realization].values).0;
        }
        let mut flow = FlowModel::clone(&self.flow);
        for property in adjustment::PROPERTIES {
            let mut adjustment = Adjustment::none(&flow, property);
            for (range, extent) in self.uncertainty.ranges.iter().zip(&self.extents) {
                if range.property == property {
                    adjustment.add(extent, self.draw(range, realization));
                }
            }
            for field in self.fields.iter().filter(|_| property == UncertainProperty::Conductivity) {
                field.add_to(&mut adjustment, &flow, self.uncertainty.seed, realization);
            }
            adjustment.apply(&mut flow);
        }
        flow
    }

    /// What differs from one realization to the next: parameters, ranges, and the mean of each field.
    pub fn input_names(&self) -> Vec<String> {
        let Uncertainty { table, ranges, fields, .. } = &*self.uncertainty;
        match table {
            Some(table) => table.parameters.clone(),
            None => {
                ranges.iter().map(|it| &it.name).chain(fields.iter().map(|it| &it.name)).cloned().collect()
            }
        }
    }

    /// One value for each input, on the scale on which it acts most nearly linearly: a factor's logarithm.
    pub fn inputs(&self, realization: usize) -> Vec<f64> {
        if let Some(table) = &self.uncertainty.table {
            let values = table.realizations[realization].values.iter().zip(&self.are_logarithmic);
            return values
                .map(|(&value, &is_factor)| if is_factor { libm::log(value) } else { value })
                .collect();
        }
        let ranges = self.uncertainty.ranges.iter().map(|range| self.draw(range, realization));
        ranges.chain(self.fields.iter().map(|field| field.mean(self.uncertainty.seed, realization))).collect()
    }

    /// A length, or the logarithm of a factor. Either is normally distributed.
    fn draw(&self, range: &UncertainRange, realization: usize) -> f64 {
        let is_length = range.property == UncertainProperty::BoundaryHead;
        let [low, high] = [range.low, range.high].map(|end| if is_length { end } else { libm::log(end) });
        let deviate = Draws::new(self.uncertainty.seed, &range.name, realization, 0).normal();
        (low + high) / 2.0 + deviate * (high - low) / (2.0 * NINETEEN_IN_TWENTY)
    }
}
