//! The flow model's named parameters.

use std::sync::Arc;

use super::{Cell, Error, Project};
use crate::model::{
    self, Cluster, Field, FlowModel, Parameter, ParameterMember, Schedule, kind, parameter_name,
};

/// What a new parameter multiplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ParameterKind {
    /// Horizontal conductivity, or transmissivity.
    Conductivity,
    /// Or leakance.
    VerticalConductivity,
    /// Specific storage, or the storage coefficient.
    Storage,
    SpecificYield,
    /// In every period. The layer of its cells does not matter.
    Recharge,
}

impl Project {
    /// Each one's name and value.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, f64)> {
        let (all, mut seen) = (self.0.flow.models(), std::collections::HashSet::new());
        let own = all.flat_map(|model| &model.parameters).map(|found| (found.name.as_str(), found.value));
        own.filter(move |&(name, _)| seen.insert(name))
    }

    /// Names a property in some cells, or else in all, so that it can be set and varied as a deck's parameter is.
    ///
    /// The model stays as it is, and counts as having `value`. So at 1 the parameter is a multiplier, and at a
    /// uniform zone's own value it is that value. No cell may follow two parameters of one kind.
    ///
    /// ```
    /// use gwm::{ParameterKind, Project, Solver};
    ///
    /// let mut project = Project::example("dewater").unwrap();
    /// project.add_parameter("sand", ParameterKind::Conductivity, None, 1.0)?;
    /// assert_eq!(project.parameters().collect::<Vec<_>>(), [("SAND", 1.0)]);
    /// assert_eq!(Solver::new().solve(&project)?.objective().map(f64::round), Some(2_865_655.0));
    /// # Ok::<(), gwm::Error>(())
    /// ```
    pub fn add_parameter(
        &mut self,
        name: &str,
        kind: ParameterKind,
        cells: Option<&[Cell]>,
        value: f64,
    ) -> Result<(), Error> {
        let flow = with_parameter(&self.0.flow, name, kind.inner(), cells, value);
        self.0.flow = Arc::new(flow.map_err(|cause| Error::about(name, cause))?);
        Ok(())
    }
}

impl ParameterKind {
    fn inner(self) -> model::ParameterKind {
        match self {
            Self::Conductivity => model::ParameterKind::Conductivity,
            Self::VerticalConductivity => model::ParameterKind::VerticalConductivity,
            Self::Storage => model::ParameterKind::Storage,
            Self::SpecificYield => model::ParameterKind::SpecificYield,
            Self::Recharge => model::ParameterKind::Recharge,
        }
    }
}

fn with_parameter(
    flow: &FlowModel,
    name: &str,
    kind: model::ParameterKind,
    cells: Option<&[Cell]>,
    value: f64,
) -> Result<FlowModel, String> {
    let is_word = name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    if !is_word || name.is_empty() || parameter_name(name).len() < name.len() {
        return Err("a parameter's name is up to ten letters, digits or underscores, as in MODFLOW".into());
    } else if flow.parameter(name).is_some() {
        return Err("another parameter has this name; give each its own".into());
    } else if !(1e-30..=1e30).contains(&value) {
        return Err(format!("its present value must be from 1e-30 to 1e30, not {value:?}"));
    }
    let mut chosen = vec![cells.is_none(); flow.models().map(FlowModel::cell_count).sum()];
    for cell in cells.into_iter().flatten().map(|cell| cell.within(flow)) {
        if !flow.contains(cell) {
            return Err(format!("{cell} is outside the grid"));
        }
        let layer = if kind == model::ParameterKind::Recharge { 0 } else { cell.layer };
        chosen[flow.index(model::Cell { layer, ..cell })] = true;
    }
    let mut changed = flow.clone();
    for number in 0..=flow.children.len() {
        let model = changed.model_mut(number).expect("it is a copy");
        let members = members(model, kind, &chosen[flow.first_cell(number)..], value)?;
        if members.values().any(|clusters| !clusters.is_empty()) {
            model.parameters.push(Parameter { name: parameter_name(name), kind, value, members });
        }
    }
    match changed.parameter(name) {
        Some(_) => Ok(changed),
        None => Err("the model has no such values in those cells, or they are all 0".into()),
    }
}

/// Clusters that give the `chosen` cells what they have, at `value`. Their multipliers are added to the model.
fn members(
    model: &mut FlowModel,
    kind: model::ParameterKind,
    chosen: &[bool],
    value: f64,
) -> Result<Schedule<Vec<ParameterMember>>, String> {
    let (size, mut members) = (model.grid.cells_per_layer(), Schedule::<Vec<_>>::default());
    for (period, layer, field) in arrays(model, kind) {
        let own = |place| if chosen[layer * size + place] { field.at(place) / value } else { 0.0 };
        let weights: Vec<f64> = (0..size).map(own).collect();
        for other in model.parameters.iter().filter(|other| other.kind == kind) {
            for cluster in other.clusters(period, layer) {
                let is_shared =
                    |&place: &usize| weights[place] * cluster.weight(&model.parameter_arrays, place) != 0.0;
                if let Some(place) = (0..size).find(is_shared) {
                    let cell = model.grid.cell(layer * size + place);
                    return Err(format!("{cell} follows the parameter {} already", other.name));
                }
            }
        }
        let mut clusters = if layer == 0 { Vec::new() } else { members.list(period).to_vec() };
        if weights.iter().any(|&weight| weight != 0.0) {
            let multiplier = Some(model.parameter_arrays.len());
            model.parameter_arrays.push(Field::from_cells(weights));
            clusters.push(ParameterMember::Cluster(Cluster {
                layer,
                multiplier,
                zone_array: None,
                zones: Vec::new(),
            }));
        }
        members.set_from(period, clusters);
    }
    Ok(members)
}

/// Each array of that kind, with its first period and its layer.
fn arrays(model: &mut FlowModel, kind: model::ParameterKind) -> Vec<(usize, usize, Field)> {
    if kind == model::ParameterKind::Recharge {
        let changes =
            model.boundaries.get_mut::<kind::Recharge>().into_iter().flat_map(|recharge| &recharge.changes);
        return changes.map(|change| (change.from_period, 0, change.value.flux.clone())).collect();
    }
    let layers = model.aquifer.layers.iter_mut().enumerate();
    layers.filter_map(|(index, layer)| Some((0, index, kind.field_of(layer)?.clone()))).collect()
}
